#' Linear regression corrected for correlated measurement error
#'
#' Fits the linear model that `lm(formula)` would fit to the true values, when the outcome, the
#' exposures or both are measured with errors that may be correlated.
#'
#' Terms such as `scale(x)`, `poly(x, 2)` and splines take their constants from the first measure.
#' So `scale(x)` gives the effect of one standard deviation of the recorded values, which error
#' inflates. Under `method = "likelihood"` they take them from the true exposure.
#'
#' @section Methods:
#' Use `method = "adaptive"` whenever you have a second measure. The default is `"calibration"`
#' because that is the published method; `"adaptive"` is corrcal's own, and should be reported as
#' such. [corrcal-choosing] compares them, and says what each assumes.
#'
#' | `method` | What it does | Needs |
#' | --- | --- | --- |
#' | `"adaptive"` | `"efficient"`, but tells real tails from gross errors. | any subset |
#' | `"calibration"` | Shaw, He and Shepherd's regression calibration. | any design |
#' | `"efficient"` | Lets the data decide how to combine cohort and subset. | any subset |
#' | `"likelihood"` | Integrates over the truth: [corrcal-likelihood]. | one or two exposures |
#' | `"moments"` | Subtracts the errors' covariance. | repeats, validation or known error |
#' | `"subset"` | Uses the subset alone. | validation, or biomarkers with repeats |
#' | `"raking"` | The same, with weights raked to the cohort; see [rc_survey()]. | the same |
#' | `"subset_naive"` | Least squares on the second measure. | validation or biomarkers |
#' | `"naive"` | Least squares on the first measure. | any design |
#'
#' `"adaptive"` drops no record. The further a first measure lies beyond what the subset shows to be
#' sound, the less weight it has, and the more the subset speaks for it; [rc_diagnose()] gives the
#' weights. With biomarker repeats it combines what `"efficient"` and `"subset"` each use.
#'
#' Both it and `"efficient"` make small-sample corrections, which [rc_control()] can turn off. They
#' depend on the number of rows, so only there do integer weights differ from repeated rows.
#'
#' @section Standard errors:
#' Every kind covers every stage of the estimate.
#'
#' * `"jackknife"`, the default for `"adaptive"`, leaves out each subset row, or each cluster, in
#'   turn. Intervals and tests use t and F on [df.residual()] degrees of freedom, which are few when
#'   a few rows rule the variance. It is the one to use with a small subset, many covariates, few
#'   clusters or unequal probabilities.
#' * `"sandwich"`, the default for the other methods, is of type HC0, with normal quantiles. With G
#'   clusters it is multiplied by G / (G - 1). For `"efficient"` it is widened in a small subset.
#' * `"bootstrap"` resamples people, or clusters, within each pattern of measurement. Under `.prob`
#'   it resamples the cohort as a whole, because the pattern then depends on the data.
#'
#' For a survey design the survey package gives the variance: from the influence values or the
#' jackknife's changes, from the design's own replicate weights, or, with `se = "bootstrap"`, from
#' `B` Rao-Wu replicates.
#'
#' @section Conditions:
#' Errors have class `corrcal_error` and warnings `corrcal_warning`, each with a subclass such as
#' `corrcal_error_collinear`. `corrcal_warning_weak` says that the correction divides by a number
#' too close to zero for a Wald interval to be trusted. `corrcal_warning_gross_errors`,
#' `_long_tail`,
#' `_missed_cases`, `_small_variance`, `_few_clusters` and `_few_rows` say that the intervals are
#' too narrow for these data, and name the remedy. `corrcal_warning_unaudited_extremes` says that
#' the estimate depends on far-out records, and that the subset holds none like them.
#' `corrcal_warning_not_random` says that the subset was chosen by
#' the outcome, which needs `.prob`; with repeats it is raised where that biases the fit.
#' `corrcal_warning_differential_error` says that true values show an exposure's error to be related
#' to the outcome, as under recall bias, which `"calibration"` and `"moments"` assume it is not.
#'
#' @param formula A model formula, as for [lm()], written with the error-prone columns. It must have
#'   an intercept. `.` leaves out the second measures.
#' @param data A data frame, or a design from [survey::svydesign()] or [survey::svrepdesign()]. If
#'   missing, the variables come from the formula's environment, as under [with()].
#' @param error What is known of the errors: the result of [me_reliability()], [me_validation()],
#'   [me_biomarker()] or [me_known()].
#' @param method String: the estimator. If it is left out and only `"likelihood"` can fit the
#'   model, that is used.
#' @param se String: the kind of standard error. By default the method's own.
#' @param B Whole number of bootstrap replicates.
#' @param seed Whole number that fixes the bootstrap and leaves R's generator alone, or `NULL` to
#'   draw one from that generator.
#' @param subset Logical or index vector of the rows to use, evaluated in `data`.
#' @param na.action Function, or its name, that deals with rows missing a variable of the formula.
#'   Missing second measures never drop a row.
#' @param weights Numeric sampling weights, evaluated in `data`. Rows of weight zero are left out.
#' @param cluster Vector that identifies clusters, evaluated in `data`.
#' @param id Vector that says whose each row is, evaluated in `data`, when a person has several rows
#'   of the model. A table in `.from` may then have a row for each person, sampling strata and
#'   [rc_select()] count people, and people are the clusters unless `cluster` gives larger ones. For
#'   rows that are repeats of one measure use `.id` of [me_reliability()] instead.
#' @param contrasts A list, as for [lm()], or `NULL`.
#' @param control The result of [rc_control()].
#' @param ... Must be empty. For a `family` see [rcglm()], and for a survival time [rccox()].
#'
#' @return A list of class `c("rclm", "rcfit")`, which holds no Java object and can be saved with
#'   [saveRDS()]. Like a fit from [glm()], it includes the whole of `data`: before sharing a
#'   fit about people, see [rc_strip()]. Its elements include:
#'   * `coefficients`, `vcov`: the estimates, named as by `lm()`, and their covariance.
#'   * `naive`: the uncorrected estimates.
#'   * `strength`: for each exposure, the squared ratio of its calibration to its standard error.
#'   * `bootstrap`: after a bootstrap, `replicates`, a matrix with a row for each, `NA` where it
#'     failed, and the number `failed`.
#'   * `counts`: the sizes of the cohort and the subset, and the rows left out by cause.
#'   * `format_version`: the layout of the object, 2.
#'
#' @references Shaw PA, He J, Shepherd BE (2018). Regression calibration to correct correlated
#'   errors in outcome and exposure. \doi{10.48550/arXiv.1811.10147}
#' @seealso [summary.rclm()], [confint.rclm()], [rc_compare()], [rc_diagnose()], [rc_plan()].
#' @examples
#' fit <- rclm(sqrt(cd4) ~ log10(vl) + sex, clinic_audit,
#'   error = me_validation(cd4 = "cd4_val", vl = "vl_val"), method = "adaptive"
#' )
#' summary(fit)
#'
#' rclm(energy ~ protein + bmi, whi_sim,
#'   error = me_biomarker(energy = "energy_bm", protein = c("protein_bm", "protein_bm2")),
#'   method = "efficient", se = "bootstrap", seed = 1
#' )
#' @export
rclm <- function(formula, data, error,
                 method = c(
                   "calibration", "efficient", "moments", "raking", "subset", "subset_naive",
                   "naive", "adaptive", "likelihood"
                 ),
                 se = c("sandwich", "bootstrap", "none", "jackknife"),
                 B = 500, seed = NULL, subset, na.action, # nolint: object_name_linter.
                 weights, cluster, contrasts = NULL, control = rc_control(), id, ...) {
  run_request(fit_request("rclm", match.call(), environment(), parent.frame()))
}
