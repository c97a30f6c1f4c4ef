# Cohorts drawn in plain R, so that the simulations and the benchmark do not lean on the engine's
# own simulator.

# y = 1 + x1 + ... + z1 + ... + N(0, 1), with errors of SD 0.7 that correlate at 0.5 with the
# outcome's. Second measures end in _2, and a biomarker's repeats, for half the subset, in _3.
# `noise` draws the errors, with mean 0 and variance 1. `select` gives each row's relative
# chance of a second measure.
draw_cohort <- function(design, rows, n, exposures = 1L, covariates = 1L, noise = stats::rnorm,
                        select = NULL) {
  name <- function(prefix, count) stats::setNames(nm = sprintf("%s%d", prefix, seq_len(count)))
  z <- lapply(name("z", covariates), function(column) stats::rnorm(rows))
  x <- lapply(name("x", exposures), function(column) 0.5 * z$z1 + stats::rnorm(rows))
  truth <- c(list(y = 1 + Reduce(`+`, c(x, z)) + stats::rnorm(rows)), x)
  measure <- function() {
    shared <- noise(rows)
    lapply(truth, function(values) values + 0.7 * (shared + noise(rows)) / sqrt(2))
  }
  again <- switch(design,
    reliability = measure,
    validation = function() truth,
    biomarker = function() lapply(truth, function(values) values + 0.5 * stats::rnorm(rows))
  )
  cohort <- c(measure(), z)
  chosen <- sample.int(rows, n)
  if (!is.null(select)) {
    cohort$p <- capped_chances(select(cohort), n)
    chosen <- sample(which(stats::runif(rows) < cohort$p))
  }
  later <- function(suffix, people) {
    measures <- lapply(again(), function(values) replace(values, -people, NA))
    stats::setNames(measures, paste0(names(measures), suffix))
  }
  repeats <- if (design == "biomarker") later("_3", chosen[c(TRUE, FALSE)])
  as.data.frame(c(cohort, later("_2", chosen), repeats))
}

capped_chances <- function(weights, n) {
  excess <- function(factor) sum(pmin(1, factor * weights)) - n
  pmin(1, weights * stats::uniroot(excess, c(0, 1 / min(weights)))$root)
}

cohort_formula <- function(cohort) {
  stats::reformulate(grep("^[xz][0-9]+$", names(cohort), value = TRUE), "y", env = globalenv())
}

cohort_error <- function(cohort, design, ...) {
  second <- grep("_[23]$", names(cohort), value = TRUE)
  measures <- split(sort(second), sub("_.", "", sort(second)))
  do.call(paste0("me_", design), c(measures, list(...)), envir = asNamespace("corrcal"))
}

fit_cohort <- function(cohort, design, method = "calibration", ...) {
  corrcal::rclm(cohort_formula(cohort), cohort, cohort_error(cohort, design, ...), method)
}

skewed_noise <- function(rows) {
  (stats::rgamma(rows, 2) - 2) / sqrt(2)
}
