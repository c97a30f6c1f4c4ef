# How the arguments of the me_*() functions come to name columns, quoted or bare.

# Column names from an argument, as list(names, held), or the argument's value if it is not names.
# A bare name may be a column or a variable holding names, and only the data can tell which: `held`
# keeps the second reading for resolve_columns().
column_spec <- function(expression, env, value) {
  if (is.name(expression)) {
    return(bare_column_spec(as.character(expression), value))
  }
  combined <- combined_column_spec(expression, env)
  if (!is.null(combined)) {
    return(combined)
  }
  value <- tryCatch(value, error = function(cause) {
    stop_corrcal(
      "argument", "`", deparse1(expression), "` is not a column name. Name the second measure's ",
      "own column: the formula's transformations are applied to it for you."
    )
  })
  if (are_names(value)) list(names = unname(value)) else if (!is.list(value)) value else NA
}

bare_column_spec <- function(name, value) {
  held <- tryCatch(value, error = function(not_a_variable) NA)
  if (is.null(held) || inherits(held, "formula")) {
    return(held)
  }
  list(names = name, held = if (are_names(held)) stats::setNames(list(held), name))
}

# For c(x2, "x3"); NULL for anything else.
combined_column_spec <- function(expression, env) {
  if (!is.call(expression) || !identical(expression[[1L]], quote(c))) {
    return(NULL)
  }
  parts <- lapply(as.list(expression)[-1L], function(part) column_spec(part, env, eval(part, env)))
  if (length(parts) > 0L && all(vapply(parts, is.list, NA))) {
    list(
      names = unlist(lapply(parts, `[[`, "names"), use.names = FALSE),
      held = unlist(unname(lapply(parts, `[[`, "held")), recursive = FALSE)
    )
  }
}

# Settles what each bare name meant, now that the data's names are known.
resolve_columns <- function(error, available) {
  if (!is.null(error$held)) {
    held <- error$held[setdiff(names(error$held), available)]
    resolve <- function(names) unlist(lapply(names, function(name) held[[name]] %||% name))
    error$measures <- lapply(error$measures, resolve)
    error$prob <- resolve(error$prob)
  }
  error$held <- NULL
  check_measure_columns(error)
  error
}

check_measure_columns <- function(error) {
  columns <- unlist(error$measures, use.names = FALSE)
  counts <- lengths(error$measures)
  reused <- c(columns[duplicated(columns)], columns[columns %in% names(counts)])
  if (length(reused) > 0L) {
    stop_corrcal(
      "argument", "Column ", enumerate(reused[1L]), " is given as two measures. Each measure ",
      "needs a column of its own."
    )
  }
  if (error$design == "validation" && any(counts > 1L)) {
    stop_corrcal(
      "argument", enumerate(names(counts)[counts > 1L][1L]), " has more than one true value. ",
      "For repeats use `me_reliability()` or `me_biomarker()`."
    )
  }
  if (error$design == "reliability" && any(counts != counts[1L])) {
    stop_corrcal(
      "argument", enumerate(names(counts)), " have different numbers of repeat columns. A repeat ",
      "counts only if every variable was measured on that occasion, so name as many for each."
    )
  }
  if (length(error$prob) > 1L) {
    stop_argument(".prob", "one column name or a one-sided formula", error$prob)
  }
}
