skip_if_not_installed("mice")

imputations <- lapply(1:6, function(i) {
  withr::with_seed(i, transform(plain_audit(), z = replace(z, 1:60, stats::rnorm(60)), g2 = site))
})

fit_each <- function(formula, ...) {
  mice::as.mira(lapply(imputations, function(data) rclm(formula, data, audited_x(), ...)))
}

test_that("pooling is silent, and follows Rubin's rules for a large sample", {
  fits <- fit_each(y ~ x + z + g + g2)
  expect_silent(pooled <- mice::pool(fits)$pooled)
  estimates <- unname(sapply(fits$analyses, coef))
  between <- (1 + 1 / 6) * apply(estimates, 1L, var)
  total <- rowMeans(unname(sapply(fits$analyses, standard_errors))^2) + between
  expect_equal(pooled$estimate, rowMeans(estimates))
  expect_equal(pooled$t, total)
  expect_equal(pooled$df[3L], 5 / (between / total)[3L]^2)
  expect_identical(df.residual(fits$analyses[[1L]]), Inf)
})

test_that("D1() tests nested fits", {
  skip_if_not_installed("mitml")
  for (se in c("sandwich", "jackknife")) {
    large <- fit_each(y ~ x + z + g, se = se)
    result <- mice::D1(large, fit_each(y ~ x + z, se = se))$result
    single <- anova(large$analyses[[1L]])
    expect_equal(result[[1L, 4L]], single["g", ncol(single)], tolerance = 0.5)
  }
  expect_error(mice::D1(large), "two sets", class = "corrcal_error_argument")
})
