#' Parts of a corrected regression
#'
#' The usual accessors, for use as with [lm()].
#'
#' `model.frame()` and `model.matrix()` hold the first, error-prone measure of the rows used.
#' `df.residual()` is that of the jackknife's t intervals and F tests, and need not be whole. For
#' other variances it is infinite, which tells other packages to use normal and chi-squared tests.
#' `sigma()` is the standard deviation of the true outcome about the true regression line. It is
#' `NA` under `me_biomarker()`, where the biomarkers' own errors hide it; when an external study
#' lacks the outcome; and when the errors appear to exceed all the residual variation.
#'
#' `update()` may drop a variable that `error` names. One must remain: to test the only one, use
#' `anova(fit)`. A fit has no likelihood, so `AIC()`, `drop1()` and `step()` are refused.
#'
#' @param object,x,formula A fit from [rclm()], [rcglm()] or [rccox()].
#' @param type String: `"prior"`, the sampling weights. A fit has no working weights.
#' @param formula. A formula of changes, as for [update.formula()].
#' @param evaluate `TRUE` to fit the model, or `FALSE` to return the call.
#' @param ... For `update()`, arguments of [rclm()] to change. Otherwise not used: an argument that
#'   could have changed the result is refused.
#' @return As for a fit from [lm()]. `weights()` is `NULL` for an unweighted fit.
#' @examples
#' fit <- rclm(fat ~ fibre + age + sex, diet_repeats,
#'   error = me_reliability(fat = "fat2", fibre = "fibre2")
#' )
#' head(model.matrix(fit))
#' sigma(fit)
#' update(fit, . ~ . - age, method = "efficient")
#' @name rclm-methods
#' @importFrom stats df.residual formula model.frame model.matrix sigma terms update weights
NULL

#' @rdname rclm-methods
#' @export
formula.rcfit <- function(x, ...) {
  stats::formula(check_fit(x, "x", rows = FALSE)$terms)
}

#' @rdname rclm-methods
#' @export
terms.rcfit <- function(x, ...) {
  check_fit(x, "x", rows = FALSE)$terms
}

#' @rdname rclm-methods
#' @export
model.frame.rcfit <- function(formula, ...) {
  refuse_ignored(...)
  check_fit(formula, "formula")$model
}

#' @rdname rclm-methods
#' @export
model.matrix.rcfit <- function(object, ...) {
  refuse_ignored(...)
  fit <- check_fit(object, "object")
  design <- stats::model.matrix(fit$terms, fit$model, fit$contrasts)
  if (has_intercept(fit)) {
    return(design)
  }
  structure(design[, -1L, drop = FALSE], assign = fit$layout$term, contrasts = fit$contrasts)
}

#' @rdname rclm-methods
#' @export
weights.rcfit <- function(object, type = "prior", ...) {
  refuse_ignored(...)
  # sandwich::vcovCL() asks for these on its way to an HC2 or HC3 that would be wrong here.
  if (identical(type, "working")) {
    stop_leverage("Working weights")
  }
  check_choice(type, "prior", "type")
  fit <- check_fit(object, "object")
  if (!is.null(fit$study$weights)) stats::napredict(fit$na.action, fit$study$weights)
}

#' @rdname rclm-methods
#' @export
df.residual.rcfit <- function(object, ...) {
  refuse_ignored(...)
  freedom <- fit_freedom(check_fit(object, "object", rows = FALSE))
  # mice's formulas give NaN, or a warning, at infinity. Here they have reached their limit.
  if (is.null(calling_frame("mice", "get.dfcom"))) freedom else min(freedom, 1e15)
}

#' @rdname rclm-methods
#' @export
sigma.rcfit <- function(object, ...) {
  refuse_ignored(...)
  fit <- check_fit(object, "object", rows = FALSE)
  require_linear(fit, "`sigma()`")
  variance <- residual_variance(fit, fit$method)
  if (isTRUE(variance >= 0)) sqrt(variance) else NA_real_
}

residual_variance <- function(fit, method) {
  if (integrates(method)) {
    return(fit$likelihood$residual_variance)
  }
  if (isTRUE(fit$study$lacks_outcome) && corrects(method) && !startsWith(method, "predict:")) {
    return(NaN)
  }
  if (is_stripped(fit) && method == fit$method) {
    return(fit$stripped$residual_variance)
  }
  with_analysis(fit, function(handle) engine_residual_variance(handle, method))
}

#' @importFrom stats coef
#' @export
coef.rcfit <- function(object, ...) {
  refuse_ignored(...)
  check_fit(object, "object", rows = FALSE)$coefficients
}

#' @export
vcov.rcfit <- function(object, ...) {
  refuse_ignored(...)
  check_fit(object, "object", rows = FALSE)$vcov
}

#' @importFrom stats confint nobs vcov
#' @export
nobs.rcfit <- function(object, ...) {
  refuse_ignored(...)
  check_fit(object, "object", rows = FALSE)$counts$cohort
}

stop_leverage <- function(what) {
  stop_corrcal(
    "leverage", what, " belong to a single least-squares fit, and a corrected regression has ",
    "several stages. Use type \"HC0\" or \"HC1\", or fit with `se = \"bootstrap\"`."
  )
}
