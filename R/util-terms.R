# Reads a terms object, or an expression.

# The expressions that become the model frame's columns, the outcome first.
term_variables <- function(terms) {
  as.list(attr(terms, "variables"))[-1L]
}

# A row for each of those expressions and a column for each term.
term_factors <- function(terms) {
  factors <- attr(terms, "factors")
  if (length(factors) == 0L) matrix(0L, length(attr(terms, "variables")) - 1L, 0L) else factors
}

in_terms <- function(terms) {
  any_in_row(term_factors(terms))
}

written_variables <- function(terms) {
  vapply(term_variables(terms), deparse1, "")
}

# Like all.vars(), but `other$x` does not use the data's `x`, nor does `function(x) x`.
free_variables <- function(expression) {
  if (is.name(expression) || !any(c("$", "@", "::", "function") %in% all.names(expression))) {
    return(all.vars(expression))
  }
  if (identical(expression[[1L]], quote(`function`))) {
    return(setdiff(free_variables(expression[[3L]]), names(expression[[2L]])))
  }
  parts <- switch(deparse1(expression[[1L]]),
    "::" = NULL,
    "$" = ,
    "@" = list(expression[[2L]]),
    as.list(expression)[-1L]
  )
  as.character(unique(unlist(lapply(parts, free_variables))))
}

as_formula_error <- function(code) {
  withCallingHandlers(code, error = function(cause) {
    if (!inherits(cause, "corrcal_error")) {
      stop_corrcal("formula", "The formula cannot be evaluated: ", conditionMessage(cause))
    }
  })
}

# An expression as text, with `labels` in place of the variables `names`.
relabelled <- function(expression, names, labels) {
  deparse1(do.call(substitute, list(expression, stats::setNames(lapply(labels, as.name), names))))
}

# The expression with each part that is one of `from` replaced by the same element of `to`.
replace_parts <- function(expression, from, to) {
  for (a in which(vapply(from, identical, NA, expression))) {
    return(to[[a]])
  }
  if (is.call(expression)) {
    # An empty argument, as in `x[, 1]`, cannot be passed on.
    parts <- which(as.character(expression) != "" & vapply(as.list(expression), is.language, NA))
    for (i in setdiff(parts, 1L)) {
      expression[[i]] <- replace_parts(expression[[i]], from, to)
    }
  }
  expression
}
