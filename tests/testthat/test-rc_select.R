# Everyone's truth is known, and site "a" has all the errors.
site_cohort <- function(size = 1500) {
  withr::local_seed(1)
  d <- data.frame(z = stats::rnorm(size), site = sample(letters[1:5], size, TRUE))
  d$xt <- 0.3 * d$z + stats::rnorm(size)
  d$yt <- 1 + 0.5 * d$xt + 0.5 * d$z + stats::rnorm(size)
  d$x <- d$xt + (d$site == "a") * stats::rnorm(size)
  d$y <- d$yt + (d$site == "a") * stats::rnorm(size)
  d
}

first_wave <- function(d, n = 150, ...) {
  rc_select(stats::lm(y ~ x + z, d), n, seed = 1, prone = c("x", "y"), ...)
}

fit_audit <- function(d, audited, prob = NULL, method = "efficient", ...) {
  d[!audited, c("xt", "yt")] <- NA
  if (is.numeric(prob)) {
    d$p <- prob
    prob <- "p"
  }
  rclm(y ~ x + z, d, me_validation(x = "xt", y = "yt", .prob = prob), method = method, ...)
}

cohort <- site_cohort()
first <- first_wave(cohort)
pilot <- fit_audit(cohort, first$selected, first$prob)

test_that("a first wave has the probabilities of its documented formula", {
  naive <- stats::lm(y ~ x + z, cohort)
  h <- stats::residuals(stats::lm(x ~ z, cohort))
  m <- stats::residuals(naive)
  across <- 0.3 * mean(h^2)
  up <- 0.3 * (mean(m^2) + stats::coef(naive)[["x"]]^2 * mean(h^2))
  spread <- sqrt(h^2 * up + m^2 * across + across * up)
  trust <- 0.65 / (1 + 2 * 2 / 150)
  expect_equal(first$prob, unname(0.1 * (1 - trust + trust * spread / mean(spread))))
  expect_s3_class(first, "data.frame")
  expect_identical(sum(first$selected), 150L)
})

test_that("each wave takes exactly n new records, and adds to every probability", {
  audited <- first$selected
  prob <- first$prob
  for (n in c(200L, 1L, 300L)) {
    wave <- rc_select(fit_audit(cohort, audited, prob), n, seed = 1)
    expect_identical(wave$audited, audited)
    expect_identical(c(sum(wave$selected), sum(wave$selected & audited)), c(n, 0L))
    chance <- (wave$prob - prob) / (1 - prob)
    expect_equal(sum(chance[!audited]), n)
    expect_gte(min(chance, na.rm = TRUE), 0.25 * n / sum(!audited) - 1e-12)
    expect_lte(max(wave$prob), 1)
    audited <- audited | wave$selected
    prob <- wave$prob
  }
  last <- rc_select(fit_audit(cohort, audited, prob), sum(!audited))
  expect_identical(last$selected, !audited)
  expect_identical(unique(last$prob), 1)
})

test_that("weights from two waves stand for the cohort, its errors included", {
  d <- site_cohort(400)
  wrong <- (d$x - d$xt)^2
  naive <- stats::lm(y ~ x + z, d)
  totals <- vapply(1:100, function(seed) {
    one <- rc_select(naive, 50, seed = seed, prone = c("x", "y"))
    fit <- suppressWarnings(fit_audit(d, one$selected, one$prob, se = "none"))
    two <- rc_select(fit, 80, seed = seed, predictors = "site")
    colSums((cbind(1, wrong) / two$prob)[two$selected | two$audited, ])
  }, c(0, 0))
  z <- (rowMeans(totals) - c(400, sum(wrong))) / apply(totals, 1L, stats::sd) * 10
  expect_lt(max(abs(z)), 3.5)
})

