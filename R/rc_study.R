#' Compare methods by simulation
#'
#' Draws cohorts from each scenario, fits every method to the same cohorts with the estimators of
#' [rclm()], [rcglm()] or [rccox()], and reports how each did.
#'
#' A scenario's results depend on its settings and `seed` alone: not on the other scenarios or
#' methods, the number of threads or the `future` plan. Scenarios that differ in their data are
#' independent. [rc_simulate()] returns any one of the cohorts.
#'
#' A fit fails when the data defeat it, as when raking cannot converge. Failed fits are counted, and
#' every measure is over the rest. Fits that would only give a warning are included.
#'
#' @section Other processes and machines:
#' The engine uses every core. For more, set a plan with `future::plan()`, such as `multisession`,
#' `cluster` or `future.batchtools::batchtools_slurm`, and the scenarios are shared among its
#' workers. Each needs Java and the same version of corrcal, and uses one thread unless `control`
#' gives `threads`. Forked plans such as `multicore` are refused, because Java does not survive a
#' fork. After Ctrl-C, workers finish the scenarios that they were already given.
#'
#' @param scenarios The result of [rc_scenario()], or a list of them, whose names label them.
#' @param methods Character vector: any methods of the scenarios' models, and `"true"` for the fit
#'   to the true values. If it is left out, a binary, count or survival outcome with a validation
#'   subset gets `"adaptive"` in place of `"calibration"`, as its fit would.
#' @param reps Whole number of cohorts for each scenario.
#' @param seed Whole number that fixes the study and leaves R's generator alone, or `NULL` to draw
#'   one from that generator.
#' @param se String: the kind of standard error. By default each method's own, as in [rclm()].
#' @param B Whole number of bootstrap replicates in each fit.
#' @param interval String: the kind of interval, as in [confint.rclm()]. The last two need the
#'   bootstrap.
#' @param level Number between 0 and 1: the level of the intervals.
#' @param keep `TRUE` or `FALSE`: whether to keep every fit, in the attribute `"replicates"`.
#' @param control The result of [rc_control()].
#' @return A data frame of class `"rc_study"`, with a row for each scenario, method and coefficient.
#'   * `scenario`, a label; `design`, `N`, `n`, and any other setting that varies, with `bias`
#'     as `bias_terms`.
#'   * `method`, `term`, and the coefficient's `truth`.
#'   * `pct_bias`: 100 x `bias` / `truth`, so attenuation is negative; `NA` if the truth is 0.
#'   * `se`, the SD of the estimates; `ase`, the mean of their estimated standard errors.
#'   * `mse`, `coverage` and `bias`.
#'   * `pct_bias_mcse`, `se_mcse` and so on: the Monte Carlo standard error of each of those.
#'   * `median_bias` and `pct_median_bias`, which a few wild estimates cannot rule.
#'   * `unbounded`: the share of Fieller sets that are unbounded.
#'   * `failed`: how many of the `reps` fits failed. `failed_resamples`: how many bootstrap
#'     replicates failed, in all, within the other fits.
#'
#'   The attribute `"seed"` is the seed used. With `keep`, `"replicates"` is a data frame of
#'   `scenario`, `method`, `term`, `replicate`, `estimate`, `std.error`, `covers`, `unbounded` and
#'   `failed_resamples`, which are `NA` where a fit failed.
#' @seealso [print.rc_study()], [rc_paper_table()].
#' @examples
#' audit <- rc_scenario("validation", N = 500, error_cor = 0.5, error_prob = 0.3)
#' sizes <- lapply(c(50, 150), function(size) update(audit, n = size))
#' study <- rc_study(sizes, c("naive", "subset", "calibration", "efficient"), reps = 200, seed = 1)
#' study
#' plot(study)
#' @export
rc_study <- function(scenarios, methods = c("true", "naive", "calibration"), reps = 1000,
                     seed = NULL, se = c("sandwich", "bootstrap", "jackknife"),
                     B = 500, # nolint: object_name_linter.
                     interval = c("wald", "fieller", "percentile", "bca"), level = 0.95,
                     keep = FALSE, control = rc_control()) {
  scenarios <- check_scenarios(scenarios)
  if (!are_names(methods)) {
    stop_argument("methods", "a character vector of methods", methods)
  }
  chosen <- if (missing(methods)) {
    lapply(scenarios, function(scenario) {
      c(utils::head(methods, -1L), default_method(scenario, is_linear_scenario(scenario)))
    })
  } else {
    available <- c("true", names(method_table))
    checked <- unique(unname(vapply(methods, check_choice, "", available, "methods")))
    rep(list(checked), length(scenarios))
  }
  methods <- unique(unlist(chosen))
  se <- if (missing(se)) {
    vapply(methods, function(method) method_table[[method]]$variance %||% "sandwich", "")
  } else {
    se <- check_choice(se, c("sandwich", "bootstrap", "jackknife"), "se")
    vapply(methods, function(method) se, "")
  }
  interval <- check_choice(interval, interval_types, "interval")
  if (any(se != "bootstrap") && interval %in% c("percentile", "bca")) {
    stop_corrcal("no_bootstrap", "`interval = \"", interval, "\"` needs `se = \"bootstrap\"`.")
  }
  for (method in setdiff(methods, "true")) {
    if (!interval %in% method_table[[method]]$intervals) {
      stop_corrcal("argument", "Method \"", method, "\" has no `interval = \"", interval, "\"`.")
    }
  }
  run <- run_settings(reps, seed, B, level, keep, control)
  settings <- scenario_columns(scenarios)
  Map(check_methods_apply, scenarios, chosen, settings$scenario)
  variances <- lapply(chosen, function(methods) unname(se[methods]))
  results <- run_cells(Map(new_cell, scenarios, chosen, variances, interval), run)
  gather <- function(part, columns) {
    tables <- lapply(results, `[[`, part)
    rows <- rep(seq_along(tables), vapply(tables, nrow, 0L))
    table <- cbind(settings[rows, columns, drop = FALSE], do.call(rbind, tables))
    table$variance <- row.names(table) <- NULL
    table
  }
  study <- gather("performance", names(settings))
  warn_if_never_fitted(study)
  structure(
    study,
    class = c("rc_study", "data.frame"), seed = run$seed, level = run$level,
    description = describe_run(run, se, interval),
    replicates = if (run$keep) gather("replicates", "scenario")
  )
}

