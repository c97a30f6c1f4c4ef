# A Cox model's cumulative hazards, with the fit's own kind of variance.

# The engine holds two numbers for each row and time whose variance it finds at once.
most_baseline_cells <- 1e7
most_baselines <- 50L

# `cells` is list(row, time, event): positions in the model frame `frame`, a time for each and, for
# the fit's own rows, whether the event was then. Returns the cumulative `hazard` in each cell and,
# if `se`, the `variance` of its logarithm.
cumulative_hazards <- function(fit, method, frame, cells, se) {
  design <- frame_matrix(fit, frame)
  strata <- (stratum_numbers(frame, fit$model) %||% numeric(nrow(frame)))[cells$row]
  validated <- method_needs(sub("predict:", "", method, fixed = TRUE), "true_values")
  known <- which(is_followed(fit, validated, strata, cells$time))
  pair <- match(cells$time, unique(cells$time)) + strata * length(strata)
  pair <- match(pair[known], unique(pair[known]))
  size <- if (se) max(1L, min(most_baselines, most_baseline_cells %/% length(fit$rows))) else Inf
  offsets <- rep_len(frame_offset(frame), nrow(frame))
  found <- matrix(NA_real_, 2L, length(strata))
  lend <- if (integrates(method)) with_likelihood else with_analysis
  lend(fit, function(handle) {
    for (batch in split(seq_along(known), (pair - 1L) %/% size)) {
      at <- known[batch]
      own <- !duplicated(pair[batch])
      baselines <- estimate_baselines(handle, fit, method, strata[at][own], cells$time[at][own], se)
      rows <- cells$row[at]
      which <- match(pair[batch], pair[batch][own])
      found[, at] <<- engine_hazards(baselines, which, design[rows, , drop = FALSE], offsets[rows])
      if (!is.null(cells$event)) {
        shares <- engine_shares_at_events(handle, baselines)
        found[1L, at] <<- found[1L, at] * shares[which]^cells$event[at]
      }
    }
  })
  list(hazard = found[1L, ], variance = if (se) found[2L, ] else rep(NA_real_, length(strata)))
}

estimate_baselines <- function(handle, fit, method, strata, times, se) {
  if (integrates(method)) {
    return(likelihood_baselines(handle, fit, strata, times, se))
  }
  if (!se || fit$variance$se == "none") {
    return(engine_baselines(handle, fit, method, strata, times, FALSE))
  }
  baselines <- engine_baselines(handle, fit, method, strata, times, fit$variance$se == "sandwich")
  baselines$vcov <- baselines$vcov %||% diag(length(baselines$coefficients))
  # To the variances, a fit is its data and a number of coefficients.
  fit$layout$term <- seq_along(baselines$coefficients)
  names(baselines$coefficients) <- fit$layout$term
  # The fit has already said what there is to say of its replicates and deletions.
  suppressWarnings(add_own_variance(baselines, handle, fit, baselines$name), "corrcal_warning")
}

# The exits and strata of the rows from which a baseline is estimated.
baseline_rows <- function(fit, validated) {
  rows <- companion_columns(fit$model)
  if (validated) {
    rows <- fit$study$true_companions %||% lapply(rows, `[`, fit$study$subset)
  }
  list(exit = rows$exit, stratum = rows$stratum %||% numeric(length(rows$exit)))
}

# Whether the baseline is known in each stratum at all, with a warning of any time past its end.
is_followed <- function(fit, validated, strata, times) {
  rows <- baseline_rows(fit, validated)
  ends <- vapply(split(rows$exit, as.integer(rows$stratum)), max, 0)
  ends <- ends[match(strata, as.integer(names(ends)))]
  who <- if (validated) "validated row" else "row"
  if (any(is.na(ends) & !is.na(strata))) {
    warn_corrcal("follow_up", "Predictions are NA in a stratum that has no ", who, ".")
  }
  late <- which(times > ends)
  if (length(late) > 0L) {
    warn_corrcal(
      "follow_up", "No ", who, " is followed past ", format(ends[late[1L]]),
      if (any(rows$stratum > 0)) " in one stratum", ", so the prediction for ",
      format(times[late[1L]]), " is that for then, and understates the risk."
    )
  }
  !is.na(ends) & !is.na(times)
}
