test_that("in a large study Fieller's interval is Wald's, for every design and method", {
  data <- known_cohort(rows = 40000L)
  for (error in known_designs()) {
    for (method in unique(rc_compare(rclm(y ~ x + z, data, error), se = "none")$method)) {
      fit <- rclm(y ~ x + z, data, error, method)
      distance <- (confint(fit, type = "fieller") - confint(fit)) / standard_errors(fit)
      expect_lt(max(abs(distance)), 0.15)
    }
  }
})

test_that("it inverts the test that n - D b is zero", {
  data <- transform(known_cohort(rows = 20000L, n = 20000L), x = 0.04 * x + sin(seq_along(x)^2))
  fit <- rclm(y_true ~ x, data, me_validation(x = "xv"))
  statistic <- function(b) {
    residuals <- data$y_true - b * data$xv
    products <- (data$x - mean(data$x)) * (residuals - mean(residuals))
    sqrt(20000) * mean(products) / sd(products)
  }
  limits <- confint(fit, "x", type = "fieller")
  expect_each_close(vapply(limits, statistic, 0), qnorm(c(0.975, 0.025)), 0.01)
})

test_that("an unbounded set is reported as unbounded, with what it excludes", {
  data <- known_cohort(rows = 4000L, n = 40L)
  inside <- !is.na(data$xv)
  noise <- residuals(lm(sin(seq_len(40L)^2) ~ data$x[inside]))
  data$xv[inside] <- 0.02 * data$x[inside] + noise
  fit <- ignoring_differential(ignoring_weakness(rclm(y_true ~ x, data, me_validation(x = "xv"))))
  expect_warning(limits <- confint(fit, "x", type = "fieller"), class = "corrcal_warning_unbounded")
  expect_identical(as.vector(limits), c(-Inf, Inf))
  excluded <- attr(limits, "excluded")
  expect_true(excluded[1L] < 0 && 0 < excluded[2L] && excluded[2L] < coef(fit)[["x"]])
})

test_that("a higher level gives a set that holds the lower one", {
  fit <- rclm(y ~ x + z, known_cohort(n = 60L), known_designs()$reliability)
  limits <- lapply(c(0.5, 0.9, 0.99), function(level) confint(fit, "x", level, "fieller"))
  ordered <- c(rev(vapply(limits, min, 0)), coef(fit)[["x"]], vapply(limits, max, 0))
  expect_false(is.unsorted(ordered, strictly = TRUE))
})

test_that("it covers with 25 repeats, where Wald's interval does not", {
  cell <- Filter(function(cell) cell$n == 25 && cell$error_sd_x == 1, rc_paper_scenarios("2"))[[1L]]
  coverage <- function(interval) {
    study <- rc_study(cell, "calibration", reps = 1000, seed = 1, interval = interval)
    study$coverage[study$term == "x"]
  }
  expect_gt(coverage("fieller"), 0.92)
  expect_lt(coverage("wald"), 0.91)
})
