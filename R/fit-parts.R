#' Parts of a corrected regression
#'
#' The usual accessors, for use as with [lm()].
#'
#' `model.frame()` and `model.matrix()` hold the first, error-prone measure of the rows used.
#' `df.residual()` is infinite, which tells other packages to use normal and chi-squared tests.
#' `sigma()` is the standard deviation of the true outcome about the true regression line. It is
#' `NA` under `me_biomarker()`, where the biomarkers' own errors hide it; when an external study
#' lacks the outcome; and when the errors appear to exceed all the residual variation.
#'
#' `update()` takes a variable out of `error` when the new formula no longer uses it.
#'
#' @param object,x,formula A fit from [rclm()].
#' @param type String: `"prior"`, the sampling weights. A fit has no working weights.
#' @param formula. A formula of changes, as for [update.formula()].
#' @param evaluate `TRUE` to fit the model, or `FALSE` to return the call.
#' @param ... For `update()`, arguments of [rclm()] to change. Otherwise ignored.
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
formula.rclm <- function(x, ...) {
  stats::formula(x$terms)
}

#' @rdname rclm-methods
#' @export
terms.rclm <- function(x, ...) {
  x$terms
}

#' @rdname rclm-methods
#' @export
model.frame.rclm <- function(formula, ...) {
  refuse_other_data("model.frame", ...)
  formula$model
}

#' @rdname rclm-methods
#' @export
model.matrix.rclm <- function(object, ...) {
  refuse_other_data("model.matrix", ...)
  stats::model.matrix(object$terms, object$model, object$contrasts)
}

# lm()'s methods take other data, so ignoring the argument would mislead.
refuse_other_data <- function(generic, ...) {
  if (!is.null(list(...)[["data"]])) {
    stop_corrcal(
      "argument", "`", generic, "()` of a fit describes the rows used. For other data call it on ",
      "`terms(fit)`."
    )
  }
}

#' @rdname rclm-methods
#' @export
weights.rclm <- function(object, type = "prior", ...) {
  # sandwich::vcovCL() asks for these on its way to an HC2 or HC3 that would be wrong here.
  if (identical(type, "working")) {
    stop_leverage("Working weights")
  }
  check_choice(type, "prior", "type")
  if (!is.null(object$study$weights)) stats::napredict(object$na.action, object$study$weights)
}

#' @rdname rclm-methods
#' @export
df.residual.rclm <- function(object, ...) {
  Inf
}

#' @rdname rclm-methods
#' @export
sigma.rclm <- function(object, ...) {
  fit <- check_fit(object, "object")
  variance <- residual_variance(fit, fit$method)
  if (isTRUE(variance >= 0)) sqrt(variance) else NA_real_
}

residual_variance <- function(fit, method) {
  if (isTRUE(fit$study$lacks_outcome) && method != "naive" && !startsWith(method, "predict:")) {
    return(NaN)
  }
  with_analysis(fit, function(handle) call_engine("residualVariance", "D", handle, method))
}

#' @rdname rclm-methods
#' @export
update.rclm <- function(object, formula., ..., evaluate = TRUE) { # nolint: object_name_linter.
  call <- check_fit(object, "object")$call
  changes <- match.call(expand.dots = FALSE)$...
  if (length(changes) > 0L && !are_names(names(changes))) {
    stop_corrcal("argument", "Name each argument that `update()` should change.")
  }
  if (!missing(formula.)) {
    call$formula <- as_formula_error(stats::update(stats::formula(object), formula.))
    call$error <- error_for_formula(call$error, object$error, call$formula)
  }
  for (name in names(changes)) {
    if (!is.null(changes[[name]]) || name %in% names(call)) call[[name]] <- changes[[name]]
  }
  if (check_flag(evaluate, "evaluate")) eval(call, parent.frame()) else call
}

# The call's `error`, as `written`, without the variables that `formula` does not use.
error_for_formula <- function(written, error, formula) {
  known <- error$design == "known"
  variables <- if (known) rownames(error$vcov) else names(error$measures)
  used <- if (known) {
    known_names(variables, stats::terms(formula)) %in% written_variables(stats::terms(formula))
  } else {
    variables %in% all.vars(formula)
  }
  if (all(used) || !any(used)) {
    return(written)
  }
  if (known) {
    error$vcov <- error$vcov[used, used, drop = FALSE]
  } else if (is.call(written) && all(variables %in% names(written))) {
    return(written[!names(written) %in% variables[!used]])
  } else {
    error$measures <- error$measures[used]
    if (is.null(error$external)) {
      options <- list(.independent = if (isTRUE(error$independent)) TRUE)
      options$.prob <- error$prob %||% error$strata
      maker <- as.name(paste0("me_", error$design))
      return(as.call(c(maker, error$measures, Filter(Negate(is.null), options))))
    }
  }
  error
}
