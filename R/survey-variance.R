# A survey design given as `data`: its weights go to the engine, and the variance is survey's.

is_survey_design <- function(data) {
  inherits(data, c("survey.design", "svyrep.design"))
}

check_survey_design <- function(design, arguments) {
  if (!inherits(design, c("survey.design2", "svyrep.design")) || !is.data.frame(design$variables)) {
    stop_corrcal(
      "design", "`data` is a ", class(design)[1L], " design. Give one from `svydesign()` or ",
      "`svrepdesign()` that holds the whole cohort in memory; describe the subset with `.prob`."
    )
  }
  for (name in intersect(c("weights", "cluster"), names(Filter(Negate(is.null), arguments)))) {
    stop_corrcal("design", "`", name, "` cannot go with a survey design, which has its own.")
  }
  design
}

# `type` "analysis" gives a replicate design's matrix of replicate weights.
design_weights <- function(design, type = "sampling") {
  # For its weights() methods.
  loadNamespace("survey")
  weights <- stats::weights(design, type = type)
  if (type == "sampling") as.double(unlist(weights, use.names = FALSE)) else as.matrix(weights)
}

survey_variances <- function(estimates, handle, fit, variance) {
  design <- fit$design
  if (anyDuplicated(fit$rows)) {
    stop_corrcal("design", "`subset` repeats rows, which a survey design cannot describe.")
  }
  warn_finite_population(design, names(estimates))
  if (variance$se == "bootstrap" && !inherits(design, "svyrep.design")) {
    design <- with_private_seed(variance$seed, as_survey_error(
      survey::as.svrepdesign(design, type = "subbootstrap", replicates = variance$B)
    ))
  }
  replicated <- inherits(design, "svyrep.design")
  if (replicated) {
    estimates <- replicate_variances(estimates, handle, fit, design)
  }
  cohort <- seq_along(fit$rows)
  for (method in names(estimates)[!replicated || !is.null(fit$study$external)]) {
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

replicate_variances <- function(estimates, handle, fit, design) {
  methods <- names(estimates)
  multipliers <- design_weights(design, "analysis")[fit$rows, , drop = FALSE] / fit$study$weights
  external <- rep(1, NROW(fit$study$external_frame))
  fits <- vapply(seq_len(ncol(multipliers)), function(r) {
    call_engine("refit", "[D", handle, as_array(methods), c(unname(multipliers[, r]), external))
  }, numeric(length(fit$assign) * length(methods)))
  fits <- array(t(fits), c(ncol(multipliers), length(fit$assign), length(methods)))
  for (m in seq_along(methods)) {
    replicates <- matrix(fits[, , m], ncol(multipliers))
    report_failed_replicates(replicates, methods[m])
    kept <- stats::complete.cases(replicates)
    estimates[[m]]$vcov[] <- survey::svrVar(
      replicates[kept, , drop = FALSE], design$scale, rep_len(design$rscales, length(kept))[kept],
      mse = design$mse, coef = estimates[[m]]$coefficients
    )
  }
  estimates
}

# Sampling most of a population does not make its measurement error go away.
warn_finite_population <- function(design, methods) {
  fraction <- if (!is.null(design$fpc$popsize)) design$fpc$sampsize[, 1L] / design$fpc$popsize[, 1L]
  if (any(fraction > 0.1) && !identical(methods, "naive")) {
    warn_corrcal(
      "finite_population", "The design samples up to ", round(100 * max(fraction)), "% of its ",
      "population. Its `fpc` also shrinks the variance due to measurement error and to the subset, ",
      "which it should not. Leave out `fpc` for standard errors that err on the safe side."
    )
  }
}

as_survey_error <- function(code) {
  withCallingHandlers(code, error = function(cause) {
    stop_corrcal("design", "The survey package could not use the design: ", conditionMessage(cause))
  })
}
