# The error in a product, such as x:z or x^2, depends on its other factor. A method that pools the
# errors' covariance copes only if the subset spans that factor and the errors have mean zero.
check_products <- function(fit, method) {
  order <- attr(fit$terms, "order")
  map <- error_map(fit$terms, fit$error)
  factors <- term_factors(fit$terms) > 0L
  products <- order > 1L & any_in_row(crossprod(factors, map))
  for (j in which(any_in_row(factors[, products, drop = FALSE]) & !any_in_row(map))) {
    check_subset_spans(fit, j)
  }
  if (fit$error$design == "validation") {
    warn_dependent_errors(fit, method, map)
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

warn_dependent_errors <- function(fit, method, map) {
  labels <- names(fit$coefficients)[-1L]
  order <- attr(fit$terms, "order")[fit$assign[-1L]]
  columns <- column_error_map(fit$terms, fit$assign, map)[seq_along(labels), , drop = FALSE]
  columns <- columns[, colSums(columns * order) > 1, drop = FALSE]
  if (ncol(columns) == 0L) {
    return(invisible())
  }
  # A square's mean error is never zero, so the mean is tested in the variable's plainest column.
  plainest <- unlist(lapply(seq_len(ncol(columns)), function(v) {
    main_effects <- labels[columns[, v] & order == 1L]
    main_effects[which.min(nchar(main_effects))]
  }))
  fit$method <- method
  found <- run_checks(fit, 0.95)$systematic
  shifted <- found$covariate == "(Intercept)" & found$variable %in% plainest & found$p.value < 0.01
  sloped <- found$flag & found$variable %in% labels[any_in_row(columns)]
  suspects <- found$variable[which(shifted | sloped)]
  if (length(suspects) > 0L) {
    warn_corrcal(
      "dependent_error", "There is systematic error in ", enumerate(unique(suspects)), ". In a ",
      "model with products or powers, even a mean error biases method \"", method, "\". Use ",
      "\"adaptive\", or \"calibration\" without `.independent`."
    )
  }
}
