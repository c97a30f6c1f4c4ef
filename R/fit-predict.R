#' Predictions, fitted values and residuals of a corrected regression
#'
#' Predictions are always of the *true* outcome, on the scale of the formula's left side. What they
#' are depends on what the exposures' values stand for.
#'
#' * `exposures = "true"`, the default with `newdata`: the values are true ones, as in "what if
#'   usual intake were 20 g?". The prediction is the corrected regression line.
#' * `exposures = "error_prone"`, the default without `newdata`: the values are single readings of
#'   the instrument that the cohort used, in people like the cohort's. They are calibrated before
#'   the line is applied, and the standard error includes that step. After a bootstrap fit, asking
#'   for that standard error runs the bootstrap again, on the same resamples.
#'
#' `fitted()` is `predict()` without `newdata`: the true outcome to expect from each row's first
#' measure of the exposures. It is therefore not `model.matrix(fit) %*% coef(fit)`.
#'
#' `residuals()` is by default the recorded outcome less `fitted()`, so it includes the outcome's
#' error, systematic or not. `type = "calibrated"` gives the residuals of [rc_calibrated()]'s
#' outcome about the line in its exposures, which are the ones to search for curvature.
#'
#' A fit with `method = "naive"` corrects nothing, and all of these are then as from [lm()].
#'
#' @section Prediction intervals:
#' These are for one person's true outcome, and assume normal residuals of constant variance. They
#' are refused under `me_biomarker()`, where the biomarkers' own errors hide that variance, unless
#' the outcome is exact and `exposures = "error_prone"`. From true exposures they also need the
#' outcome in any external study.
#'
#' @param object A fit from [rclm()].
#' @param newdata A data frame with the variables of the formula's right side, under the first
#'   measure's names, or `NULL` for the rows used. A row with a missing value gives `NA`.
#' @param se.fit `TRUE` or `FALSE`: whether to return standard errors.
#' @param interval String: the kind of interval.
#' @param level Number between 0 and 1: the intervals' level.
#' @param exposures String, `"true"` or `"error_prone"`, or `NULL` for the default above.
#' @param type String: for `predict()`, only `"response"`; for `residuals()`, the kind of residual.
#' @param ... Not used. An argument that could have changed the result is refused.
#' @return A numeric vector; with an interval, a matrix with columns `fit`, `lwr` and `upr`. With
#'   `se.fit = TRUE`, a list of that as `fit`, `se.fit`, [df.residual()] as `df`, and the
#'   `exposures` assumed. Under `na.action = na.exclude`, rows that the fit dropped are `NA`.
#' @examples
#' fit <- rclm(fat ~ fibre + age + sex, diet_repeats,
#'   error = me_reliability(fat = "fat2", fibre = "fibre2")
#' )
#' people <- data.frame(fibre = c(10, 30), age = 50, sex = "female")
#' # If their usual intakes of fibre are 10 and 30:
#' predict(fit, people, interval = "confidence")
#' # If they report 10 and 30 on one day:
#' predict(fit, people, interval = "confidence", exposures = "error_prone")
#' head(residuals(fit))
#' @importFrom stats fitted predict residuals
#' @export
predict.rclm <- function(object, newdata = NULL, se.fit = FALSE,
                         interval = c("none", "confidence", "prediction"), level = 0.95,
                         exposures = NULL, type = "response", ...) {
  refuse_ignored(...)
  fit <- check_fit(object, "object", rows = FALSE)
  check_choice(type, "response", "type")
  asked <- prediction_request(fit, newdata, se.fit, interval, level, exposures)
  prediction_result(predict_rows(fit, newdata, asked), fit, newdata, asked)
}

# The checked arguments of a prediction, and whether it needs `se`, standard errors.
prediction_request <- function(fit, newdata = NULL, se_fit = FALSE, interval = "none", level = 0.95,
                               exposures = NULL) {
  intervals <- prediction_intervals[seq_len(2L + is_linear(fit))]
  asked <- list(
    se_fit = check_flag(se_fit, "se.fit"), interval = check_choice(interval, intervals, "interval"),
    exposures = check_exposures(exposures, newdata), level = check_level(level)
  )
  warn_prone_offset(fit, asked$exposures)
  c(asked, list(se = se_fit || asked$interval != "none"))
}

# What predict() returns, from list(fit, se.fit).
prediction_result <- function(result, fit, newdata, asked) {
  if (is.null(newdata)) {
    result <- lapply(result, stats::napredict, omit = fit$na.action)
  }
  if (!asked$se_fit) {
    return(result$fit)
  }
  c(result, list(df = fit_freedom(fit), exposures = asked$exposures))
}

prediction_intervals <- c("none", "confidence", "prediction")

check_exposures <- function(exposures, newdata) {
  default <- if (is.null(newdata)) "error_prone" else "true"
  check_choice(exposures %||% default, c("true", "error_prone"), "exposures")
}

warn_prone_offset <- function(fit, exposures) {
  offsets <- attr(fit$terms, "offset")
  if (is.null(offsets) || exposures == "true" || !corrects(fit$method)) {
    return(invisible())
  }
  for (j in offsets[any_in_row(fit$layout$frame_sources)[offsets]]) {
    warn_corrcal(
      "offset", enumerate(names(fit$model)[j]), " has error, and enters these predictions as ",
      "recorded, not calibrated. To predict from readings, make it a term of the model."
    )
  }
}

