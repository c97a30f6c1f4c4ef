# The variance under a survey design, which is the survey package's.

survey_variances <- function(estimates, handle, fit, variance) {
  check_design_units(fit)
  if (variance$se == "bootstrap" && !inherits(fit$design, "svyrep.design")) {
    return(survey_bootstrap(estimates, handle, fit, variance))
  }
  design_variances(estimates, handle, fit, function(method) engine_influence(handle, fit, method))
}

# The engine's jackknife of one method, with the design's strata and degrees of freedom.
survey_jackknife <- function(jackknife, estimate, handle, fit) {
  check_design_units(fit)
  estimate <- design_variances(estimate, handle, fit, function(method) jackknife$values)[[1L]]
  freedom <- max(1, design_freedom(fit))
  list(
    vcov = estimate$vcov + jackknife$unseen, df = min(jackknife$df, freedom),
    df_joint = min(jackknife$df_joint, freedom)
  )
}

# From the design's replicates if it has any, or else from each method's `influence_of()`.
design_variances <- function(estimates, handle, fit, influence_of) {
  design <- fit$design
  replicated <- inherits(design, "svyrep.design")
  warn_finite_population(design, names(estimates))
  if (replicated) {
    estimates <- replicate_variances(estimates, handle, fit)
  }
  cohort <- seq_along(fit$rows)
  for (method in names(estimates)[!replicated || !is.null(fit$error$external)]) {
    influence <- influence_of(method)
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
  units <- sampled_units(fit$design)
  check_resampling(fit$design, units)
  outside <- NROW(fit$study$external_frame)
  multipliers <- with_private_seed(variance$seed, {
    # What as.svrepdesign() would draw, without its costly search for the degrees of freedom.
    drawn <- survey::subbootweights(units$stratum, units$unit, variance$B)
    rbind(
      as.matrix(drawn$repweights)[fit$rows, , drop = FALSE],
      if (outside > 0L) stats::rmultinom(variance$B, outside, rep(1, outside))
    )
  })
  add_replicates(estimates, engine_refits(handle, fit, names(estimates), multipliers))
}

check_resampling <- function(design, sampled) {
  if (!is.null(design$postStrata)) {
    stop_corrcal(
      "design", "A bootstrap would not repeat this design's calibration. Call `as.svrepdesign()` ",
      "first and calibrate the result, or use `se = \"sandwich\"`."
    )
  }
  units <- table(sampled$stratum[!duplicated(sampled$unit)])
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

check_design_units <- function(fit) {
  if (anyDuplicated(fit$rows)) {
    stop_corrcal("design", "`subset` repeats rows, which a survey design cannot describe.")
  }
  # A domain or the subset may lie in a few of a large design's clusters.
  units <- design_units(fit)
  internal <- is.null(fit$error$external) && !is.null(fit$study$subset)
  used <- length(unique(if (internal) units[fit$study$subset] else units))
  if (anyDuplicated(units) && used < max(sampled_units(fit$design)$unit)) {
    check_cluster_count(used, "The design", if (internal) " in the subset" else " in the rows used")
  }
}

# Sampling most of a population does not make its measurement error go away.
warn_finite_population <- function(design, methods) {
  sizes <- design[["fpc"]]
  fraction <- if (is.list(sizes) && !is.null(sizes$popsize)) {
    sizes$sampsize[, 1L] / sizes$popsize[, 1L]
  }
  if (any(fraction > 0.1) && any(vapply(methods, corrects, NA))) {
    warn_corrcal(
      "finite_population", "The design samples up to ", round(100 * max(fraction)), "% of its ",
      "population. Its `fpc` also shrinks the variance due to measurement error and to the ",
      "subset, which it should not. Leave out `fpc` for standard errors that err on the safe side."
    )
  }
}
