# What insight, parameters and performance ask of a model.
# nolint start: object_name_linter.

fit_family <- function(fit) {
  switch(fit_model(check_fit(fit, "x", rows = FALSE)),
    rcglm = fit$family,
    rccox = stats::poisson(),
    stats::gaussian()
  )
}

#' @exportS3Method insight::model_info
model_info.rcfit <- function(x, ...) {
  fit <- check_fit(x, "x", rows = FALSE)
  # The list's fields differ between versions, so insight fills it in for a model of the same kind.
  tiny <- data.frame(y = c(0, 1, 1))
  info <- insight::model_info(stats::glm(y ~ 1, fit_family(fit), tiny), verbose = FALSE)
  if (fit_model(fit) == "rccox") {
    info[c("is_count", "is_poisson", "is_dispersion")] <- FALSE
    info[c("is_survival", "is_censored")] <- TRUE
    info$family <- "survival"
  }
  info$n_obs <- nobs(fit)
  info$model_terms <- NULL
  info
}

#' @exportS3Method insight::link_inverse
link_inverse.rcfit <- function(x, ...) {
  fit_family(x)$linkinv
}

#' @exportS3Method insight::link_function
link_function.rcfit <- function(x, ...) {
  fit_family(x)$linkfun
}

# Without it, ggeffects would give predictions of sqrt(y) under the name of y.
#' @exportS3Method insight::find_transformation
find_transformation.rcfit <- function(x, ...) {
  insight::find_transformation(insight::find_terms(x, verbose = FALSE)$response)
}

# insight reads an unknown object as text, and discards one of which any part reads "NULL". That
# also spares it the writing out of all the data.
#' @export
as.character.rcfit <- function(x, ...) {
  paste(method_label(x$method), "for", deparse1(stats::formula(x)))
}

# Strata have no effects, and each has its own zero: a contrast between them would mean nothing.
#' @exportS3Method insight::find_predictors
find_predictors.rccox <- function(x, flatten = FALSE, ...) {
  found <- NextMethod(flatten = FALSE)
  uses <- lapply(term_variables(x$terms), free_variables)
  regressors <- unlist(uses[-outcome_positions(x$terms)])
  strata <- setdiff(unlist(uses[strata_positions(x$terms)]), regressors)
  if (length(strata) > 0L && !is.null(found$conditional)) {
    found$conditional <- setdiff(found$conditional, strata)
    found$strata <- strata
  }
  if (flatten) unique(unlist(found, use.names = FALSE)) else found
}

#' @exportS3Method insight::get_data
get_data.rcfit <- function(x, ...) {
  fit <- check_fit(x, "x")
  weights <- if (is.null(fit$design) && !is.null(fit$study$weights)) insight::find_weights(fit)
  with_columns(used_variables(fit), stats::setNames(list(fit$study$weights), weights)[weights])
}

#' @exportS3Method insight::get_varcov
get_varcov.rcfit <- function(x, vcov = NULL, ...) {
  with_vcov(check_fit(x, "x", rows = FALSE), vcov)$vcov
}

#' @exportS3Method insight::get_df
get_df.rcfit <- function(x, type = "residual", ...) {
  switch(type, model = length(stats::coef(x)), normal = Inf, df.residual(x))
}

#' @exportS3Method insight::get_statistic
get_statistic.rcfit <- function(x, ...) {
  structure(
    model_parameters.rcfit(x, ci = NULL)[c(1L, 4L)], names = c("Parameter", "Statistic"),
    class = "data.frame", statistic = paste0(statistic_letter(x), "-statistic")
  )
}

# model_parameters()'s callers pass on many arguments of their own, so only these are refused.
refuse_other_intervals <- function(..., ...ci) {
  for (name in intersect(...names(), c("cluster", "conf.level", "level"))) {
    value <- tryCatch(...elt(match(name, ...names())), error = identity)
    if (!is.null(value) && !identical(value, ...ci)) {
      stop_ignored(name, if (name == "cluster") NA else "ci")
    }
  }
}

