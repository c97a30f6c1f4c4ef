# An analysis is a fit's data, lent to the engine for the length of one piece of work.

# rJava copies through a buffer, and past 32 MB the system must map that afresh for every call.
rows_per_piece <- 1e6

# Calls `work` with the engine's handle for the fit's data, and frees the data however it ends.
with_analysis <- function(fit, work, columns = model_columns(fit$model, fit$contrasts)) {
  # One that is still being fitted has nothing to check.
  if (!is.null(fit[["vcov"]])) {
    check_rows(fit)
  }
  # The jackknife deletes a survey design's clusters, which the other variances leave to survey.
  study <- if (fit$variance$se == "jackknife") with_design_clusters(fit)$study else fit$study
  rows <- length(fit$rows)
  # Other models than the linear one hold at least weights, residuals and variances too.
  working <- if (is_linear(fit)) 1 else 4
  drop_garbage(rows)
  width <- length(columns) + length(study$predictors) + working
  make_room(8 * (rows * width + 3 * length(study[["second"]])))
  handle <- call_engine(
    "open", "I", engine_design(fit$error), rows, as_array(fit$layout$prone - 1L),
    engine_threads(fit$control), fit$control$small_sample
  )
  on.exit(call_engine("close", "I", handle))
  explaining_faults(fit = fit, {
    send_columns(handle, columns, rows)
    send_design(handle, study, fit$layout$unrecorded)
    # A survey design's clusters may be people, as a fit's own may.
    people <- study[["people"]] %||% if (!is.null(fit$design)) cohort_clusters(fit)
    if (!is.null(people)) {
      call_engine("setPeople", "I", handle, as_array(people - 1L), isTRUE(study$whole_people))
    }
    if (fit$control$tails != "audit") {
      call_engine("setTails", "I", handle, fit$control$tails)
    }
    if (!is_linear(fit)) {
      send_outcome_model(handle, fit)
    }
    work(handle)
  })
}

send_columns <- function(handle, columns, rows, size = rows_per_piece) {
  # Small columns cost less to join than to send apart, and longer ones cross without a copy in R.
  for (column in if (rows <= size / 100) list(unlist(columns, use.names = FALSE)) else columns) {
    if (rows <= 4 * size) {
      call_engine("addColumns", "I", handle, as_array(column))
    }
    for (first in if (rows > 4 * size) seq.int(1, rows, by = size)) {
      call_engine("addPiece", "I", handle, as_array(column[first:min(first + size - 1, rows)]))
    }
  }
}

send_design <- function(handle, study, unrecorded) {
  send <- function(method, values) {
    if (length(values) > 0L) call_engine(method, "I", handle, as_array(values))
  }
  send("setExternal", study[["external"]])
  send("setAbsent", study$absent - 1L)
  if (!is.null(study$subset)) {
    call_engine("setSubset", "I", handle, as_array(study$subset - 1L), as_array(study$second))
  }
  if (isTRUE(study$partial)) {
    call_engine("setPartial", "I", handle)
  }
  send("setUnrecorded", unrecorded - 1L)
  send("setErrorCovariance", study$error_covariance)
  send("setWeights", study$weights)
  send("setClusters", study$clusters - 1L)
  send("setProbabilities", study$probabilities)
  send("setStrata", study$strata - 1L)
  send("setRakingFactors", study$raking_factors)
  send_predictors(handle, study$predictors)
}