test_that("a seed fixes the list and leaves R's generator alone", {
  withr::local_seed(5)
  before <- .Random.seed
  wave <- rc_select(pilot, 100, seed = 2)
  expect_identical(.Random.seed, before)
  expect_identical(rc_select(pilot, 100, seed = 2), wave)
  expect_false(identical(rc_select(pilot, 100, seed = 3)$selected, wave$selected))
  drawn <- withr::with_seed(1, rc_select(pilot, 100))
  expect_identical(rc_select(pilot, 100, seed = attr(drawn, "seed")), drawn)
})

test_that("the pilot shows where the errors are", {
  favour <- function(wave) mean(wave$prob[cohort$site == "a"]) / mean(wave$prob[cohort$site != "a"])
  wave <- rc_select(pilot, 200, seed = 1, predictors = "site")
  expect_gt(favour(wave), 2)
  expect_gt(favour(wave), 1.25 * favour(rc_select(pilot, 200, seed = 1)))
  expect_identical(rc_select(pilot, 200, seed = 1, predictors = ~site)$prob, wave$prob)
  expect_output(print(wave), "varies with `site`")
  clustered <- suppressWarnings(fit_audit(cohort, first$selected, first$prob, cluster = site))
  expect_gt(favour(rc_select(clustered, 200, seed = 1)), 2)
})

test_that("a wave is spread evenly over a named predictor", {
  wave <- first_wave(cohort, predictors = "site")
  expect_lt(max(abs(rowsum(wave$selected - wave$prob, cohort$site))), 2)
})

test_that("the expected standard error is near the one that follows", {
  for (method in c("efficient", "calibration", "subset")) {
    fit <- fit_audit(cohort, first$selected, first$prob, method)
    wave <- rc_select(fit, 300, seed = 1, predictors = "site")
    final <- fit_audit(cohort, wave$selected | wave$audited, wave$prob, method)
    precision <- attr(wave, "precision")
    expect_equal(precision$std.error / sqrt(vcov(final)["x", "x"]), 1, tolerance = 0.25)
    expect_true(precision$floor < precision$std.error && precision$std.error < precision$random)
  }
})

test_that("the choice follows the terms, and not their units", {
  by_term <- lapply(list("x", "z", c("x", "z"), 1:3), function(term) rc_select(pilot, 300, term, 1))
  far_in_z <- vapply(by_term, function(wave) mean(wave$prob[abs(cohort$z) > 1.5]), 0)
  expect_true(far_in_z[1L] < far_in_z[3L] && far_in_z[3L] < far_in_z[2L])
  expect_identical(attr(by_term[[4L]], "precision")$term, c("(Intercept)", "x", "z"))
  rescaled <- transform(cohort, x = 1e4 * x + 7, z = z / 100, yt = 3 * yt)
  wave <- rc_select(fit_audit(rescaled, first$selected, first$prob), 300, c("x", "z"), 1)
  expect_equal(wave$prob, by_term[[3L]]$prob, tolerance = 1e-6)
})

test_that("a record that stands for more people is likelier to be chosen", {
  cohort$w <- rep(c(1, 5), 750)
  naive <- stats::lm(y ~ x + z, cohort, weights = w)
  for (wave in list(
    rc_select(naive, 150, seed = 1, prone = "x"),
    rc_select(fit_audit(cohort, first$selected, first$prob, weights = w, se = "none"), 300)
  )) {
    expect_gt(mean(wave$prob[cohort$w == 5]), 2 * mean(wave$prob[cohort$w == 1]))
  }
})

test_that("a pilot drawn at random or within strata has its own chances counted", {
  audited <- seq_len(1500) <= 150
  shares <- list(rep(0.1, 1500), stats::ave(audited, cohort$site), rep(0.1, 1500))
  given <- list(NULL, ~site, ifelse(audited, 0.1, NA))
  for (i in 1:3) {
    wave <- rc_select(fit_audit(cohort, audited, given[[i]]), 100, seed = 1)
    expect_equal(sum(((wave$prob - shares[[i]]) / (1 - shares[[i]]))[!audited]), 100)
  }
  partly <- fit_audit(cohort, first$selected, ifelse(first$selected, first$prob, NA))
  expect_error(rc_select(partly, 100), "`p` is missing in 1,350 rows", class = "corrcal_error_prob")
  expect_warning(
    fit_audit(cohort, seq_len(1500) <= 600, first$prob), "latest wave",
    class = "corrcal_warning_prob"
  )
})

