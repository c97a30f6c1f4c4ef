# Gives estimates whichever variance is asked for.

variance_request <- function(se, replicates, seed) {
  se <- check_choice(se, c("sandwich", "bootstrap", "none", "jackknife"), "se")
  replicates <- check_count(replicates, "B", least = 2, most = most_replicates)
  seed <- if (se == "bootstrap") resolve_seed(seed) else check_seed(seed)
  list(se = se, B = replicates, seed = seed)
}

# `variance` is list(se, B, seed). Fills in `vcov` for each of the named `estimates`, and
# what else the bootstrap or the jackknife gives. One set of resamples serves them all.
add_variances <- function(estimates, handle, fit, variance) {
  # The likelihood has its own analysis, which is closed by now, so it comes with its variance.
  open <- !vapply(names(estimates), integrates, NA)
  if (any(open)) {
    estimates[open] <- engine_variances(estimates[open], handle, fit, variance)
  }
  estimates
}

engine_variances <- function(estimates, handle, fit, variance) {
  if (variance$se == "none") {
    lapply(estimates, function(estimate) {
      estimate$vcov[] <- NA_real_
      estimate
    })
  } else if (variance$se == "jackknife") {
    jackknife_variances(estimates, handle, fit)
  } else if (!is.null(fit$design)) {
    survey_variances(estimates, handle, fit, variance)
  } else if (variance$se == "bootstrap") {
    bootstrap_variances(estimates, handle, fit, variance)
  } else {
    estimates
  }
}

add_own_variance <- function(estimate, handle, fit, method) {
  add_variances(stats::setNames(list(estimate), method), handle, fit, fit$variance)[[1L]]
}
