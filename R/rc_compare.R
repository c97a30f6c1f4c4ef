#' Compare every method on one model
#'
#' Fits the model by each method that its design allows. With the bootstrap, one set of resamples
#' serves them all. A method that the data defeat, such as raking that cannot converge, is left out
#' with a warning.
#'
#' @param fit A fit from [rclm()], [rcglm()] or [rccox()].
#' @param methods Character vector of methods, as in [rclm()], or `NULL` for all that apply.
#'   `"likelihood"` is much slower than the others, so is among those only if it is the fit's own.
#' @param se String, `"sandwich"`, `"jackknife"`, `"bootstrap"` or `"none"`. By default the fit's
#'   own, or the sandwich if it had none.
#' @param B Whole number of bootstrap replicates. By default the fit's own.
#' @param seed Whole number, or `NULL` for the fit's own seed or, if it had none, one from R's
#'   generator.
#' @param level Number between 0 and 1: the level of the Wald intervals.
#' @param x A comparison.
#' @param digits Whole number of significant digits, or `NULL` for the default.
#' @param terms Character vector of coefficients to plot. By default the slopes, or, if there are
#'   more than three, those of the error-prone exposures.
#' @param ... For `plot()`, arguments of [plot.default()] such as `main` and `xlab`.
#' @return A data frame of class `"rc_compare"` with columns `method`, `term`, `estimate`,
#'   `std.error`, `conf.low` and `conf.high`. The attribute `"notes"` says why any method is
#'   absent, and holds the warnings that fitting each alone would give. After a bootstrap,
#'   `"replicates"` has a matrix for each method.
#' @examples
#' fit <- rclm(energy ~ protein + bmi, whi_sim,
#'   error = me_biomarker(energy = "energy_bm", protein = c("protein_bm", "protein_bm2"))
#' )
#' comparison <- rc_compare(fit)
#' comparison
#' plot(comparison)
#' @export
rc_compare <- function(fit, methods = NULL, se = NULL,
                       B = NULL, seed = NULL, level = 0.95) { # nolint: object_name_linter.
  fit <- check_fit(fit)
  level <- check_level(level)
  if (!is.null(methods) && !are_names(methods)) {
    stop_argument("methods", "a character vector or NULL", methods)
  }
  available <- method_names(fit_model(fit))
  chosen <- unique(vapply(methods, check_choice, "", available, "methods", USE.NAMES = FALSE))
  se <- se %||% if (fit$variance$se == "none") "sandwich" else fit$variance$se
  variance <- variance_request(se, B %||% fit$variance$B, seed %||% fit$variance$seed)
  fit$variance <- variance
  result <- with_analysis(fit, function(handle) {
    result <- estimate_each(handle, fit, chosen)
    result$estimates <- add_variances(result$estimates, handle, fit, variance)
    result
  })
  comparison_table(result$estimates, level, fit, variance, result$notes)
}

# Every method's warnings become notes. These are also raised, once each.
biasing_warnings <- paste0("corrcal_warning_", c(
  "weak", "few_repeats", "units", "dependent_error", "differential_error", "growing_error"
))

estimate_each <- function(handle, fit, chosen) {
  describe_for_checks(handle, fit)
  estimates <- list()
  notes <- raised <- character()
  attempt <- function(method) {
    fit$method <- method
    guard(handle, fit, "needs")
    estimate <- explaining_faults(estimate_method(handle, fit, method), fit)
    fit$likelihood <- estimate$likelihood
    note <- function(said) {
      estimate$cautions <<- c(estimate$cautions, conditionMessage(said))
      if (!inherits(said, biasing_warnings) || conditionMessage(said) %in% raised) {
        invokeRestart("muffleWarning")
      }
      raised <<- c(raised, conditionMessage(said))
    }
    withCallingHandlers(guard_estimate(handle, fit), corrcal_warning = note)
    estimate
  }
  usual <- Filter(function(own) !integrates(own) || own == fit$method, method_names(fit_model(fit)))
  for (method in if (length(chosen) > 0L) chosen else usual) {
    estimate <- if (length(chosen) > 0L) {
      attempt(method)
    } else {
      tryCatch(attempt(method), corrcal_error = identity)
    }
    if (inherits(estimate, "corrcal_error_method")) {
      notes[method] <- paste0("left out. It needs ", estimate$needs, ".")
    } else if (inherits(estimate, "corrcal_error")) {
      notes[method] <- paste("failed.", conditionMessage(estimate))
      warn_corrcal("method_failed", "Method \"", method, "\" ", notes[method])
    } else {
      estimates[[method]] <- estimate
    }
  }
  list(estimates = estimates, notes = notes)
}

comparison_table <- function(estimates, level, fit, variance, notes) {
  gather <- function(part) unlist(lapply(estimates, part), use.names = FALSE)
  terms <- names(fit$coefficients)
  estimate <- gather(function(e) e$coefficients)
  se <- gather(function(e) sqrt(diag(e$vcov)))
  limits <- wald_limits(estimate, se, level, rep(gather(fit_freedom), each = length(terms)))
  failed <- unlist(lapply(estimates, function(e) e$bootstrap$failed))
  notes <- c(notes, unlist(lapply(estimates, estimate_note)))
  table <- as_frame(list(
    method = rep(names(estimates), each = length(terms)), term = rep(terms, length(estimates)),
    estimate = estimate, std.error = se, conf.low = limits[, 1L], conf.high = limits[, 2L]
  ), length(estimate))
  structure(
    table,
    class = c("rc_compare", "data.frame"), level = level, notes = notes,
    main_terms = main_terms(fit),
    description = c(describe_data(fit), Variance = describe_variance(fit, variance)),
    replicates = if (!is.null(failed)) lapply(estimates, function(e) e$bootstrap$replicates)
  )
}

# What fitting the method alone would have warned of, or NULL.
estimate_note <- function(estimate) {
  bootstrap <- estimate$bootstrap
  said <- c(
    if (isTRUE(bootstrap$failed > 0L)) paste(count_of(bootstrap$failed, "replicate"), "failed."),
    if (length(bootstrap$wild) > 0L) "A few wild replicates rule a standard error.",
    estimate$cautions
  )
  if (length(said) > 0L) paste(said, collapse = " ")
}
