bootstrap_variances <- function(estimates, handle, fit, variance) {
  add_replicates(estimates, engine_bootstrap(handle, fit, names(estimates), variance))
}

# `draws` is an array of replicates by coefficients by methods.
add_replicates <- function(estimates, draws) {
  methods <- names(estimates)
  terms <- names(estimates[[1L]]$coefficients)
  for (m in seq_along(methods)) {
    replicates <- matrix(draws[, , m], nrow(draws), dimnames = list(NULL, terms))
    estimates[[m]] <- summarise_replicates(estimates[[m]], replicates, methods[m])
  }
  estimates
}

summarise_replicates <- function(estimate, replicates, method) {
  failed <- sum(!usable_replicates(replicates, method))
  summary <- engine_replicate_summary(replicates)
  wild <- colnames(replicates)[summary$wild]
  if (length(wild) > 0L) {
    warn_corrcal(
      "wild_bootstrap", "A few wild bootstrap replicates rule the standard error of ",
      enumerate(wild), " under method \"", method, "\". Prefer ",
      "`confint(type = \"percentile\")` or `confint(type = \"fieller\")`."
    )
  }
  estimate$vcov[] <- summary$vcov
  estimate$bootstrap <- list(replicates = replicates, failed = failed, wild = wild)
  estimate
}

# Which replicates were fitted, with a warning if not all.
usable_replicates <- function(replicates, method) {
  fitted <- engine_fitted_replicates(replicates)
  failed <- sum(!fitted)
  if (failed == 0L) {
    return(fitted)
  }
  found <- paste0(
    format_count(failed), " of ", format_count(nrow(replicates)), " replicates of method \"",
    method, "\" could not be fitted, as when a resample lacks a factor level or a stratum, or ",
    "cannot be raked."
  )
  if (nrow(replicates) - failed < 2L) {
    stop_corrcal("bootstrap", found, " Use `se = \"sandwich\"`, or a simpler model.")
  }
  warn_corrcal("failed_replicates", found, " The variance uses the rest, and may be too small.")
  fitted
}
