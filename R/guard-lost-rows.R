# What dropping incomplete rows does to the subset and to the cohort.

# The rows of the data, used or not, that have a value in any second measure.
rows_with_second <- function(measured, error) {
  stack <- measured$stack
  columns <- unlist(second_readings(measured, error), recursive = FALSE, use.names = FALSE)
  filled <- rows_with_any(columns, stack$rows %||% seq_along(columns[[1L]]))
  if (is.null(stack)) filled else unique(stack$owner[filled])
}

# Says why no row in use has a second measure, if some rows of the data do.
blame_dropped_rows <- function(measured, error) {
  source <- measured$stack$source %||% measured$source
  rows <- rows_with_second(measured, error)
  if (length(rows) == 0L || any(rows %in% measured$rows)) {
    return(invisible())
  }
  gaps <- vapply(keep_rows(measured$variables, rows), function(column) {
    mean(!stats::complete.cases(column))
  }, 0)
  absent <- names(gaps)[if (any(gaps == 1)) gaps == 1 else gaps > 0]
  incomplete <- !any(stats::complete.cases(measured$variables)[rows])
  stop_corrcal(
    "subset", "The subset is empty: each of the ", count_of(length(rows), "row"), " of `",
    source, "` with a value in ", enumerate(unlist(error$measures), last = "or"), " is left out, ",
    if (incomplete) {
      paste(enumerate(absent, last = "or"), "being missing there. Fill it in, or leave it out.")
    } else {
      "by `subset`, a zero weight or a missing value."
    }
  )
}

# Rows with missing values may take the unaudited out of the cohort, or the audited out of the
# subset. `lost` are their places in the data, and `frame` has every row.
note_lost_rows <- function(fit, measured, lost, frame) {
  error <- fit$error
  if (length(lost) == 0L || !design_has(error, "true_values") || !is.null(error$external)) {
    return(fit)
  }
  audited <- lost %in% rows_with_second(measured, error)
  gaps <- lapply(keep_rows(measured$variables, lost), Negate(stats::complete.cases))
  gaps <- gaps[setdiff(names(gaps), error$only)]
  unaudited <- sum(!audited) + fit$counts$cohort - fit$counts$subset
  blank <- vapply(gaps, function(gap) {
    sum(gap & !audited) > max(10, 0.9 * unaudited) && sum(gap & audited) < fit$counts$subset / 2
  }, NA)
  blank <- setdiff(names(which(blank)), names(error$measures))
  if (length(blank) > 0L) {
    warn_corrcal(
      "phase_two", enumerate(blank), " is missing in nearly every row outside the subset, so ",
      count_of(sum(!audited), "such row"), " are dropped, and the subset no longer stands for ",
      "them. If it was measured in the subset alone, add `.only = ", deparse1(blank), "`."
    )
  }
  unrecorded <- Reduce(`|`, gaps[intersect(names(gaps), names(error$measures))], FALSE)
  outcomes <- outcome_values(take_rows(.subset2(frame, 1L), lost[unrecorded]))
  outcomes <- outcomes[is.finite(outcomes)]
  fit$shape$lost <- c(
    audited = sum(audited), unrecorded_audited = sum(audited & unrecorded),
    unrecorded = length(outcomes), outcome = mean(outcomes)
  )
  fit
}
