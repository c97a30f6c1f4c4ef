# What the engine takes and gives for the logistic, Poisson and Cox models alone.

send_outcome_model <- function(handle, fit) {
  call_bridge("Outcomes", "setFamily", "I", handle, fit$study$family)
  companions <- companion_columns(fit$model)
  for (role in names(companions)) {
    truths <- fit$study$true_companions[[role]] %||% numeric()
    call_bridge(
      "Outcomes", "addCompanion", "I", handle, role, as_array(companions[[role]]), as_array(truths)
    )
  }
}

# The shares by which calibration's approximation shrinks the slopes (`shrinkage`) and raises rates
# (`excess`), and the `verdict`.
engine_approximation <- function(handle) {
  flat <- call_bridge("Outcomes", "approximationVerdict", "[D", handle)
  verdicts <- c("tolerable", "slopes_too_small", "slopes_in_doubt", "rates_too_high")
  list(shrinkage = flat[2L], excess = flat[3L], verdict = verdicts[flat[4L] + 1])
}

# The `ratio` of the counts' variance to that which the score assumes, and its `se`.
engine_dispersion <- function(handle) {
  cut_flat(call_bridge("Outcomes", "dispersion", "[D", handle), ratio = 1, se = 1)
}

# For each exposure, the kurtosis of its changes between repeats; NA unless it is too high.
engine_heavy_tails <- function(handle, slopes) {
  nan_as_na(call_bridge("Outcomes", "heavyTails", "[D", handle, as_array(unname(slopes))))
}

# A Cox method's `coefficients` followed by its cumulative baseline hazards at pairs of `strata` and
# `times`; their `vcov` if `sandwich`; the regressors' `centres`, at which the baseline is; and the
# `name` under which the engine now knows these as a method.
engine_baselines <- function(handle, fit, method, strata, times, sandwich) {
  name <- call_bridge(
    "Outcomes", "addBaselines", "S", handle, method, as_array(as.integer(strata)), as_array(times)
  )
  size <- length(fit$assign) + length(times)
  flat <- call_bridge("Outcomes", "baselines", "[D", handle, name, sandwich)
  parts <- cut_flat(flat, centres = length(fit$assign), coefficients = size)
  list(
    name = name, centres = parts$centres, coefficients = parts$coefficients,
    vcov = if (sandwich) matrix(parts$rest, size)
  )
}
