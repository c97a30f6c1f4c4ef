#' Can this correction be trusted?
#'
#' Checks what the data can show about a fit's assumptions and its fragility, says the result in
#' plain words, and plots it. [summary.rclm()] repeats any red flag in one line.
#'
#' Each kind of test raises a red flag on sound data about once in a hundred fits, and only where
#' the fit's method relies on what is tested. Two flags are not tests but measures of fragility:
#' weak calibration, and gross errors, which a very long tail can also raise. A fit by
#' `method = "naive"` is checked as `"calibration"` would be.
#'
#' For [rcglm()] and [rccox()] the outcome's error is that of its event or count. If there is
#' any, a naive fit is checked as `"subset"` would be. Where a Cox model's times have error, `times`
#' has the share of the subset in which they are `differing`, and their rank `correlation`.
#'
#' Intervals come from the sandwich; for a survey design they use its
#' weights and first-stage clusters, but not its strata or replicate weights.
#'
#' @section Method "likelihood":
#' Such a fit has one check, in the element `seconds`: the second measures beside the mean and the
#' scatter that its model predicts from the first. See [corrcal-likelihood].
#'
#' @param fit A fit from [rclm()], [rcglm()] or [rccox()].
#' @param level Number between 0 and 1: the level of the intervals.
#' @param x A diagnosis.
#' @param digits Whole number of significant digits, or `NULL` for the default.
#' @param ... Not used. An argument that could have changed the result is refused.
#' @return A list of class `"rc_diagnose"`. `flags` is a character vector of the red flags. The rest
#'   are data frames, with no rows where the design does not allow the check, and a logical column
#'   `flag` where it can raise one:
#'   * `calibration`: each exposure's attenuation factor, the slope of its true on its measured
#'     value given the other regressors. With repeats or known error that is its reliability given
#'     the covariates. `strength` is the squared ratio of the calibration to its standard error;
#'     below 10 is weak.
#'   * `error_variance`: each error's variance. Where `includes_biomarker` is `TRUE` the biomarker
#'     has no repeats, so its own error cannot be taken out, and correlations are understated.
#'   * `error_correlation`: the correlation of the outcome's error with each exposure's.
#'   * `systematic`: each error's mean, and its slopes on the exact covariates and, with a
#'     validation subset, on the true exposures.
#'   * `differential`: with true values, and for a method that assumes it to be zero, the
#'     `correlation` of each exposure's error with the true outcome, given the true exposures and
#'     the covariates. An exposure has no row if it has no errors, or if too few rows have both its
#'     true value and the outcome's.
#'   * `resemblance`: for each column, the subset's mean less the cohort's, in standard deviations,
#'     and the ratio of their standard deviations, after weighting for `.prob`.
#'   * `drift`: the mean change from a first reading, or a first biomarker, to its repeats.
#'   * `agreement`: a chi-squared test that calibration and the subset alone estimate the same
#'     slopes for the exposures. It needs an internal validation subset or repeated biomarkers.
#'   * `unchecked`: each `check` that these data defeated, and the `reason`.
#'   * `records`: the five subset rows of most influence, by row name. Each is left out in turn,
#'     giving Cook's distance, the slope that moves most, its value without the row, and the change
#'     in standard errors. The yardstick is the unclustered sandwich without the row, and a
#'     distance or change above 1 is large. Sound data have such rows, so one is flagged only if its
#'     second measure also looks like a slip: far beyond the others, and not borne out by the first.
#'   * `confusion` and `classification`, for categorical variables with true values. The first has
#'     the rows `audited` with each `recorded` and `true` level, and their `share` of the cohort.
#'     The second has each `level`'s sensitivity, specificity and predictive values (`ppv`, `npv`),
#'     with Wilson's limits. Shares and rates are weighted for the sampling.
#'   * `gross_errors`: how many first measures of the `cohort` and of the `subset` lie far out,
#'     and the `excess` of spread that they bring. It is flagged if they would rule the estimate,
#'     unless the subset shows them to be a real tail.
#'
#'   `trust` has the weight that the method gives each row's first measure. Only `"adaptive"` gives
#'   any less than 1; those are the records most worth checking. `extremes` has the row names of
#'   far-out records that no audited one is like, if an adaptive estimate depends on them.
#' @examples
#' fit <- rclm(energy ~ protein + bmi, whi_sim,
#'   error = me_biomarker(energy = "energy_bm", protein = c("protein_bm", "protein_bm2"))
#' )
#' diagnosis <- rc_diagnose(fit)
#' diagnosis
#' plot(diagnosis)
#' @export
rc_diagnose <- function(fit, level = 0.95) {
  fit <- check_fit(fit)
  level <- check_level(level)
  if (integrates(fit$method)) {
    return(likelihood_diagnosis(fit))
  }
  if (inherits(fit$design, "svyrep.design")) {
    warn_corrcal(
      "design", "The checks use this design's weights but not its replicates, so if it is ",
      "clustered their intervals are too narrow and their flags too ready."
    )
  }
  columns <- model_columns(fit$model, fit$contrasts)
  diagnosis <- run_checks(fit, level, columns)
  diagnosis <- c(diagnosis, classify_errors(fit, columns, level))
  diagnosis$measures <- paired_measures(fit, columns)
  names(diagnosis$trust) <- row.names(fit$model)
  diagnosis$method <- fit$method
  diagnosis$description <- c(Method = method_label(fit$method), describe_data(fit))
  diagnosis$design <- fit$error$design
  diagnosis$times <- time_agreement(time_pairs(fit))
  diagnosis$level <- level
  class(diagnosis) <- "rc_diagnose"
  diagnosis
}

time_agreement <- function(times) {
  if (!is.null(times)) {
    c(
      differing = mean(times$first != times$true),
      correlation = suppressWarnings(stats::cor(times$first, times$true, method = "spearman"))
    )
  }
}

# A row for each subset member, error-prone column and occasion on which it was measured.
paired_measures <- function(fit, columns) {
  members <- fit$study$subset
  if (!is.null(fit$study$external_frame)) {
    columns <- model_columns(fit$study$external_frame, fit$contrasts)
    members <- seq_along(members)
  }
  second <- as.double(fit$study[["second"]])
  kept <- which(!is.na(second))
  cycle <- function(values) rep_len(values, length(second))[kept]
  as_frame(list(
    row = cycle(subset_names(fit)), variable = cycle(rep(prone_names(fit), each = length(members))),
    first = cycle(as.double(unlist(lapply(columns[fit$layout$prone], `[`, members), FALSE, FALSE))),
    second = second[kept]
  ), length(kept))
}
