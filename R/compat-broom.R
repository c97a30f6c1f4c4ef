#' Tidy a corrected regression
#'
#' Methods for the generics of broom, which modelsummary and `mice::pool()` also use.
#'
#' @param x A fit from [rclm()], [rcglm()] or [rccox()].
#' @param conf.int `TRUE` or `FALSE`: whether to add confidence limits.
#' @param conf.level Number between 0 and 1: the intervals' level.
#' @param type,conf.type String: the kind of interval, as in [confint.rclm()]. Give either.
#' @param vcov A covariance matrix to use in place of the fit's, or `NULL`.
#' @param exponentiate `TRUE` or `FALSE`: whether to exponentiate the estimates and limits, as for a
#'   logged outcome. Standard errors stay as they are.
#' @param data A data frame with a row for each row of the fit's data or for each row used, or
#'   `NULL` for the fit's data.
#' @param newdata,interval,exposures As for [predict.rclm()], which says what `.fitted` means.
#' @param type.predict String: the `type` of [predict.rcglm()] or [predict.rccox()]; `NULL` is the
#'   linear predictor. For those fits `.resid` is the response or martingale residual.
#' @param se_fit `TRUE` or `FALSE`: whether to add `.se.fit`.
#' @param ... Not used. An argument that could have changed the result is refused.
#' @return A tibble, or a data frame if the tibble package is not installed.
#'   * `tidy()`: `term`, `estimate`, `std.error`, `statistic` (z or t), `p.value` and, if asked for,
#'     `conf.low` and `conf.high`.
#'   * `glance()`: one row, with `method`, `design`, `se.type`, `sigma` (see [sigma.rcfit()]), the
#'     Wald test of all slopes (`statistic`, `p.value`, `df`), `df.residual`, `nobs`, `n.subset` and
#'     `n.missing`.
#'   * `augment()`: the rows used, with `.fitted` and `.resid`; under `na.exclude` also the rows
#'     with missing values. With `newdata`, its rows with `.fitted`.
#' @examplesIf requireNamespace("broom", quietly = TRUE)
#' fit <- rclm(fat ~ fibre + age + sex, diet_repeats,
#'   error = me_reliability(fat = "fat2", fibre = "fibre2")
#' )
#' broom::tidy(fit, conf.int = TRUE)
#' broom::glance(fit)
#' broom::augment(fit)
#' @name rclm-tidiers
NULL

#' @rdname rclm-tidiers
#' @exportS3Method generics::tidy
tidy.rcfit <- function(x, conf.int = FALSE, conf.level = 0.95, conf.type = "wald",
                       exponentiate = FALSE, type = conf.type, vcov = NULL, ...) {
  refuse_ignored(...)
  fit <- with_vcov(check_fit(x, "x", rows = FALSE), vcov)
  rescale <- if (check_flag(exponentiate, "exponentiate")) exp else identity
  table <- unname(coefficient_table(fit))
  # mice would pool two coefficients of one name as if they were one.
  pooling <- !is.null(calling_frame("mice", "summary.mira"))
  terms <- if (pooling) term_labels(fit) else names(fit$coefficients)
  columns <- list(
    term = terms, estimate = rescale(table[, 1L]), std.error = table[, 2L],
    statistic = table[, 3L], p.value = table[, 4L]
  )
  if (check_flag(conf.int, "conf.int")) {
    if (!missing(type) && !missing(conf.type) && !identical(type, conf.type)) {
      stop_corrcal("argument", "`type` and `conf.type` are one argument. Give either.")
    }
    type <- check_interval(type, fit$method, if (missing(type)) "conf.type" else "type")
    if (type != "wald" && !identical(fit$vcov, x$vcov)) {
      stop_corrcal("argument", "Only Wald intervals can use another `vcov`.")
    }
    limits <- unname(confint(fit, level = check_level(conf.level, "conf.level"), type = type))
    columns <- c(columns, list(conf.low = rescale(limits[, 1L]), conf.high = rescale(limits[, 2L])))
  }
  as_tidy(columns, nrow(table))
}

# Table packages pass the covariance matrix that their user chose.
with_vcov <- function(fit, vcov) {
  if (!is.null(vcov)) {
    if (!is.numeric(vcov) || !identical(dim(vcov), dim(fit$vcov))) {
      stop_argument("vcov", "NULL or a covariance matrix of the coefficients", vcov)
    }
    fit$vcov[] <- vcov
  }
  fit
}

