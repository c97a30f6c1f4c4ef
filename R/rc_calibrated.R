#' Calibrated values and influence values of a fit
#'
#' `rc_calibrated()` gives the first stage of regression calibration, whichever method the fit used:
#' each exposure's expected true value, and the outcome less any offset and its expected error.
#' Least squares on them, weighted by each person's number of measures if there are repeats, gives
#' the coefficients of `method = "calibration"`, though not their standard errors. For [rcglm()]
#' and [rccox()] there are the exposures alone, and the model fitted to them is unweighted.
#'
#' `rc_influence()` gives the derivative of the fit's coefficients by the log of each person's
#' weight, through every stage. Its `crossprod()` is the sandwich variance; with clusters or a
#' survey design, that variance is the one of its column totals. When those models are raked, the
#' values equal that derivative only in large samples.
#'
#' @param fit A fit from [rclm()], [rcglm()] or [rccox()].
#' @return `rc_calibrated()`: a data frame with a row for each row used, holding the outcome and
#'   then each error-prone column of the model.
#'
#'   `rc_influence()`: a numeric matrix with a row for each row used, followed by the rows of an
#'   external study if there is one, and a column for each coefficient.
#' @examples
#' fit <- rclm(energy ~ protein + bmi, whi_sim,
#'   error = me_biomarker(energy = "energy_bm", protein = "protein_bm")
#' )
#' head(rc_calibrated(fit))
#' all.equal(crossprod(rc_influence(fit)), vcov(fit))
#' @export
rc_calibrated <- function(fit) {
  fit <- check_fit(fit)
  require_first_measures(fit, "Calibration")
  refuse_nonadditive(fit, "`rc_calibrated()`")
  columns <- with_analysis(fit, function(handle) {
    # A naive fit has not looked at its second measures.
    if (!corrects(fit$method) && design_has(fit$error, "subset")) {
      warn_absent_levels(fit)
      describe_for_checks(handle, fit)
      guard(handle, replace(fit, "method", "calibration"), "subset")
    }
    engine_calibrated(handle, fit)
  })
  # Only a linear model calibrates its outcome.
  columns <- if (is_linear(fit)) columns else columns[-1L]
  as_frame(columns, length(fit$rows), .row_names_info(fit$model, 0L))
}

#' @rdname rc_calibrated
#' @export
rc_influence <- function(fit) {
  fit <- check_fit(fit)
  influence <- if (integrates(fit$method)) {
    likelihood_influence(fit)
  } else {
    with_analysis(fit, function(handle) engine_influence(handle, fit, fit$method))
  }
  dimnames(influence) <- list(person_names(fit), names(fit$coefficients))
  influence
}
