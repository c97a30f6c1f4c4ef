# Rows that were chosen by their values, where the method takes them to be chosen at random.

# Cutting off a first measure cuts off its error, but not that of a repeat or a known variance.
# `expression` is the argument `subset`.
warn_truncated <- function(fit, expression) {
  map <- fit$layout$frame_sources
  if (fit$counts$excluded == 0L || !design_has(fit$error, "classical_error")) {
    return(invisible())
  }
  prone <- if (design_has(fit$error, "given_covariance")) {
    unlist(lapply(term_variables(fit$terms)[any_in_row(map)], free_variables))
  } else {
    c(colnames(map), measure_columns(fit$error))
  }
  used <- intersect(compared_variables(expression), prone)
  if (length(used) > 0L) {
    warn_corrcal(
      "truncated", "`subset` chooses rows by the error-prone ", enumerate(used), ". Their errors ",
      "are then not those that this design assumes, and the correction is biased, usually away ",
      "from zero. Keep those rows, or leave out only values that are impossible."
    )
  }
}

# The variables whose values an expression looks at, beyond whether they are there.
compared_variables <- function(expression) {
  if (!is.call(expression)) {
    return(all.vars(expression))
  }
  if (!called_name(expression) %in% c("is.na", "is.finite", "complete.cases")) {
    unlist(lapply(as.list(expression)[-1L], compared_variables))
  }
}
