# Errors that tell of the outcome, as under recall bias, where the method assumes that they do not.

# No rows unless the method makes that assumption and true values can test it.
find_differential_errors <- function(handle, fit, method) {
  if (design_has(fit$error, "true_values") &&
        method_assumes(method, "nondifferential_errors", fit$error)) {
    return(engine_differential_errors(handle, fit))
  }
  as_frame(
    list(variable = character(), correlation = double(), p.value = double(), flag = logical()), 0L
  )
}

warn_differential_errors <- function(found, fit) {
  if (any(found$flag)) {
    warn_corrcal(
      "differential_error", describe_differential_errors(found), " Method \"", fit$method,
      "\" assumes that it is not, so the estimate may be far off in either direction. ",
      differential_advice(fit)
    )
  }
}

describe_differential_errors <- function(found) {
  correlations <- found$correlation[found$flag]
  paste0(
    "The error in ", enumerate(found$variable[found$flag]), " is related to the outcome, as ",
    "under recall bias (correlation ",
    format(correlations[which.max(abs(correlations))], digits = 2), " given the true values)."
  )
}

differential_advice <- function(fit) {
  external <- !is.null(fit$error$external)
  if (is_linear(fit) && length(fit$study$absent) == 0L || !external && !isTRUE(fit$study$partial)) {
    "Use `method = \"adaptive\"`, which allows for that."
  } else if (!external) {
    paste(
      "Use `method = \"adaptive\"`, which allows for that. It needs rows that have every true",
      "value: set the others' to NA, and leave out `.partial = TRUE`."
    )
  } else {
    "Only an internal validation subset, with `method = \"adaptive\"`, can correct that."
  }
}
