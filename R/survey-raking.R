# The raking step of a fit, which is the survey package's.

raking_inputs <- function(handle, fit, method = "raking") {
  weights <- fit$study$weights %||% rep(1, length(fit$rows))
  raking <- engine_raking(handle, fit, method)
  c(raking, list(weights = weights[fit$study$subset], total = sum(weights)))
}

# What raking multiplies the engine's subset weights by. The cohort enters through its totals alone,
# so survey is spared the other rows.
raking_factors <- function(handle, fit) {
  raking <- raking_inputs(handle, fit)
  design <- rake_design(subset_design(fit, raking), raking)
  unequal <- !is.null(fit$study$probabilities) || !is.null(fit$study$strata)
  as.vector((if (unequal) raking$probabilities else 1) / design$phase2$prob)
}

rake_design <- function(design, raking) {
  # survey rakes the second phase without the first phase's weights. Putting them into the
  # auxiliaries, and dividing them out of the exponent with `variance`, brings them back. Adding 1
  # makes every total 1, which suits survey's absolute tolerance.
  share <- raking$weights / raking$total
  own <- design$phase1$sample$variables
  design$phase1$sample$variables$auxiliary <- share * cbind(1, 1 + raking$auxiliaries)
  design <- tryCatch(
    suppressWarnings(survey::calibrate(
      design, ~ auxiliary - 1, phase = 2, calfun = "raking", variance = share, epsilon = 1e-11,
      population = rep(1, ncol(raking$auxiliaries) + 1L), maxit = 200
    )),
    error = function(cause) stop_raking("some term")
  )
  design$phase1$sample$variables <- own
  design
}
