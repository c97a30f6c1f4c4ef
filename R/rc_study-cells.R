# Runs the cells of a simulation, here or on the workers of a `future` plan. A cell is a scenario
# with the procedures to apply to its cohorts.

new_cell <- function(scenario, methods, se, interval) {
  procedures <- data.frame(method = methods, variance = se, interval = interval)
  list(scenario = scenario, procedures = procedures)
}

# What all the cells of a run share.
run_settings <- function(reps, seed, resamples, level, keep, control) {
  list(
    reps = check_count(reps, "reps", least = 2, most = most_replicates),
    B = check_count(resamples, "B", least = 2, most = most_replicates),
    level = check_level(level), keep = check_flag(keep, "keep"), control = check_control(control),
    seed = resolve_seed(seed)
  )
}

# For each cell, the data frames `performance` and, if they are to be kept, `replicates`.
run_cells <- function(cells, run) {
  if (has_future_workers()) run_on_workers(cells, run) else run_here(cells, run)
}

# As the engine returns them.
engine_measures <- c(
  "bias", "bias_mcse", "se", "se_mcse", "ase", "ase_mcse", "mse", "mse_mcse", "coverage",
  "coverage_mcse", "median_bias", "unbounded", "failed", "failed_resamples"
)
engine_records <- c("estimate", "std.error", "covers", "unbounded", "failed_resamples")

run_here <- function(cells, run) {
  scenarios <- lapply(cells, `[[`, "scenario")
  procedures <- lapply(cells, function(cell) do.call(paste, c(cell$procedures, sep = "/")))
  rows <- lengths(procedures) * lengths(lapply(scenarios, true_coefficients))
  records <- length(engine_records) * run$reps
  threads <- min(engine_threads(run$control), run$reps)
  bootstraps <- any(grepl("/bootstrap/", unlist(procedures), fixed = TRUE))
  require_heap(
    threads * (max(vapply(scenarios, cohort_bytes, 0)) + 8 * bootstraps * max(rows) * run$B) +
      8 * records * (max(rows) + 2 * run$keep * sum(rows))
  )
  job <- call_engine(
    "startStudy", "I", as_array(vapply(scenarios, to_json, "")),
    as_array(vapply(procedures, paste, "", collapse = ",")), run$reps, run$B, run$seed, run$level,
    run$control$small_sample, run$keep, threads
  )
  flat <- run_job(job, run$control)
  flat[is.nan(flat)] <- NA
  dim(flat) <- c(length(engine_measures) + run$keep * records, sum(rows))
  owner <- rep(seq_along(cells), rows)
  lapply(seq_along(cells), function(i) read_cell(flat[, owner == i, drop = FALSE], cells[[i]], run))
}

# `values` has a column for each procedure and coefficient.
read_cell <- function(values, cell, run) {
  truth <- true_coefficients(cell$scenario)
  procedure <- rep(seq_len(nrow(cell$procedures)), each = length(truth))
  keys <- data.frame(
    method = cell$procedures$method[procedure], variance = cell$procedures$variance[procedure],
    term = names(truth)
  )
  measures <- seq_along(engine_measures)
  list(
    performance = cbind(keys, performance_columns(values[measures, ], unname(truth), run$reps)),
    replicates = if (run$keep) replicate_rows(values[-measures, ], keys, run$reps)
  )
}

performance_columns <- function(values, truth, reps) {
  found <- stats::setNames(as.data.frame(t(values)), engine_measures)
  percent <- 100 / replace(truth, truth == 0, NA)
  data.frame(
    truth = truth, pct_bias = percent * found$bias, pct_bias_mcse = abs(percent) * found$bias_mcse,
    found[c("se", "se_mcse", "ase", "ase_mcse", "mse", "mse_mcse", "coverage", "coverage_mcse")],
    found[c("bias", "bias_mcse", "median_bias")], pct_median_bias = percent * found$median_bias,
    unbounded = found$unbounded, failed = as.integer(found$failed),
    failed_resamples = found$failed_resamples, reps = reps
  )
}

replicate_rows <- function(values, keys, reps) {
  dim(values) <- c(reps, length(engine_records), nrow(keys))
  records <- lapply(seq_along(engine_records), function(item) as.vector(values[, item, ]))
  names(records) <- engine_records
  records[c("covers", "unbounded")] <- lapply(records[c("covers", "unbounded")], as.logical)
  data.frame(lapply(keys, rep, each = reps), replicate = seq_len(reps), records)
}

# Futures -----------------------------------------------------------------------------------------

has_future_workers <- function() {
  # Loading future is slow, and without one of these no plan can have been set.
  possible <- isNamespaceLoaded("future") || !is.null(getOption("future.plan")) ||
    nzchar(Sys.getenv("R_FUTURE_PLAN"))
  if (!possible || !requireNamespace("future", quietly = TRUE)) {
    return(FALSE)
  }
  plan <- future::plan("next")
  if (inherits(plan, "multicore")) {
    stop_corrcal(
      "fork", "The `future` plan is `multicore`, which forks R, and Java does not survive a fork. ",
      "Use `future::plan(\"multisession\")`, or `future::plan(\"sequential\")`, under which ",
      "corrcal uses every core itself."
    )
  }
  !inherits(plan, "uniprocess")
}

# Several chunks a worker even out unequal cells; few enough keep a scheduler's queue short.
chunks_per_worker <- 4L

run_on_workers <- function(cells, run) {
  count <- min(length(cells), chunks_per_worker * future::nbrOfWorkers())
  # Dealt in turn, since neighbours in a grid cost much the same.
  chunks <- split(seq_along(cells), seq_along(cells) %% count)
  bar <- if (shows_progress(run$control)) utils::txtProgressBar(max = count, style = 3)
  on.exit(if (!is.null(bar)) close(bar))
  run$control$progress <- FALSE
  run$control$threads <- run$control$threads %||% 1L
  results <- vector("list", length(cells))
  running <- list()
  waiting <- names(chunks)
  while (length(waiting) + length(running) > 0L) {
    if (length(waiting) > 0L && length(running) < future::nbrOfWorkers()) {
      running[[waiting[1L]]] <- start_chunk(cells[chunks[[waiting[1L]]]], run)
      waiting <- waiting[-1L]
      next
    }
    Sys.sleep(0.02)
    for (chunk in names(Filter(future::resolved, running))) {
      results[chunks[[chunk]]] <- future::value(running[[chunk]])
      running[[chunk]] <- NULL
    }
    if (!is.null(bar)) utils::setTxtProgressBar(bar, count - length(waiting) - length(running))
  }
  results
}

start_chunk <- function(cells, run) {
  version <- getNamespaceVersion("corrcal")
  future::future(
    run_on_worker(cells, run, version),
    globals = list(run_on_worker = run_on_worker, cells = cells, run = run, version = version),
    packages = "corrcal", envir = baseenv()
  )
}

run_on_worker <- function(cells, run, version) {
  if (!identical(version, getNamespaceVersion("corrcal"))) {
    stop_corrcal(
      "version", "A worker has corrcal ", getNamespaceVersion("corrcal"), " and this session has ",
      version, ", so their results could differ. Install the same version on both."
    )
  }
  run_here(cells, run)
}
