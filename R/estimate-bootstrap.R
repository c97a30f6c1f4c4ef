bootstrap_variances <- function(estimates, handle, fit, variance) {
  methods <- names(estimates)
  shape <- c(variance$B, length(fit$assign), length(methods))
  require_heap(8 * (3 * prod(shape) + length(fit$rows) * (length(fit$assign) + 4)))
  job <- call_engine("startBootstrap", "I", handle, as_array(methods), variance$B, variance$seed)
  add_replicates(estimates, array(run_job(job, fit$control), shape))
}

# `draws` is an array of replicates by coefficients by methods.
add_replicates <- function(estimates, draws) {
  methods <- names(estimates)
  terms <- names(estimates[[1L]]$coefficients)
  for (m in seq_along(methods)) {
    replicates <- matrix(draws[, , m], nrow(draws), dimnames = list(NULL, terms))
    replicates[is.nan(replicates)] <- NA_real_
    estimates[[m]] <- summarise_replicates(estimates[[m]], replicates, methods[m])
  }
  estimates
}

summarise_replicates <- function(estimate, replicates, method) {
  k <- ncol(replicates)
  failed <- report_failed_replicates(replicates, method)
  flat <- call_engine("replicateSummary", "[D", as.vector(replicates), nrow(replicates))
  wild <- colnames(replicates)[flat[k * k + seq_len(k)] == 1]
  if (length(wild) > 0L) {
    warn_corrcal(
      "wild_bootstrap", "A few wild bootstrap replicates rule the standard error of ",
      enumerate(wild), " under method \"", method, "\". Prefer ",
      "`confint(type = \"percentile\")` or `confint(type = \"fieller\")`."
    )
  }
  estimate$vcov[] <- flat[seq_len(k * k)]
  estimate$bootstrap <- list(replicates = replicates, failed = failed, wild = wild)
  estimate
}

report_failed_replicates <- function(replicates, method) {
  failed <- sum(!stats::complete.cases(replicates))
  if (failed == 0L) {
    return(0L)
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
  failed
}
