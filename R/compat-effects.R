# Predictions at true values of the exposures, in the forms that effect packages take.
# nolint start: object_name_linter.

# predict()'s types: on the scale of the coefficients, and of the outcome.
prediction_scales <- function(fit) {
  switch(fit_model(fit),
    rcglm = c(link = "link", response = "response"),
    rccox = c(link = "lp", response = "risk"),
    c(link = "response", response = "response")
  )
}

# A data frame with insight's names. Without a `level` or a variance, the limits are NA.
grid_predictions <- function(fit, grid, scale, level, interval = "confidence") {
  fit <- check_fit(fit, rows = FALSE)
  level <- if (length(level) > 0L && !anyNA(level) && !anyNA(fit$vcov)) check_level(level, "ci")
  found <- stats::predict(
    fit, as.data.frame(grid), type = prediction_scales(fit)[[scale]], se.fit = TRUE,
    interval = if (is.null(level)) "none" else interval, level = level %||% 0.95, exposures = "true"
  )
  values <- unname(as.matrix(found$fit))
  limits <- if (is.null(level)) matrix(NA_real_, nrow(values), 2L) else values[, 2:3, drop = FALSE]
  data.frame(
    Predicted = values[, 1L], SE = unname(found$se.fit), CI_low = limits[, 1L],
    CI_high = limits[, 2L]
  )
}

refuse_other_variance <- function(vcov) {
  if (!is.null(vcov)) {
    stop_corrcal(
      "argument", "A corrected fit brings its own variance. For another, refit with `se` or ",
      "`cluster`, and leave out `vcov`."
    )
  }
}

#' @exportS3Method insight::get_predicted
get_predicted.rcfit <- function(x, data = NULL, predict = "expectation", ci = 0.95, vcov = NULL,
                                newdata = NULL, ...) {
  # Before version 2, ggeffects labels the result with these arguments but does not pass them on.
  callers <- vapply(sys.frames(), function(frame) environmentName(topenv(frame)), "")
  asked <- if ("ggeffects" %in% callers) {
    lapply(c(level = "ci.lvl", vcov = "vcov.fun", interval = "interval"), dynGet, NULL)
  }
  refuse_other_variance(vcov %||% asked$vcov)
  predict <- check_choice(predict, c("expectation", "link", "response", "prediction"), "predict")
  found <- grid_predictions(
    x, data %||% newdata %||% get_data.rcfit(x), if (predict == "link") "link" else "response",
    asked$level %||% ci,
    if (predict == "prediction") "prediction" else asked$interval %||% "confidence"
  )
  structure(found$Predicted, ci_data = found[-1L], class = c("get_predicted", "numeric"))
}

ggeffects_predictions <- function(model, data_grid = NULL, ci_level = 0.95, type = NULL,
                                  vcov = NULL, interval = "confidence", ...) {
  refuse_other_variance(vcov)
  check_choice(type %||% "fixed", "fixed", "type")
  found <- grid_predictions(model, data_grid, "response", ci_level, interval %||% "confidence")
  data_grid[c("predicted", "conf.low", "conf.high")] <- found[c("Predicted", "CI_low", "CI_high")]
  # ggeffects keeps standard errors on the scale of the coefficients.
  structure(data_grid, std.error = grid_predictions(model, data_grid, "link", NULL)$SE)
}

# effects builds a glm() around the coefficients, whose degrees of freedom are not the jackknife's.
#' @exportS3Method effects::Effect
Effect.rcfit <- function(focal.predictors, mod, ...) {
  fit <- check_fit(mod, "mod")
  if (is_survival(fit)) {
    stop_corrcal("argument", "effects does not take Cox models. Use ggeffects or emmeans.")
  }
  call <- call("glm", data = used_variables(fit), contrasts = fit$contrasts)
  sources <- list(call = call, formula = stats::formula(fit), family = fit_family(fit))
  effect <- utils::getS3method("Effect", "default", envir = asNamespace("effects"))(
    focal.predictors, fit, ..., sources = sources
  )
  if (is.finite(fit_freedom(fit)) && !is.null(effect$se)) {
    limits <- wald_limits(c(effect$fit), c(effect$se), effect$confidence.level, fit_freedom(fit))
    effect$lower[] <- limits[, 1L]
    effect$upper[] <- limits[, 2L]
  }
  effect
}

#' @exportS3Method marginaleffects::get_coef
get_coef.rcfit <- function(model, ...) {
  check_fit(model, "model", rows = FALSE)$coefficients
}

#' @exportS3Method marginaleffects::set_coef
set_coef.rcfit <- function(model, coefs, ...) {
  model$coefficients[] <- coefs
  model
}

#' @exportS3Method marginaleffects::get_vcov
get_vcov.rcfit <- function(model, vcov = NULL, ...) {
  if (!isFALSE(vcov)) get_varcov.rcfit(model, if (!isTRUE(vcov)) vcov)
}

#' @exportS3Method marginaleffects::get_predict
get_predict.rcfit <- function(model, newdata = NULL, type = "response", ...) {
  fit <- check_fit(model, "model", rows = FALSE)
  newdata <- as.data.frame(newdata %||% get_data.rcfit(fit))
  scales <- prediction_scales(fit)
  # marginaleffects varies the coefficients alone, which would leave out a baseline hazard's error.
  type <- check_choice(type %||% "response", union(names(scales), scales), "type")
  type <- if (type %in% names(scales)) scales[[type]] else type
  estimate <- unname(stats::predict(fit, newdata, type = type, exposures = "true"))
  found <- data.frame(rowid = newdata[["rowid"]] %||% seq_along(estimate), estimate)
  # marginaleffects finds limits on the link's scale only for the classes that it lists.
  asked <- if (type != scales[["link"]]) calling_frame("marginaleffects", "predictions")
  plain <- list(by = FALSE, vcov = TRUE, hypothesis = NULL, transform = NULL)
  if (!is.null(asked) && identical(mget(names(plain), asked, ifnotfound = NA), plain)) {
    limits <- grid_predictions(fit, newdata, "response", asked$conf_level)
    found[c("conf.low", "conf.high")] <- limits[c("CI_low", "CI_high")]
  }
  found
}
# nolint end
