# Predictions from a fit by method "likelihood" that need more than its coefficients.

# Whether predictions must average over what the truth may be, given a reading.
averages_over_truth <- function(fit, asked) {
  integrates(fit$method) && asked$exposures == "error_prone"
}

# Calls `work` with the fitted stage and `people`, the engine's numbers for the complete `rows` of
# `frame`. Other rows than the fit's own join it with no weight.
with_predicted_rows <- function(fit, frame, newdata, asked, work) {
  if (asked$se) {
    stop_corrcal(
      "prediction", "Method \"likelihood\" gives standard errors and intervals for true exposures ",
      "alone. Give `newdata`, and leave out `exposures = \"error_prone\"`."
    )
  }
  rows <- which(stats::complete.cases(frame))
  new <- if (!is.null(newdata) && length(rows) > 0L) {
    new_set(fit, frame, check_newdata(newdata), rows)
  }
  with_likelihood(check_rows(fit), new = new, function(stage) {
    before <- if (is.null(new)) 0L else length(stage$sample$weights) - length(rows)
    work(stage, before + seq_along(rows), rows)
  })
}

new_set <- function(fit, frame, newdata, rows) {
  variables <- new_variables(fit, new_row_terms(fit), newdata)
  design <- frame_matrix(fit, frame)[rows, fit$layout$slopes, drop = FALSE]
  list(
    frame = keep_rows(frame, rows), variables = keep_rows(variables, rows),
    columns = lapply(asplit(design, 2L), as.double), data = newdata, rows = rows
  )
}

# Each row's mean outcome given its first measure, on the scale of the link. For a Cox model it is
# the logarithm of the mean hazard ratio against regressors of zero.
expected_outcomes <- function(fit, frame, newdata, asked) {
  with_predicted_rows(fit, frame, newdata, asked, function(stage, people, rows) {
    values <- engine_expected_outcomes(stage$handle)[people]
    if (is_linear(fit)) {
      values <- values + rep_len(frame_offset(frame), nrow(frame))[rows]
    } else if (is_survival(fit)) {
      centres <- engine_likelihood_baselines(stage$handle, NULL)$centres
      values <- values + sum(centres * fit$coefficients)
    }
    stats::setNames(replace(rep(NA_real_, nrow(frame)), rows, values), row.names(frame))
  })
}

# The same for the cumulative hazard: at each of `times`, or else over the rows' `own` follow-up.
expected_hazards <- function(fit, frame, newdata, asked, times, own) {
  strata <- stratum_numbers(frame, fit$model) %||% numeric(nrow(frame))
  ends <- if (is.null(times)) list(own$exit) else lapply(times, rep, nrow(frame))
  entry <- own$entry %||% rep(-Inf, nrow(frame))
  followed <- is_followed(fit, FALSE, rep(strata, length(ends)), unlist(ends))
  hazards <- with_predicted_rows(fit, frame, newdata, asked, function(stage, people, rows) {
    spread <- function(values) {
      replace(0 * stage$sample$weights, people, replace(values, is.na(values), 0)[rows])
    }
    unlist(lapply(ends, function(end) {
      found <- engine_expected_hazards(stage$handle, spread(strata), spread(entry), spread(end))
      replace(rep(NA_real_, nrow(frame)), rows, found[people])
    }))
  })
  stats::setNames(replace(hazards, !followed, NA), rep(row.names(frame), length(ends)))
}
