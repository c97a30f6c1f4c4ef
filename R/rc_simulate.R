#' Simulate one cohort
#'
#' Draws a cohort from a scenario, with its true values, ready for [rclm()], [rcglm()] or [rccox()].
#' `formula()` and `rc_error_model()` give the model and the errors to fit, from the cohort or from
#' its scenario. For counts, also pass `family = poisson()`.
#'
#' Given a fit by `method = "likelihood"`, `rc_error_model()` returns the model that was fitted: a
#' list with its name `error_model`, the error's `sd`, the first measure's `slope` on the truth, two
#' exposures' errors' `correlation`, and the `percentiles` of each true exposure.
#'
#' @param scenario The result of [rc_scenario()].
#' @param seed Whole number that fixes the cohort and leaves R's generator alone, or `NULL` to draw
#'   one from that generator.
#' @param replicate Whole number: which of the cohorts that [rc_study()] analyses under this seed.
#' @param x A scenario, or a cohort from `rc_simulate()`; for `rc_error_model()`, also a fit.
#' @param ... Ignored.
#' @return `rc_simulate()` returns a data frame of class `"rc_cohort"`. For an error-prone variable
#'   `x` it has the reading `x`, the truth `x_true`, and the second measure, which is `NA` after the
#'   first `n` rows: `x_rep`, `x_val` or `x_bm` according to the design, then `x_rep2` or `x_bm2`
#'   and so on. The outcome always has a `_true` column. A survival outcome is the event and its
#'   `time`, and both are validated if either has errors. The attributes are `"scenario"`, `"seed"`,
#'   and `"bootstrap_seed"`, the `seed` with which a fit draws the same resamples as [rc_study()].
#' @examples
#' scenario <- rc_scenario("reliability", N = 1000, n = 200, beta_z = -1, error_cor = 0.5)
#' cohort <- rc_simulate(scenario, seed = 1)
#' head(cohort)
#' rclm(formula(cohort), cohort, error = rc_error_model(cohort))
#' rclm(y ~ x + z, cohort, error = me_reliability(y = "y_rep", x = "x_rep"))
#' lm(y_true ~ x_true + z, cohort)
#'
#' survival <- rc_scenario("validation", N = 1000, n = 300, model = "cox", sensitivity = 0.8)
#' cohort <- rc_simulate(survival, seed = 1)
#' rccox(formula(cohort), cohort, error = rc_error_model(cohort))
#' @export
rc_simulate <- function(scenario, seed = NULL, replicate = 1) {
  scenario <- check_scenario(scenario)
  replicate <- check_count(replicate, "replicate", most = most_replicates)
  outcomes <- outcome_names(scenario)
  variables <- c(regressor_names(scenario), outcomes)
  second <- second_measure_names(scenario)
  measured <- c(outcomes, names(scenario$beta_x))
  kept <- c(outcomes, regressor_names(scenario), t(second), paste0(measured, "_true"))
  if (anyDuplicated(kept)) {
    stop_corrcal(
      "scenario", "The cohort would have two columns called ", enumerate(kept[anyDuplicated(kept)]),
      ". Rename that variable in the scenario."
    )
  }
  seed <- resolve_seed(seed)
  require_heap(2 * cohort_bytes(scenario))
  cohort <- engine_cohort(scenario, seed, replicate, variables, c(second))
  columns <- c(
    cohort$observed, lapply(cohort$second, `length<-`, scenario$N),
    stats::setNames(cohort$true[measured], paste0(measured, "_true"))
  )
  structure(
    as_frame(columns[kept], as.integer(scenario$N)),
    class = c("rc_cohort", "data.frame"), scenario = scenario, seed = seed,
    bootstrap_seed = cohort$bootstrap_seed
  )
}

outcome_names <- function(scenario) {
  c(scenario$outcome, time_name(scenario))
}

# A row for each error-prone variable, the outcome last, and a column for each occasion.
second_measure_names <- function(scenario) {
  outcomes <- if (engine_outcome_is_prone(scenario)) outcome_names(scenario)
  prone <- c(names(scenario$beta_x), outcomes)
  suffix <- c(reliability = "_rep", validation = "_val", biomarker = "_bm")[[scenario$design]]
  occasions <- paste0(suffix, c("", seq_along(scenario$n_repeat) + 1L))
  outer(stats::setNames(nm = prone), occasions, paste0)
}

scenario_of <- function(x) {
  scenario <- if (inherits(x, "rc_scenario")) x else attr(x, "scenario")
  if (!inherits(scenario, "rc_scenario")) {
    stop_argument("x", "a scenario, or a cohort as `rc_simulate()` returned it", x)
  }
  check_scenario(scenario)
}

#' @rdname rc_simulate
#' @export
rc_error_model <- function(x) {
  if (inherits(x, c("rcfit", "rclm"))) {
    return(fitted_error_model(check_fit(x, "x", rows = FALSE)))
  }
  scenario <- scenario_of(x)
  second <- second_measure_names(scenario)
  measures <- lapply(stats::setNames(nm = rownames(second)), function(name) second[name, ])
  options <- if (scenario$independent) list(.independent = TRUE)
  do.call(paste0("me_", scenario$design), c(lapply(measures, unname), options))
}

#' @rdname rc_simulate
#' @export
formula.rc_scenario <- function(x, ...) {
  scenario <- scenario_of(x)
  terms <- lapply(regressor_names(scenario), as.name)
  right <- Reduce(function(sum, term) call("+", sum, term), terms)
  left <- as.name(scenario$outcome)
  if (!is.null(time_name(scenario))) {
    left <- call("Surv", as.name(time_name(scenario)), left)
  }
  stats::as.formula(call("~", left, right), globalenv())
}

#' @rdname rc_simulate
#' @export
formula.rc_cohort <- function(x, ...) {
  if (is.null(attr(x, "scenario"))) NextMethod() else formula.rc_scenario(x)
}
