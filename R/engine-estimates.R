# Coefficients and what goes with them, from an analysis.

# list(coefficients, naive, vcov, definite, strength). `vcov` is NaN unless `sandwich`.
engine_fit <- function(handle, method, terms, sandwich) {
  k <- length(terms)
  flat <- naming_method(method, call_engine("fit", "[D", handle, method, sandwich))
  parts <- cut_flat(flat, coefficients = k, naive = k, vcov = k * k, definite = 1L)
  list(
    coefficients = stats::setNames(parts$coefficients, terms),
    naive = stats::setNames(parts$naive, terms),
    vcov = matrix(parts$vcov, k, k, dimnames = list(terms, terms)),
    definite = parts$definite == 1, strength = parts$rest
  )
}

# The subset's `probabilities` of selection, and the `auxiliaries` that `method` rakes to.
engine_raking <- function(handle, fit, method) {
  flat <- naming_method("raking", if (is_linear(fit)) {
    call_engine("rake", "[D", handle)
  } else {
    call_bridge("Outcomes", "rake", "[D", handle, method)
  })
  rows <- length(fit$study$subset)
  parts <- cut_flat(flat, probabilities = rows, factors = rows, constant = rows)
  list(probabilities = parts$probabilities, auxiliaries = matrix(parts$rest, rows))
}

engine_use_raking_factors <- function(handle, factors) {
  call_engine("setRakingFactors", "I", handle, as_array(factors))
}

# The calibrated columns by name, the outcome first.
engine_calibrated <- function(handle, fit) {
  values <- matrix(call_engine("calibrated", "[D", handle), length(fit$rows))
  columns <- lapply(c(ncol(values), seq_len(ncol(values) - 1L)), function(j) values[, j])
  stats::setNames(columns, c(names(fit$model)[1L], exposure_names(fit)))
}

engine_residual_variance <- function(handle, method) {
  call_engine("residualVariance", "D", handle, method)
}

# Adds a method that assumes this error, and returns its name, or "" if the data rule it out.
engine_assume <- function(handle, reliabilities, correlation) {
  call_engine("assume", "S", handle, as_array(reliabilities), correlation)
}
