# The true slope of x is 0 for `null`, 0.5 for `case` and `level`, and 1.4 for `strong`.
cohort <- withr::with_seed(1, local({
  rows <- 6000L
  z <- rnorm(rows)
  truth <- 0.3 * z + rnorm(rows)
  event <- function(eta) rbinom(rows, 1L, plogis(eta + 0.3 * z))
  data.frame(
    z, truth, noise = rnorm(rows), again = rnorm(rows), chance = runif(rows), time = rexp(rows),
    null = event(-1), case = event(0.5 * truth - 1.5), strong = event(1.4 * truth - 1.5),
    level = 0.5 * truth + rnorm(rows), xt = ifelse(seq_len(rows) <= 600L, truth, NA)
  )
}))
sound <- transform(cohort, x = truth + 0.7 * noise)
recalled <- transform(sound, x = x + 0.5 * null)
audit <- me_validation(x = "xt")
repeats <- me_reliability(x = "x2")
differential <- "corrcal_warning_differential_error"

covers <- function(fit, slope, term = "x") prod(confint(fit, term) - slope) < 0

test_that("calibration warns of recall bias in every model, and `adaptive` mends it", {
  fits <- alist(
    rclm(null ~ x + z, data, audit, method = method),
    rcglm(null ~ x + z, data, audit, method = method),
    rccox(Surv(time, null) ~ x + z, data, audit, method = method)
  )
  for (call in fits) {
    fitted <- function(data, method) eval(call)
    expect_warning(fit <- fitted(recalled, "calibration"), "\"adaptive\"", class = differential)
    expect_gt(coef(fit)[["x"]] / sqrt(vcov(fit)["x", "x"]), 5)
    expect_true(covers(expect_silent(fitted(recalled, "adaptive")), 0))
    expect_silent(fitted(sound, "calibration"))
  }
})

test_that("the check is the partial correlation, and a red flag for the methods that it concerns", {
  fit <- suppressWarnings(rclm(null ~ x + z, recalled, audit, method = "calibration"))
  diagnosis <- rc_diagnose(fit)
  residuals <- residuals(lm(cbind(x, null) ~ xt + z, recalled))
  expect_equal(diagnosis$differential$correlation, cor(residuals)[1L, 2L])
  expect_output(print(diagnosis), "recall")
  expect_output(print(summary(fit)), "error in x is related to the outcome")
  robust <- rclm(null ~ x + z, recalled, audit, method = "adaptive")
  expect_identical(nrow(rc_diagnose(robust)$differential), 0L)
  for (method in c("calibration", "moments")) {
    expect_warning(rc_compare(robust, methods = method), method, class = differential)
  }
})

test_that("separate substudies and an external study are checked, with advice that works", {
  both <- function(data) transform(data, w = z + again, wt = ifelse(chance < 0.5, z, NA))
  apart <- me_validation(x = "xt", w = "wt", .partial = TRUE)
  expect_warning(
    fit <- rcglm(null ~ x + w, both(recalled), apart), "in `x` is.*leave out `.partial",
    class = differential
  )
  expect_identical(fit$method, "calibration")
  expect_silent(rcglm(null ~ x + w, both(sound), apart))
  whole <- transform(both(recalled), xt = xt + 0 * wt, wt = wt + 0 * xt)
  expect_true(covers(rcglm(null ~ x + w, whole, me_validation(x = "xt", w = "wt")), 0))

  external <- function(columns) me_validation(x = "xt", .data = recalled[1:600, columns])
  main <- recalled[-(1:600), c("null", "x", "z")]
  full <- external(c("null", "x", "xt", "z"))
  expect_warning(rcglm(null ~ x + z, main, full), "Only an internal", class = differential)
  expect_warning(rclm(null ~ x + z, main, full, method = "calibration"), class = differential)
  expect_true(covers(rclm(null ~ x + z, main, full, method = "adaptive"), 0))
  expect_silent(rcglm(null ~ x + z, main, external(c("x", "xt", "z"))))
})

test_that("errors that only look differential draw no warning", {
  calibrated <- function(...) rclm(..., method = "calibration")
  shared <- transform(sound, y = level + noise, yt = level + 0 * xt)
  expect_silent(calibrated(y ~ x + z, shared, me_validation(x = "xt", y = "yt")))
  expect_silent(calibrated(level ~ x + z, transform(cohort, x = truth), audit))
  # The stratum sets both the level of the errors and the rate of events.
  centres <- transform(sound, centre = null == 1 | chance < 0.2)
  centres$x <- centres$x + centres$centre
  expect_silent(
    rccox(Surv(time, null) ~ x + z + strata(centre), centres, audit, method = "calibration")
  )
})

