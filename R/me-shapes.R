# The options of the me_*() functions that say how the second measures are held.

# `frame` is that of the me_*() function, whose arguments are read unevaluated; `env` is its caller.
add_shape <- function(error, frame, env) {
  columns <- function(option) {
    if (exists(option, frame, inherits = FALSE)) {
      written <- do.call(substitute, list(as.name(option), frame))
      formula_as_columns(column_spec(written, env, get(option, frame)))
    }
  }
  options <- list(id = columns(".id"), order = columns(".order"), audited = columns(".audited"))
  if (isTRUE(options$audited)) {
    error$audited <- TRUE
    options$audited <- NULL
  }
  for (option in names(options)[lengths(options) > 0L]) {
    spec <- options[[option]]
    if (!is.list(spec)) {
      stop_argument(paste0(".", option), "column names, quoted or bare", spec)
    }
    error[[option]] <- spec$names
    error$held <- c(error$held, spec$held)
  }
  error$partial <- if (check_flag(frame$.partial, ".partial")) TRUE
  error <- add_table(error, frame$.from, key_spec(substitute(.by, frame), env, frame$.by))
  check_shape(error)
  error
}

# `~ site + id` names columns too, as it does for `cluster`.
formula_as_columns <- function(spec) {
  plain <- is_one_sided(spec) &&
    all(all.names(spec) %in% c("~", "+", all.vars(spec)))
  if (plain) list(names = all.vars(spec)) else spec
}

# Like column_spec(). The keys' own names are those in `data`, where they differ.
key_spec <- function(expression, env, value) {
  spec <- formula_as_columns(column_spec(expression, env, value))
  if (is.null(spec)) {
    return(NULL)
  }
  if (!is.list(spec)) {
    stop_argument(".by", "column names, as in `\"id\"` or `c(id = \"patient\")`", spec)
  }
  listed <- is.call(expression) && identical(expression[[1L]], quote(c))
  own <- if (listed) names(expression)[-1L] else if (is.call(expression)) names(value)
  spec$names <- stats::setNames(spec$names, if (length(own) == length(spec$names)) own)
  spec
}

add_table <- function(error, table, keys) {
  if (is.null(table)) {
    if (!is.null(keys)) {
      stop_corrcal(
        "argument", "`.by` names the key of another table, given as `.from`.",
        if (!is.null(error$external)) " `.data` is for a study of other people, and has no key.",
        if (!design_has(error, "true_values")) " For a row for each visit in `data`, use `.id`."
      )
    }
    return(error)
  }
  if (!is.data.frame(table)) {
    stop_argument(".from", "a data frame, already read from its file", table)
  }
  # A data.table can be changed in place, which would change the fit with it.
  error$from <- if (inherits(table, "data.table")) {
    as_frame(unshared(as.list(table)), nrow(table))
  } else {
    table
  }
  error$by <- keys$names
  error$held <- c(error$held, keys$held)
  error
}

check_shape <- function(error) {
  has <- function(field) !is.null(error[[field]])
  clashes <- c(
    "`.data` is a study of other people and `.from` holds the cohort's own: give one of them." =
      has("external") & has("from"),
    "`.data` must have a row for each person, so it cannot go with `.id`." =
      has("external") & has("id"),
    "`.order` orders each person's rows, so it needs `.id` to say whose they are." =
      has("order") & !has("id") & !has("from"),
    "Repeats are in the rows of `data` (`.id`) or in `.from`, whose key is `.by`; not in both." =
      repeats_in_rows(error) & has("from")
  )
  for (clash in names(which(clashes))) {
    stop_corrcal("argument", clash)
  }
  check_own_names(error)
}

# A variable is its own second measure only in another row, or in another table.
check_own_names <- function(error) {
  own <- unlist(Map(identical, error$measures, names(error$measures)))
  if (repeats_in_rows(error)) {
    named <- setdiff(names(own)[!own], error$unnamed)
    if (length(named) > 0L) {
      stop_corrcal(
        "argument", "With `.id` a person's later rows are the repeats, so name ", enumerate(named),
        " alone: `me_reliability(", named[1L], ", .id = ", error$id[1L], ")`."
      )
    }
  } else if (length(error$unnamed) > 0L && is.null(error$from)) {
    stop_unpaired(error$design, error$unnamed[1L])
  }
}

stop_unpaired <- function(design, variable = "x") {
  stop_corrcal(
    "argument", "Pair each error-prone variable with its second measure, as in `me_", design, "(",
    variable, " = \"", variable, "2\")`.",
    if (design_has(list(design = design), "repeats")) {
      " If each visit has a row of its own, name the person in `.id`."
    },
    " If the second measure is in another table, give that as `.from`, with its key in `.by`."
  )
}
