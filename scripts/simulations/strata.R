# Calibration in a Cox model whose exposure differs between its strata, or with the age at entry.
set.seed(1)
slope <- 0.3
control <- rc_control(threads = 1)

# Within a stratum the reliability is a half. `uneven` draws the strata's sizes at random.
stratified_study <- function(count, uneven, rows = 3000L) {
  stratum <- if (uneven) sample(count, rows, TRUE, rexp(count)) else rep_len(seq_len(count), rows)
  level <- 1.2 * as.vector(scale(rnorm(count)))[stratum]
  z <- rnorm(rows) + rnorm(count)[stratum]
  truth <- level + 0.3 * z + rnorm(rows)
  time <- rexp(rows, 0.2 * exp(slope * (truth - level) - 0.2 * z))
  remeasured <- ifelse(runif(rows) < 0.25, truth, NA)
  data.frame(
    stratum, z, x = truth + rnorm(rows), time = pmin(time, 1), event = time < 1, xt = remeasured,
    x2 = remeasured + rnorm(rows)
  )
}

# Age, the time scale, explains a third of the exposure's variance.
ageing_study <- function(rows = 3000L) {
  entry <- runif(rows, 40, 70)
  truth <- (entry - 55) / 12 + rnorm(rows)
  time <- rexp(rows, 0.06 * exp(slope * truth))
  remeasured <- ifelse(runif(rows) < 0.25, truth, NA)
  data.frame(
    stratum = 1L, z = rnorm(rows), x = truth + rnorm(rows), entry, time = entry + pmin(time, 3),
    event = time < 3, xt = remeasured, x2 = remeasured + rnorm(rows)
  )
}

errors <- list(repeats = me_reliability(x = "x2"), validation = me_validation(x = "xt"))

measure <- function(strata, uneven, aged = FALSE) {
  formula <- Surv(time, event) ~ x + z + strata(stratum)
  if (aged) {
    formula[[2L]] <- quote(Surv(entry, time, event))
  }
  results <- replicate(studies, {
    data <- if (aged) ageing_study() else stratified_study(strata, uneven)
    vapply(errors, function(error) {
      fit <- suppressWarnings(rccox(
        formula, data, error, method = "calibration",
        cluster = if (nrow(data) / strata < 10) data$stratum, control = control
      ))
      c(coef(fit)[["x"]], prod(confint(fit, "x") - slope) < 0)
    }, numeric(2L))
  })
  data.frame(
    strata, uneven, aged, design = names(errors),
    pct_bias = 100 * (rowMeans(results[1L, , ]) / slope - 1),
    mcse = 100 * apply(results[1L, , ], 1L, sd) / slope / sqrt(studies),
    coverage = rowMeans(results[2L, , ])
  )
}

table <- do.call(rbind, Map(measure, c(2, 10, 60, 600, 600, 1500), c(0, 0, 1, 0, 1, 0) == 1))
table <- rbind(table, measure(1, FALSE, aged = TRUE))
table$met <- abs(table$pct_bias) < 5 & share_within(table$coverage, 0.93, 0.97)
report("Calibration within risk sets (must: a bias under 5%, and coverage)", table)
