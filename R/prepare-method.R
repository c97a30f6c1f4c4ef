# Which method a fit gets when none is named. Whether one can be used is the engine's to say: see
# org.corrcal's Method.suits() and Refusals.

# `error` may be a scenario, which names its design alike.
default_method <- function(error, linear = FALSE) {
  own <- !linear && is.null(error$external) ||
    length(c(error[["only"]], error[["predictors"]])) > 0L && design_has(error, "true_values")
  if (own) design_of(error)$default_method else "calibration"
}

# Of those models' methods only calibration can use partial rows, and only with an exact outcome.
default_for_partial <- function(request, prepared) {
  usable <- isTRUE(prepared$fit$study$partial) && !prepared$fit$layout$prone_outcome
  if (usable && request$defaults[["method"]]) {
    request$method <- "calibration"
    if (request$defaults[["se"]]) {
      request$variance$se <- method_table$calibration$variance
    }
  }
  request
}

# The adaptive method rakes one subset, so it makes do with the rows that have everything. By
# default calibration takes its place instead, if the outcome is exact.
without_unusable_partial <- function(error, request, outcome_has_error) {
  adaptive <- !is.null(request$outcome) && method_has(request$method, "robust")
  if (adaptive && isTRUE(error$partial) && (outcome_has_error || !request$defaults[["method"]])) {
    error$partial <- FALSE
    error$declined_partial <- TRUE
  }
  error
}