test_that("excluded records are never chosen, and lost charts do not stop the final fit", {
  one <- first_wave(cohort, exclude = site == "e")
  expect_identical(is.na(one$prob), cohort$site == "e")
  expect_output(print(one), "had no chance of an audit")
  cohort$lost <- one$selected & seq_len(1500) %% 7 == 0
  fit <- fit_audit(cohort, one$selected & !cohort$lost, one$prob)
  two <- rc_select(fit, 900, seed = 1, exclude = lost | site == "e")
  expect_false(any(two$selected & (cohort$lost | cohort$site == "e")))
  expect_identical(two$prob[cohort$lost], one$prob[cohort$lost])
  final <- fit_audit(cohort, two$audited | two$selected & seq_len(1500) %% 7 != 0, two$prob)
  expect_lt(abs(coef(final)[["x"]] - 0.5), 3 * sqrt(vcov(final)["x", "x"]))
  expect_error(rc_select(fit, 10, exclude = one$selected), "every audited record")
})

test_that("rows outside the fit keep their place", {
  d <- cohort[1500:1, ]
  d$z[c(2, 40)] <- NA
  d$w <- replace(rep(1, 1500), 7, 0)
  out <- is.na(d$z) | d$w == 0 | d$site == "c"
  naive <- stats::lm(y ~ x + z, d, subset = site != "c", weights = w, na.action = stats::na.exclude)
  one <- rc_select(naive, 150, seed = 1, prone = c("x", "y"))
  expect_identical(row.names(one), row.names(d))
  expect_identical(is.na(one$prob), out)
  expect_equal(one$prob[!out], first_wave(d[!out, ])$prob)
  two <- rc_select(fit_audit(d, one$selected, one$prob, subset = site != "c", weights = w), 50)
  expect_identical(is.na(two$prob), out)
  expect_false(any(two$selected[out]))
})

test_that("a naive fit's data are found, or their loss is reported", {
  d <- cohort
  d$x[5] <- NA
  naive <- stats::lm(y ~ x + z, d)
  expected <- rc_select(naive, 50, seed = 1, prone = "x")
  unnamed <- stats::lm(y ~ x + z, d[TRUE, ])
  expect_identical(rc_select(unnamed, 50, seed = 1, prone = "x")$prob, expected$prob)
  expect_error(rc_select(unnamed, 50, prone = "x", predictors = "site"), "Give them as `data`")
  d <- d[1500:1, ]
  expect_identical(rc_select(naive, 50, seed = 1, prone = "x")$selected, rev(expected$selected))
  row.names(d) <- NULL
  expect_warning(rc_select(naive, 50, prone = "x"), "has changed", class = "corrcal_warning_data")
  expect_equal(rc_select(naive, 50, prone = "x", data = d)$prob, rev(expected$prob))
  d$y[1] <- 0
  expect_error(rc_select(naive, 50, prone = "x", data = d), "differ", class = "corrcal_error_data")
  part <- stats::lm(y ~ x + z, cohort[TRUE, ], subset = z > 0)
  expect_error(rc_select(part, 50, prone = "x"), "cannot be found", class = "corrcal_error_data")
  expect_identical(is.na(rc_select(part, 50, prone = "x", data = cohort)$prob), cohort$z <= 0)
})

test_that("a pilot without errors says so, and still favours the records that could matter", {
  exact <- transform(cohort, x = xt, y = yt)
  wave <- rc_select(suppressWarnings(fit_audit(exact, seq_len(1500) <= 150)), 150, seed = 1)
  expect_output(print(wave), "found no error")
  expect_gt(stats::cor(wave$prob, abs(exact$x - 0.3 * exact$z)), 0.3)
})

