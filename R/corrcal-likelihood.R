#' Curves, categories and skewed exposures: method "likelihood"
#'
#' `method = "likelihood"` estimates the distribution of the true exposure and of its error, and
#' averages the model over what each person's true value may be. So the formula may hold any
#' function of one or two error-prone exposures: `splines::ns()`, `splines::bs()`, `poly()`,
#' `cut()`, a threshold, or a product with another variable. It works in [rclm()], [rcglm()] and
#' [rccox()], and is the default when no other method can fit the model.
#'
#' @section The errors:
#' An error may add and be normal, add and have heavy tails, or multiply. The fit takes the one that
#' suits the readings best, and [summary.rclm()] names it. To fix it, or to let its size differ
#' between groups, see [rc_control()]. Under an error that multiplies, people who read zero every
#' time are taken to be truly zero.
#'
#' With true values or biomarkers, the first measure may also be biased, along a straight line in
#' the truth and the covariates. Biomarkers need repeats in some rows. In [rclm()] the outcome may
#' have an error that is correlated with the exposure's. Otherwise a reading must say nothing of the
#' outcome beyond what the truth and the covariates say.
#'
#' An error that adds must be symmetric. A skewed one flattened a curve by a fifth in simulations.
#'
#' [rc_diagnose()] compares the second measures with what the model predicts, and a fit warns
#' (`corrcal_warning_error_model`) if they disagree. [plot.rclm()] shows the true exposure's
#' distribution beside the recorded one, and [rc_error_model()] gives its percentiles.
#'
#' @section Knots and categories:
#' Constants that the formula leaves to the data come from the true exposure: a spline's knots,
#' `quantile(x)`, `median(x)`, and the centre and spread of `scale(x)`. The summary gives them, and
#' the naive fit beside it uses the same ones. Intervals are for the model with those constants.
#'
#' Categories estimate what the true values would have given, whether or not the effect is flat
#' within each. Their intervals are wide, since error hides who is in which. A spline says more.
#'
#' @section Predictions:
#' `predict(fit, newdata)` gives the curve at true values, with intervals if asked. Predictions from
#' readings, such as [fitted()], are the mean outcome of people with that first measure and those
#' covariates. They have no standard errors, and are `NA` for a reading far outside the cohort's.
#'
#' @section Limits:
#' Standard errors are the sandwich, or a survey design's. These are refused, with the class
#' `corrcal_error_method` and the reason:
#' * more than two error-prone exposures, or one with fewer than six values;
#' * a column that is not a function of the exposures times an exact variable, such as `I(x - z)`;
#' * error in a binary, count or survival outcome, and proportions in a logistic model;
#' * more than 100 strata, or small ones such as matched sets;
#' * `.partial = TRUE`, `.only`, and sampling strata in `.prob` that are not variables of the model;
#' * an audit in which most records were exactly right, which suits `"adaptive"`.
#'
#' `.predictors` are not used, and the subset is not weighted. In a logistic or Cox model it may be
#' chosen by any of the model's variables, the outcome included, and known probabilities must depend
#' on nothing else. In the other models it may be chosen by the regressors alone.
#'
#' A model that the data cannot identify is a `corrcal_error_unidentified`, and a fit that fails to
#' converge a `corrcal_error_convergence`. Two exposures take far longer than one.
#'
#' @seealso `vignette("curves", package = "corrcal")`.
#' @examples
#' set.seed(1)
#' true <- rnorm(2000, 130, 15)
#' cohort <- data.frame(
#'   sbp = true + rnorm(2000, sd = 10), sbp2 = c(true[1:500] + rnorm(500, sd = 10), rep(NA, 1500)),
#'   stroke = rbinom(2000, 1, plogis(-2 + ((true - 120) / 30)^2))
#' )
#' fit <- rcglm(stroke ~ splines::ns(sbp, 2), cohort, me_reliability(sbp = "sbp2"))
#' summary(fit)
#' predict(fit, data.frame(sbp = c(120, 140, 160)), type = "response", interval = "confidence")
#' rc_error_model(fit)
#' @name corrcal-likelihood
NULL
