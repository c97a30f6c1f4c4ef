# Second measures that look to be held in another shape than `error` says.

# An audit that lists only what it changed makes every record seem wrong. So does a continuous
# error, so some other sign is needed too. `found` is list(members, readings).
warn_if_corrections <- function(found, measured, error) {
  rows <- measured$rows[found$members]
  pairs <- lapply(names(found$readings), function(variable) {
    first <- .subset2(measured$variables, variable)
    list(cohort = first, first = first[rows], second = found$readings[[variable]][[1L]])
  })
  agrees <- function(pair) any(pair$first == pair$second, na.rm = TRUE)
  # A list of corrections may fill in the rest of a record that had one.
  unchanged <- lapply(pairs, function(pair) is.na(pair$second) | pair$first == pair$second)
  if (length(rows) < 10L || any(Reduce(`&`, unchanged), na.rm = TRUE)) {
    return(invisible())
  }
  sign <- marked_more(measured, rows) %||% empty_table_rows(measured, rows) %||%
    unlist(lapply(Filter(Negate(agrees), pairs), value_sign, measured$rows, error))[1L]
  if (!is.null(sign)) {
    warn_corrcal(
      "corrections_only", "Every row with a value in ",
      enumerate(unlist(error$measures), last = "or"), " differs from its first measure, and ", sign,
      ". If the audit recorded only corrections, this fit overstates the errors: name the column ",
      "that marks the audited rows in `.audited`."
    )
  }
}

# A column such as `was_audited` that marks these rows and a good many others.
marked_more <- function(measured, rows) {
  data <- measured$data
  words <- "(?i)audit|validat|review|check|verif|abstract|sampled|selected|subset|phase"
  for (name in grep(words, names(data), perl = TRUE, value = TRUE, useBytes = TRUE)) {
    column <- .subset2(data, name)
    marks <- if (is.atomic(column) && all(read_marks(column[rows]) %in% TRUE)) read_marks(column)
    marked <- sum(marks[measured$rows])
    if (isTRUE(marked > 1.2 * length(rows) && marked < length(measured$rows))) {
      return(paste(enumerate(name), "marks", count_of(marked - length(rows), "more row")))
    }
  }
}

empty_table_rows <- function(measured, rows) {
  stack <- measured$stack
  if (!is.null(stack) && stacked_in_use(stack, measured$rows) > 1.2 * length(rows)) {
    "many rows of `.from` have no value"
  }
}

# What one variable's values say. `rows` are the cohort's.
value_sign <- function(pair, rows, error) {
  known <- !is.na(pair$second)
  first <- pair$first[known]
  second <- pair$second[known]
  # Unrelated values would agree this often, and related ones more.
  if (sum(first == rev(second)) >= 5L) {
    return("some would agree by chance alone")
  }
  at_random <- is.null(error$prob) && is.null(error$strata) && is.null(error$external)
  if (at_random && is.numeric(first) && is_too_spread(first, pair$cohort, rows)) {
    "their first measures are more extreme than the cohort's"
  }
}

# Errors push values into the tails. Ranks keep this test's level for any distribution.
is_too_spread <- function(values, cohort, rows) {
  spaced <- rows[seq.int(1L, length(rows), by = length(rows) %/% 5000L + 1L)]
  reference <- sort.int(cohort[spaced], method = "quick")
  extremity <- function(x) (findInterval(x, reference) / length(reference) - 0.5)^2
  usual <- extremity(reference)
  noise <- stats::sd(usual) * sqrt(1 / length(values) + (length(rows) > 5000L) / length(reference))
  isTRUE(mean(extremity(values)) - mean(usual) > 3.5 * noise)
}

# A table of every visit holds the first too, and a reading that repeats itself shows no error.
warn_if_first_repeated <- function(found, measured) {
  rows <- measured$rows[found$members]
  copied <- lapply(seq_along(found$readings[[1L]]), function(occasion) {
    Reduce(`&`, Map(function(variable, columns) {
      (.subset2(measured$variables, variable)[rows] == columns[[occasion]]) %in% TRUE
    }, names(found$readings), found$readings))
  })
  if (length(copied) > 1L && length(rows) >= 10L && mean(Reduce(`|`, copied)) > 0.95) {
    warn_corrcal(
      "placeholder", "Nearly everyone has a row of `.from` that equals their first measure. If it ",
      "is that same reading, the errors are understated: leave those rows out, or fit to the ",
      "table of visits with `.id`."
    )
  }
}
