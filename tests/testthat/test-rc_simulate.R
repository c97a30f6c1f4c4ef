# Each estimate lies within 4.5 of its standard errors of the truth.
expect_near <- function(estimate, truth, se) {
  expect_lt(max(abs(estimate - truth) / se), 4.5)
}

expect_coefficients <- function(fit, truth) {
  table <- coef(summary(fit))
  expect_near(table[, 1L], truth, table[, 2L])
}

# Checks the means of all products, whose standard errors need no normality.
expect_moments <- function(values, covariance) {
  values <- cbind(1, as.matrix(values))
  truth <- rbind(0, cbind(0, covariance))
  pairs <- which(upper.tri(truth, diag = TRUE), arr.ind = TRUE)[-1L, ]
  products <- values[, pairs[, 1L]] * values[, pairs[, 2L]]
  expect_near(colMeans(products), truth[pairs], apply(products, 2L, sd) / sqrt(nrow(values)))
}

test_that("true values follow the stated regression", {
  correlation <- rbind(c(1, -0.3, 0.1), c(-0.3, 1, 0.6), c(0.1, 0.6, 1))
  cohort <- rc_simulate(seed = 1, rc_scenario(
    N = 5e4, beta_x = c(2, -1), beta_z = 0.5, intercept = 3, residual_sd = 4, mean = c(1, 20, -3),
    sd = c(1, 2, 3), cor = correlation
  ))
  fit <- lm(y_true ~ x1_true + x2_true + z, cohort)
  expect_coefficients(fit, c(3, 2, -1, 0.5))
  expect_near(sigma(fit), 4, 4 / sqrt(2 * 5e4))
  regressors <- sweep(cohort[c("x1_true", "x2_true", "z")], 2L, c(1, 20, -3))
  expect_moments(regressors, correlation * tcrossprod(1:3))
})

test_that("errors of every shape have the stated covariance, and repeats are independent", {
  correlation <- rbind(c(1, 0.2, -0.5), c(0.2, 1, 0.3), c(-0.5, 0.3, 1))
  for (shape in c("normal", "mixture", "lognormal")) {
    d <- rc_simulate(seed = 1, rc_scenario(
      N = 5e4, n = 5e4, beta_x = 1:2, error_sd_x = c(0.5, 2), error_sd_y = 3,
      error_cor = correlation, errors = shape, error_shape = if (shape == "lognormal") 0.5
    ))
    truth <- as.matrix(d[c("x1_true", "x2_true", "y_true")])
    errors <- cbind(d[c("x1", "x2", "y")] - truth, d[c("x1_rep", "x2_rep", "y_rep")] - truth)
    expect_moments(errors, diag(2) %x% (correlation * tcrossprod(c(0.5, 2, 3))))
  }
})

test_that("the first exposure's error has the documented distribution", {
  errors_of <- function(...) with(rc_simulate(rc_scenario(N = 2e4, ...), 1), x - x_true)
  mixture <- errors_of(errors = "mixture") * sqrt(1 + 0.3 * 0.7 * 9) + 0.9
  expect_gt(ks.test(mixture, function(q) 0.7 * pnorm(q) + 0.3 * pnorm(q, 3))$p.value, 1e-4)
  lognormal <- errors_of(errors = "lognormal") * sqrt(exp(2) - exp(1)) + exp(0.5)
  expect_gt(ks.test(lognormal, "plnorm")$p.value, 1e-4)
})

test_that("a point mass at zero strikes all of a reading's errors together", {
  d <- rc_simulate(seed = 1, rc_scenario(
    "validation", N = 5e4, error_sd_x = 2, error_cor = 0.5, error_prob = 0.3, extra_prob_y = 0.2,
    extra_sd_y = 3
  ))
  errors <- with(d, cbind(x - x_true, y - y_true))
  wrong <- errors[, 1L] != 0
  expect_near(c(mean(wrong), mean(errors[!wrong, 2L] != 0)), c(0.3, 0.2), 0.0022)
  expect_moments(errors[wrong, ], rbind(c(4, 1), c(1, 1 + 0.2 * 9)))
  expect_identical(d$x_val[1:100], d$x_true[1:100])
})

test_that("systematic, differential and biomarker errors are as stated", {
  d <- rc_simulate(seed = 1, rc_scenario(
    "biomarker", N = 5e4, n = 5e4, n_repeat = 5e4, beta_z = 0, residual_sd = 2, error_cor = 0.3,
    residual_cor_x = 0.4, residual_cor_y = -0.2, biomarker_sd_x = 0.5, biomarker_sd_y = 3,
    bias = list(x = c(z = 0.5, intercept = 1, x = -0.2), y = c(y = 0.1))
  ))
  errors <- with(d, cbind(
    y_true - x_true, x - 1 - 0.8 * x_true - 0.5 * z, y - 1.1 * y_true,
    x_bm - x_true, x_bm2 - x_true, y_bm - y_true, x_true, z
  ))
  covariance <- diag(c(4, 1, 1, 0.25, 0.25, 9, 1, 1))
  covariance[1:3, 1:3] <- rbind(c(4, 0.8, -0.4), c(0.8, 1, 0.3), c(-0.4, 0.3, 1))
  expect_moments(errors, covariance)
})

test_that("a cohort has the columns of its design, and is ready for rclm()", {
  d <- rc_simulate(rc_scenario(N = 50, n = 20, n_repeat = c(10, 4), error_sd_y = 0), 1)
  expect_identical(
    colSums(!is.na(d)),
    c(y = 50, x = 50, x_rep = 20, x_rep2 = 10, x_rep3 = 4, y_true = 50, x_true = 50)
  )
  expect_identical(d$y, d$y_true)
  expect_identical(rc_error_model(d)$measures, list(x = c("x_rep", "x_rep2", "x_rep3")))

  odd <- rc_scenario(
    "validation", N = 200, beta_x = NULL, beta_z = c(`my z` = 1, `my z_true` = 2), outcome = "a b"
  )
  d <- rc_simulate(odd, 1)
  expect_identical(formula(d), formula(odd))
  expect_coefficients(rclm(formula(d), d, rc_error_model(d)), c(0, 1, 2))
  clashing <- rc_scenario(beta_z = c(x_true = 1))
  expect_error(rc_simulate(clashing), "`x_true`", class = "corrcal_error_scenario")
  expect_error(rc_error_model(cars), class = "corrcal_error_argument")
})

test_that("a seed fixes the cohort and leaves R's generator alone", {
  scenario <- rc_scenario(N = 20, n = 5)
  withr::local_seed(1)
  before <- .Random.seed
  first <- rc_simulate(scenario, 7)
  expect_identical(.Random.seed, before)
  expect_identical(rc_simulate(scenario, 7), first)
  others <- list(
    rc_simulate(scenario, 8), rc_simulate(scenario, 7, 2), rc_simulate(update(scenario, n = 6), 7)
  )
  expect_false(any(first$x %in% unlist(lapply(others, `[[`, "x"))))
  drawn <- withr::with_seed(3, rc_simulate(scenario))
  expect_identical(withr::with_seed(3, rc_simulate(scenario)), drawn)
  expect_identical(rc_simulate(scenario, attr(drawn, "seed")), drawn)
})
