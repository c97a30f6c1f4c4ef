# Method "likelihood" finds the truth under each design, law of error and kind of formula.

cohort <- curved_cohort(5000)
truth <- c(0.5, 0.25, 0.3)

# The naive fit must fail the same test, or the test would show nothing.
expect_corrected <- function(fit, wanted = truth) {
  misses <- function(estimate) {
    last <- utils::tail(seq_along(estimate), length(wanted))
    abs(estimate[last] - wanted) / standard_errors(fit)[last]
  }
  expect_identical(fit$method, "likelihood")
  expect_lt(max(misses(coef(fit))), 3)
  expect_gt(max(misses(fit$naive)), 3)
}

test_that("repeats, known error, true values and biomarkers correct a curve", {
  expect_corrected(rccox(Surv(time, event) ~ x + I(x^2) + z, cohort, repeats()))
  expect_corrected(rcglm(case ~ x + I(x^2) + z, cohort, me_known(x = 0.36)))
  expect_corrected(rclm(y ~ w + I(w^2) + z, cohort, me_biomarker(w = c("m1", "m2"))))
  curve <- case ~ w + I(w^2) + z
  expect_corrected(rcglm(curve, cohort, me_validation(w = "wt"), method = "likelihood"))
  external <- me_validation(w = "wt", .data = cohort[1:2000, c("w", "wt", "z")])
  expect_corrected(rcglm(curve, cohort[-(1:2000), ], external, method = "likelihood"))
})

test_that("a linear outcome's error may be correlated with the exposure's", {
  curve <- ye ~ x + I(x^2) + z
  expect_corrected(rclm(curve, cohort, me_reliability(x = "x2", ye = "ye2")))
  covariance <- matrix(c(0.36, 0.36, 0.36, 0.52), 2, dimnames = rep(list(c("x", "ye")), 2))
  known <- rclm(curve, cohort, me_known(covariance))
  expect_corrected(known)
  expect_equal(sigma(known), 1, tolerance = 0.05)
  curve <- ye ~ w + I(w^2) + z
  expect_corrected(rclm(curve, cohort, me_validation(w = "wt", ye = "yt"), method = "likelihood"))
  expect_corrected(rclm(curve, cohort, me_biomarker(w = c("m1", "m2"), ye = "yt")))
})

test_that("skewed residuals and overdispersion are not put down to the exposure", {
  withr::local_seed(2)
  effect <- with(cohort, 0.5 * true + 0.25 * true^2 + 0.3 * z)
  cohort$y <- effect + rlnorm(nrow(cohort)) / 2
  cohort$count <- rnbinom(nrow(cohort), size = 1, mu = exp(0.5 * cohort$true + 0.3 * cohort$z))
  expect_corrected(rclm(y ~ x + I(x^2) + z, cohort, repeats()))
  fit <- rcglm(count ~ x + z, cohort, repeats(), quasipoisson, method = "likelihood")
  expect_corrected(fit, c(0.5, 0.3))
})

test_that("an error's size may differ by row or by group", {
  withr::local_seed(2)
  cohort$se <- runif(nrow(cohort), 0.2, 1) * rbinom(nrow(cohort), 1, 0.9)
  cohort$x <- cohort$true + rnorm(nrow(cohort), sd = cohort$se)
  expect_corrected(rclm(y ~ x + I(x^2) + z, cohort, me_known(x = ~ se^2)))
  sd <- c(0.4, 0.9)[cohort$g]
  cohort$x <- cohort$true + rnorm(nrow(cohort), sd = sd)
  cohort$x2 <- cohort$wt + rnorm(nrow(cohort), sd = sd)
  fit <- rclm(y ~ x + I(x^2) + z, cohort, repeats(), control = rc_control(error_groups = ~g))
  expect_corrected(fit)
  expect_equal(rc_error_model(fit)$sd[, "x"], c(`g = a` = 0.4, `g = b` = 0.9), tolerance = 0.05)
})

test_that("the law of the error is chosen by fit, and zeros stay zero under one that multiplies", {
  withr::local_seed(2)
  law_of <- function(reading, true = cohort$true) {
    data <- data.frame(y = 0.5 * true + rnorm(length(true)), x = reading(true), x2 = reading(true))
    fit <- rclm(y ~ x, data, repeats(), method = "likelihood")
    expect_corrected(fit, 0.5)
    rc_error_model(fit)
  }
  times <- function(x) x * rlnorm(length(x), -0.18, 0.6)
  expect_identical(law_of(function(x) x + rnorm(length(x)), cohort$true + 9)$error_model, "normal")
  expect_identical(law_of(function(x) x + rt(length(x), 4))$error_model, "t")
  expect_identical(law_of(times, exp(cohort$true / 2))$error_model, "lognormal")
  expect_warning(
    zeros <- law_of(times, exp(cohort$true / 2) * (cohort$site > 15)),
    class = "corrcal_warning_placeholder"
  )
  expect_identical(unname(zeros$percentiles[c("25%", "50%"), "x"] > 0), c(FALSE, TRUE))
})

