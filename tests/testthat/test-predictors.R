# `extra` is a second proxy of x, and `score` a classifier's badly scaled view of `case`.
proxied <- function(rows = 3000L, n = 300L) {
  withr::local_seed(1L)
  z <- rnorm(rows)
  truth <- 0.3 * z + rnorm(rows)
  linear <- 0.5 * truth + 0.5 * z
  is_case <- rbinom(rows, 1L, plogis(linear - 1))
  score <- plogis(1.2 * (2 * is_case - 1) + 0.5 * z + rnorm(rows))^3
  audited <- function(values) replace(values, -seq_len(n), NA)
  data.frame(
    z, truth, is_case, score, x = truth + rnorm(rows), extra = truth + rnorm(rows, sd = 0.5),
    y = linear + rnorm(rows), time = rexp(rows, exp(linear)), label = +(score > 0.5),
    xt = audited(truth), case = audited(is_case), marker = audited(truth + rnorm(rows, sd = 0.5))
  )
}
plain <- me_validation(x = "xt")
helped <- me_validation(x = "xt", .predictors = ~extra)

predicted_x <- function(fit) {
  with_analysis(fit, function(handle) engine_predicted_columns(handle, fit))$columns$x
}

test_that("a second proxy shortens the interval in every model", {
  data <- proxied()
  fitters <- list(
    function(error) rclm(y ~ x + z, data, error, "adaptive"),
    function(error) rcglm(is_case ~ x + z, data, error),
    function(error) rccox(Surv(time) ~ x + z, data, error)
  )
  for (fitter in fitters) {
    fit <- expect_no_warning(fitter(helped))
    expect_lt(standard_errors(fit)[["x"]], 0.85 * standard_errors(fitter(plain))[["x"]])
    expect_lt(abs(coef(fit)[["x"]] - 0.5), 3 * standard_errors(fit)[["x"]])
    expect_identical(fit$naive, fitter(plain)$naive)
  }
})

test_that("the prediction is close to the audit's regression, and is the first measure", {
  # With two values, the predictor can enter in only one way.
  data <- transform(proxied(), extra = +(extra > 0))
  fit <- rclm(y ~ x + z, data, helped, "efficient")
  reference <- lm(xt ~ x + z + extra + y, data)
  expected <- drop(cbind(data$x, data$z, data$extra) %*% coef(reference)[2:4])
  expect_gt(cor(predicted_x(fit), expected), 0.999)
  by_hand <- rclm(y ~ x + z, transform(data, x = predicted_x(fit)), plain, "efficient")
  expect_equal(coef(fit), coef(by_hand))
  expect_equal(vcov(fit), vcov(by_hand))
})

test_that("an audited record's prediction does not follow its own audit", {
  data <- proxied(n = 40L)
  recorded <- c("x", "z", "extra", "y")
  data[41L, recorded] <- data[1L, recorded]
  before <- predicted_x(rclm(y ~ x + z, data, helped, "efficient"))
  # A change too small to alter the choice of terms moves only its unaudited twin.
  data$xt[1L] <- data$xt[1L] + 1e-3
  after <- predicted_x(rclm(y ~ x + z, data, helped, "efficient"))
  expect_equal(after[1L], before[1L], tolerance = 1e-10)
  expect_gt(abs(after[41L] - before[41L]), 1e-5)
})

test_that("constant, repeated and missing predictors drop no row and do no harm", {
  data <- transform(proxied(), one = 1, blank = NA_real_, site = c("a", "b", NA), twice = extra)
  alone <- rclm(y ~ x + z, data, plain, "adaptive")
  idle <- rclm(y ~ x + z, data, me_validation(x = "xt", .predictors = c(one, blank)))
  expect_identical(idle$method, "adaptive")
  expect_equal(coef(idle), coef(alone))
  data$extra[seq(1L, 3000L, 5L)] <- NA
  fit <- rclm(y ~ x + z, data, me_validation(x = "xt", .predictors = ~ extra + twice + site))
  expect_identical(nobs(fit), 3000L)
  expect_lt(standard_errors(fit)[["x"]], 0.85 * standard_errors(alone)[["x"]])
})

test_that("predictors follow the rows that the fit keeps", {
  data <- proxied()
  data$z[c(2L, 500L)] <- NA
  kept <- data[!is.na(data$z) & data$time < 3, ]
  expect_equal(
    coef(suppressWarnings(rclm(y ~ x + z, data, helped, subset = time < 3))),
    coef(suppressWarnings(rclm(y ~ x + z, kept, helped)))
  )
})

test_that("methods that do not use them give their usual numbers", {
  data <- proxied()
  for (method in c("naive", "subset", "calibration")) {
    expect_equal(
      coef(rclm(y ~ x + z, data, helped, method)), coef(rclm(y ~ x + z, data, plain, method))
    )
  }
  expect_equal(
    coef(rcglm(is_case ~ x + z, data, helped, method = "calibration")),
    coef(rcglm(is_case ~ x + z, data, plain, method = "calibration"))
  )
})

test_that("with biomarkers they enter the calibration equation", {
  data <- proxied()
  error <- me_biomarker(x = "marker", .predictors = ~extra)
  data$calibrated <- predict(lm(marker ~ x + z + extra, data), data)
  fit <- rcglm(is_case ~ x + z, data, error, method = "calibration")
  reference <- glm(is_case ~ calibrated + z, binomial, data)
  expect_equal(unname(coef(fit)), unname(coef(reference)), tolerance = 1e-6)
  linear <- rclm(y ~ x + z, data, error, "calibration")
  expect_equal(unname(coef(linear)), unname(coef(lm(y ~ calibrated + z, data))), tolerance = 1e-6)
  resampled <- update(linear, se = "bootstrap", B = 400, seed = 1)
  expect_each_close(standard_errors(linear), standard_errors(resampled), 0.12)
})