#' @exportS3Method parameters::model_parameters
model_parameters.rcfit <- function(model, ci = 0.95, ci_method = NULL, exponentiate = FALSE,
                                   p_adjust = NULL, keep = NULL, drop = NULL, vcov = NULL,
                                   standardize = NULL, bootstrap = FALSE, ...) {
  refuse_other_intervals(..., ...ci = ci)
  fit <- with_vcov(check_fit(model, "model", rows = FALSE), vcov)
  if (!is.null(standardize) || !isFALSE(bootstrap)) {
    standardize_parameters.rcfit()
  }
  type <- check_choice(ci_method %||% "wald", interval_types, "ci_method")
  if (identical(exponentiate, "nongaussian")) {
    exponentiate <- !is_linear(fit)
  }
  found <- tidy.rcfit(fit, !is.null(ci), ci %||% 0.95, type, exponentiate)
  table <- data.frame(
    Parameter = found$term, Coefficient = found$estimate,
    SE = found$std.error * if (exponentiate) found$estimate else 1
  )
  if (!is.null(ci)) {
    table[c("CI", "CI_low", "CI_high")] <- list(ci, found$conf.low, found$conf.high)
  }
  table[c(statistic_letter(fit), "df_error")] <- list(found$statistic, df.residual(fit))
  shown <- grepl(paste(keep, collapse = "|"), table$Parameter) &
    (is.null(drop) | !grepl(paste(drop, collapse = "|"), table$Parameter))
  table$p <- found$p.value
  table <- table[shown, ]
  table$p <- stats::p.adjust(table$p, p_adjust %||% "none")
  structure(
    table, class = c("parameters_model", "see_parameters_model", "data.frame"), ci = ci,
    exponentiate = exponentiate, p_adjust = p_adjust, model_class = class(fit), verbose = FALSE,
    coefficient_name = coefficient_heading(fit, exponentiate), n_obs = nobs(fit),
    pretty_names = stats::setNames(nm = table$Parameter), digits = 2L, ci_digits = 2L,
    p_digits = 3L
  )
}

#' @exportS3Method parameters::standardize_parameters
standardize_parameters.rcfit <- function(model, ...) {
  stop_corrcal(
    "argument", "`standardize` and `bootstrap` would refit without regard to the second ",
    "measures. Divide by a standard deviation in the formula (`scale(x)` takes the recorded ",
    "values', which error inflates), or fit with `se = \"bootstrap\"`."
  )
}

coefficient_heading <- function(fit, exponentiated) {
  headings <- c(odds = "Odds Ratio", rate = "IRR", risk = "Risk Ratio", hazard = "Hazard Ratio")
  if (exponentiated && !is.null(fit[["ratio"]])) headings[[fit$ratio]] else "Coefficient"
}

#' @exportS3Method parameters::standard_error
standard_error.rcfit <- function(model, vcov = NULL, ...) {
  parameter_columns(model_parameters.rcfit(model, NULL, vcov = vcov), "SE")
}

#' @exportS3Method parameters::p_value
p_value.rcfit <- function(model, vcov = NULL, ...) {
  parameter_columns(model_parameters.rcfit(model, NULL, vcov = vcov), "p")
}

#' @exportS3Method bayestestR::ci
ci.rcfit <- function(x, ci = 0.95, method = NULL, vcov = NULL, ...) {
  table <- model_parameters.rcfit(x, ci, method, vcov = vcov)
  parameter_columns(table, c("CI", "CI_low", "CI_high"))
}

parameter_columns <- function(table, columns) {
  as_frame(.subset(table, c("Parameter", columns)), nrow(table))
}

# A corrected regression has no likelihood, and no residuals of the true values.
#' @exportS3Method performance::model_performance
model_performance.rcfit <- function(model, ...) {
  fit <- check_fit(model, "model", rows = FALSE)
  table <- data.frame(N_subset = fit$counts$subset)
  table$Sigma <- if (is_linear(fit)) sigma(fit)
  structure(table, class = c("performance_model", "data.frame"))
}
# nolint end
