# Warnings about a fit that succeeded but may mislead.

# A squared ratio of the calibration to its standard error below this is weak, as for an instrument.
weak_strength <- 10

# Fewer residual degrees of freedom than this leave the subset's variance poorly estimated.
few_residuals <- 10L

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

warn_about_subset <- function(handle, fit) {
  if (fit$error$design == "known" || fit$method == "naive") {
    return(invisible())
  }
  regresses <- fit$error$design != "reliability" && fit$method != "moments"
  if (!regresses || isTRUE(fit$error$independent)) {
    warn_about_units(handle, fit)
  }
  if (regresses) {
    warn_lone_levels(fit)
  }
  if (fit$counts$subset - (if (regresses) length(fit$assign) else 1L) < few_residuals) {
    warn_corrcal(
      "small_subset", "The subset has only ", count_of(fit$counts$subset, "row"), " for a model ",
      "with ", count_of(length(fit$assign), "coefficient"),
      ". Standard errors may be far too small."
    )
  }
}

# A level's only row is fitted exactly, so the sandwich sees no error in it.
warn_lone_levels <- function(fit) {
  counts <- subset_level_counts(fit)
  for (name in names(counts)) {
    lone <- names(which(counts[[name]] == 1L))
    if (length(lone) > 0L) {
      warn_corrcal(
        "small_subset", "Only one row of the subset has ", enumerate(name), " equal to ",
        enumerate(lone, "\"", "or"), ", so the standard error for that level is too small. ",
        "Merge levels."
      )
    }
  }
}

warn_about_units <- function(handle, fit) {
  flags <- matrix(call_engine("unitMismatches", "[D", handle) == 1, length(fit$study$prone))
  if (any(flags)) {
    occasions <- which(colSums(flags) > 0)
    warn_corrcal(
      "units", "The second measure of ", enumerate(prone_names(fit)[rowSums(flags) > 0]), " (from ",
      enumerate(unlist(lapply(fit$error$measures, `[`, occasions)), last = "or"),
      ") differs so much from the first in mean or spread that it may be in other units, such as ",
      "kg and lb, or logged and raw. This analysis assumes no such systematic error: convert one ",
      "of them."
    )
  }
}
