# The variance under a survey design, which is the survey package's.

survey_variances <- function(estimates, handle, fit, variance) {
  design <- fit$design
  if (anyDuplicated(fit$rows)) {
    stop_corrcal("design", "`subset` repeats rows, which a survey design cannot describe.")
  }
  check_design_units(fit)
  replicated <- inherits(design, "svyrep.design")
  if (variance$se == "bootstrap" && !replicated) {
    return(survey_bootstrap(estimates, handle, fit, variance))
  }
  warn_finite_population(design, names(estimates))
  if (replicated) {
    estimates <- replicate_variances(estimates, handle, fit)
  }
  cohort <- seq_along(fit$rows)
  for (method in names(estimates)[!replicated || !is.null(fit$error$external)]) {
    influence <- engine_influence(handle, fit, method)
    in_design <- if (replicated) {
      estimates[[method]]$vcov
    } else {
      linearised_variance(influence[cohort, , drop = FALSE], fit$rows, design)
    }
    estimates[[method]]$vcov[] <- in_design + crossprod(influence[-cohort, , drop = FALSE])
  }
  estimates
}

# Rows not in use stay in the design with no influence, as for any domain.
linearised_variance <- function(influence, rows, design) {
  totals <- matrix(0, nrow(design$variables), ncol(influence))
  totals[rows, ] <- influence
  weights <- design_weights(design)
  values <- totals / ifelse(weights == 0, 1, weights)
  as_survey_error(stats::vcov(survey::svytotal(values, design)))
}

# Rao and Wu's replicates of the design, each with a resample of the external study if there is one.
survey_bootstrap <- function(estimates, handle, fit, variance) {
  check_resampling(fit$design)
  outside <- NROW(fit$study$external_frame)
  multipliers <- with_private_seed(variance$seed, {
    # What as.svrepdesign() would draw, without its costly search for the degrees of freedom.
    drawn <- survey::subbootweights(fit$design$strata[, 1L], fit$design$cluster[, 1L], variance$B)
    rbind(
      as.matrix(drawn$repweights)[fit$rows, , drop = FALSE],
      if (outside > 0L) stats::rmultinom(variance$B, outside, rep(1, outside))
    )
  })
  add_replicates(estimates, engine_refits(handle, fit, names(estimates), multipliers))
}

check_resampling <- function(design) {
  if (!is.null(design$postStrata)) {
    stop_corrcal(
      "design", "A bootstrap would not repeat this design's calibration. Call `as.svrepdesign()` ",
      "first and calibrate the result, or use `se = \"sandwich\"`."
    )
  }
  units <- table(design$strata[!duplicated(design$cluster[, 1L]), 1L])
  if (any(units == 1L)) {
    stop_corrcal(
      "design", "The design's stratum ", enumerate(names(units)[units == 1L][1L], "\""), " has ",
      "only one PSU, which cannot be resampled. Merge it with a stratum like it."
    )
  }
}

replicate_variances <- function(estimates, handle, fit) {
  design <- fit$design
  weights <- unname(design_weights(design, "analysis")[fit$rows, , drop = FALSE])
  multipliers <- weights / fit$study$weights
  external <- matrix(1, NROW(fit$study$external_frame), ncol(multipliers))
  fits <- engine_refits(handle, fit, names(estimates), rbind(multipliers, external))
  for (m in seq_along(estimates)) {
    replicates <- matrix(fits[, , m], ncol(multipliers))
    kept <- usable_replicates(replicates, names(estimates)[m])
    estimates[[m]]$vcov[] <- survey::svrVar(
      replicates[kept, , drop = FALSE], design$scale, rep_len(design$rscales, length(kept))[kept],
      mse = design$mse, coef = estimates[[m]]$coefficients
    )
  }
  estimates
}

# Below this many degrees of freedom a 95% interval with normal quantiles covers less than 93%.
few_design_freedom <- 15L

check_design_units <- function(fit) {
  # A domain or the subset may lie in a few of a large design's clusters.
  units <- design_units(fit)
  internal <- is.null(fit$error$external) && !is.null(fit$study$subset)
  used <- length(unique(if (internal) units[fit$study$subset] else units))
  if (anyDuplicated(units) && used < length(unique(fit$design$cluster[, 1L]))) {
    check_cluster_count(used, "The design", if (internal) " in the subset" else " in the rows used")
  }
  freedom <- survey::degf(fit$design)
  if (freedom < few_design_freedom) {
    warn_corrcal(
      "few_clusters", "The design has only ", count_of(freedom, "degree"), " of freedom, so ",
      "intervals and tests, which use normal quantiles, are too narrow. Use t quantiles instead."
    )
  }
}

# Sampling most of a population does not make its measurement error go away.
warn_finite_population <- function(design, methods) {
  sizes <- design[["fpc"]]
  fraction <- if (is.list(sizes) && !is.null(sizes$popsize)) {
    sizes$sampsize[, 1L] / sizes$popsize[, 1L]
  }
  if (any(fraction > 0.1) && !identical(methods, "naive")) {
    warn_corrcal(
      "finite_population", "The design samples up to ", round(100 * max(fraction)), "% of its ",
      "population. Its `fpc` also shrinks the variance due to measurement error and to the ",
      "subset, which it should not. Leave out `fpc` for standard errors that err on the safe side."
    )
  }
}
