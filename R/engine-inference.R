# Influence values, replicates and intervals, from the engine.

# The engine's influence values as a matrix, a row for each person, an external study's last.
engine_influence <- function(handle, fit, method) {
  count <- coefficient_count(fit)
  people <- length(fit$rows) + NROW(fit$study$external_frame)
  require_heap(8 * people * (3 * count + 2))
  influence <- call_engine("influence", "[D", handle, method)
  dim(influence) <- c(people, count)
  influence
}

# An array of replicates by coefficients by methods, NA where a replicate failed.
engine_bootstrap <- function(handle, fit, methods, variance) {
  shape <- c(variance$B, coefficient_count(fit), length(methods))
  require_heap(8 * (3 * prod(shape) + length(fit$rows) * (coefficient_count(fit) + 4)))
  job <- call_engine("startBootstrap", "I", handle, as_array(methods), variance$B, variance$seed)
  array(nan_as_na(run_job(job, fit$control)), shape)
}

# Fewer rows times replicates than this are refitted too soon to need a progress bar.
quick_refits <- 1e6

# The same, from a column of multipliers of everyone's weight for each replicate.
engine_refits <- function(handle, fit, methods, multipliers) {
  count <- ncol(multipliers)
  fits <- with_progress(fit$control, function(report) {
    vapply(seq_len(count), function(r) {
      if (length(multipliers) > quick_refits) report(r / count)
      call_engine("refit", "[D", handle, as_array(methods), multipliers[, r])
    }, numeric(coefficient_count(fit) * length(methods)))
  })
  array(t(nan_as_na(fits)), c(count, coefficient_count(fit), length(methods)))
}

# Which rows of a matrix of replicates count as fitted.
engine_fitted_replicates <- function(replicates) {
  call_bridge("Assurance", "fittedReplicates", "[Z", as_array(c(replicates)), nrow(replicates))
}

# The replicates' `vcov`, and for each coefficient whether a few `wild` ones rule it.
engine_replicate_summary <- function(replicates) {
  k <- ncol(replicates)
  flat <- call_engine("replicateSummary", "[D", as.vector(replicates), nrow(replicates))
  parts <- cut_flat(flat, vcov = k * k, wild = k)
  list(vcov = matrix(parts$vcov, k), wild = parts$wild == 1)
}

# Each of these gives `limits`, a row for each coefficient. Fieller's sets also have the interval
# that an unbounded one has `excluded`.
engine_fieller <- function(handle, method, level) {
  sets <- matrix(nan_as_na(call_engine("fieller", "[D", handle, method, level)), 4L)
  list(limits = t(sets[1:2, , drop = FALSE]), excluded = t(sets[3:4, , drop = FALSE]))
}

engine_percentile <- function(replicates, level) {
  flat <- call_engine("percentileIntervals", "[D", as.vector(replicates), nrow(replicates), level)
  list(limits = t(matrix(flat, 2L)))
}

engine_bca <- function(handle, method, replicates, level) {
  values <- as.vector(replicates)
  flat <- call_engine("bcaIntervals", "[D", handle, method, values, nrow(replicates), level)
  list(limits = t(matrix(nan_as_na(flat), 2L)))
}

# list(vcov, df, df_joint, failed) and, if `by_person`, the `unseen` part of the variance and a
# matrix of `values` whose totals have the rest.
engine_jackknife <- function(handle, fit, method, by_person = FALSE) {
  k <- coefficient_count(fit)
  require_heap(8 * by_person * length(fit$rows) * (4 * k + 2))
  job <- call_bridge("Assurance", "startJackknife", "I", handle, method, by_person)
  parts <- cut_flat(
    run_job(job, fit$control), vcov = k * k, df = 1, df_joint = 1, failed = 1,
    unseen = by_person * k * k
  )
  c(parts[names(parts) != "rest"], list(values = matrix(parts$rest, ncol = k)))
}
