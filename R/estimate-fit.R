# The whole of a fitting function's work, from its fit_request().
run_request <- function(request) {
  prepared <- prepare_fit(request)
  if (awaits_constants(prepared$fit, request)) {
    constants <- true_constants(prepared$fit, prepared$columns)
    # Its warnings have been given, but for that of readings beyond a spline's boundary.
    prepared <- suppressWarnings(prepare_fit(c(request, constants["predvars"])))
    prepared$fit$constants <- if (length(constants$notes) > 0L) constants$notes
  }
  fit <- prepared$fit
  with_analysis(fit, function(handle) complete_fit(handle, fit), prepared$columns)
}

# Fits the fit's own method, runs the guards, and adds the variance.
complete_fit <- function(handle, fit) {
  describe_for_checks(handle, fit)
  guard(handle, fit, "data needs")
  estimate <- estimate_method(handle, fit, fit$method)
  fit$coefficients <- estimate$coefficients
  fit$naive <- replace(estimate$naive, fit$layout$unrecorded + has_intercept(fit), NA)
  fit$strength <- estimate$strength
  names(fit$strength) <- exposure_names(fit)[seq_along(estimate$strength)]
  fit$likelihood <- estimate$likelihood
  fit$definite <- estimate$definite
  fit$study$raking_factors <- estimate$raking_factors
  guard_estimate(handle, fit)
  estimate <- add_own_variance(estimate, handle, fit, fit$method)
  fit$vcov <- estimate$vcov
  fit$df <- estimate[["df"]]
  fit$df_joint <- estimate$df_joint
  fit$bootstrap <- estimate$bootstrap
  fit
}
