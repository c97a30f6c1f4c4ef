# The bridge to method "likelihood", which has its own copy of the data.

call_likelihood <- function(method, returns, ...) {
  call_bridge("LikelihoodEngine", method, returns, ...)
}

doubles <- function(values) {
  as_array(as.double(values))
}

# Calls `work` with a handle to a likelihood_sample(), and frees it however that ends.
with_sample <- function(sample, control, work) {
  make_room(8 * length(sample$weights) * (4 * length(sample$covariates) + 60))
  handle <- call_likelihood(
    "open", "I", doubles(sample$weights), sample$cohort, sample$systematic, sample$true_values,
    engine_threads(control)
  )
  on.exit(call_engine("close", "I", handle))
  for (exposure in sample$exposures) {
    call_likelihood(
      "addExposure", "I", handle, doubles(exposure$readings), doubles(exposure$variances),
      sample$correlation
    )
  }
  if (!is.null(sample$groups)) {
    call_likelihood("setGroups", "I", handle, as_array(as.integer(sample$groups) - 1L))
  }
  for (j in seq_along(sample$covariates)) {
    values <- doubles(sample$covariates[[j]])
    call_likelihood("addCovariate", "I", handle, values, j <= sample$biasing)
  }
  work(handle)
}

# Fits the readings. Returns the `law` of their errors, and whether they are `errorless`.
engine_readings <- function(handle, control) {
  law <- c(error_laws, auto = "auto")[[control$error_model %||% "auto"]]
  job <- call_likelihood("startReadings", "I", handle, law, as.double(control$nodes %||% 1))
  result <- run_job(job, control)
  list(law = names(error_laws)[result[1L] + 1L], errorless = result[2L] == 1)
}

engine_true_quantiles <- function(handle, exposure, probabilities) {
  call_likelihood("quantiles", "[D", handle, exposure - 1L, doubles(probabilities))
}

engine_scan <- function(handle, exposure, count) {
  call_likelihood("scan", "[D", handle, exposure - 1L, count)
}

# The values at which the engine needs the formula, for each exposure, given each one's `edges`.
engine_points <- function(handle, edges) {
  second <- if (length(edges) > 1L) edges[[2L]]
  flat <- call_likelihood("layPoints", "[D", handle, doubles(edges[[1L]]), doubles(second))
  lapply(asplit(matrix(flat, ncol = length(edges)), 2L), as.double)
}

send_likelihood_outcome <- function(handle, outcome) {
  call_likelihood(
    "setOutcome", "I", handle, outcome$kind, doubles(outcome$readings), doubles(outcome$offset),
    doubles(outcome$known_error)
  )
  if (!is.null(outcome$exit)) {
    call_likelihood(
      "setTimes", "I", handle, doubles(outcome$entry), doubles(outcome$exit),
      as_array(as.integer(outcome$stratum %||% numeric(length(outcome$exit))))
    )
  }
}

# For each regressor, `functions` has the number of its function, or NA if it is the next covariate.
send_likelihood_columns <- function(handle, functions, multipliers) {
  for (j in seq_along(functions)) {
    if (is.na(functions[j])) {
      call_likelihood("addExactColumn", "I", handle, sum(is.na(functions[seq_len(j)])) - 1L)
    } else {
      call_likelihood("addProneColumn", "I", handle, functions[j] - 1L, doubles(multipliers[[j]]))
    }
  }
}

# The coefficients, from a matrix of the functions at the points; none if those must be laid again.
engine_maximise <- function(handle, functions, control) {
  run_job(call_likelihood("startFit", "I", handle, doubles(functions), nrow(functions)), control)
}

# `baselines` is list(strata, times) of a Cox model's cumulative hazards, which follow the
# coefficients in the results of these three.
engine_likelihood_vcov <- function(handle, clusters, baselines = NULL) {
  flat <- call_likelihood(
    "covariance", "[D", handle, as_array(as.integer(baselines$strata)), doubles(baselines$times),
    as_array(as.integer(clusters) - 1L)
  )
  matrix(flat, sqrt(length(flat)))
}

engine_likelihood_influence <- function(handle, people, baselines = NULL) {
  matrix(call_likelihood(
    "influence", "[D", handle, as_array(as.integer(baselines$strata)), doubles(baselines$times)
  ), people)
}

engine_likelihood_baselines <- function(handle, baselines) {
  flat <- call_likelihood(
    "baselines", "[D", handle, as_array(as.integer(baselines$strata)), doubles(baselines$times)
  )
  stats::setNames(cut_flat(flat, hazards = length(baselines$times)), c("hazards", "centres"))
}

engine_likelihood_summary <- function(handle) {
  flat <- nan_as_na(call_likelihood("describeFit", "[D", handle))
  list(nodes = as.integer(flat[1L]), residual_variance = flat[2L], projected = flat[3L] == 1)
}

# The first measure's `slope` on the truth, the `strength` of that, its error's `correlation` with
# the other exposure's, and its error's `sd` in each group.
engine_fitted_error <- function(handle, exposure) {
  flat <- nan_as_na(call_likelihood("describeError", "[D", handle, exposure - 1L))
  list(slope = flat[1L], strength = flat[2L], correlation = flat[3L], sd = flat[-(1:3)])
}

engine_compare_seconds <- function(handle, exposure) {
  names <- c(
    "n", "first", "mean", "mean_predicted", "mean_z", "sd", "sd_predicted", "sd_z", "mean_flag",
    "sd_flag"
  )
  flat <- call_likelihood("compareSeconds", "[D", handle, exposure - 1L)
  columns <- split(flat, factor(rep_len(names, length(flat)), names))
  columns[9:10] <- lapply(columns[9:10], as.logical)
  as_frame(columns, length(columns$n))
}

# Given each person's first measure: their mean outcome, on the scale of the link.
engine_expected_outcomes <- function(handle) {
  nan_as_na(call_likelihood("expectedOutcomes", "[D", handle))
}

engine_expected_hazards <- function(handle, strata, from, to) {
  nan_as_na(call_likelihood(
    "expectedHazards", "[D", handle, as_array(as.integer(strata)), doubles(from), doubles(to)
  ))
}
