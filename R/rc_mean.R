#' Corrected means and prevalences
#'
#' The mean of an error-prone variable, or the prevalence of a yes/no one, overall or by group.
#'
#' This is [rclm()] with no slope, or with one for each group, shown on the variable's own scale. A
#' variable is yes/no if it is logical, a factor with two levels (of which the second is counted),
#' or has true values or records of 0 and 1 alone. Its limits are found on the logit scale, and so
#' lie between 0 and 1. Its first measure may be a probability.
#'
#' With repeats or a known error variance the errors have mean zero by assumption. A mean then moves
#' only by what the repeats add to it, and a prevalence is refused.
#'
#' @param formula A one-sided formula with one variable, such as `~diabetes` or `~ I(bmi >= 30)`.
#' @param data A data frame, or a survey design.
#' @param error What is known of the errors, as for [rclm()].
#' @param by `NULL`, or a one-sided formula of the variables that define groups. They may have
#'   error too, if `error` gives their true values.
#' @param level The confidence level, a number between 0 and 1.
#' @param ... Other arguments of [rclm()], such as `weights`, `cluster`, `subset` or `method`. The
#'   default method is `"adaptive"` wherever there is a subset.
#'
#' @return A data frame of class `"rc_mean"` with a row for each `group`: the `naive` mean, the
#'   `estimate`, its `std.error`, `conf.low` and `conf.high`. `coef()`, `vcov()` and `confint()`
#'   work on it. It holds no rows of data.
#' @examples
#' wilms <- transform(survival::nwtco, histol = ifelse(in.subcohort, histol, NA))
#' rc_mean(~ I(instit == 2), wilms, me_validation(instit = "histol"), by = ~stage)
#' @export
rc_mean <- function(formula, data, error, by = NULL, level = 0.95, ...) {
  level <- check_level(level)
  call <- match.call()
  call <- call[!names(call) %in% c("by", "level")]
  if (missing(formula) || missing(data) || missing(error)) {
    stop_corrcal("argument", "`rc_mean()` needs `formula`, `data` and `error`.")
  }
  call[c("formula", "data", "error")] <- list(mean_formula(formula, by, data), data, error)
  call[[1L]] <- rclm
  if (is.null(call$method) && inherits(error, "rc_error")) {
    call$method <- if (design_has(error, "subset")) "adaptive"
  }
  fit <- withCallingHandlers(
    eval(call, parent.frame()),
    corrcal_warning_misclassified = function(cause) {
      stop_corrcal("misclassified", conditionMessage(cause))
    }
  )
  groups <- levels(fit$model[[ncol(fit$model)]]) %||% "all"
  # The first group is the intercept, and each other adds its slope to that.
  design <- frame_matrix(fit, keep_rows(fit$model, match(groups, fit$model[[ncol(fit$model)]], 1L)))
  vcov <- matrix(design %*% fit$vcov %*% t(design), length(groups), dimnames = list(groups, groups))
  means <- structure(
    data.frame(
      group = groups, naive = drop(design %*% fit$naive),
      estimate = drop(design %*% fit$coefficients), std.error = sqrt(unname(diag(vcov)))
    ),
    class = c("rc_mean", "data.frame"), vcov = vcov, df = fit_freedom(fit), level = level,
    variable = deparse1(formula[[2L]]), prevalence = is_prevalence(fit),
    description = describe_fit(fit)
  )
  if (attr(means, "prevalence")) {
    means$estimate <- pmin(pmax(means$estimate, 0), 1)
  }
  means[c("conf.low", "conf.high")] <- confint(means, level = level)
  means
}

mean_formula <- function(formula, by, data) {
  variables <- if (is_one_sided(formula)) as_formula_error(term_variables(stats::terms(formula)))
  if (length(variables) != 1L) {
    stop_argument("formula", "a one-sided formula with one variable, such as `~diabetes`", formula)
  }
  if (!is.null(by) && !(is_one_sided(by) && length(setdiff(all.vars(by), ".")) > 0L)) {
    stop_argument("by", "NULL or a one-sided formula, such as `~sex`", by)
  }
  groups <- if (is.null(by)) {
    1
  } else {
    as.call(c(quote(interaction), term_variables(stats::terms(by)), sep = ", "))
  }
  stats::as.formula(call("~", averaged_variable(formula, data), groups), environment(formula))
}

# A factor with two levels counts as its second. rclm() reports whatever else is amiss.
averaged_variable <- function(formula, data) {
  variable <- formula[[2L]]
  columns <- if (is_survey_design(data)) data$variables else data
  values <- tryCatch(eval(variable, columns, environment(formula)), error = function(cause) NULL)
  if (is.character(values) || is.factor(values) && nlevels(values) != 2L) {
    stop_corrcal(
      "type", enumerate(deparse1(variable)), " is neither numbers nor a factor with two levels. ",
      "For the share of one category, write `~ I(", deparse1(variable), " == \"yes\")`."
    )
  }
  if (is.factor(values)) call("I", call("==", variable, levels(values)[2L])) else variable
}

is_prevalence <- function(fit) {
  outcome <- match(length(column_names(fit)), fit$layout$prone)
  validated <- design_has(fit$error, "true_values") && !is.na(outcome)
  values <- if (validated) second_array(fit)[, outcome, 1L] else fit$model[[1L]]
  all(values %in% c(0, 1, NA))
}

#' @export
coef.rc_mean <- function(object, ...) {
  refuse_ignored(...)
  stats::setNames(object$estimate, object$group)
}

#' @export
vcov.rc_mean <- function(object, ...) {
  refuse_ignored(...)
  attr(object, "vcov")[object$group, object$group, drop = FALSE]
}

#' @export
confint.rc_mean <- function(object, parm, level = 0.95, ...) {
  refuse_ignored(...)
  level <- check_level(level)
  estimate <- object$estimate
  limits <- wald_limits(estimate, object$std.error, level, attr(object, "df"))
  if (attr(object, "prevalence")) {
    inside <- estimate > 0 & estimate < 1
    logits <- stats::qlogis(estimate) + (limits - estimate) / (estimate * (1 - estimate))
    limits[inside, ] <- stats::plogis(logits[inside, ])
    limits[] <- pmin(pmax(limits, 0), 1)
  }
  dimnames(limits) <- list(object$group, limit_labels(level))
  if (missing(parm)) limits else limits[term_positions(parm, object$group, "parm"), , drop = FALSE]
}

mean_columns <- c("group", "naive", "estimate", "std.error", "conf.low", "conf.high")

#' @export
print.rc_mean <- function(x, digits = NULL, ...) {
  refuse_ignored(...)
  if (!is_whole_result(x, mean_columns)) {
    return(NextMethod())
  }
  print_report(mean_report(x, check_digits(digits)))
  invisible(x)
}

mean_report <- function(x, digits) {
  table <- as.matrix(as.data.frame(x)[mean_columns[-1L]])
  dimnames(table) <- list(
    x$group, c("Naive", "Estimate", "Std. Error", limit_labels(attr(x, "level")))
  )
  title <- paste(if (attr(x, "prevalence")) "Prevalence" else "Mean", "of", attr(x, "variable"))
  new_report(attr(x, "description"), stats::setNames(list(format_by_row(table, digits)), title))
}
