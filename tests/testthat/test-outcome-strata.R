# The exposure differs between the strata g, and between the sites.
data <- outcome_cohort()
shift <- 2 * as.integer(data$g) + sin(data$site)
data[c("x", "xt", "x2", "xb")] <- data[c("x", "xt", "x2", "xb")] + shift
exposure <- me_validation(x = "xt")
by_g <- Surv(time0, event0) ~ x + z + strata(g)
by_site <- Surv(time0, event0) ~ x + z + strata(site)

calibrated <- function(formula, data, error, ...) {
  suppressWarnings(
    rccox(formula, data, error, method = "calibration", weights = "w", ...),
    "corrcal_warning_approximation"
  )
}

literal_fit <- function(formula, data, values) {
  plain_fit(formula, transform(data, x = values), data$w, ties = "efron")
}

mean_of_others <- function(data, values) {
  others <- function(values) ave(values, data$site, FUN = sum) - values
  others(data$w * values) / others(data$w)
}

test_that("a few strata are calibrated with their indicators, and many with the others' means", {
  data <- transform(data, mx = mean_of_others(data, x), mz = mean_of_others(data, z))
  for (case in list(list(by_g, c("z", "g")), list(by_site, c("z", "mx", "mz")))) {
    for (design in literal_calibrations(data, case[[2]])) {
      fit <- calibrated(case[[1]], data, design[[1]])
      expect_equal(coef(fit), coef(literal_fit(case[[1]], data, design[[2]])), tolerance = 1e-8)
      expect_equal(rc_calibrated(fit)$x, unname(design[[2]]), tolerance = 1e-8)
    }
  }
})

test_that("split times leave a person out of their stratum's mean, whatever their exposure", {
  people <- transform(data, id = seq_along(x), set = rep(1:150, each = 4))
  split <- survival::survSplit(people, cut = 1:2, end = "time0", event = "event0")
  check <- function(split) {
    total <- function(values, group) ave(values, group, FUN = sum)
    others <- function(values) total(values, split$set) - total(values, split$id)
    split$mx <- others(split$w * split$x) / others(split$w)
    formula <- Surv(tstart, time0, event0) ~ x + strata(set)
    expect_equal(
      rc_calibrated(calibrated(formula, split, exposure, cluster = split$set, id = id))$x,
      unname(predict(lm(xt ~ x + mx + tstart, split, weights = w), split))
    )
  }
  check(transform(split, x = x + tstart / 10))
  check(transform(split, x = round(x / 2)))
  check(split[withr::with_seed(1, sample(nrow(split))), ])
})

test_that("strata that are also the clusters can be deleted and resampled", {
  data$centre <- data$site %% 10
  formula <- Surv(time0, event0) ~ x + strata(centre)
  errors <- vapply(c("sandwich", "jackknife", "bootstrap"), function(se) {
    fit <- suppressWarnings(
      calibrated(formula, data, exposure, cluster = data$centre, se = se, seed = 1),
      "corrcal_warning_few_clusters"
    )
    sqrt(vcov(fit)[[1L]])
  }, 0)
  expect_lt(max(abs(errors / errors[1L] - 1)), 0.2)
})

test_that("a mix of pairs and large strata warns", {
  data$set <- c(rep(1:150, each = 2), rep(151:153, each = 100))
  expect_warning(
    rccox(Surv(time0, event0) ~ x + strata(set), data, me_known(x = 0.1), se = "none"),
    "under 5 members", class = "corrcal_warning_approximation"
  )
})

test_that("each row's influence is the derivative of a stratified calibration by its weight", {
  for (error in list(exposure, me_reliability(x = "x2"))) {
    influence <- rc_influence(calibrated(by_g, data, error))
    for (row in c(1, 400)) {
      nudged <- function(step) {
        coef(calibrated(by_g, transform(data, w = replace(w, row, w[row] * (1 + step))), error))
      }
      expect_equal(influence[row, ], (nudged(1e-3) - nudged(-1e-3)) / 2e-3, tolerance = 1e-4)
    }
  }
})

test_that("survival from an error-prone reading is calibrated in its own stratum", {
  fit <- calibrated(by_g, data, exposure)
  readings <- data.frame(x = c(3, 5, 7), z = 0.5, g = c("a", "b", "c"))
  expected <- transform(readings, x = predict(lm(xt ~ x + z + g, data, weights = w), readings))
  survival <- function(fit, ...) predict(fit, ..., type = "survival", times = 1:2, se.fit = TRUE)
  found <- survival(fit, readings, exposures = "error_prone")
  expect_equal(found$fit, survival(fit, expected)$fit, tolerance = 1e-8)
  resampled <- calibrated(by_g, data, exposure, se = "bootstrap", seed = 1)
  expect_each_close(
    c(found$se.fit), c(survival(resampled, readings, exposures = "error_prone")$se.fit), 0.15
  )
})

test_that("a stratum that the subset lacks, or one of a single row, does not stop a calibration", {
  data[data$g == "c", "xt"] <- NA
  values <- predict(lm(xt ~ x + z + I(g == "b"), data, weights = w), data)
  expect_equal(coef(calibrated(by_g, data, exposure)), coef(literal_fit(by_g, data, values)))
  whole <- coef(calibrated(by_site, data, exposure))
  data$site[600] <- 41
  expect_equal(coef(calibrated(by_site, data, exposure)), whole, tolerance = 0.02)
})

test_that("a true exposure that varies only between the strata is refused", {
  data$xt <- as.integer(data$g) + 0 * data$xt
  expect_error(calibrated(by_g, data, exposure), class = "corrcal_error_unidentified")
})

test_that("an external study says that it cannot calibrate within strata", {
  external <- me_validation(x = "xt", .data = data[1:200, c("x", "xt", "z")])
  expect_warning(
    rccox(by_g, data[-(1:200), ], external), "strata", class = "corrcal_warning_approximation"
  )
})

test_that("small strata must be clusters", {
  data$set <- rep(1:150, each = 4)
  matched <- Surv(time0, event0) ~ x + strata(set)
  unclustered <- "corrcal_warning_unclustered"
  expect_warning(calibrated(matched, data, exposure), "has 4 members", class = unclustered)
  expect_warning(calibrated(matched, data, exposure, cluster = data$site), class = unclustered)
  expect_silent(calibrated(matched, data, exposure, cluster = data$set))
  expect_silent(calibrated(by_site, data, exposure))
  expect_warning(rccox(by_site, data, exposure), "in the subset", class = unclustered)
})

test_that("sampling strata must not change between a person's split times", {
  people <- transform(data, id = seq_along(x), case = event0)
  split <- survival::survSplit(people, cut = 1:2, end = "time0", event = "event0")
  fit <- function(strata) {
    rccox(Surv(tstart, time0, event0) ~ x, split, me_validation(x = "xt", .prob = strata),
      cluster = id
    )
  }
  expect_warning(fit(~event0), "one person's rows", class = "corrcal_warning_prob")
  expect_silent(fit(~case))
  split <- split[order(split$tstart), ]
  expect_warning(fit(~event0), "one person's rows", class = "corrcal_warning_prob")
})
