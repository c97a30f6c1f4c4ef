# Method "likelihood": runs its stages, and evaluates the formula between them.

# Calls `work` with list(handle, law, errorless, sets, sample) once the readings are fitted. `new`
# is a set of rows to predict, or NULL.
with_readings <- function(fit, work, columns, new = NULL) {
  sets <- likelihood_sets(fit, columns, new)
  refuse_unsuited(fit, sets$cohort$variables)
  sample <- likelihood_sample(fit, sets)
  with_sample(sample, fit$control, function(handle) {
    stage <- list(handle = handle, sets = sets, sample = sample)
    withCallingHandlers(
      work(c(engine_readings(handle, fit$control), stage)),
      corrcal_error = function(fault) explain_likelihood_fault(fault, fit, sample)
    )
  })
}

refuse_unsuited <- function(fit, variables) {
  for (needs in likelihood_obstacle(fit, variables) %||% design_obstacle(fit)) {
    stop_likelihood(needs)
  }
}

# The same once the whole model is fitted, with its `coefficients` too. A fit holds no Java object,
# so whatever needs more than its coefficients fits it again.
with_likelihood <- function(fit, work, new = NULL) {
  with_readings(fit, columns = model_columns(fit$model, fit$contrasts), new = new, function(stage) {
    stage$coefficients <- stats::setNames(maximise_likelihood(stage, fit), fit$layout$names)
    work(stage)
  })
}

maximise_likelihood <- function(stage, fit) {
  handle <- stage$handle
  form <- exposure_form(fit, stage$sets$cohort)
  multipliers <- column_multipliers(form, stage$sets)
  edges <- lapply(seq_along(form$recorded), function(exposure) {
    formula_edges(form, exposure, function(count) engine_scan(handle, exposure, count))
  })
  at_points <- function() defined_functions(form, engine_points(handle, edges))
  functions <- at_points()
  shared <- shared_functions(functions, multipliers)
  places <- match(seq_len(regressor_count(fit)), form$columns)
  send_likelihood_outcome(handle, likelihood_outcome(fit, stage$sets))
  send_likelihood_columns(handle, shared$functions[places], shared$multipliers[places])
  repeat {
    coefficients <- engine_maximise(handle, functions[, shared$kept, drop = FALSE], fit$control)
    if (length(coefficients) > 0L) {
      return(coefficients)
    }
    functions <- at_points()
  }
}

defined_functions <- function(form, points) {
  functions <- functions_at(form, points)
  for (bad in utils::head(which(!is.finite(functions)), 1L)) {
    at <- arrayInd(bad, dim(functions))
    stop_corrcal(
      "formula", enumerate(form$fit$layout$columns[form$columns[at[2L]]]), " has no value where ",
      "the true ", enumerate(paste0(
        "`", names(form$recorded), "` is ", vapply(points, function(x) format(x[at[1L]]), "")
      ), ""), ", which the readings allow."
    )
  }
  functions
}

# The terms' constants by the true exposures, as true_predvars() gives them.
true_constants <- function(fit, columns) {
  with_readings(fit, columns = columns, function(stage) {
    true_predvars(fit, function(count) {
      if (stage$errorless) {
        return(first_readings(exposure_expressions(fit), stage$sets$cohort$variables, fit$terms))
      }
      shares <- stats::ppoints(count)
      lapply(exposure_numbers(stage), engine_true_quantiles, handle = stage$handle, shares)
    })
  })
}

exposure_numbers <- function(stage) {
  stats::setNames(seq_along(stage$sample$exposures), names(stage$sample$exposures))
}

# list(coefficients, vcov, likelihood), the last being what the fit keeps of the rest.
likelihood_estimate <- function(fit) {
  if (!fit$variance$se %in% c("sandwich", "none")) {
    stop_likelihood("`se = \"sandwich\"`, which covers every stage of it")
  }
  with_likelihood(fit, function(stage) {
    vcov <- likelihood_vcov(stage, fit)
    dimnames(vcov) <- rep(list(fit$layout$names), 2L)
    list(coefficients = stage$coefficients, vcov = vcov, likelihood = likelihood_record(stage, fit))
  })
}

# Of the coefficients, and then of any `baselines`.
likelihood_vcov <- function(stage, fit, baselines = NULL) {
  size <- length(stage$coefficients) + length(baselines$times)
  if (fit$variance$se == "none") {
    return(matrix(NA_real_, size, size))
  }
  if (is.null(fit$design)) {
    return(engine_likelihood_vcov(stage$handle, fit$study$clusters, baselines))
  }
  check_design_units(fit)
  warn_finite_population(fit$design, "likelihood")
  influence <- engine_likelihood_influence(stage$handle, length(stage$sample$weights), baselines)
  cohort <- seq_along(fit$rows)
  linearised_variance(influence[cohort, , drop = FALSE], fit$rows, fit$design) +
    crossprod(influence[-cohort, , drop = FALSE])
}

likelihood_influence <- function(fit) {
  with_likelihood(fit, function(stage) {
    engine_likelihood_influence(stage$handle, length(stage$sample$weights))
  })
}

true_percents <- seq(0.5, 99.5, by = 0.5)

likelihood_record <- function(stage, fit) {
  exposures <- lapply(exposure_numbers(stage), function(exposure) {
    c(engine_fitted_error(stage$handle, exposure), list(
      percentiles = engine_true_quantiles(stage$handle, exposure, true_percents / 100),
      seconds = engine_compare_seconds(stage$handle, exposure)
    ))
  })
  c(engine_likelihood_summary(stage$handle), list(
    law = stage$law, errorless = stage$errorless, groups = levels(stage$sample$groups),
    exposures = exposures
  ))
}

# As estimate_baselines() gives them for the other methods.
likelihood_baselines <- function(stage, fit, strata, times, se) {
  baselines <- list(strata = strata, times = times)
  found <- engine_likelihood_baselines(stage$handle, baselines)
  list(
    centres = found$centres, coefficients = c(stage$coefficients, found$hazards),
    vcov = if (se && fit$variance$se != "none") likelihood_vcov(stage, fit, baselines)
  )
}
