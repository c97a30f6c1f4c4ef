# A plain validation study, from which the tests of bad input start: y = 1 + x + z + N(0, 1).
plain_audit <- function() {
  withr::local_seed(1)
  truth <- stats::rnorm(600)
  z <- stats::rnorm(600)
  data.frame(
    x = truth + stats::rnorm(600, sd = 0.6), y = 1 + truth + z + stats::rnorm(600), z,
    xt = replace(truth, 201:600, NA), g = gl(3, 1, 600), site = rep(1:50, 12), truth
  )
}

audited_x <- function() {
  me_validation(x = "xt")
}
