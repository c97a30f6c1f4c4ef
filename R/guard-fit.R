# Warnings about a fit that succeeded but may mislead.

# A squared ratio of the calibration to its standard error below this is weak, as for an instrument.
weak_strength <- 10

# Fewer residual degrees of freedom than this leave the subset's variance poorly estimated.
few_residuals <- 10L

check_method <- function(estimate, fit, method) {
  warn_about_calibration(estimate, fit, method)
  if (method %in% c("subset", "raking") && fit$error$design == "biomarker") {
    warn_few_repeats(fit, method)
  }
  if (method != "naive" && pools_errors(fit$error, method)) {
    check_products(fit, method)
  }
}

# Whether the method takes one covariance of the errors from the subset and applies it to everyone.
pools_errors <- function(error, method) {
  error$design == "reliability" || error$design == "validation" &&
    (method == "moments" || method == "calibration" && isTRUE(error$independent))
}

warn_about_calibration <- function(estimate, fit, method) {
  exposures <- exposure_names(fit)
  if (!estimate$definite) {
    warn_corrcal(
      c("not_positive_definite", "weak"), "Under method \"", method, "\" the estimated covariance ",
      "of the true ", enumerate(exposures), " given the covariates is not positive definite: the ",
      "error appears as large as all the variation. The estimate is unreliable, even in sign."
    )
  } else if (any(estimate$strength < weak_strength)) {
    weak <- which(estimate$strength < weak_strength)
    warn_corrcal(
      "weak", "Under method \"", method, "\" the calibration of ", enumerate(exposures[weak]),
      " is weak (strength ", format(min(estimate$strength), digits = 2), "; ", weak_strength,
      " or more is adequate). The estimate is unstable and its Wald interval may be too narrow: ",
      "see `confint(type = \"fieller\")` and `rc_diagnose()`."
    )
  }
}

# These methods rest on the people with a repeat of every exposure's biomarker, however large the
# subset.
warn_few_repeats <- function(fit, method) {
  exposures <- seq_along(exposure_names(fit))
  if (length(exposures) == 0L) {
    return(invisible())
  }
  members <- fit$study$subset
  readings <- matrix(fit$study$second, length(members))
  rows <- members[!any_in_row(is.na(readings[, length(fit$study$prone) + exposures, drop = FALSE]))]
  clusters <- length(unique((fit$study$clusters %||% design_units(fit))[rows]))
  found <- if (length(rows) - length(fit$assign) < few_residuals) {
    count_of(length(rows), "row")
  } else if (clusters > 0L && clusters < min(few_clusters, length(rows))) {
    count_of(clusters, "cluster")
  }
  if (!is.null(found)) {
    warn_corrcal(
      c("few_repeats", "small_subset"), "Method \"", method, "\" rests on the biomarkers' ",
      "repeats, which come from only ", found, ". Standard errors may be far too small."
    )
  }
}

warn_about_subset <- function(handle, fit) {
  if (fit$error$design == "known" || fit$method == "naive") {
    return(invisible())
  }
  regresses <- fit$error$design != "reliability" && fit$method != "moments"
  if (!regresses || isTRUE(fit$error$independent)) {
    warn_about_units(handle, fit)
  }
  warn_about_biomarker_units(handle, fit)
  warn_about_levels(fit, regresses)
  if (fit$counts$subset - (if (regresses) length(fit$assign) else 1L) < few_residuals) {
    warn_corrcal(
      "small_subset", "The subset has only ", count_of(fit$counts$subset, "row"), " for a model ",
      "with ", count_of(length(fit$assign), "coefficient"),
      ". Standard errors may be far too small."
    )
  }
}

warn_about_levels <- function(fit, regresses) {
  counts <- subset_level_counts(fit)
  for (name in names(counts)) {
    absent <- names(which(counts[[name]] == 0L))
    if (length(absent) > 0L) {
      warn_corrcal(
        "level", "No row of the subset has ", enumerate(name), " equal to ",
        enumerate(absent, "\"", "or"), ". The errors there are taken to be like the others."
      )
    }
    # A level's only row is fitted exactly, so the sandwich sees no error in it.
    lone <- names(which(counts[[name]] == 1L))
    if (regresses && length(lone) > 0L) {
      warn_corrcal(
        "small_subset", "Only one row of the subset has ", enumerate(name), " equal to ",
        enumerate(lone, "\"", "or"), ", so the standard error for that level is too small. ",
        "Merge levels."
      )
    }
  }
}
