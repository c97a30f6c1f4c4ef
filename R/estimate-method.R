# Fits methods to data that the engine holds.

# One method's coefficients, its sandwich variance if wanted, and the state of its calibration.
estimate_method <- function(handle, fit, method, terms = fit$layout$names) {
  if (integrates(method)) {
    # The naive fit names a collinear or separated column, but is itself refused under `.only`.
    refuse_unsuited(fit, used_variables(fit))
    naive <- engine_fit(handle, "naive", terms, FALSE)
    return(utils::modifyList(naive, likelihood_estimate(fit)))
  }
  if (isTRUE(fit$study$nonadditive) && corrects(method)) {
    stop_method(method, "an error of one size that adds to each column of the model")
  }
  sandwich <- fit$variance$se == "sandwich" && is.null(fit$design)
  estimate <- engine_fit(handle, method, terms, sandwich)
  # The engine has shown that raking is possible; the weights reported are survey's.
  if (method_has(method, "survey_weights") && is.null(fit$study$raking_factors)) {
    factors <- raking_factors(handle, fit)
    engine_use_raking_factors(handle, factors)
    estimate <- c(engine_fit(handle, method, terms, sandwich), list(raking_factors = factors))
  }
  estimate
}
