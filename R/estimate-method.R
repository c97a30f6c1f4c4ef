# Fits methods to data that the engine holds.

# One method's coefficients, its sandwich variance if wanted, and the state of its calibration.
estimate_method <- function(handle, fit, method, terms, sandwich) {
  refuse_misclassified(fit, method)
  if (!is_linear(fit) && method %in% names(method_table)) {
    refuse_outcome_method(fit, method)
  }
  ask <- function() engine_fit(handle, method, terms, sandwich && is.null(fit$design))
  estimate <- ask()
  # The engine has shown that raking is possible; the weights reported are survey's.
  if (method == "raking" && is.null(fit$study$raking_factors)) {
    factors <- raking_factors(handle, fit)
    engine_use_raking_factors(handle, factors)
    estimate <- c(ask(), list(raking_factors = factors))
  }
  c(estimate, if (!is_linear(fit)) assumption_checks(handle, fit, method, estimate$coefficients))
}

# What the guards need to judge an outcome model's approximations.
assumption_checks <- function(handle, fit, method, coefficients) {
  scored <- method == "score"
  repeated <- scored && design_has(fit$error, "repeats")
  slopes <- if (repeated) coefficients[exposure_positions(fit)]
  list(
    approximation = if (method == "calibration") engine_approximation(handle),
    dispersion = if (scored && fit$study$family == "poisson") engine_dispersion(handle),
    kurtosis = if (repeated) engine_heavy_tails(handle, slopes),
    growth = if (repeated) engine_growing_errors(handle, fit, slopes)
  )
}

# The fit's own method, or a variant of it such as "predict:calibration", with the fit's own kind
# of variance.
estimate_again <- function(handle, fit, method) {
  terms <- names(fit$coefficients)
  estimate <- estimate_method(handle, fit, method, terms, fit$variance$se == "sandwich")
  add_own_variance(estimate, handle, fit, method)
}
