#' The raked two-phase design of a fit
#'
#' Returns the [survey::twophase()] design whose weights `method = "raking"` uses, with all the
#' columns of the fit's data, so that `svyglm()`, `svymean()` and the rest of the survey package can
#' analyse the subset while drawing on the whole cohort.
#'
#' The subset's weights start from the sampling weights over the selection probabilities. They are
#' raked with [survey::calibrate()] to the cohort's totals of 1 and of the influence values of the
#' calibrated regression, standardised so that the result does not depend on any column's units.
#'
#' With a validation subset, `svyglm()` on the true values gives the coefficients of
#' `method = "raking"`. With biomarkers, `svyglm()` neither corrects an exposure's biomarker for its
#' own error nor, if you calibrate it first, counts the uncertainty of doing so; [rclm()] does both.
#'
#' For [rcglm()] and [rccox()] the totals are those of the naive model's scores, and `svyglm()` or
#' `svycoxph()` on the true values gives the coefficients of `method = "raking"`. For these two,
#' an `"adaptive"` fit gives the design with its own weights, and so its own coefficients. For
#' [rclm()] the design is always raking's.
#'
#' The cohort is taken to be sampled with replacement. A survey design's weights, strata and
#' first-stage clusters carry over, but not its `fpc` or the precision gained by calibrating it.
#' With clusters or known selection probabilities the variance is a sum over pairs of subset rows,
#' whose memory grows with the square of the subset's size. How often two people of one cluster are
#' selected together is estimated from the data, so the subset may consist of whole clusters.
#' survey estimates the variance between clusters from the subset alone, so with clusters its
#' standard errors are noisier than [rclm()]'s, and now and then `NaN`.
#'
#' @param fit A fit by any method, with a validation subset of its own or, from [rclm()], a
#'   biomarker subset.
#' @return A two-phase design of the survey package, for the rows that the fit used.
#' @examples
#' fit <- rclm(energy ~ protein + bmi, whi_sim,
#'   error = me_biomarker(energy = "energy_bm", protein = "protein_bm")
#' )
#' survey::svymean(~energy_bm, rc_survey(fit))
#' @export
rc_survey <- function(fit) {
  fit <- check_fit(fit)
  refuse_nonadditive(fit, "`rc_survey()`")
  if (inherits(fit$design, "svyrep.design")) {
    stop_corrcal(
      "design", "survey cannot build a two-phase design on replicate weights. Fit to a design ",
      "from `svydesign()`, or use `method = \"raking\"`, which rakes every replicate."
    )
  }
  columns <- plain_data(fit)
  if (isTRUE(fit$study$partial) && design_has(fit$error, "two_phases")) {
    fit <- second_phase(fit)
  }
  method <- if (method_has(fit$method, "robust")) fit$method else "raking"
  raking <- with_analysis(fit, function(handle) raking_inputs(handle, fit, method))
  design <- rake_design(two_phase_design(fit, raking), raking)
  outside <- setdiff(intersect(names(fit$model), all.vars(fit$terms)), names(columns))
  columns[outside] <- .subset(fit$model, outside)
  design$phase1$full$variables <- columns
  design$phase1$sample$variables <- columns[fit$study$subset, , drop = FALSE]
  design$call <- sys.call()
  design
}

# The rows of the user's data that a fit used, as a plain data frame.
plain_data <- function(fit) {
  columns <- lapply(fit$data, function(column) {
    if (is_long_integer(column)) {
      return(as.character(column))
    }
    if (inherits(column, c("haven_labelled", "integer64"))) plain_column(column, "") else column
  })
  used <- keep_rows(as_frame(columns, nrow(fit$data), .row_names_info(fit$data, 0L)), fit$rows)
  shaped <- shaped_columns(fit)
  used[names(shaped)] <- shaped
  used
}

# A two-phase design has one subset, so of a partial one it takes the rows with everything.
second_phase <- function(fit) {
  found <- paste0("A two-phase design has one subset (here ", describe_substudies(fit), ")")
  fit <- complete_rows_only(fit)
  if (length(fit$study$subset) == 0L) {
    stop_corrcal("subset", found, ". For one substudy, name only its variables in `error`.")
  }
  warn_corrcal("partial", found, ", so it holds only the rows with every second measure.")
  fit
}
