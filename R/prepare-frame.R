# The first measure: from the user's data to a model frame of the rows in use, and on to columns.

# The formula's variables as a data frame. As in lm(), those not in the data come from its
# environment; they are taken in here so that choosing rows applies to them too.
formula_variables <- function(terms, data, source = "data") {
  wanted <- free_variables(attr(terms, "predvars") %||% attr(terms, "variables"))
  outside <- wanted[!wanted %in% names(data)]
  columns <- take_columns(data, wanted[!wanted %in% outside], source)
  for (name in outside) {
    value <- get0(name, environment(terms), ifnotfound = NULL)
    check_outside_variable(value, name, terms, data, source)
    if (is.atomic(value) && NROW(value) == nrow(data)) {
      columns[[name]] <- plain_column(value, name)
    }
  }
  if ("as_factor" %in% all.names(attr(terms, "variables"))) {
    columns <- with_labels(columns, data, attr(terms, "variables"))
  }
  check_text_columns(columns, attr(terms, "variables"), data)
  columns <- with_long_identifiers(columns, data, attr(terms, "variables"))
  as_frame(columns, nrow(data), .row_names_info(data, 0L))
}

# The variables that a fit's formula was evaluated on, a row for each person.
fit_variables <- function(fit) {
  fit[["shape"]]$variables %||% formula_variables(fit$terms, fit$data)
}

# Which of those rows it used.
variable_rows <- function(fit) {
  fit[["shape"]]$rows %||% fit$rows
}

used_variables <- function(fit) {
  keep_rows(fit_variables(fit), variable_rows(fit))
}

# What stands in for `data` when there is none, as under with(): those variables of the formula and
# of `error` that the formula's environment has, with a value for each row.
data_from_environment <- function(formula, error, caller, model = "rclm") {
  formula <- check_formula(formula, caller)
  if ("." %in% all.vars(formula)) {
    stop_corrcal("argument", "A formula with `.` needs `data`.")
  }
  wanted <- unique(c(
    free_variables(formula), design_columns(error), unlist(error$held), all.vars(error$strata),
    names(error$measures), rownames(error$vcov)
  ))
  values <- lapply(stats::setNames(nm = wanted), get0, environment(formula))
  values <- Filter(function(value) is.atomic(value) && !is.null(value), values)
  rows <- max(0L, vapply(values, NROW, 0L))
  if (!any(free_variables(formula[[2L]]) %in% names(values))) {
    stop_corrcal("argument", "`", model, "()` needs `data`.")
  }
  as_frame(values[vapply(values, NROW, 0L) == rows], rows)
}

# Every row, as lm() evaluates it before any is dropped.
every_row <- function(terms, variables) {
  withCallingHandlers(
    as_formula_error(stats::model.frame(terms, variables, na.action = NULL)),
    corrcal_error_formula = function(cause) blame_text(terms, variables),
    # check_finite() and check_outcome() name the rows, which these warnings do not.
    warning = function(cause) {
      if (conditionMessage(cause) == gettext("NaNs produced", domain = "R") ||
            called_name(conditionCall(cause)) == "Surv") {
        invokeRestart("muffleWarning")
      }
    }
  )
}

evaluate_frame <- function(terms, variables) {
  called <- all.names(attr(terms, "variables"))
  # poly() refuses missing values unless it has already learnt its basis.
  if ("poly" %in% called && is.null(attr(terms, "predvars"))) {
    terms <- with_polynomial_bases(terms, variables)
  }
  frame <- every_row(terms, variables)
  if ("scale" %in% called) {
    attr(frame, "terms") <- without_repeated_scales(attr(frame, "terms"))
  }
  if (is.null(attr(terms, "predvars"))) {
    frame <- with_portable_calls(frame, variables)
  }
  check_outcome_type(.subset2(frame, 1L), names(frame)[1L], outcome_kind(terms), variables)
  frame
}

# Makes the frame's calls give other rows the labels and units that they gave these.
with_portable_calls <- function(frame, variables) {
  terms <- attr(frame, "terms")
  calls <- in_fixed_units(attr(terms, "predvars"), variables, environment(terms))
  for (j in strata_positions(terms)) {
    if (is.call(calls[[j + 1L]][[1L]])) {
      calls[[j + 1L]][[1L]] <- quote(strata)
      frame[[j]] <- eval(calls[[j + 1L]], variables, environment(terms))
    }
  }
  attr(attr(frame, "terms"), "predvars") <- calls
  frame
}

# R chooses the unit of a difference of times by its smallest value.
in_fixed_units <- function(call, variables, env) {
  clocks <- names(Filter(function(column) inherits(column, "POSIXt"), unclass(variables)))
  subtracts <- called_name(call) %in% c("-", "difftime")
  if (!is.call(call) || !any(c(clocks, "difftime") %in% all.names(call))) {
    return(call)
  }
  value <- if (subtracts) tryCatch(eval(call, variables, env), error = function(cause) NULL)
  call[-1L] <- lapply(call[-1L], in_fixed_units, variables, env)
  if (inherits(value, "difftime")) call("units<-", call, units(value)) else call
}

