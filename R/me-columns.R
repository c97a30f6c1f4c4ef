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

# Settles what each bare name meant, now that the data's names are known. The fit's `id` is the
# key of `.from` unless there is another.
resolve_columns <- function(error, cohort, id = NULL) {
  if (!is.null(error$held)) {
    resolve <- function(names, available = c(cohort, names(error$from), names(error$external))) {
      held <- error$held[setdiff(names(error$held), available)]
      unlist(lapply(names, function(name) held[[name]] %||% name))
    }
    alone <- names(error$measures) %in% error$unnamed
    source <- names(error$from %||% error$external) %||% cohort
    if (length(error$measures) > 0L) {
      error$measures <- name_alone(lapply(error$measures, resolve, source), alone)
    }
    error$unnamed <- resolve(error$unnamed, source)
    for (option in c("prob", "id", "order", "by", "only", if (!isTRUE(error$audited)) "audited")) {
      error[[option]] <- resolve(error[[option]])
    }
  }
  error$held <- NULL
  error$by <- error$by %||% if (!is.null(error$from) && isTRUE(id %in% cohort)) id
  for (name in Filter(function(own) any(error$measures[[own]] != own), error$only)) {
    stop_corrcal("argument", enumerate(name), " has a first measure, so it cannot be in `.only`.")
  }
  error$measures[error$only] <- as.list(error$only)
  check_measure_columns(error)
  error
}

# Makes each column of the `measures` that were given `alone` a variable under its own name.
name_alone <- function(measures, alone) {
  parts <- lapply(seq_along(measures), function(j) {
    if (alone[j]) as.list(stats::setNames(nm = measures[[j]])) else lapply(measures[j], unname)
  })
  measures <- unlist(parts, recursive = FALSE)
  check_variable_names(names(measures), "Name each error-prone variable.")
  measures
}

check_measure_columns <- function(error) {
  columns <- unlist(error$measures, use.names = FALSE)
  counts <- lengths(error$measures)
  reused <- c(columns[duplicated(columns)], intersect(measure_columns(error), names(counts)))
  if (length(reused) > 0L) {
    stop_corrcal(
      "argument", "Column ", enumerate(reused[1L]), " is given as two measures. Each measure ",
      "needs a column of its own, unless it is in another table (`.from`)",
      if (design_has(error, "repeats")) " or in other rows (`.id`)", ".",
      suggest_option(reused[1L])
    )
  }
  if (design_has(error, "true_values") && any(counts > 1L)) {
    stop_corrcal(
      "argument", enumerate(names(counts)[counts > 1L][1L]), " has more than one true value. ",
      "For repeats use `me_reliability()` or `me_biomarker()`."
    )
  }
  if (design_has(error, "repeats") && any(counts != counts[1L]) && !isTRUE(error$partial)) {
    stop_corrcal(
      "argument", enumerate(names(counts)), " have different numbers of repeat columns. A repeat ",
      "counts only if every variable was measured on that occasion, so name as many for each, or ",
      "add `.partial = TRUE` to use them all."
    )
  }
  if (length(error$prob) > 1L) {
    stop_argument(".prob", "one column name or a one-sided formula", error$prob)
  }
  if (length(error$audited) > 1L) {
    stop_argument(".audited", "one column name, or TRUE", error$audited)
  }
}

repeats_in_rows <- function(error) {
  design_has(error, "repeats") && !is.null(error$id)
}

# The second-measure columns that are in `data` beside the formula's variables.
measure_columns <- function(error) {
  if (is.null(error$from) && !repeats_in_rows(error)) {
    setdiff(unlist(error$measures, use.names = FALSE), error$only)
  }
}

# The columns of `data` that `error` has a use for, and `.` in a formula therefore leaves out.
design_columns <- function(error) {
  audited <- if (is.character(error$audited)) error$audited
  c(measure_columns(error), error$prob, error$id, error$order, own_keys(error$by), audited,
    setdiff(all.vars(error$predictors), names(error$measures)),
    unlist(lapply(error$by_row, all.vars)))
}

# The keys' names in `data`.
own_keys <- function(by) {
  if (is.null(names(by))) by else unname(ifelse(nzchar(names(by)), names(by), by))
}

# A second measure's name for messages, with its table if the formula has that name too.
table_label <- function(name, error, variables) {
  if (!is.null(error$from) && name %in% names(variables)) paste0(".from$", name) else name
}

# Which of a variable's `columns` an occasion is from. Further rows go through them again.
measure_label <- function(columns, occasion) {
  columns[(occasion - 1L) %% length(columns) + 1L]
}
