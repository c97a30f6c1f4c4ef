# Fits methods to data that the engine holds, with whichever variance is asked for.

method_names <- c(
  "calibration", "efficient", "moments", "raking", "subset", "subset_naive", "naive"
)

# One method's coefficients, its sandwich variance if wanted, and the state of its calibration.
estimate_method <- function(handle, fit, method, terms, sandwich) {
  if (endsWith(method, "efficient") && isTRUE(fit$study$lacks_outcome)) {
    stop_method(method, "the outcome in the external study `.data`")
  }
  if (endsWith(method, "moments") && fit$error$design == "validation") {
    for (name in categorical_measures(fit)) {
      stop_method(method, paste(
        "errors independent of the truth, which the misclassified", enumerate(name), "cannot have"
      ))
    }
  }
  ask <- function() call_engine("fit", "[D", handle, method, sandwich && is.null(fit$design))
  flat <- naming_method(method, ask())
  factors <- NULL
  # The engine has shown that raking is possible; the weights reported are survey's.
  if (method == "raking" && is.null(fit$study$raking_factors)) {
    factors <- raking_factors(handle, fit)
    call_engine("setRakingFactors", "I", handle, factors)
    flat <- ask()
  }
  k <- length(terms)
  list(
    coefficients = stats::setNames(flat[seq_len(k)], terms),
    naive = stats::setNames(flat[k + seq_len(k)], terms),
    vcov = matrix(flat[2L * k + seq_len(k * k)], k, k, dimnames = list(terms, terms)),
    definite = flat[k * (k + 2L) + 1L] == 1,
    strength = flat[-seq_len(k * (k + 2L) + 1L)],
    raking_factors = factors
  )
}

stop_method <- function(method, needs) {
  stop_corrcal("method", "Method \"", method, "\" needs ", needs, ".", fields = list(needs = needs))
}

# The engine says only what a method needs.
naming_method <- function(method, code) {
  withCallingHandlers(code, corrcal_error_method = function(fault) {
    stop_method(method, conditionMessage(fault))
  })
}

# `variance` is list(se, B, seed). Fills in `vcov` for each of the named `estimates`, and
# `bootstrap` where there is one. One set of resamples serves them all.
add_variances <- function(estimates, handle, fit, variance) {
  if (variance$se == "none") {
    lapply(estimates, function(estimate) {
      estimate$vcov[] <- NA_real_
      estimate
    })
  } else if (!is.null(fit$design)) {
    survey_variances(estimates, handle, fit, variance)
  } else if (variance$se == "bootstrap") {
    bootstrap_variances(estimates, handle, fit, variance)
  } else {
    estimates
  }
}

variance_request <- function(se, replicates, seed) {
  se <- check_choice(se, c("sandwich", "bootstrap", "none"), "se")
  replicates <- check_count(replicates, "B", least = 2, most = most_replicates)
  seed <- if (se == "bootstrap") resolve_seed(seed) else check_seed(seed)
  list(se = se, B = replicates, seed = seed)
}

# The fit's own method, or a variant of it such as "predict:calibration", with the fit's own kind
# of variance.
estimate_again <- function(handle, fit, method) {
  terms <- names(fit$coefficients)
  estimate <- estimate_method(handle, fit, method, terms, fit$variance$se == "sandwich")
  add_own_variance(estimate, handle, fit, method)
}

add_own_variance <- function(estimate, handle, fit, method) {
  add_variances(stats::setNames(list(estimate), method), handle, fit, fit$variance)[[1L]]
}