# R records scale(x, 8, 2) as scale(x, 8, 2, center = 8, scale = 2), which cannot be evaluated.
without_repeated_scales <- function(terms) {
  attr(terms, "predvars")[-1L] <- lapply(attr(terms, "predvars")[-1L], function(call) {
    if (!is.call(call) || !identical(call[[1L]], quote(scale)) || is.null(names(call))) {
      return(call)
    }
    positional <- which(names(call) == "")[-(1:2)]
    # What was given by position and not recorded was FALSE.
    call[setdiff(c("center", "scale")[seq_along(positional)], names(call))] <- FALSE
    call[!seq_along(call) %in% positional]
  })
  terms
}

with_polynomial_bases <- function(terms, variables) {
  polynomials <- Filter(function(variable) "poly" %in% all.names(variable), term_variables(terms))
  used <- intersect(unlist(lapply(polynomials, all.vars)), names(variables))
  if (!anyNA(variables[used], recursive = TRUE)) {
    return(terms)
  }
  complete <- keep_rows(variables, which(stats::complete.cases(variables[used])))
  attr(every_row(terms, complete), "terms")
}

# The usual reason why log(x) cannot be evaluated is that x is text. It is the reason only if
# numbers in its place would do.
blame_text <- function(terms, variables) {
  text <- names(variables)[each_column(variables, is_categorical)]
  numbers <- replace(as.list(variables), text, list(pi + seq_len(nrow(variables))))
  failing <- lapply(list(variables, numbers), failing_variables, terms = terms)
  for (expression in failing[[1L]][!failing[[1L]] %in% failing[[2L]]]) {
    for (name in intersect(all.vars(expression), text)) {
      stop_text_column(variables[[name]], name, variables)
    }
  }
}

failing_variables <- function(terms, variables) {
  Filter(function(expression) {
    value <- try(suppressWarnings(eval(expression, variables, environment(terms))), silent = TRUE)
    inherits(value, "try-error")
  }, term_variables(terms))
}

# `value` is what the formula's environment has for a name that the data lack.
check_outside_variable <- function(value, name, terms, data, source) {
  bare <- any(vapply(term_variables(terms), identical, NA, as.name(name)))
  misplaced <- if (is.function(value)) {
    # A function belongs in ave(x, FUN = sum), but not in log(time).
    bare || name %in% unlist(lapply(failing_variables(terms, data), all.vars))
  } else {
    is.null(value) || bare && NROW(value) != nrow(data)
  }
  if (misplaced) {
    stop_missing_column(name, names(data), source)
  }
}

# Refuses Inf, and NaN that a transformation made from a value that was there: dropping those rows
# would select on the error-prone value. `rows` are positions in `variables`, whose columns are
# called `labels` in messages.
check_finite <- function(column, expression, variables, rows, labels = names(variables)) {
  # Finite extremes rule out both without allocating, and sooner than a sum would.
  if (!is.double(column) || is.finite(max(unclass(column), 0) - min(unclass(column), 0))) {
    return(invisible())
  }
  sources <- which(names(variables) %in% all.vars(expression))
  bad <- is.infinite(column)
  if (is.call(expression) && any(is.nan(column))) {
    bad <- bad | is.nan(column) & stats::complete.cases(variables[sources])[rows]
  }
  if (any(bad)) {
    first <- which(bad)[1L]
    bad_rows <- rows[unique((which(bad) - 1L) %% length(rows) + 1L)]
    values <- vapply(variables[sources], function(source) format(source[bad_rows[1L]]), "")
    values <- paste0("`", labels[sources], "` is ", values)
    stop_corrcal(
      "infinite", enumerate(relabelled(expression, names(variables), labels)), " is ",
      format(column[first]), " in ", describe_rows(variables, bad_rows),
      if (is.call(expression)) paste0(", where ", toString(values)),
      ". Correct the value, choose another transformation, or set it to NA."
    )
  }
}

check_frame_finite <- function(frame, variables, rows, columns = seq_along(frame)) {
  expressions <- term_variables(attr(frame, "terms"))
  for (j in columns) {
    check_finite(.subset2(frame, j), expressions[[j]], variables, rows)
  }
}

# Applies `na_action` if a `suspect` column has gaps, and records the rows it dropped as lm() does.
drop_incomplete <- function(frame, na_action, suspect) {
  # survival's own method takes several copies of the times.
  has_gaps <- function(column) anyNA(if (inherits(column, "Surv")) unclass(column) else column)
  incomplete <- names(which(each_column(.subset(frame, suspect), has_gaps)))
  if (length(incomplete) == 0L) {
    return(frame)
  }
  refuse <- function(...) {
    stop_corrcal(
      "missing_value", enumerate(incomplete), if (length(incomplete) == 1L) " has" else " have",
      " missing values, which `na.action` does not allow or does not remove. ",
      "Use `na.action = na.omit` to drop those rows."
    )
  }
  for (name in incomplete) {
    if (all(is.na(frame[[name]]))) {
      stop_corrcal("rows", "No rows are left: ", enumerate(name), " is missing in every row used.")
    }
  }
  if (is_string(na_action)) {
    na_action <- get0(na_action, asNamespace("stats"), mode = "function")
  }
  if (!is.function(na_action)) {
    refuse()
  }
  complete <- tryCatch(na_action(frame), error = refuse)
  if (anyNA(complete, recursive = TRUE) ||
        nrow(complete) + length(attr(complete, "na.action")) != nrow(frame)) {
    refuse()
  }
  attr(complete, "terms") <- attr(frame, "terms")
  complete
}