test_that("bad requests are refused with their cause", {
  naive <- stats::lm(y ~ x + z, cohort)
  refuses <- function(call, message, kind = "argument") {
    expect_error(call, message, class = paste0("corrcal_error_", kind))
  }
  refuses(rc_select(naive, 10), "needs `prone`")
  refuses(rc_select(naive, 10, prone = "xx"), "`xx` is named in `prone`", "unused")
  refuses(rc_select(pilot), "needs `n`")
  refuses(rc_select(pilot, 2.5), "whole number")
  refuses(rc_select(pilot, 1351), "only 1,350 records")
  refuses(rc_select(pilot, 10, "w"), "among the coefficients")
  refuses(rc_select(pilot, 10, prone = "z"), "for a first wave")
  refuses(rc_select(pilot, 10, predictors = "xt"), "second measure")
  refuses(rc_select(pilot, 10, predictors = "sight"), "`sight` is not in", "missing_column")
  refuses(rc_select(pilot, 10, exclude = xt > 0), "`exclude` is NA")
  refuses(rc_select(pilot, 10, exclude = z), "TRUE or FALSE")
  refuses(rc_select(cohort, 10), "`lm\\(\\)`")
  refuses(rc_select(stats::update(naive, ~ . + I(2 * z)), 10, prone = "x"), "2 \\* z", "collinear")
  probit <- stats::glm(y > 1 ~ x, stats::binomial("probit"), cohort)
  refuses(rc_select(probit, 10, prone = "x"), "probit", "family")
  repeats <- rclm(fat ~ fibre, diet_repeats, me_reliability(fibre = "fibre2"))
  refuses(rc_select(repeats, 10), "pilot from the cohort", "design")
})

test_that("a selection prints, plots and knits, and part of one is a plain table", {
  cohort$ward <- rep(c(sprintf("w%02d", 1:29), NA), 50)
  fit <- fit_audit(cohort, first$selected, first$prob)
  wave <- rc_select(fit, 200, seed = 1, predictors = "ward")
  expect_output(print(wave), "This choice +Random.*ward \\(24 other groups\\)")
  expect_output(print(utils::head(wave)), "selected +prob")
  groups <- attr(wave, "groups")
  expect_true(all(rowsum(groups$selected, groups$variable) == 200))
  withr::local_pdf(NULL)
  expect_identical(plot(wave), wave)
  expect_error(plot(wave[1:3, ]), class = "corrcal_error_argument")
  skip_if_not_installed("knitr")
  expect_match(knitr::knit_print(wave), "Expected standard error")
})

test_that("a stripped selection keeps its precision and nothing by record or group", {
  wave <- rc_select(pilot, 200, seed = 1, predictors = "site")
  stripped <- rc_strip(wave)
  expect_identical(nrow(stripped), 0L)
  expect_null(attr(stripped, "groups"))
  expect_identical(attr(stripped, "precision"), attr(wave, "precision"))
  expect_identical(rc_strip(stripped), stripped)
  expect_output(print(stripped), "This choice")
  withr::local_pdf(NULL)
  expect_silent(plot(stripped))
  expect_error(rc_select(rc_strip(pilot), 10), class = "corrcal_error_stripped")
})

test_that("an audit kept in another table gives the same wave", {
  cohort$id <- seq_len(1500)
  records <- cbind(cohort[c("id", "x", "y", "z")], p = first$prob)
  charts <- cohort[first$selected, c("id", "xt", "yt")]
  error <- me_validation(x = "xt", y = "yt", .prob = "p", .from = charts, .by = "id")
  joined <- rclm(y ~ x + z, records, error, method = "efficient")
  expect_equal(rc_select(joined, 50, seed = 1)$prob, rc_select(pilot, 50, seed = 1)$prob)
})