#' @rdname rclm-tidiers
#' @exportS3Method generics::glance
glance.rcfit <- function(x, vcov = NULL, ...) {
  # Whatever is passed to tidy() is often passed here too.
  for_tidy <- c(argument_synonyms$level, argument_synonyms$type, "exponentiate", "vcov_type")
  refuse_ignored(..., ...harmless = setdiff(for_tidy, "method"))
  fit <- with_vcov(check_fit(x, "x", rows = FALSE), vcov)
  slopes <- fit$layout$slopes
  test <- rep(NA_real_, 3L)
  if (any(slopes) && !anyNA(fit$vcov)) {
    test <- tryCatch(
      wald_test(fit, wald_statistic(fit, slopes), sum(slopes)),
      corrcal_error_singular = function(untestable) test
    )
  }
  as_tidy(Filter(Negate(is.null), list(
    method = fit$method, design = fit$error$design, se.type = fit$variance$se,
    sigma = if (is_linear(fit)) sigma(fit),
    statistic = test[1L], p.value = test[3L],
    df = sum(slopes), df.residual = df.residual(fit), nobs = nobs(fit),
    n.subset = fit$counts$subset, n.missing = fit$counts$missing,
    nevent = fit$events$cohort[["with"]], nevent.subset = fit$events$subset[["with"]]
  )), 1L)
}

#' @rdname rclm-tidiers
#' @exportS3Method generics::augment
augment.rcfit <- function(x, data = NULL, newdata = NULL, se_fit = FALSE,
                          interval = c("none", "confidence", "prediction"), conf.level = 0.95,
                          exposures = NULL, type.predict = NULL, ...) {
  refuse_ignored(...)
  fit <- check_fit(x, "x", rows = FALSE)
  check_flag(se_fit, "se_fit")
  interval <- check_choice(interval, prediction_intervals, "interval")
  level <- check_level(conf.level, "conf.level")
  asked <- prediction_request(fit, newdata, se_fit, interval, level, exposures)
  if (is_linear(fit)) {
    check_choice(type.predict %||% "response", c("response", "link"), "type.predict")
  }
  predicted <- switch(fit_model(fit),
    rcglm = predict_means(fit, newdata, asked, type.predict %||% "link"),
    rccox = predict_cox(fit, newdata, asked, type.predict %||% "lp"),
    predict_rows(fit, newdata, asked)
  )
  values <- unname(as.matrix(predicted$fit))
  added <- lapply(seq_len(ncol(values)), function(j) values[, j])
  names(added) <- c(".fitted", ".lower", ".upper")[seq_along(added)]
  added$.se.fit <- if (se_fit) unname(predicted$se.fit)
  columns <- as.list(newdata)
  if (is.null(newdata)) {
    added$.resid <- if (is_linear(fit)) {
      as.double(fit$model[[1L]]) - added$.fitted
    } else {
      unname(recorded_residuals(fit))
    }
    rows <- augmented_rows(fit, data %||% fit$data)
    columns <- lapply(data %||% fit$data, take_rows, rows$data)
    added <- lapply(added, `[`, rows$fit)
  }
  as_tidy(c(columns[!names(columns) %in% names(added)], added), length(added$.fitted))
}

# The rows to show, as positions in `data` and among the rows used.
augmented_rows <- function(fit, data) {
  used <- seq_along(fit$rows)
  if (!is.data.frame(data) || !nrow(data) %in% c(nrow(fit$data), length(used))) {
    stop_argument("data", "a data frame with the rows of the fit's data, or the rows used", data)
  }
  if (nrow(data) != nrow(fit$data)) {
    return(list(data = used, fit = used))
  }
  padded <- stats::naresid(fit$na.action, used)
  rows <- fit$rows[padded]
  if (anyNA(rows)) {
    # A row that `subset` repeats is named "7.1" the second time.
    dropped <- names(fit$na.action)
    found <- match(dropped, row.names(fit$data))
    found[is.na(found)] <- match(sub("\\.[0-9]+$", "", dropped[is.na(found)]), row.names(fit$data))
    rows[fit$na.action] <- found
  }
  list(data = rows, fit = unname(padded))
}

as_tidy <- function(columns, rows) {
  frame <- as_frame(columns, rows)
  if (!requireNamespace("tibble", quietly = TRUE)) {
    return(frame)
  }
  tibble::as_tibble(frame, .name_repair = "minimal")
}
