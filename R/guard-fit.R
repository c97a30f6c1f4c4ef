# Warnings about a fit that succeeded but may mislead.

# Fewer residual degrees of freedom than this leave the subset's variance poorly estimated.
few_residuals <- 10L

# The same for the rows that two substudies share, whose products have longer tails.
few_shared <- 20L

# Every guard of one method on these data, whether it is the fit's own or one compared with it.
guard_method <- function(estimate, handle, fit, method) {
  fit$method <- method
  estimate$differential <- find_differential_errors(handle, fit, method)
  warn_differential_errors(estimate$differential, fit)
  check_method(estimate, fit, method)
  warn_about_subset(handle, fit)
  warn_dependent_errors(handle, fit, method)
  check_variance(handle, fit, method)
  if (design_has(fit$error, "subset") && corrects(method)) {
    warn_about_tails(estimate, handle, fit, method)
  }
}

check_method <- function(estimate, fit, method) {
  warn_about_calibration(estimate, fit, method)
  if (!is_linear(fit)) {
    check_outcome_method(estimate, fit, method)
  }
  if (method_needs(method, "biomarker_repeats") && design_has(fit$error, "biomarkers")) {
    warn_few_repeats(fit, method)
  }
  # Such a method takes one covariance of the errors from the subset and applies it to everyone.
  if (design_has(fit$error, "subset") && method_assumes(method, "independent_errors", fit$error)) {
    check_products(fit)
  }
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
  repeats <- readings[, length(fit$layout$prone) + exposures, drop = FALSE]
  rows <- members[!any_in_row(is.na(repeats))]
  clusters <- length(unique((fit$study$clusters %||% design_units(fit))[rows]))
  found <- if (length(rows) - coefficient_count(fit) < few_residuals) {
    count_of(length(rows), "row")
  } else if (clusters > 0L && clusters < min(few_subset_clusters, length(rows))) {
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
  if (!design_has(fit$error, "subset") || !corrects(fit$method)) {
    return(invisible())
  }
  regresses <- !method_assumes(fit$method, "independent_errors", fit$error["design"])
  if (!regresses || isTRUE(fit$error$independent)) {
    warn_about_units(handle, fit)
  }
  warn_about_biomarker_units(handle, fit)
  warn_about_levels(fit)
  warn_outcome_selection(handle, fit)
  if (isTRUE(fit$study$partial)) {
    warn_small_substudies(fit, regresses)
  } else if (fit$counts$subset - (if (regresses) coefficient_count(fit) else 1L) < few_residuals) {
    warn_corrcal(
      "small_subset", "The subset has only ", count_of(fit$counts$subset, "row"), " for a model ",
      "with ", count_of(coefficient_count(fit), "coefficient"),
      ". Standard errors may be far too small."
    )
  }
}

# A covariance of two errors rests on the rows with both, however many have each.
warn_small_substudies <- function(fit, regresses) {
  counts <- overlap_counts(fit)
  spare <- counts - if (regresses) diag(coefficient_count(fit) - 1L, nrow(counts)) + 1L else 1L
  apart <- design_has(fit$error, "biomarkers") ||
    method_has(fit$method, "calibrated_values") && !design_has(fit$error, "independent_errors")
  used <- if (apart) row(counts) == col(counts) else row(counts) >= col(counts)
  least <- ifelse(row(counts) == col(counts), few_residuals, few_shared)
  for (at in utils::head(which(used & spare < least), 1L)) {
    pair <- unique(prone_names(fit)[c(col(counts)[at], row(counts)[at])])
    warn_corrcal(
      "small_subset", "Only ", count_of(counts[at], "row"), " have a second measure of ",
      if (length(pair) > 1L) "both ", enumerate(pair), ", and method \"", fit$method, "\" rests ",
      "on them. Standard errors may be far too small."
    )
  }
}
