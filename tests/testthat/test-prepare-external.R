test_that("an external study without the covariates serves the moment correction", {
  cohort <- shaped_cohort(1)
  study <- shaped_cohort(2)
  study <- transform(study[study$audited, ], x = x + 0.3, y = y - 0.2)
  fit_to <- function(external, ...) {
    rclm(y ~ x + log(w) + z + g, cohort, me_validation(x = "xt", y = "yt", .data = external), ...)
  }
  bare <- study[c("x", "y", "xt", "yt")]
  fit <- expect_no_warning(fit_to(bare, method = "moments"))
  expect_same_fit(fit, fit_to(study, method = "moments"))
  expect_same_fit(fit_to(cbind(bare, z = NA, g = study$g), method = "moments"), fit)

  expect_error(fit_to(bare), "method = \"moments\"", class = "corrcal_error_missing_column")
  expect_setequal(rc_compare(fit)$method, c("naive", "moments"))
  checks <- rc_diagnose(fit)
  expect_setequal(checks$systematic$covariate, c("(Intercept)", "x"))
  expect_setequal(checks$resemblance$variable, c("x", "y"))

  errors <- cbind(study$x - study$xt, study$y - study$yt)
  covariance <- cov.wt(errors, method = "ML")$cov
  dimnames(covariance) <- list(c("x", "y"), c("x", "y"))
  shifted <- transform(cohort, x = x - mean(errors[, 1]), y = y - mean(errors[, 2]))
  known <- rclm(y ~ x + log(w) + z + g, shifted, me_known(covariance))
  expect_equal(sigma(fit), sigma(known))
  expect_equal(fitted(fit), fitted(known))
})

test_that("a covariate that multiplies an error-prone variable is still needed", {
  study <- shaped_cohort(2)[c("x", "y", "xt")]
  expect_error(
    rclm(y ~ x * z, shaped_cohort(1), me_validation(x = "xt", .data = study), "moments"),
    "`z` is not in `.data`",
    class = "corrcal_error_missing_column"
  )
})
