# The right side of a fit's formula, made to give a new row the value that it would have had in the
# cohort. R sees to that for scale(), poly() and splines, but not for `I(z - mean(z))`.

# Its attribute "row_dependent" names the variables for which that cannot be done.
portable_terms <- function(fit) {
  terms <- fit$terms
  if (is_stripped(fit)) {
    return(terms)
  }
  computed <- setdiff(which(vapply(term_variables(terms), is.call, NA)), 1L)
  variables <- if (length(computed) > 0L) fit_variables(check_rows(fit))
  for (j in computed) {
    call <- attr(terms, "predvars")[[j + 1L]]
    attr(terms, "predvars")[[j + 1L]] <- with_constants(call, variables, terms)
  }
  dependent <- Filter(function(j) depends_on_other_rows(fit, terms, j, variables), computed)
  structure(terms, row_dependent = names(fit$model)[dependent])
}

# Whether a few telling rows, on their own, get other values than they had in the cohort.
depends_on_other_rows <- function(fit, terms, j, variables) {
  column <- .subset2(fit$model, j)
  codes <- as.double(if (is.matrix(column)) column[, 1L] else column)
  spread <- round(seq(1, length(codes), length.out = 4L))
  # A missing value that did not drop its row was filled in, perhaps from the others.
  filled <- lapply(Filter(anyNA, unclass(variables)), function(gappy) {
    utils::head(which(!stats::complete.cases(gappy)[variable_rows(fit)]), 1L)
  })
  # Twice each, because poly() takes a single number for its degree.
  probes <- lapply(unique(c(which.min(codes), which.max(codes), spread, unlist(filled))), rep, 2L)
  any(vapply(c(probes, list(seq_len(min(length(codes), 20L)))), function(rows) {
    alone <- tryCatch(
      evaluate_variable(j, terms, lapply(variables, take_rows, variable_rows(fit)[rows])),
      corrcal_error_formula = function(needs_other_levels) NULL
    )
    !is.null(alone) && !are_alike(alone, take_rows(column, rows))
  }, NA))
}

# These sum nothing up, so a large cohort need not pass through them to show it.
rowwise_functions <- c("(", "+", "-", "*", "/", "^", "I", "log", "sqrt", "factor", "is.na")

# The call with each part that sums up the cohort, such as mean(z), replaced by its value.
with_constants <- function(call, variables, terms) {
  for (i in seq_along(call)[-1L]) {
    if (is.call(call[[i]]) && !identical(call[[1L]], quote(`function`))) {
      value <- if (!deparse1(call[[i]][[1L]]) %in% rowwise_functions) {
        tryCatch(
          suppressWarnings(eval(call[[i]], variables, environment(terms))),
          error = function(not_a_value) NULL
        )
      }
      constant <- is_constant_of(value, nrow(variables))
      call[[i]] <- if (constant) value else with_constants(call[[i]], variables, terms)
    }
  }
  call
}

# Whether a value is a few numbers or labels, and not one for each of so many rows.
is_constant_of <- function(value, rows) {
  is.atomic(value) && length(value) > 0L && length(value) <= 25L && NROW(value) != rows
}

# The terms with which to evaluate new rows.
new_row_terms <- function(fit) {
  terms <- portable_terms(fit)
  for (name in attr(terms, "row_dependent")) {
    stop_row_dependent(name, "new rows")
  }
  stats::delete.response(terms)
}
