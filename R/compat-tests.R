# Other packages' tests take a model that they do not know to be normal or chi-squared, whatever its
# df.residual(). These make the fit's own kind their default.
# nolint start: object_name_linter.

#' @exportS3Method car::Anova
Anova.rcfit <- function(mod, type, test.statistic, ...) {
  if (missing(test.statistic)) NextMethod(test.statistic = test_kind(mod)) else NextMethod()
}

#' @exportS3Method car::linearHypothesis
linearHypothesis.rcfit <- function(model, hypothesis.matrix, rhs, test, ...) {
  if (missing(test)) NextMethod(test = test_kind(model)) else NextMethod()
}

#' @exportS3Method lmtest::waldtest
waldtest.rcfit <- function(object, ..., test = test_kind(object)) {
  lmtest::waldtest.default(object, ..., test = test)
}

# multcomp needs whole degrees of freedom, and takes 0 for infinite.
#' @exportS3Method multcomp::modelparm
modelparm.rcfit <- function(model, coef., vcov., df = NULL, ...) {
  parameters <- NextMethod()
  if (is.null(df) && is.finite(fit_freedom(model))) {
    parameters$df <- floor(fit_freedom(model))
  }
  parameters
}
# nolint end
