# The arguments that have a value for each row: `subset`, `weights`, `cluster` and `id`.

# list(expression, env) for an argument from match.call(), or NULL for NULL. One that came through
# other functions' `...` is followed back, and only then has the `env` in which it was written.
as_written <- function(expression, env) {
  passed <- FALSE
  while (is.name(expression) && grepl("^\\.\\.[0-9]+$", as.character(expression))) {
    passed <- TRUE
    while (!exists("...", env, inherits = FALSE)) {
      env <- parent.env(env)
    }
    frame <- Position(function(running) identical(running, env), sys.frames())
    if (is.na(frame) || sys.parents()[frame] >= frame) {
      stop_corrcal("argument", "Give `subset`, `weights` and `cluster` by name, not through `...`.")
    }
    env <- sys.frame(sys.parents()[frame])
    dots <- match.call(sys.function(frame), sys.call(frame), FALSE, env)$...
    expression <- dots[[as.integer(substring(as.character(expression), 3L))]]
  }
  if (!is.null(expression)) list(expression = expression, env = if (passed) env)
}

# What messages call an argument from as_written().
argument_label <- function(written, name) {
  expression <- written$expression
  if (called_name(expression) == "~") {
    expression <- expression[[length(expression)]]
  }
  if (is.language(expression)) {
    strtrim(deparse1(expression), 60L)
  } else {
    if (is_string(expression)) expression else name
  }
}

# Evaluates `subset`, `weights` or `cluster` as lm() does. A column's name or a one-sided formula
# is also taken to mean the column.
row_argument <- function(expression, name, data, env, caller) {
  value <- evaluate_in_data(expression, name, data, env, caller)
  if (names_one_variable(value)) {
    return(row_argument(value[[2L]], name, data, environment(value), caller))
  }
  if (is.function(value)) {
    stop_missing_column(deparse1(expression), names(data), "data")
  }
  if (name == "subset" || is.null(value)) {
    return(plain_column(value, name))
  }
  as_column(value, name, data)
}

names_one_variable <- function(value) {
  is_one_sided(value) && length(all.vars(value)) == 1L
}

evaluate_in_data <- function(expression, name, data, env, caller) {
  used <- intersect(all.vars(expression), names(data))
  unknown <- setdiff(free_variables(expression), used)
  env <- argument_environment(unknown, name, env, caller)
  exactly <- function(column, name) {
    if (is_long_integer(column)) column else plain_column(column, name)
  }
  columns <- with_labels(take_columns(data, used, convert = exactly), data, expression)
  check_text_columns(columns, expression, data)
  withCallingHandlers(
    eval(expression, columns, env),
    error = function(cause) {
      for (column in unknown[!vapply(unknown, exists, NA, envir = env)]) {
        stop_missing_column(column, names(data), "data")
      }
      stop_corrcal("argument", "`", name, "` cannot be evaluated: ", conditionMessage(cause))
    }
  )
}

# lm() looks only in the formula's environment, which surprises those who call it in a function. So
# the caller supplies what is not there, and a name that means two things draws a warning.
argument_environment <- function(variables, name, env, caller) {
  if (identical(env, caller)) {
    return(env)
  }
  found <- new.env(parent = env)
  for (variable in variables[vapply(variables, exists, NA, envir = caller)]) {
    own <- tryCatch(get(variable, caller), error = function(not_supplied) NULL)
    if (!exists(variable, env) || is.function(get(variable, env))) {
      found[[variable]] <- own
    } else if (!is.function(own) && !identical(own, get(variable, env))) {
      warn_corrcal(
        "ambiguous", "In `", name, "`, ", enumerate(variable), " has one value where the formula ",
        "was written and another where it is being fitted. As in `lm()`, the first is used. ",
        "Rename one of them."
      )
    }
  }
  found
}

as_column <- function(value, name, data) {
  convert <- if (name == "weights") plain_column else identifier_column
  if (is_string(value)) {
    return(take_columns(data, value, convert = convert)[[1L]])
  }
  if (!is.atomic(value) || length(value) != nrow(data)) {
    stop_argument(name, "a column of `data`, or a vector with a value for each row", value)
  }
  convert(value, name)
}

select_rows <- function(subset, data) {
  all <- seq_len(nrow(data))
  if (is.null(subset) || isTRUE(subset)) {
    return(all)
  }
  rows <- if (is.logical(subset) && length(subset) == nrow(data)) {
    which(subset)
  } else if (is.character(subset)) {
    match(subset, row.names(data))
  } else if (are_positions(subset)) {
    all[subset]
  } else {
    NA
  }
  if (anyNA(rows)) {
    stop_argument(
      "subset", "TRUE or FALSE for each row, or rows of `data` by number or name", subset
    )
  }
  unname(rows)
}
