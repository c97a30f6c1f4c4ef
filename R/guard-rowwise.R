# Applies the formula's transformations to other values than the cohort's first measure.

evaluate_variable <- function(j, terms, variables) {
  expression <- attr(terms, "predvars")[[j + 1L]]
  if (is.name(expression)) {
    return(.subset2(variables, as.character(expression)))
  }
  suppressWarnings(as_formula_error(eval(expression, variables, environment(terms))))
}

# A transformation like `x - mean(x)` would treat two sets of rows differently. Evaluating it on
# both at once shows that up. Each of the two `sets` is list(variables, frame), row for row, and
# `columns` are positions in the frames.
check_rowwise <- function(sets, columns, other) {
  terms <- attr(sets[[1L]]$frame, "terms")
  for (j in columns[vapply(term_variables(terms)[columns], is.call, NA)]) {
    used <- intersect(all.vars(term_variables(terms)[[j]]), names(sets[[1L]]$variables))
    both <- as_formula_error(
      rbind(sets[[1L]]$variables[used], sets[[2L]]$variables[used], make.row.names = FALSE)
    )
    together <- evaluate_variable(j, terms, both)
    set <- rep(1:2, c(nrow(sets[[1L]]$variables), nrow(sets[[2L]]$variables)))
    alike <- NROW(together) == length(set) && all(vapply(1:2, function(s) {
      are_alike(take_rows(together, set == s), .subset2(sets[[s]]$frame, j))
    }, NA))
    if (!alike) {
      stop_row_dependent(names(sets[[1L]]$frame)[j], other)
    }
  }
}

are_alike <- function(one, other) {
  plain <- function(column) {
    if (is_categorical(column) || is.logical(column)) as.character(column) else as.vector(column)
  }
  isTRUE(all.equal(plain(one), plain(other), tolerance = 1e-7))
}

stop_row_dependent <- function(name, other) {
  stop_corrcal(
    "formula", "The value of ", enumerate(name), " in one row depends on the other rows, so it ",
    "cannot be applied alike to ", other, ". Use `scale()`, `poly()` or a spline, or put fixed ",
    "numbers in the formula."
  )
}