# list(fit, se.fit), without padding. The standard errors are there if asked for or needed.
predict_rows <- function(fit, newdata, asked) {
  frame <- prediction_frame(fit, newdata)
  if (averages_over_truth(fit, asked)) {
    return(list(fit = expected_outcomes(fit, frame, newdata, asked)))
  }
  design <- frame_matrix(fit, frame)
  method <- prediction_method(fit, asked$exposures)
  scatter <- if (asked$interval == "prediction") prediction_variance(fit, method) else 0
  line <- line_for(fit, method, design, asked$se)
  values <- drop(line$design %*% line$coefficients) + frame_offset(frame)
  with_limits(stats::setNames(values, row.names(frame)), line$variance, fit, asked, scatter)
}

# The linear predictors of the fit's own rows, from their first measures.
own_predictors <- function(fit) {
  predict_rows(fit, NULL, own_rows)$fit
}

own_rows <- list(exposures = "error_prone", se = FALSE, interval = "none")

prediction_frame <- function(fit, newdata) {
  if (is.null(newdata)) check_rows(fit)$model else new_frame(fit, newdata)
}

with_limits <- function(values, variance, fit, asked, scatter = 0) {
  if (!asked$se) {
    return(list(fit = values))
  }
  variance <- stats::setNames(variance, names(values))
  if (asked$interval != "none") {
    limits <- wald_limits(values, sqrt(variance + scatter), asked$level, fit_freedom(fit))
    values <- cbind(values, limits)
    colnames(values) <- c("fit", "lwr", "upr")
  }
  list(fit = values, se.fit = sqrt(variance))
}

# The engine's name for the line that suits these exposures.
prediction_method <- function(fit, exposures) {
  method <- fit$method
  only <- fit$error$only
  prone_slopes <- fit$layout$exposures - has_intercept(fit)
  if (exposures == "true" || !corrects(method) || all(prone_slopes %in% fit$layout$unrecorded)) {
    return(method)
  }
  if (any(fit$layout$sources[fit$layout$unrecorded, !colnames(fit$layout$sources) %in% only])) {
    require_first_measures(
      fit, "A prediction from readings with such a product", "Give `exposures = \"true\"`."
    )
  }
  # Other methods hold even if an exposure's error tells of the true outcome. Calibrating and then
  # applying their line would not, but calibration's own gives the best linear prediction anyway.
  own <- any(
    !is.null(only), method_assumes(method, "nondifferential_errors", fit$error),
    method_assumes(method, "exact_biomarkers", fit$error),
    !is_linear(fit) && fit$layout$prone_outcome
  )
  paste0("predict:", if (own) method else "calibration")
}

prediction_variance <- function(fit, method) {
  variance <- residual_variance(fit, method)
  if (is.na(variance) || variance < 0) {
    stop_corrcal(
      "prediction", "A prediction interval needs the variance of the true outcome about the line, ",
      if (isTRUE(fit$likelihood$projected)) {
        "which method \"likelihood\" does not estimate about categories"
      } else if (is.na(variance) && isTRUE(fit$study$lacks_outcome)) {
        "which an external study without the outcome cannot give"
      } else if (is.na(variance) && design_has(fit$error, "true_values")) {
        "which only rows with every true value can give"
      } else if (is.na(variance)) {
        "which the biomarkers' own errors hide"
      } else {
        "and its estimate is negative: the errors appear larger than all the residual variation"
      },
      ". Use `interval = \"confidence\"` for the mean outcome."
    )
  }
  variance
}

#' @rdname predict.rclm
#' @export
fitted.rclm <- function(object, ...) {
  refuse_ignored(...)
  stats::predict(object)
}

#' @rdname predict.rclm
#' @export
residuals.rclm <- function(object, type = c("response", "calibrated"), ...) {
  refuse_ignored(...)
  fit <- check_fit(object, "object")
  values <- if (check_choice(type, c("response", "calibrated"), "type") == "response") {
    as.double(fit$model[[1L]]) - own_predictors(fit)
  } else {
    calibrated_stage(fit)$residuals
  }
  stats::naresid(fit$na.action, values)
}

# The fit's line applied to the calibrated exposures, and the calibrated outcome's distance from it.
calibrated_stage <- function(fit) {
  if (integrates(fit$method)) {
    fitted <- own_predictors(fit)
    return(list(fitted = fitted, residuals = as.double(fit$model[[1L]]) - fitted))
  }
  design <- frame_matrix(fit, fit$model)
  outcome <- outcome_column(fit$model)
  if (corrects(fit$method)) {
    calibrated <- rc_calibrated(fit)
    outcome <- calibrated[[1L]]
    design[, exposure_positions(fit)] <- as.matrix(calibrated[-1L])
  }
  line <- stats::setNames(drop(design %*% fit$coefficients), row.names(fit$model))
  list(fitted = line + frame_offset(fit$model), residuals = outcome - line)
}
