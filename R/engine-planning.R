# What subsets of other sizes would give.

# Has the plan pass through the fit's jackknife variance in place of the sandwich.
engine_use_variances <- function(handle, fit) {
  call_bridge("Assurance", "setReportedVariances", "I", handle, as_array(unname(diag(fit$vcov))))
}

# The standard errors to expect: a row for each coefficient and a column for each size.
engine_planned_errors <- function(handle, fit, sizes) {
  errors <- call_engine("plannedErrors", "[D", handle, fit$method, as_array(sizes))
  matrix(errors, length(fit$coefficients), dimnames = list(term_labels(fit), NULL))
}

# The smallest subset that reaches each target for the coefficient at `position`, or NA.
engine_planned_sizes <- function(handle, fit, position, targets) {
  nan_as_na(call_engine("plannedSizes", "[D", handle, fit$method, position - 1L, as_array(targets)))
}

engine_require_pilot <- function(handle, fit) {
  maker <- paste0("`me_", fit$error$design, "()`.")
  tryCatch(
    call_bridge("Checks", "requirePilot", "I", handle, fit$method),
    corrcal_error_method = function(fault) {
      stop_corrcal(
        "method", "Planning needs ", conditionMessage(fault), ": not ",
        if (corrects(fit$method)) maker else "`method = \"naive\"`."
      )
    }
  )
}