test_that("a sensitivity that differs in cases is found, and silences `approximation`", {
  exposed <- transform(cohort, truth = +(truth > 0.5), xt = +(xt > 0.5))
  exposed$x <- exposed$truth * (exposed$chance < ifelse(exposed$null == 1, 0.95, 0.6))
  expect_warning(rcglm(null ~ x, exposed, audit, method = "calibration"), class = differential)

  large <- function(shift) {
    data <- transform(cohort, x = truth + noise + shift * strong)
    capture_warnings(rcglm(strong ~ x + z, data, audit, method = "calibration"))
  }
  expect_match(large(0), "if the errors say nothing of the outcome, .* too small")
  expect_match(large(1), "recall bias")
})

test_that("`score` warns of errors that grow with the exposure, and not on the log scale", {
  times <- function(error) exp(0.6 * cohort$truth + 0.5 * error - 0.125)
  data <- transform(cohort, x = times(noise), x2 = ifelse(chance < 0.25, times(again), NA))
  data$y <- withr::with_seed(2, rpois(6000L, exp(0.5 * exp(0.6 * data$truth) - 2)))
  scored <- function(formula, data) {
    suppressWarnings(
      rcglm(formula, data, repeats, poisson, "score"),
      classes = paste0("corrcal_warning_", c("heavy_tails", "overdispersion"))
    )
  }
  expect_warning(fit <- scored(y ~ x, data), "grow as", class = "corrcal_warning_growing_error")
  expect_false(covers(fit, 0.5))
  logged <- expect_silent(rcglm(case ~ log(x) + z, data, repeats, method = "score"))
  expect_true(covers(logged, 0.5 / 0.6, "log(x)"))
  added <- transform(data, x = exp(0.6 * truth) + noise, x2 = exp(0.6 * truth) + again + 0 * x2)
  expect_true(covers(expect_silent(scored(y ~ x, added)), 0.5))
})

test_that("an unrepeated biomarker's own error is not taken for a poor approximation", {
  data <- transform(sound, xb = ifelse(chance < 0.4, truth + 2 * again, NA))
  biomarker <- me_biomarker(x = "xb")
  expect_true(covers(expect_silent(rcglm(case ~ x + z, data, biomarker)), 0.5))
  for (unit in c(1, 0.4)) {
    rough <- transform(data, x = unit * (truth + 1.2 * noise), xb = truth + 0.7 * again + 0 * xb)
    expect_warning(
      fit <- rcglm(strong ~ x + z, rough, biomarker), class = "corrcal_warning_approximation"
    )
    expect_lt(confint(fit, "x")[2L], 1.4)
  }
})

test_that("repeats that follow the outcome warn only where that biases the fit", {
  repeating <- function(who) {
    transform(cohort, x = truth + noise, x2 = ifelse(who, truth + again, NA))
  }
  not_random <- "corrcal_warning_not_random"
  few <- repeating(cohort$case == 0 & cohort$chance < 0.15)
  for (method in c("calibration", "score")) {
    expect_true(covers(expect_silent(rcglm(case ~ x + z, few, repeats, method = method)), 0.5))
  }
  every <- repeating(cohort$case == 0)
  said <- expect_warning(fit <- rcglm(case ~ x + z, every, repeats), class = not_random)
  known <- rcglm(case ~ x + z, every, me_known(x = rc_diagnose(fit)$error_variance$estimate))
  expect_match(conditionMessage(said), format(coef(known)[["x"]], digits = 3), fixed = TRUE)
  expect_lt(coef(fit)[["x"]], 0.9 * coef(known)[["x"]])
  expect_true(covers(known, 0.5))
  cases <- transform(repeating(cohort$case == 1), centre = z > 0)
  expect_warning(
    rccox(Surv(time, case) ~ x + strata(centre), cases, repeats), "first readings alone",
    class = not_random
  )
  prone <- transform(
    repeating(cohort$level > 1), y = level + 0.3 * noise, y2 = level + 0.3 * again
  )
  prone$y2[is.na(prone$x2)] <- NA
  expect_warning(
    rclm(y ~ x, prone, me_reliability(x = "x2", y = "y2")), "can bias", class = not_random
  )
})

test_that("a case-control audit has a sound sandwich, unless it may have missed cases", {
  withr::local_seed(1)
  warns <- function(error) {
    data <- transform(sound[sample(6000L), ], y = case * rbinom(6000L, 1L, 0.4))
    chosen <- ave(data$y, data$y, FUN = seq_along) <= 100
    data <- transform(data, xt = ifelse(chosen, truth, NA), yt = ifelse(chosen, y, NA))
    said <- capture_warnings(rcglm(y ~ x + z, data, error, method = "raking"))
    any(grepl("unequal weights", said))
  }
  expect_lte(sum(replicate(20L, warns(me_validation(x = "xt", .prob = ~y)))), 3L)
  expect_true(warns(me_validation(x = "xt", y = "yt", .prob = ~y)))
})
