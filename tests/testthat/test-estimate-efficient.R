test_that("with repeats, the efficient estimator's influence values are its derivative", {
  # Its group weights are held fixed in the derivative, which costs nothing in a large study.
  data <- known_cohort(rows = 20000L, n = 4000L)
  fit <- function(weights) {
    rclm(
      y ~ x + z, data, known_designs()$reliability, "efficient", weights = weights,
      control = rc_control(small_sample = FALSE)
    )
  }
  influence <- rc_influence(fit(rep(1, 20000L)))
  step <- 1e-3 * influence[, "x"] / max(abs(influence[, "x"]))
  change <- (coef(fit(1 + step)) - coef(fit(1 - step))) / 2
  expect_each_close(change[["x"]], sum(influence[, "x"] * step), 0.01)
})

test_that("with a repeat for everyone and no corrections, it is the moment estimator on means", {
  data <- known_cohort(n = 400L)
  fit <- rclm(
    y ~ x, data, known_designs()$reliability, "efficient",
    control = rc_control(small_sample = FALSE)
  )
  means <- cov((data[c("x", "y")] + data[c("x2", "y2")]) / 2) * 399 / 400
  within <- crossprod(as.matrix(data[c("x", "y")] - data[c("x2", "y2")])) / 800
  truth <- means - within / 2
  expect_equal(coef(fit)[["x"]], truth[1L, 2L] / truth[1L, 1L])
})

test_that("it does not depend on how several exposures are scaled or mixed", {
  data <- mixed_cohort("reliability", size = 200)
  error <- mixed_error("reliability", c("y", "x", "v"))
  fit <- function(data) ignoring_weakness(rclm(y ~ x + v + z, data, error, "efficient"))
  mixed <- transform(data, x = 1000 * (x + v), x2 = 1000 * (x2 + v2), x3 = 1000 * (x3 + v3))
  back <- diag(4L)
  back[2:3, 2L] <- 1000
  expect_equal(as.vector(back %*% coef(fit(mixed))), unname(coef(fit(data))))
  expect_equal(back %*% vcov(fit(mixed)) %*% t(back), unname(vcov(fit(data))))
})

test_that("it beats calibration where the paper's method is at its worst", {
  hardest <- Filter(function(cell) cell$n == 25 && cell$error_sd_x == 1, rc_paper_scenarios("2"))
  cells <- list(
    hardest[[1L]], rc_paper_scenarios("S6a")[[1L]], update(rc_paper_scenarios("4")[[1L]], N = 5000)
  )
  study <- rc_study(cells, c("calibration", "efficient"), reps = 1000, seed = 1)
  slopes <- split(as.data.frame(study)[study$term == "x", ], ~method)
  expect_true(all(slopes$efficient$mse < 0.6 * slopes$calibration$mse))
  # With 25 repeats of so noisy a measure the sandwich is known to fall short, at 0.92.
  expect_each_close(slopes$efficient$coverage, c(0.92, 0.95, 0.95), 0.02)
})

test_that("it stays unbiased under differential error, which calibration does not", {
  scenario <- rc_scenario("validation", n = 200, residual_cor_x = 0.4)
  study <- rc_study(scenario, c("calibration", "efficient", "subset"), reps = 400, seed = 1)
  slope <- as.data.frame(study)[study$term == "x", ]
  expect_gt(slope$pct_bias[1L], 20)
  expect_lt(abs(slope$pct_bias[2L]), 2)
  expect_lt(slope$mse[2L], slope$mse[3L])
})
