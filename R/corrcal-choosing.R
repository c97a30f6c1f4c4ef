#' Choosing a method and an interval
#'
#' Which of corrcal's methods suits your study, what it assumes, and how to describe it. Choose
#' before you look at the estimates, and use [rc_compare()] to see whether the choice matters.
#'
#' @section What to use:
#' | You have | Linear, [rclm()] | Logistic and Poisson, [rcglm()] | Cox, [rccox()] |
#' | --- | --- | --- | --- |
#' | True values for some | `"adaptive"` | `"adaptive"` | `"adaptive"` |
#' | Biomarkers for some | `"adaptive"` | `"calibration"` | `"calibration"` |
#' | Repeats for some | `"adaptive"` | `"score"` | `"calibration"` |
#' | Error variances from elsewhere | `"calibration"` | `"score"` | `"calibration"` |
#'
#' Without true values, use `"likelihood"` for a curve, categories or a product of exposures. Use it
#' too in a logistic, Poisson or Cox model if the exposure is skewed, its error multiplies, or
#' `"calibration"` warns: see [corrcal-likelihood].
#'
#' Outside the linear model, an outcome with error needs true values. With error variances from
#' elsewhere nothing in the data can check them, so follow a linear fit with [rc_sensitivity()].
#'
#' @section The methods:
#' * `"calibration"` is the published method of Shaw, He and Shepherd (2018), and `rclm()`'s
#'   default. It replaces each exposure by its expected true value, and takes the expected error
#'   from the outcome. It assumes that an exposure's error tells nothing of the true outcome.
#' * `"efficient"` lets the data decide how much the cohort adds to the subset. With well-behaved
#'   errors it often has half of calibration's mean squared error. A few grossly wrong records can
#'   make either method worse than discarding the cohort.
#' * `"adaptive"` is corrcal's own, and is not in the paper. It is `"efficient"`, but the subset
#'   decides whether far-out records are a real long tail, which it uses, or gross errors, which it
#'   discounts. If the subset holds none like them, the fit warns. It is about as precise
#'   when errors are well behaved, and far more so when some records are grossly wrong. With true
#'   values it assumes nothing of the errors. With biomarkers it assumes what calibration does.
#'   With repeats, errors must have mean zero and be independent of the truth.
#' * `"subset"` uses the subset alone, and `"raking"` weights it to resemble the cohort. Neither
#'   assumes anything of the first measure. Use one with repeated biomarkers if an exposure's
#'   reporting error may depend on the outcome; [rc_diagnose()] tests for that.
#' * `"moments"` subtracts the errors' covariance. If you know the errors to be independent of the
#'   truth and never gross, it can beat `"adaptive"` in a very small audit or with a skewed
#'   exposure. If they are not, it can be wildly wrong.
#' * `"score"` is Stefanski and Carroll's conditional score, which is exact for normal errors where
#'   calibration of a logistic or Poisson model is only approximate.
#'
#' Every method needs the subset to be a random sample of the cohort, or to have its probabilities
#' of selection given in `.prob`. None can see an error that every repeat shares, or a biomarker
#' that is itself biased.
#'
#' @section Intervals:
#' * The jackknife, which `"adaptive"` uses unless told otherwise, gives t intervals that keep their
#'   level with a small subset, many covariates, few clusters or unequal probabilities. Any method
#'   takes `se = "jackknife"`.
#' * The sandwich, the other methods' default, is too narrow in those cases, and then warns.
#' * A correction divides by an estimate of how much the measure says about the truth. If that may
#'   be near zero the fit warns of a weak calibration. Report `confint(fit, type = "fieller")` then:
#'   a Fieller interval allows for the division, and is unbounded if the data cannot rule out any
#'   value.
#'
#' @section Describing an adaptive fit:
#' For example: "We corrected for measurement error with the adaptive two-phase estimator of the R
#' package corrcal, which predicts true values from the error-prone records and down-weights
#' outlying records unless the validated subset shows them to be right. Confidence intervals are
#' from the jackknife, with Satterthwaite's degrees of freedom." `citation("corrcal")` has the
#' references.
#'
#' @references Shaw PA, He J, Shepherd BE (2018). Regression calibration to correct correlated
#'   errors in outcome and exposure. \doi{10.48550/arXiv.1811.10147}
#' @name corrcal-choosing
NULL
