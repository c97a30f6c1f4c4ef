# A Cox model's cumulative hazards, with the fit's own kind of variance.

# The engine holds two numbers for each row and time whose variance it finds at once.
most_baseline_cells <- 1e7
most_baselines <- 50L

# `cells` is list(row, time): positions in the model frame `frame`, and a time for each. Returns
# the cumulative `hazard` in each cell and, if `se`, the `variance` of its logarithm.
cumulative_hazards <- function(fit, method, frame, cells, se) {
  design <- frame_matrix(fit, frame)
  strata <- (stratum_numbers(frame, fit$model) %||% numeric(nrow(frame)))[cells$row]
  validated <- method_needs(sub("predict:", "", method, fixed = TRUE), "true_values")
  known <- which(is_followed(fit, validated, strata, cells$time))
  pair <- match(cells$time, unique(cells$time)) + strata * length(strata)
  pair <- match(pair[known], unique(pair[known]))
  size <- if (se) max(1L, min(most_baselines, most_baseline_cells %/% length(fit$rows))) else Inf
  offsets <- rep_len(frame_offset(frame), nrow(frame))
  result <- list(hazard = rep(NA_real_, length(strata)), variance = rep(NA_real_, length(strata)))
  batches <- split(seq_along(known), (pair - 1L) %/% size)
  found <- with_analysis(fit, function(handle) {
    lapply(batches, function(batch) {
      at <- known[batch]
      own <- !duplicated(pair[batch])
      baselines <- estimate_baselines(handle, fit, method, strata[at][own], cells$time[at][own], se)
      rows <- cells$row[at]
      scale_baselines(
        baselines, match(pair[batch], pair[batch][own]), design[rows, , drop = FALSE], offsets[rows]
      )
    })
  })
  for (part in c("hazard", if (se) "variance")) {
    result[[part]][known[unlist(batches)]] <- unlist(lapply(found, `[[`, part), use.names = FALSE)
  }
  result
}

estimate_baselines <- function(handle, fit, method, strata, times, se) {
  if (!se || fit$variance$se == "none") {
    return(engine_baselines(handle, fit, method, strata, times, FALSE))
  }
  baselines <- engine_baselines(handle, fit, method, strata, times, fit$variance$se == "sandwich")
  baselines$vcov <- baselines$vcov %||% diag(length(baselines$coefficients))
  # To the variances, a fit is its data and a number of coefficients.
  fit$assign <- fit$layout$term <- seq_along(baselines$coefficients)
  names(baselines$coefficients) <- fit$layout$term
  # The fit has already said what there is to say of its replicates and deletions.
  suppressWarnings(add_own_variance(baselines, handle, fit, baselines$name), "corrcal_warning")
}

# Takes the baseline with the number `which` to each row of `design`.
scale_baselines <- function(baselines, which, design, offsets) {
  slopes <- seq_len(ncol(design))
  design <- design - rep(baselines$centres, each = nrow(design))
  at <- ncol(design) + which
  baseline <- unname(baselines$coefficients[at])
  vcov <- baselines$vcov
  variance <- if (is.null(vcov)) {
    NA_real_
  } else {
    row_variances(design, vcov[slopes, slopes, drop = FALSE]) + diag(vcov)[at] / baseline^2 +
      2 * rowSums(design * vcov[at, slopes, drop = FALSE]) / baseline
  }
  list(
    hazard = baseline * exp(drop(design %*% baselines$coefficients[slopes]) + offsets),
    variance = ifelse(baseline > 0, pmax(variance, 0), 0)
  )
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
