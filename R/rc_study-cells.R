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

run_here <- function(cells, run) {
  scenarios <- lapply(cells, `[[`, "scenario")
  variances <- lapply(cells, function(cell) cell$procedures$variance)
  rows <- lengths(variances) * lengths(lapply(scenarios, true_coefficients))
  records <- length(engine_records) * run$reps
  threads <- min(engine_threads(run$control), run$reps)
  bootstraps <- "bootstrap" %in% unlist(variances)
  require_heap(
    threads * (max(vapply(scenarios, cohort_bytes, 0)) + 8 * bootstraps * max(rows) * run$B) +
      8 * records * (max(rows) + 2 * run$keep * sum(rows))
  )
  Map(read_cell, engine_simulation(cells, rows, run, threads), cells, list(run))
}

read_cell <- function(found, cell, run) {
  truth <- true_coefficients(cell$scenario)
  procedure <- rep(seq_len(nrow(cell$procedures)), each = length(truth))
  keys <- data.frame(
    method = cell$procedures$method[procedure], variance = cell$procedures$variance[procedure],
    term = names(truth)
  )
  list(
    performance = cbind(keys, performance_columns(found$measures, unname(truth), run$reps)),
    replicates = if (run$keep) replicate_rows(found$records, keys, run$reps)
  )
}

performance_columns <- function(found, truth, reps) {
  percent <- 100 / replace(truth, truth == 0, NA)
  data.frame(
    truth = truth, pct_bias = percent * found$bias, pct_bias_mcse = abs(percent) * found$bias_mcse,
    found[c("se", "se_mcse", "ase", "ase_mcse", "mse", "mse_mcse", "coverage", "coverage_mcse")],
    found[c("bias", "bias_mcse", "median_bias")], pct_median_bias = percent * found$median_bias,
    unbounded = found$unbounded, failed = as.integer(found$failed),
    failed_resamples = found$failed_resamples, reps = reps
  )
}

replicate_rows <- function(records, keys, reps) {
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
    # future then runs everything in this process.
    if (!future::supportsMulticore() || future::nbrOfWorkers() == 1L) {
      return(FALSE)
    }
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
