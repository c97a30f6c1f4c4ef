# What a Cox model's split times ask of its sampling and its variance.

guard_split_rows <- function(fit) {
  if (is_survival(fit) && corrects(fit$method)) {
    warn_unclustered_rows(fit)
    warn_split_sampling_strata(fit)
  }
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

# The places, among `rows`, of those that begin where the one before ended.
continued_rows <- function(fit, rows = seq_along(fit$rows)) {
  times <- .subset2(fit$model, 1L)
  if (NCOL(times) < 3L) {
    return(integer())
  }
  which(surv_column(times, 1L)[rows[-1L]] == surv_column(times, 2L)[rows[-length(rows)]]) + 1L
}
