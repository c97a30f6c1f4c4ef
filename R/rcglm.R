#' Logistic and Poisson regression corrected for measurement error
#'
#' Fits the model that `glm(formula, family)` would fit to the true values. With a validation subset
#' the outcome, the offset and the exposures may all have errors, of any kind. The other designs
#' correct the exposures alone.
#'
#' @section Methods:
#' | `method` | What it does | Needs |
#' | --- | --- | --- |
#' | `"adaptive"` | Raking that discounts gross errors. | an internal validation subset |
#' | `"raking"` | The subset, with weights raked to the cohort; see [rc_survey()]. | the same |
#' | `"subset"` | The subset alone. | the same |
#' | `"calibration"` | Fits the model to calibrated exposures. | an exact outcome |
#' | `"score"` | The conditional score, for [rcglm()] alone. | that, and repeats or known error |
#' | `"likelihood"` | Integrates over the truth: [corrcal-likelihood]. | an exact outcome |
#' | `"naive"` | Fits the model to the first measure. | any design |
#'
#' The first three are consistent whatever the errors. `"calibration"` is an approximation, which
#' needs errors that say nothing of the outcome, and warns when the effect and the error are too
#' large for it, the exposure too skewed or the error too uneven. `"likelihood"` has none of those
#' limits and also fits curves, for which it is the default. `"score"` needs normal errors.
#' With [quasipoisson()], or an outcome that is binary or not a whole number, it is the corrected
#' score, which assumes nothing of the outcome but its mean.
#'
#' @section Standard errors:
#' They are robust and cover every stage of the estimate, so a quasi family has the same ones as its
#' parent, and [poisson()] with a binary outcome gives valid risk ratios. The jackknife takes one
#' Newton step for each deletion. Otherwise they are as in [rclm()].
#'
#' @section Conditions:
#' Besides those of [rclm()], each class below starts with `corrcal_error_` or `corrcal_warning_`.
#'
#' | Class | Cause |
#' | --- | --- |
#' | `separation` | A coefficient is infinite. |
#' | `convergence` | No solution was found. |
#' | `few_events` | No more events than slopes (error), or under 10, or 5 a slope (warning). |
#' | `coding` | The outcome's two measures have other codes (error), or opposite ones (warning). |
#' | `time` | A true time is negative, or a time is not after its entry. |
#' | `outcome`, `family` | The outcome or the model is not one that these functions fit. |
#' | `approximation` | `"calibration"` is likely to be biased by more than 5%. |
#' | `skewed`, `uneven_error` | So it is, by a skewed exposure or an error that varies with it. |
#' | `unclustered` | People with several rows lack `id`, or strata of under 10 people `cluster`. |
#' | `small_strata` | Strata have too few validated rows for unequal probabilities. |
#' | `heavy_tails` | `"score"` has assumed normal errors, and the repeats show otherwise. |
#' | `growing_error` | `"score"` has assumed errors of one size, and the repeats show otherwise. |
#' | `overdispersion` | `"score"` has assumed a Poisson variance that the counts exceed. |
#'
#' @inheritParams rclm
#' @param formula A model formula, as for [glm()], written with the error-prone columns. It must
#'   have an intercept. A binary outcome is 0 or 1, logical, or a factor whose second level is the
#'   event; [quasibinomial()] also takes proportions.
#' @param family [binomial()] or [quasibinomial()] with the logit link, or [poisson()] or
#'   [quasipoisson()] with the log link: the object, the function or its name.
#' @param method String: the estimator. `NULL` is `"adaptive"` with an internal validation subset,
#'   and otherwise `"calibration"`, as it is too for `.partial` rows with an exact outcome.
#' @param se String: `"sandwich"`, `"jackknife"`, `"bootstrap"` or `"none"`. `NULL` is the jackknife
#'   for `"adaptive"`, and otherwise the sandwich.
#' @param ... Must be empty.
#'
#' @return A list of class `c("rcglm", "rcfit")`, with the elements of an [rclm()] fit and `family`.
#'   Its coefficients have the names and order that `glm()` gives.
#'
#' @references Stefanski LA, Carroll RJ (1987). Conditional scores and optimal scores for
#'   generalized linear measurement-error models. *Biometrika* 74, 703-716.
#' @seealso [rccox()], [predict.rcglm()], [summary.rclm()], [rc_compare()], [rc_diagnose()].
#' @examples
#' # The central laboratory's histology is known for the relapses and a random subcohort.
#' wilms <- transform(survival::nwtco, histol = ifelse(in.subcohort | rel == 1, histol, NA))
#' fit <- rcglm(rel ~ I(instit == 2) + I(stage >= 3) + I(age / 12), wilms,
#'   error = me_validation(instit = "histol", .prob = ~rel)
#' )
#' summary(fit)
#' @export
rcglm <- function(formula, data, error, family = stats::binomial(), method = NULL, se = NULL,
                  B = 500, seed = NULL, subset, na.action, # nolint: object_name_linter.
                  weights, cluster, contrasts = NULL, control = rc_control(), id, ...) {
  request <- fit_request("rcglm", match.call(), environment(), parent.frame())
  request$settings <- list(family = check_family(family, parent.frame()))
  request$outcome <- glm_families[[request$settings$family$family]]$outcome
  run_request(request)
}

check_family <- function(family, caller) {
  given <- family
  if (is_string(family)) {
    family <- get0(family, caller, mode = "function")
  }
  if (is.function(family)) {
    family <- tryCatch(family(), error = function(cause) NULL)
  }
  if (!inherits(family, "family")) {
    stop_argument("family", "a family, such as `binomial()`, its function or its name", given)
  }
  link <- glm_families[[family$family]]$link
  if (!identical(family$link, link)) {
    stop_corrcal(
      "family", "`rcglm()` fits `binomial()` with the logit link, `poisson()` with the log link, ",
      "and their quasi forms, not ", family$family, " with the ", family$link, " link.",
      if (family$family == "gaussian") " For a linear model use `rclm()`.",
      if (!is.null(link) && family$link == "log") " For risk ratios use `family = poisson()`."
    )
  }
  family
}
