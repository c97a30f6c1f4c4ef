# Audits that played no part in choosing the adaptive method or its constants, named as in
# settings.R. Add others rather than tuning to these. The slope of z is 0.5 unless `z_slope` says
# otherwise.

held_out_settings <- list(
  # Two digits swapped in 4% of the exposures, and a dropped decimal point in 1% of the outcomes.
  typing = structure(function() {
    d <- truth(3000)
    d$xt <- round(55 + 12 * d$xt)
    d$yt <- 20 + 0.5 * d$xt + 6 * d$z + rnorm(3000, sd = 12)
    d$x <- ifelse(runif(3000) < 0.04, 10 * (d$xt %% 10) + d$xt %/% 10, d$xt)
    d$y <- round(d$yt) * ifelse(runif(3000) < 0.01, 10, 1)
    audit(d, 150)
  }, z_slope = 6),
  # The record is in pounds and the truth in kilograms, but for 3% recorded in kilograms.
  mixed_units = structure(function() {
    d <- truth(1500)
    d$xt <- 75 + 12 * d$xt
    d$yt <- 90 + 0.5 * d$xt + 5 * d$z + rnorm(1500, sd = 12)
    d$x <- (d$xt + rnorm(1500, sd = 2)) * ifelse(runif(1500) < 0.03, 1, 2.2)
    d$y <- 5 * round((d$yt + rnorm(1500, sd = 6)) / 5)
    audit(d, 120)
  }, z_slope = 5),
  # Most people consume none, and those with a high outcome under-report.
  many_zeros = function() {
    d <- truth(2000)
    d$xt <- rbinom(2000, 1, plogis(-0.4 + 0.5 * d$z)) * rgamma(2000, 2)
    residual <- rnorm(2000)
    d$yt <- 1 + 0.5 * d$xt + 0.5 * d$z + residual
    d$x <- d$xt * exp(-0.2 * residual + 0.3 * rnorm(2000)) * rbinom(2000, 1, 0.9)
    d$y <- d$yt + 0.4 * rt(2000, 4)
    audit(d, 150)
  },
  # One record in twelve belongs to another patient, in a model with a six-level factor.
  wrong_patient = function() {
    d <- truth(2500, function(count) rexp(count) - 1)
    d$z2 <- factor(sample(6, 2500, TRUE, c(3, 3, 2, 2, 1, 1)))
    d$yt <- d$yt + 0.3 * as.integer(d$z2) + 0.5 * rt(2500, 5)
    owner <- ifelse(runif(2500) < 1 / 12, sample(2500), seq_len(2500))
    d[c("x", "y")] <- d[owner, c("xt", "yt")]
    audit(d, 200)
  },
  # Missing values were stored as a code, in 2% of each variable.
  missing_codes = function() {
    d <- record(truth(1200), 0.3)
    d$x[runif(1200) < 0.02] <- -9
    d$y[runif(1200) < 0.02] <- 99
    audit(d, 80)
  }
)