test_that("a probability may be the first measure of a binary outcome or exposure", {
  data <- proxied()
  verdicts <- rcglm(label ~ truth + z, data, me_validation(label = "case"))
  scores <- rcglm(score ~ truth + z, data, me_validation(score = "case"))
  expect_lt(standard_errors(scores)[["truth"]], standard_errors(verdicts)[["truth"]])
  expect_lt(abs(coef(scores)[["truth"]] - 0.5), 3 * standard_errors(scores)[["truth"]])
  exposure <- rclm(y ~ score + z, data, me_validation(score = "case"), "adaptive")
  expected <- coef(lm(y ~ is_case + z, data))
  expect_true(all(abs(coef(exposure) - expected) < 3 * standard_errors(exposure)))
  expect_error(rcglm(score ~ x + z, data, plain), "score", class = "corrcal_error")
  data$case[1L] <- 0.4
  expect_error(
    rcglm(score ~ z, data, me_validation(score = "case")), "case", class = "corrcal_error"
  )
})

test_that("a threshold gains from the reading behind it", {
  data <- proxied()
  fit <- function(error) rcglm(I(x >= 1) ~ z, data, error)
  behind <- fit(me_validation(x = "xt", .predictors = ~1))
  expect_lt(standard_errors(behind)[["z"]], standard_errors(fit(plain))[["z"]])
  # With no column at all, a badly scaled first measure is still reshaped.
  data$x <- exp(2 * data$extra)
  alone <- rclm(y ~ x + z, data, me_validation(x = "xt", .predictors = ~1))
  expect_gt(cor(predicted_x(alone), data$truth), cor(data$x, data$truth) + 0.2)
})

test_that("they predict a variable that only the subset has", {
  data <- proxied()
  fit <- function(...) rclm(y ~ xt + z, data, me_validation(.only = "xt", ...))
  as_first_measure <- rclm(y ~ extra + z, data, me_validation(extra = "xt"), "adaptive")
  expect_each_close(
    standard_errors(fit(.predictors = ~extra)), standard_errors(as_first_measure), 0.05
  )
})

test_that("planning and choosing records use them", {
  data <- proxied()
  fits <- lapply(list(plain, helped), function(error) rclm(y ~ x + z, data, error, "adaptive"))
  by_hand <- rclm(y ~ x + z, transform(data, x = predicted_x(fits[[2L]])), plain, "adaptive")
  fits <- c(fits, list(by_hand))
  planned <- vapply(fits, function(fit) rc_plan(fit, n = 600, term = "x")$std.error, 0)
  expect_equal(planned[2L], planned[3L])
  expect_lt(planned[2L], planned[1L])
  chosen <- lapply(fits, function(fit) rc_select(fit, 100, "x", seed = 1))
  expect_equal(chosen[[2L]]$prob, chosen[[3L]]$prob)
  expect_false(isTRUE(all.equal(chosen[[2L]]$prob, chosen[[1L]]$prob)))
})

test_that("the rest of the package takes such a fit", {
  data <- proxied()
  fit <- rclm(y ~ x + z, data, helped)
  expect_output(print(summary(fit)), "extra")
  expect_equal(predict(fit, data.frame(x = 1, z = 0)), sum(coef(fit)[1:2]), ignore_attr = TRUE)
  expect_equal(coef(rc_strip(fit)), coef(fit))
  expect_no_error(list(rc_compare(fit), rc_diagnose(fit), rc_survey(fit)))
  resampled <- update(fit, se = "bootstrap", B = 400, seed = 1)
  expect_each_close(standard_errors(resampled), standard_errors(fit), 0.12)
})

test_that("a predictor that the audit filled in, or was chosen by, warns", {
  data <- transform(proxied(), filled = replace(extra, 301:2000, NA))
  expect_warning(
    rclm(y ~ x + z, data, me_validation(x = "xt", .predictors = ~ extra + filled)),
    "cohort in `filled`, or", class = "corrcal_warning_predictors"
  )
  data$unsure <- abs(data$extra) < 0.5
  data$xt <- replace(data$truth, seq_len(3000L) > ifelse(data$unsure, 900, 150), NA)
  fit <- function(...) rclm(y ~ x + z, data, me_validation(x = "xt", .predictors = ~unsure, ...))
  expect_warning(fit(), "`unsureTRUE`", class = "corrcal_warning_predictors")
  expect_no_warning(fit(.prob = ~unsure))
})

test_that("bad predictors are refused by name", {
  data <- transform(proxied(), id = paste0("p", 1:3000), endless = c(Inf, 1))
  fit <- function(given) rclm(y ~ x + z, data, me_validation(x = "xt", .predictors = given))
  expect_error(fit(~xt), "`xt`, which is a second measure", class = "corrcal_error")
  expect_error(fit(~absent), "absent", class = "corrcal_error")
  expect_error(fit(~id), "`id` has 3,000 levels", class = "corrcal_error")
  expect_error(fit(~endless), "endless", class = "corrcal_error")
  expect_error(
    rclm(y ~ x, data, me_biomarker(x = "marker", .predictors = ~ extra + y)),
    "`y`, which is the outcome", class = "corrcal_error"
  )
  expect_error(
    me_validation(x = "xt", .independent = TRUE, .predictors = ~extra), ".independent",
    class = "corrcal_error"
  )
  expect_error(fit(y ~ extra), ".predictors", class = "corrcal_error")
  expect_error(
    me_reliability(x = "x2", .predictors = ~extra), "me_validation", class = "corrcal_error"
  )
})
