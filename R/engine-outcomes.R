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

# A Cox method's `coefficients` followed by its cumulative baseline hazards at pairs of `strata` and
# `times`; their `vcov` if `sandwich`; the regressors' `centres`, at which the baseline is; and the
# `name` under which the engine now knows these as a method.
engine_baselines <- function(handle, fit, method, strata, times, sandwich) {
  name <- call_bridge(
    "Outcomes", "addBaselines", "S", handle, method, as_array(as.integer(strata)), as_array(times)
  )
  size <- coefficient_count(fit) + length(times)
  flat <- call_bridge("Outcomes", "baselines", "[D", handle, name, sandwich)
  parts <- cut_flat(flat, centres = coefficient_count(fit), coefficients = size)
  list(
    name = name, centres = parts$centres, coefficients = parts$coefficients,
    vcov = if (sandwich) matrix(parts$rest, size)
  )
}

# Takes the baseline with the number `which` to each row of `design`. The first row of the result
# has the cumulative hazards, and the second the variances of their logarithms.
engine_hazards <- function(baselines, which, design, offsets) {
  matrix(nrow = 2L, nan_as_na(call_bridge(
    "Outcomes", "hazards", "[D", as_array(baselines$centres), unname(baselines$coefficients),
    as.double(baselines$vcov), as_array(which - 1L), as_array(c(t(design))), as_array(offsets)
  )))
}

# For each of the baselines, the share of it that Efron's rule leaves to a row with an event then.
engine_shares_at_events <- function(handle, baselines) {
  call_bridge("Outcomes", "sharesAtEvents", "[D", handle, baselines$name)
}
