test_that("moments found by subtraction give the same fit, and its derivatives", {
  withr::local_seed(1)
  truth <- rnorm(60000)
  data <- data.frame(y = truth + rnorm(60000), x = truth + rnorm(60000), x2 = truth + rnorm(60000))
  data$x2[-sample(60000, 900)] <- NA
  fit <- rclm(y ~ x, data, me_reliability(x = "x2"), "moments")
  refit <- function(weights) {
    coef(rclm(y ~ x, data, me_reliability(x = "x2"), "moments", "none", weights = weights))
  }
  for (row in c(which(is.na(data$x2))[1L], which(!is.na(data$x2))[1L])) {
    nudged <- function(by) refit(replace(rep(1, 60000), row, 1 + by))
    expect_equal(rc_influence(fit)[row, ], (nudged(0.1) - nudged(-0.1)) / 0.2, tolerance = 1e-5)
  }
  # Half the rows are too few for the subtraction.
  half <- data[seq_len(30000), ]
  expect_equal(
    coef(rclm(y ~ x, rbind(half, half), me_reliability(x = "x2"))),
    coef(rclm(y ~ x, half, me_reliability(x = "x2"))),
    tolerance = 1e-10
  )
})
