# Gives each estimate the jackknife's `vcov`, the degrees of freedom `df` of its intervals and
# tests, and the limit `df_joint` that clusters put on a joint test.
jackknife_variances <- function(estimates, handle, fit) {
  for (method in names(estimates)) {
    jackknife <- engine_jackknife(handle, fit, method, by_person = !is.null(fit$design))
    warn_undeleted(jackknife$failed, fit, method)
    if (!is.null(fit$design)) {
      jackknife <- survey_jackknife(jackknife, estimates[method], handle, fit)
    }
    estimates[[method]]$vcov[] <- jackknife$vcov
    estimates[[method]][c("df", "df_joint")] <- jackknife[c("df", "df_joint")]
  }
  estimates
}

warn_undeleted <- function(failed, fit, method) {
  if (failed > 0) {
    clustered <- !is.null(with_design_clusters(fit)$study$clusters)
    warn_corrcal(
      "failed_deletions", "For ", count_of(failed, if (clustered) "cluster" else "row"),
      ", method \"", sub(".*:", "", method), "\" has no fit without it, as when it alone has a ",
      "factor's level or fills a stratum. The standard errors of the terms that rest on it are ",
      "too small. Merge rare levels or strata."
    )
  }
}
