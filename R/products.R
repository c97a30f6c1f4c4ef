# The error in a product, such as x:z or x^2, depends on its other factor. A method that pools the
# errors' covariance copes only if the subset spans that factor and the errors have mean zero.
check_products <- function(fit, method) {
  order <- attr(fit$terms, "order")
  if (all(order == 1L) && fit$error$design == "reliability") {
    return(invisible())
  }
  map <- error_map(fit$terms, fit$error)
  factors <- term_factors(fit$terms) > 0L
  products <- order > 1L & any_in_row(crossprod(factors, map))
  for (j in which(any_in_row(factors[, products, drop = FALSE]) & !any_in_row(map))) {
    check_subset_spans(fit, j)
  }
  if (fit$error$design == "validation") {
    columns <- column_error_map(fit$terms, fit$assign, map)[-length(fit$assign), , drop = FALSE]
    multiplied <- colSums(columns * order[fit$assign[-1L]]) > 1
    if (any(multiplied)) {
      warn_mean_error(fit, method, apply(columns[, multiplied, drop = FALSE], 2L, which.max))
    }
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

# `columns` are positions among model_columns().
warn_mean_error <- function(fit, method, columns) {
  fit$method <- method
  found <- run_checks(fit, 0.95, model_columns(fit$model, fit$contrasts))$systematic
  shifted <- found$variable[which(found$covariate == "(Intercept)" & found$p.value < 0.01)]
  shifted <- intersect(shifted, column_names(fit)[columns])
  if (length(shifted) > 0L) {
    warn_corrcal(
      "mean_error", "The mean error of ", enumerate(shifted), " is not zero, so the errors in its ",
      "products or powers are not independent of the true values, and method \"", method, "\" is ",
      "biased. Use \"efficient\", or \"calibration\" without `.independent`."
    )
  }
}
