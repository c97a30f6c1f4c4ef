# Variables that were measured in the subset alone: `.only`.

# Such a variable is its own second measure, and has no first.
add_phase_two <- function(error, spec) {
  spec <- formula_as_columns(spec)
  if (is.null(spec)) {
    return(error)
  }
  if (!is.list(spec)) {
    stop_argument(".only", "column names, quoted or bare", spec)
  }
  others <- c(.independent = error$independent, .data = !is.null(error$external), error["partial"])
  for (option in sub("^partial", ".partial", names(Filter(isTRUE, others)))) {
    stop_corrcal(
      "argument", "`.only` needs one subset of the cohort, and no assumption about its errors, so ",
      "it cannot go with ", enumerate(option), "."
    )
  }
  error$only <- spec$names
  error$held <- c(error$held, spec$held)
  error
}

# The cohort, with those of the variables that only `.from` has.
with_phase_two_columns <- function(data, error, person) {
  wanted <- intersect(setdiff(error$only, names(data)), names(error$from))
  if (length(wanted) > 0L) {
    # The join is made again with the second measures, and warns then.
    stack <- suppressWarnings(join_stack(data, error, NULL, person), "corrcal_warning")
    data[wanted] <- lapply(wanted, joined_column, stack = stack, count = nrow(data))
  }
  data
}

# The table of second measures, with those of the variables that only the cohort has.
with_phase_two_readings <- function(table, measured, error) {
  stack <- measured$stack
  for (name in if (!is.null(stack)) setdiff(error$only, names(table))) {
    owners <- stack$owner[match(seq_len(nrow(table)), stack$rows)]
    table[[name]] <- measured$variables[[name]][owners]
  }
  table
}

# The places in the model frame of the columns that are made from them.
phase_two_positions <- function(terms, map, error) {
  positions <- which(any_in_row(map[, error$only, drop = FALSE]))
  for (j in intersect(positions, outcome_positions(terms))) {
    stop_corrcal(
      "formula", "`.only` is for the terms of the model, but ",
      enumerate(written_variables(terms)[j]), " uses it. An outcome, offset or stratum needs a ",
      "first measure of everyone."
    )
  }
  positions
}

# Drops incomplete rows, but not for the columns at `spared`.
drop_incomplete_but <- function(frame, spared, ...) {
  if (length(spared) == 0L) {
    return(drop_incomplete(frame, ...))
  }
  values <- .subset(frame, spared)
  frame[spared] <- 0
  frame <- drop_incomplete(frame, ...)
  kept <- setdiff(seq_len(NROW(values[[1L]])), attr(frame, "na.action"))
  frame[spared] <- lapply(values, take_rows, kept)
  frame
}

require_first_measures <- function(fit, what, remedy = "") {
  if (!is.null(fit$error$only)) {
    stop_corrcal(
      "design", what, " needs a first measure of every variable, and ", enumerate(fit$error$only),
      " was measured in the subset alone. ", remedy
    )
  }
}
