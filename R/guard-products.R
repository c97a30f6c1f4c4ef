# The error in a product, such as x:z or x^2, depends on its other factor. A method that pools the
# errors' covariance copes only if the subset spans that factor and the errors have mean zero.
check_products <- function(fit) {
  order <- attr(fit$terms, "order")
  map <- fit$layout$frame_sources
  factors <- term_factors(fit$terms) > 0L
  products <- order > 1L & any_in_row(crossprod(factors, map))
  for (j in which(any_in_row(factors[, products, drop = FALSE]) & !any_in_row(map))) {
    check_subset_spans(fit, j)
  }
}

# `j` is a column of the model frame.
check_subset_spans <- function(fit, j) {
  values <- fit$study$external_frame[[j]] %||% take_rows(fit$model[[j]], fit$study$subset)
  name <- names(fit$model)[j]
  if (is.factor(values)) {
    stop_if_level_absent(fit, name)
  } else if (NROW(unique(values)) == 1L) {
    stop_corrcal(
      "collinear", "In the subset, ", enumerate(name), " is constant, so the error in its ",
      "interaction cannot be estimated. Remove the interaction, or measure people who differ in it."
    )
  }
}
