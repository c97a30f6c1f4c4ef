# Terms that lm() takes, each against the same model with its columns computed beforehand.

audit <- mixed_cohort("validation", size = 400)
truth <- me_validation(y = "y2", x = "x2")

expect_same_slopes <- function(fit, expected) {
  expect_equal(unname(coef(fit)), unname(coef(expected)))
}

test_that("logical terms work, with or without error, in the cohort and an external study", {
  coded <- transform(audit, x = 0 + (x > 8), x2 = 0 + (x2 > 8), z = 0 + (z > 0))
  ignoring_differential(
    expect_same_slopes(rclm(y ~ I(x > 8) + I(z > 0), audit, truth), rclm(y ~ x + z, coded, truth))
  )
  external <- function(formula, data) {
    rclm(formula, data[1:200, ], me_validation(y = "y2", x = "x2", .data = data[201:400, ]))
  }
  expect_same_slopes(external(y ~ I(x > 8) + I(z > 0), audit), external(y ~ x + z, coded))
})

test_that("a function's own argument is not looked for in the data", {
  expect_same_slopes(
    rclm(y ~ x + sapply(z, function(value) value^2), audit, truth),
    rclm(y ~ x + I(z^2), audit, truth)
  )
})

test_that("a prediction does not need the knots that a spline has recorded", {
  knots <- c(-0.5, 0.5)
  fit <- rclm(y ~ x + splines::ns(z, knots = knots), audit, truth)
  before <- predict(fit, audit[1:3, ])
  knots <- NULL
  expect_identical(predict(fit, audit[1:3, ]), before)
})

test_that("strength does not depend on how a covariate in an interaction is centred", {
  for (design in c("validation", "reliability")) {
    data <- mixed_cohort(design, size = 400)
    fit <- function(formula) rclm(formula, data, mixed_error(design))
    expect_equal(
      unname(expect_silent(fit(y ~ x * I(z + 170)))$strength), unname(fit(y ~ x * z)$strength),
      tolerance = 1e-6
    )
  }
})

test_that("an exposure is weak if the measures cannot tell it from another", {
  data <- mixed_cohort("validation", size = 400)
  data$v <- data$x + sin(1:400) / 10
  expect_warning(
    rclm(y ~ x + v, data, me_validation(x = "x2", v = "v2")), class = "corrcal_warning_weak"
  )
})

test_that("an exact denominator shared with the outcome does not stop a sensitivity sweep", {
  data <- mixed_cohort("reliability", size = 400)
  fit <- rclm(I(y / w) ~ I(x / w), data, me_reliability(x = "x2"))
  direct <- rc_sensitivity(y ~ x, transform(data, y = y / w, x = x / w), c(x = 0.9))
  expect_equal(rc_sensitivity(fit, reliability = 0.9)$estimate, direct$estimate)
})