test_that("a law of error that fits only by collapsing the exposure is not chosen", {
  withr::local_seed(1L)
  for (study in 1:8) {
    z <- rnorm(4000L)
    true <- rlnorm(4000L, 0.2 * z, 0.6)
    read <- function() true * rlnorm(4000L, -0.125, 0.5)
    data <- data.frame(z, y = true + rnorm(4000L), x = read(), x2 = replace(read(), -(1:1000), NA))
    fit <- suppressWarnings(rclm(y ~ x + z, data, me_reliability(x = "x2"), "likelihood"))
    expect_identical(rc_error_model(fit)$error_model, "lognormal")
  }
})

test_that("two exposures may have correlated errors", {
  withr::local_seed(2)
  data <- cohort[c(1:800, 4001:4400), ]
  other <- 0.4 * data$true + rnorm(nrow(data))
  data$v <- other + 0.5 * (data$x - data$true) + rnorm(nrow(data), sd = 0.52)
  data$v2 <- other + 0.5 * (data$x2 - data$true) + rnorm(nrow(data), sd = 0.52)
  data$y <- 0.5 * data$true - 0.5 * other + 0.4 * data$true * other + rnorm(nrow(data), sd = 0.5)
  fit <- rclm(y ~ x * v, data, me_reliability(x = "x2", v = "v2"))
  expect_corrected(fit, c(0.5, -0.5, 0.4))
  expect_equal(rc_error_model(fit)$correlation, 0.5, tolerance = 0.15)
})

test_that("categories of a smooth curve get what the true values would give", {
  formula <- y ~ cut(x, c(-Inf, -0.7, 0, 0.7, Inf)) + z
  on_truth <- lm(formula, transform(cohort, x = true))
  expect_corrected(rclm(formula, cohort, repeats()), coef(on_truth))
})

test_that("knots and cut points are the true exposure's, and the summary gives them", {
  fit <- rclm(y ~ splines::ns(x, 4), cohort, repeats())
  quartiles <- unname(quantile(cohort$true, 1:3 / 4))
  expect_equal(unname(attr(fit$model[[2]], "knots")), quartiles, tolerance = 0.05)
  expect_output(print(summary(fit)), "From the truth: splines::ns\\(x, 4\\): knots at -0.7")
  cuts <- rclm(y ~ cut(x, quantile(x)), cohort, repeats())
  breaks <- attr(cuts$terms, "predvars")[[3]]$breaks
  expect_equal(breaks, c(-Inf, quartiles, Inf), tolerance = 0.05)
  expect_identical(nobs(cuts), nrow(cohort))
  percentiles <- rc_error_model(fit)$percentiles[c("5%", "95%"), "x"]
  expect_equal(percentiles, quantile(cohort$true, c(0.05, 0.95)), tolerance = 0.03)
})

test_that("one model written in two ways has one fit", {
  data <- cohort[1001:3000, ]
  fit <- rcglm(case ~ x * z, data, repeats(), method = "likelihood")
  product <- rcglm(case ~ x + z + I(x * z), data, repeats())
  expect_equal(unname(coef(product)), unname(coef(fit)), tolerance = 1e-6)
  raw <- rcglm(case ~ (x + I(x^2)) * g, data, repeats())
  orthogonal <- rcglm(case ~ poly(x, 2) * g, data, repeats())
  expect_equal(predict(raw, data[1:6, ]), predict(orthogonal, data[1:6, ]), tolerance = 1e-3)
  rescaled <- transform(data, x = 130 + 15 * x, x2 = 130 + 15 * x2)
  adds <- rc_control(error_model = "normal")
  other <- rcglm(case ~ (x + I(x^2)) * g, rescaled, repeats(), control = adds)
  expect_equal(predict(other, rescaled[1:6, ]), predict(raw, data[1:6, ]), tolerance = 1e-3)
  data$id <- seq_len(nrow(data))
  long <- rbind(data, transform(data, x = x2))
  visits <- rcglm(case ~ (x + I(x^2)) * g, long, me_reliability(x, .id = id))
  expect_equal(coef(visits), coef(raw))
  logs <- me_known("log(x)" = 0.36)
  logged <- rcglm(case ~ splines::ns(log(x), 2), transform(data, x = exp(x)), logs)
  plain <- rcglm(case ~ splines::ns(x, 2), data, me_known(x = 0.36))
  expect_equal(unname(coef(logged)), unname(coef(plain)), tolerance = 1e-6)
})

test_that("a large fit, which starts from a subsample, finds the truth too", {
  withr::local_seed(2)
  large <- curved_cohort(60000, share = 0.05)
  failure <- with(large, rexp(60000, 0.02 * exp(0.5 * true + 0.25 * true^2 + 0.3 * z)))
  large <- transform(large, time = pmin(failure, 2), event = failure < 2)
  expect_corrected(rccox(Surv(time, event) ~ x + I(x^2) + z, large, repeats()))
})
