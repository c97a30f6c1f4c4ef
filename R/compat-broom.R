#' Tidy a corrected regression
#'
#' Methods for the generics of broom, which modelsummary and `mice::pool()` also use.
#'
#' @param x A fit from [rclm()].
#' @param conf.int `TRUE` or `FALSE`: whether to add confidence limits.
#' @param conf.level Number between 0 and 1: the intervals' level.
#' @param conf.type String: the kind of interval, as `type` in [confint.rclm()].
#' @param exponentiate `TRUE` or `FALSE`: whether to exponentiate the estimates and limits, as for a
#'   logged outcome. Standard errors stay as they are.
#' @param data A data frame with a row for each row of the fit's data or for each row used, or
#'   `NULL` for the fit's data.
#' @param newdata,interval,exposures As for [predict.rclm()], which says what `.fitted` means.
#' @param se_fit `TRUE` or `FALSE`: whether to add `.se.fit`.
#' @param ... Ignored.
#' @return A tibble, or a data frame if the tibble package is not installed.
#'   * `tidy()`: `term`, `estimate`, `std.error`, `statistic` (z or t), `p.value` and, if asked for,
#'     `conf.low` and `conf.high`.
#'   * `glance()`: one row, with `method`, `design`, `se.type`, `sigma` (see [sigma.rclm()]), the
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
                      exponentiate = FALSE, ...) {
  fit <- check_fit(x, "x")
  rescale <- if (check_flag(exponentiate, "exponentiate")) exp else identity
  table <- unname(coefficient_table(fit))
  columns <- list(
    term = names(fit$coefficients), estimate = rescale(table[, 1L]), std.error = table[, 2L],
    statistic = table[, 3L], p.value = table[, 4L]
  )
  if (check_flag(conf.int, "conf.int")) {
    type <- check_choice(conf.type, interval_types, "conf.type")
    limits <- unname(confint(fit, level = check_level(conf.level, "conf.level"), type = type))
    columns <- c(columns, list(conf.low = rescale(limits[, 1L]), conf.high = rescale(limits[, 2L])))
  }
  as_tidy(columns, nrow(table))
}

#' @rdname rclm-tidiers
#' @exportS3Method generics::glance
glance.rcfit <- function(x, ...) {
  fit <- check_fit(x, "x")
  slopes <- fit$assign > 0L
  test <- rep(NA_real_, 3L)
  if (any(slopes) && !anyNA(fit$vcov)) {
    test <- tryCatch(
      wald_test(fit, wald_statistic(fit, slopes), sum(slopes)),
      corrcal_error_singular = function(untestable) test
    )
  }
  as_tidy(list(
    method = fit$method, design = fit$error$design, se.type = fit$variance$se, sigma = sigma(fit),
    statistic = test[1L], p.value = test[3L],
    df = sum(slopes), df.residual = df.residual(fit), nobs = nobs(fit),
    n.subset = fit$counts$subset, n.missing = fit$counts$missing
  ), 1L)
}

#' @rdname rclm-tidiers
#' @exportS3Method generics::augment
augment.rclm <- function(x, data = NULL, newdata = NULL, se_fit = FALSE,
                         interval = c("none", "confidence", "prediction"), conf.level = 0.95,
                         exposures = NULL, ...) {
  fit <- check_fit(x, "x")
  check_flag(se_fit, "se_fit")
  interval <- check_choice(interval, prediction_intervals, "interval")
  level <- check_level(conf.level, "conf.level")
  exposures <- check_exposures(exposures, newdata)
  predicted <- predict_rows(fit, newdata, exposures, se_fit, interval, level)
  values <- unname(as.matrix(predicted$fit))
  added <- lapply(seq_len(ncol(values)), function(j) values[, j])
  names(added) <- c(".fitted", ".lower", ".upper")[seq_along(added)]
  added$.se.fit <- if (se_fit) unname(predicted$se.fit)
  columns <- as.list(newdata)
  if (is.null(newdata)) {
    added$.resid <- as.double(fit$model[[1L]]) - added$.fitted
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
