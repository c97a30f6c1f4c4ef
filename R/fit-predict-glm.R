#' Predictions and residuals of a corrected logistic or Poisson model
#'
#' The model is about true exposures. For error-prone ones it is applied to their calibrated
#' values, as in [predict.rclm()], which for these models is an approximation that
#' takes no account of an offset.
#'
#' @param object A fit from [rcglm()].
#' @param newdata A data frame, or `NULL` for the rows of the fit.
#' @param type String. For `predict()`, the scale: the linear predictor or the mean. For
#'   `residuals()`, as for [glm()]; they compare the outcome as recorded with `fitted()`. Unlike
#'   `glm()`'s, Pearson and deviance residuals are not multiplied by the root of the `weights`: a
#'   sampling weight does not make a row's outcome more precise.
#' @param se.fit Logical: whether to give standard errors.
#' @param interval String: `"confidence"` adds limits, found on the scale of the link.
#' @param level Number: the confidence level.
#' @param exposures String: whether the exposures are `"true"` or `"error_prone"`. `NULL` takes
#'   those in `newdata` as true, and the fit's own as error-prone.
#' @param ... Not used. An argument that could have changed the result is refused.
#' @return A named vector or, with an interval, a matrix with columns `fit`, `lwr` and `upr`. With
#'   `se.fit`, a list of that as `fit`, and `se.fit`, `df` and `exposures`.
#' @examples
#' wilms <- transform(survival::nwtco, histol = ifelse(in.subcohort | rel == 1, histol, NA))
#' fit <- rcglm(rel ~ factor(instit) + age, wilms, me_validation(instit = "histol", .prob = ~rel))
#' predict(fit, data.frame(instit = 1:2, age = 36), type = "response", interval = "confidence")
#' @export
predict.rcglm <- function(object, newdata = NULL, type = c("link", "response"),
                          se.fit = FALSE, # nolint: object_name_linter.
                          interval = c("none", "confidence"), level = 0.95, exposures = NULL, ...) {
  refuse_ignored(...)
  fit <- check_fit(object, "object", rows = FALSE)
  asked <- prediction_request(fit, newdata, se.fit, interval, level, exposures)
  prediction_result(predict_means(fit, newdata, asked, type), fit, newdata, asked)
}

predict_means <- function(fit, newdata, asked, type) {
  type <- check_choice(type, c("link", "response"), "type")
  result <- predict_rows(fit, newdata, asked)
  if (type == "link") result else on_other_scale(result, fit$family$linkinv, fit$family$mu.eta)
}

# `result` is list(fit, se.fit), and `slope` the derivative of `transform`.
on_other_scale <- function(result, transform, slope) {
  if (length(result$se.fit) > 0L) {
    result$se.fit <- result$se.fit * slope(as.matrix(result$fit)[, 1L])
  }
  known <- !is.na(result$fit)
  if (any(known)) {
    result$fit[known] <- transform(result$fit[known])
  }
  result
}

#' @rdname predict.rcglm
#' @export
fitted.rcglm <- function(object, ...) {
  refuse_ignored(...)
  stats::predict(object, type = "response")
}

#' @rdname predict.rcglm
#' @export
residuals.rcglm <- function(object, type = c("deviance", "pearson", "response"), ...) {
  refuse_ignored(...)
  fit <- check_fit(object, "object")
  stats::naresid(fit$na.action, glm_residuals(fit, type))
}

glm_residuals <- function(fit, type) {
  type <- check_choice(type, c("deviance", "pearson", "response"), "type")
  outcome <- outcome_column(fit$model)
  mean <- fit$family$linkinv(own_predictors(fit))
  switch(type,
    response = outcome - mean,
    pearson = (outcome - mean) / sqrt(fit$family$variance(mean)),
    deviance = sign(outcome - mean) * sqrt(pmax(fit$family$dev.resids(outcome, mean, 1), 0))
  )
}

#' @rdname predict.rcglm
#' @importFrom stats family
#' @export
family.rcglm <- function(object, ...) {
  check_fit(object, "object", rows = FALSE)$family
}
