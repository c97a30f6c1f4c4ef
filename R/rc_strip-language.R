# Calls and formulas without the data that they carry: values that do.call() put in place of names,
# the source file, and the environment.

stripped_value <- as.name("<stripped>")

# These may be data, or pick out a person, as in `subset = name != "Smith"`.
row_arguments <- c("data", "subset", "weights", "cluster", "id", ".data", ".from")

strip_call <- function(fit) {
  call <- strip_language(fit$call)
  call[[1L]] <- as.name(fit_model(fit))
  call
}

strip_language <- function(code) {
  if (!is.call(code)) {
    short <- is.null(code) || is.atomic(code) && length(code) <= 25L
    return(if (is.name(code)) code else if (short) as.vector(code) else stripped_value)
  }
  if (identical(code[[1L]], quote(`function`))) {
    return(call("function", code[[2L]], strip_language(code[[3L]])))
  }
  parts <- as.list(unclass(code))
  private <- names(parts) %in% row_arguments
  parts[which(private & !vapply(parts, is.name, NA))] <- list(stripped_value)
  as.call(lapply(parts, strip_language))
}

# Terms that still evaluate new rows. `variables` are those with a value for each row.
strip_terms <- function(fit, variables) {
  terms <- portable_terms(fit)
  computed <- attr(terms, "predvars")
  if ("<stripped>" %in% all.vars(strip_language(attr(terms, "variables")))) {
    stop_corrcal(
      "formula", "The formula holds data in place of a name, so it cannot be stripped. Make that ",
      "a column of `data`."
    )
  }
  stripped <- strip_language(stats::formula(terms))
  attributes(stripped) <- attributes(terms)
  attr(stripped, "variables") <- strip_language(attr(terms, "variables"))
  attr(stripped, "predvars") <- utils::removeSource(computed)
  # The outcome, which comes first, is never evaluated again.
  needed <- setdiff(all.names(computed[-2L]), names(variables))
  environment(stripped) <- strip_environment(environment(terms), needed, nrow(variables))
  stripped
}

# An environment with just those of the `names` that are the user's own constants or functions.
# `seen` stops at functions that call one another.
strip_environment <- function(env, names, rows, seen = character()) {
  kept <- new.env(hash = FALSE, parent = topenv(env))
  for (name in setdiff(names, seen)) {
    value <- users_own(name, env)
    if (is.function(value) && !is.primitive(value) && !isNamespace(environment(value))) {
      value <- utils::removeSource(value)
      used <- setdiff(all.names(body(value)), names(formals(value)))
      environment(value) <- strip_environment(environment(value), used, rows, c(seen, name))
    }
    if (is.function(value) || is_constant_of(value, rows)) {
      kept[[name]] <- value
    }
  }
  kept
}

# The value of a name in the user's functions or workspace, or NULL if it is a package's.
users_own <- function(name, env) {
  while (!identical(env, topenv(env)) && !exists(name, env, inherits = FALSE)) {
    env <- parent.env(env)
  }
  if (identical(env, globalenv()) || !identical(env, topenv(env))) {
    tryCatch(get0(name, env, inherits = FALSE), error = function(missing_argument) NULL)
  }
}
