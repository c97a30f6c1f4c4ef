# Scenarios, their cohorts and simulations of them, from the engine.

# Also checks the scenario.
engine_outcome_is_prone <- function(scenario) {
  call_engine("isOutcomeProne", "Z", to_json(scenario))
}

engine_error_density <- function(scenario, values) {
  call_engine("errorDensity", "[D", to_json(scenario), values)
}

# The text of a scenario file.
engine_write_scenarios <- function(scenarios) {
  call_engine("writeScenarios", "S", as_array(vapply(scenarios, to_json, "")))
}

# A list of fields for each scenario in a file's text.
engine_read_scenarios <- function(text) {
  from_nodes(call_engine("readScenarios", "[S", text))
}

# For each method, what it needs and the scenario lacks, or "".
engine_method_needs <- function(scenario, methods) {
  call_engine("methodNeeds", "[S", to_json(scenario), as_array(methods))
}

# One cohort: named lists of columns, `observed` and `true` for the `variables` (the regressors and
# then the outcome) and the subset's `second` measures, and the `bootstrap_seed`.
engine_cohort <- function(scenario, seed, replicate, variables, second) {
  flat <- nan_as_na(call_engine("simulate", "[D", to_json(scenario), seed, replicate - 1L))
  size <- scenario$N * length(variables)
  parts <- cut_flat(flat, observed = size, true = size, second = scenario$n * length(second))
  columns <- function(values, names) {
    dim(values) <- c(length(values) / length(names), length(names))
    stats::setNames(lapply(seq_along(names), function(j) values[, j]), names)
  }
  list(
    observed = columns(parts$observed, variables), true = columns(parts$true, variables),
    second = columns(parts$second, second), bootstrap_seed = as.integer(parts$rest)
  )
}

# As the engine returns them.
engine_measures <- c(
  "bias", "bias_mcse", "se", "se_mcse", "ase", "ase_mcse", "mse", "mse_mcse", "coverage",
  "coverage_mcse", "median_bias", "unbounded", "failed", "failed_resamples"
)

engine_records <- c("estimate", "std.error", "covers", "unbounded", "failed_resamples")

# `rows` counts each cell's procedures times its coefficients. Returns for each cell a data frame
# of `measures` with those rows and, if kept, a list of `records`, each by replicate and row.
engine_simulation <- function(cells, rows, run, threads) {
  scenarios <- vapply(cells, function(cell) to_json(cell$scenario), "")
  procedures <- vapply(cells, function(cell) {
    do.call(paste, c(cell$procedures, sep = "/", collapse = ","))
  }, "")
  job <- call_engine(
    "startStudy", "I", as_array(scenarios), as_array(procedures), run$reps, run$B, run$seed,
    run$level, run$control$small_sample, run$keep, threads, run$control$tails
  )
  flat <- matrix(nan_as_na(run_job(job, run$control)), ncol = sum(rows))
  measures <- seq_along(engine_measures)
  items <- stats::setNames(seq_along(engine_records), engine_records)
  lapply(unname(split(seq_len(sum(rows)), rep(seq_along(cells), rows))), function(own) {
    record <- function(item) c(flat[max(measures) + (item - 1) * run$reps + seq_len(run$reps), own])
    list(
      measures = stats::setNames(as.data.frame(t(flat[measures, own])), engine_measures),
      records = if (run$keep) lapply(items, record)
    )
  })
}
