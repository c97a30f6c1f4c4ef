# What a Cox model's strata and split times ask of its sampling and its variance.

few_in_stratum <- 10L

check_risk_sets <- function(fit, method) {
  warn_unclustered_rows(fit)
  warn_split_sampling_strata(fit)
  strata <- stratum_numbers(fit$model, fit$model)
  if (is.null(strata)) {
    return(invisible())
  }
  if (method_has(method, "calibrated_values")) {
    warn_external_strata(fit)
    warn_uneven_strata(fit, strata)
  }
  if (method_needs(method, "true_values")) {
    warn_small_strata(fit, strata)
  }
  warn_unclustered_strata(fit, strata, method)
}

# Rows that each begin where the one before ended are one person's, and so are their errors.
warn_unclustered_rows <- function(fit) {
  times <- .subset2(fit$model, 1L)
  if (NCOL(times) < 3L || !is.null(fit$study$clusters) || !is.null(fit$design)) {
    return(invisible())
  }
  entries <- surv_column(times, 1L)
  late <- which(entries[-1L] > min(entries)) + 1L
  if (length(late) >= 20L && mean(late %in% continued_rows(fit)) > 0.9) {
    warn_corrcal(
      "unclustered", "In ", enumerate(names(fit$model)[1L]), " people seem to have several rows, ",
      "whose errors and second measures are then shared. Give their identifier as `cluster`, or ",
      "the standard errors are wrong."
    )
  }
}

# Weights mend a risk set's mean only if it has enough rows, which a matched set has not.
warn_small_strata <- function(fit, strata) {
  unequal <- !is.null(fit$study$probabilities) || !is.null(fit$study$strata)
  size <- if (unequal) stats::median(stratum_sizes(strata[fit$study$subset]))
  if (isTRUE(size < few_in_stratum)) {
    warn_corrcal(
      "small_strata", "A typical stratum has ", count_of(size, "validated row"), ". With so few, ",
      "weighting for `.prob` is biased unless whole strata were selected together. Use broader ",
      "strata, or make them a term of the model."
    )
  }
}

warn_external_strata <- function(fit) {
  if (!is.null(fit$error$external)) {
    warn_corrcal(
      "approximation", "A calibration from an external study does not allow for `strata()`. If ",
      enumerate(exposure_names(fit)), " differs between the strata, the correction is too small. ",
      "Make them a term of the model instead, in both studies."
    )
  }
}

# One calibration cannot serve both a stratum of two and one of a hundred.
warn_uneven_strata <- function(fit, strata) {
  sizes <- stratum_sizes(strata[setdiff(seq_along(strata), continued_rows(fit))])
  if (mean(sizes %in% 2:4) > 0.2 && mean(sizes >= 20L) > 0.2) {
    warn_corrcal(
      "approximation", "Many strata have under 5 members, and others 20 or more. Calibration ",
      "may then leave the slopes 10% to 20% too small. Fit the two kinds apart."
    )
  }
}

# A case's earlier rows have no event, but were audited with the case.
warn_split_sampling_strata <- function(fit) {
  strata <- fit$study$strata
  clusters <- fit$study$clusters
  times <- .subset2(fit$model, 1L)
  if (!is.null(strata) && !is.null(clusters) && NCOL(times) == 3L) {
    changes <- function(rows) {
      later <- continued_rows(fit, rows)
      later <- later[clusters[rows[later]] == clusters[rows[later - 1L]]]
      length(later) >= 0.1 * length(rows) && any(strata[rows[later]] != strata[rows[later - 1L]])
    }
    if (changes(seq_along(strata)) || changes(order(clusters, surv_column(times, 1L)))) {
      warn_corrcal(
        "prob", "The strata of `.prob` change between one person's rows. If people were audited ",
        "whole, the estimate is biased. Use a column that is the same in all of a person's rows, ",
        "such as whether they ever had the event."
      )
    }
  }
}

# The scores of a small stratum move together, and only a cluster's are summed before squaring.
warn_unclustered_strata <- function(fit, strata, method) {
  if (fit$variance$se == "none") {
    return(invisible())
  }
  validated <- method_needs(method, "true_values")
  rows <- setdiff(if (validated) fit$study$subset else seq_along(strata), continued_rows(fit))
  size <- stats::median(stratum_sizes(strata[rows]))
  clusters <- cohort_clusters(fit)
  nested <- !is.null(clusters) && all(clusters == clusters[match(strata, strata)])
  if (isTRUE(size < few_in_stratum) && !nested) {
    warn_corrcal(
      "unclustered", "A typical stratum has ", count_of(size, "member"),
      if (validated) " in the subset", ". With so few the standard errors are too small, unless ",
      "the strata are also given as `cluster`."
    )
  }
}

# For each row, the size of its stratum.
stratum_sizes <- function(strata) {
  tabulate(strata + 1)[strata + 1]
}

# The places, among `rows`, of those that begin where the one before ended.
continued_rows <- function(fit, rows = seq_along(fit$rows)) {
  times <- .subset2(fit$model, 1L)
  if (NCOL(times) < 3L) {
    return(integer())
  }
  which(surv_column(times, 1L)[rows[-1L]] == surv_column(times, 2L)[rows[-length(rows)]]) + 1L
}