describe_run <- function(run, se, interval) {
  c(
    Simulation = paste0(format_count(run$reps), " cohorts for each scenario, from seed ", run$seed),
    Variance = if (length(unique(se)) == 1L) {
      describe_variance(list(), list(se = se[[1L]], B = run$B))
    } else {
      paste("sandwich; jackknife for", toString(names(se)[se == "jackknife"]))
    },
    Intervals = paste0(format_setting(100 * run$level), "% ", interval_labels[[interval]])
  )
}

# A row for each scenario: a unique label, the sizes, and every setting that varies.
scenario_columns <- function(scenarios) {
  fields <- setdiff(names(scenarios[[1L]]), "name")
  columns <- lapply(stats::setNames(nm = fields), function(field) {
    values <- lapply(scenarios, `[[`, field)
    single <- all(lengths(values) == 1L) && all(vapply(values, is.atomic, NA))
    if (single) unlist(values, use.names = FALSE) else vapply(values, format_setting, "")
  })
  varying <- fields[lengths(lapply(columns, unique)) > 1L]
  labels <- vapply(seq_along(scenarios), function(i) {
    shown <- lapply(columns[if (length(varying) > 0L) varying else c("N", "n")], `[`, i)
    scenarios[[i]]$name %||% toString(paste(names(shown), "=", vapply(shown, format_setting, "")))
  }, "")
  columns <- columns[union(c("design", "N", "n"), varying)]
  # `bias` is also a measure.
  names(columns)[names(columns) == "bias"] <- "bias_terms"
  as_frame(c(list(scenario = make.unique(labels, " #")), columns), length(scenarios))
}

check_methods_apply <- function(scenario, methods, label) {
  require_heap(cohort_bytes(scenario))
  needs <- engine_method_needs(scenario, methods)
  for (m in which(nzchar(needs))) {
    stop_method(methods[m], paste0(needs[m], ". So it does not suit the scenario \"", label, "\""))
  }
}

warn_if_never_fitted <- function(study) {
  never <- study[study$failed == study$reps, ]
  if (nrow(never) > 0L) {
    warn_corrcal(
      "method_failed", "Every fit of ", enumerate(unique(never$method), "\""), " failed in ",
      enumerate(unique(never$scenario), "\""), ". The subset may be too small for the model: ",
      "a fit to a cohort from `rc_simulate()` gives the reason."
    )
  }
}
