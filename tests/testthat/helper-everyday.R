# A cohort as a study holds it. The first quarter has true values (`xt`) and repeats (`x2`).
everyday_cohort <- function(rows = 2000L, seed = 1L) {
  withr::local_seed(seed)
  t <- stats::rnorm(rows)
  failure <- stats::rexp(rows, 0.1 * exp(t / 2))
  data <- data.frame(
    id = seq_len(rows), t, m = rep(0:1, rows / 2), x = t + stats::rnorm(rows, sd = 0.7),
    y = stats::rbinom(rows, 1, stats::plogis(0.7 * t - 1)), time = pmin(failure, 10),
    ev = +(failure < 10)
  )
  data$xt <- ifelse(data$id <= rows / 4, t, NA)
  data$x2 <- ifelse(data$id <= rows / 4, t + stats::rnorm(rows, sd = 0.7), NA)
  data$g <- sample(c("a", "bbb", "cc"), rows, replace = TRUE)
  data
}

# Its first measures and repeats, with a row for each.
everyday_visits <- function(data) {
  again <- data[!is.na(data$x2), ]
  again$x <- again$x2
  visits <- rbind(cbind(data, visit = 1), cbind(again, visit = 2))
  visits[c("id", "visit", "x", "y", "m")]
}

expect_same_estimates <- function(fit, expected, tolerance = 1e-7) {
  testthat::expect_equal(unname(coef(fit)), unname(coef(expected)), tolerance = tolerance)
  testthat::expect_equal(unname(vcov(fit)), unname(vcov(expected)), tolerance = tolerance)
}
