# Method "likelihood" against a literal likelihood, and against the uncorrected models.

expect_literal <- function(fit, literal) {
  own <- seq_along(coef(fit))
  expect_lt(max(abs(coef(fit) - literal$estimate[own]) / standard_errors(fit)), 0.01)
  if (!is.null(literal$se)) {
    expect_equal(unname(standard_errors(fit)), literal$se[own], tolerance = 0.01)
  }
}

curve_at <- function(p, x, z) outer(p[3] * z, p[1] * x + p[2] * x^2, "+")

test_that("a logistic fit is the literal likelihood's, under each law of error", {
  data <- curved_cohort(250)
  for (law in c("normal", "t", "lognormal")) {
    if (law == "lognormal") {
      data[c("x", "x2")] <- exp(data[c("x", "x2")] / 2)
    }
    control <- rc_control(error_model = law)
    fit <- rcglm(case ~ x + I(x^2) + z, data, repeats(), control = control)
    outcome <- function(p, x) plogis((2 * data$case - 1) * (p[1] + curve_at(p[-1], x, data$z)))
    expect_literal(fit, literal_likelihood(data, law, outcome, numeric(4), se = law == "normal"))
  }
})

test_that("a Cox fit is the literal likelihood's, with a jump at each time", {
  data <- curved_cohort(250)
  fit <- rccox(Surv(time, event) ~ x + I(x^2) + z, data, repeats(), ties = "breslow")
  outcome <- function(p, x) {
    ratios <- exp(curve_at(p, x, data$z))
    jumps <- exp(p[4:7])
    (jumps[data$time] * ratios)^data$event * exp(-cumsum(jumps)[data$time] * ratios)
  }
  literal <- literal_likelihood(data, "normal", outcome, c(0, 0, 0, rep(-2, 4)))
  expect_literal(fit, literal)
  hazard <- predict(fit, data.frame(x = 0, z = 0), type = "expected", times = 1, se.fit = TRUE)
  expect_equal(c(hazard$fit), exp(literal$estimate[4]), tolerance = 0.005)
  expect_equal(c(hazard$se.fit / hazard$fit), literal$se[4], tolerance = 0.01)
})

test_that("a linear fit is least squares on the literal posterior means", {
  data <- curved_cohort(250)
  expect_literal(rclm(y ~ x + I(x^2) + z, data, repeats()), literal_mean_model(data))
})

test_that("with vanishing error it gives lm(), glm() and coxph()", {
  data <- curved_cohort(500)
  robust <- function(fit) sandwich::vcovHC(fit, "HC0")
  skip_if_not_installed("sandwich")
  right <- ~ splines::ns(x, 3) * g + z
  exactly <- glm.control(epsilon = 1e-12)
  for (error in list(me_known(x = 0), me_known(x = 1e-10))) {
    plain <- list(
      lm(update(right, y ~ .), data),
      glm(update(right, case ~ .), binomial, data, control = exactly),
      glm(update(right, count ~ . + offset(log(weight))), poisson, data, control = exactly)
    )
    fits <- list(
      rclm(formula(plain[[1]]), data, error), rcglm(formula(plain[[2]]), data, error),
      rcglm(formula(plain[[3]]), data, error, poisson)
    )
    expect_equal(lapply(fits, coef), lapply(plain, coef), tolerance = 1e-7)
    expect_equal(lapply(fits, vcov), lapply(plain, robust), tolerance = 1e-4)
    expect_equal(sigma(fits[[1]])^2, mean(resid(plain[[1]])^2))
  }
  formula <- with_survival(Surv(entry, time, event) ~ splines::ns(x, 3) + z + strata(g))
  for (ties in c("efron", "breslow")) {
    fit <- rccox(formula, data, me_known(x = 0), ties, weights = weight, cluster = site)
    plain <- eval(bquote(survival::coxph(
      .(formula), .(data), weights = weight, cluster = site, ties = .(ties)
    )))
    expect_equal(coef(fit), coef(plain), tolerance = 1e-6)
    expect_equal(vcov(fit), vcov(plain) * 50 / 49, tolerance = 1e-5)
  }
})

test_that("it nears them while it still integrates", {
  data <- curved_cohort(500)
  formula <- with_survival(Surv(time, event) ~ x + I(x^2) + z)
  fit <- rccox(formula, data, me_known(x = 1e-4))
  plain <- survival::coxph(formula, data, robust = TRUE)
  expect_gt(fit$likelihood$nodes, 500L)
  expect_equal(coef(fit), coef(plain), tolerance = 1e-3)
  expect_equal(vcov(fit), vcov(plain), tolerance = 5e-3)
})

test_that("doubling the nodes moves no estimate by 2% of its standard error", {
  data <- curved_cohort()
  fitters <- list(
    function(...) rccox(Surv(time, event) ~ splines::ns(x, 4) + z, data, repeats(), ...),
    function(...) rcglm(case ~ cut(x, quantile(x), include.lowest = TRUE), data, repeats(), ...),
    function(...) rcglm(case ~ I(x > 0.5) + z, data, repeats(), ...),
    function(...) rclm(y ~ x + pmin(x, 1) + z, data, repeats(), ...),
    function(...) rcglm(count ~ poly(w, 2), data, me_biomarker(w = c("m1", "m2")), poisson, ...)
  )
  for (fitter in fitters) {
    usual <- fitter()
    doubled <- fitter(control = rc_control(nodes = 2))
    expect_gt(doubled$likelihood$nodes, 1.6 * usual$likelihood$nodes)
    expect_lt(max(abs(coef(usual) - coef(doubled)) / standard_errors(doubled)), 0.02)
  }
})

test_that("results are the same on any number of threads, and in any order of the rows", {
  data <- curved_cohort()
  fit_on <- function(threads, rows = seq_len(nrow(data))) {
    control <- rc_control(threads = threads)
    fit <- rccox(Surv(time, event) ~ I(x > 0) + z, data[rows, ], repeats(), control = control)
    fit[c("coefficients", "vcov", "likelihood")]
  }
  expect_identical(fit_on(1), fit_on(2))
  expect_equal(fit_on(1), fit_on(1, rev(seq_len(nrow(data)))), tolerance = 1e-6)
})
