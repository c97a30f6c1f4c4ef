#' Predictions and residuals of a corrected Cox model
#'
#' The baseline hazard comes from the rows and weights that gave the coefficients: for
#' `"adaptive"`, `"raking"` and `"subset"`, the subset's true times. Standard errors are of the
#' fit's own kind, and cover the baseline, the coefficients and every earlier stage.
#'
#' @inheritParams predict.rcglm
#' @param object A fit from [rccox()].
#' @param type String. For `predict()`: the linear predictor, the hazard ratio, the probability of
#'   survival, or the cumulative hazard. For `residuals()`, as for `coxph()`; they compare the event
#'   as recorded with that expected by the recorded time.
#' @param times Numeric vector of times for `"survival"` and `"expected"`, or `NULL` for each row's
#'   own follow-up, which `newdata` must then hold.
#' @param interval String: `"confidence"` adds limits, found on the scale of the log hazard.
#' @param reference String: what `"lp"` and `"risk"` are relative to, as for `coxph()`: the means of
#'   each stratum or of the whole cohort, or zero.
#' @return As [predict.rcglm()]. With `times`, a matrix with a column for each time takes the place
#'   of a vector, and an interval is a list of three: `fit`, `lwr` and `upr`.
#' @examples
#' wilms <- transform(survival::nwtco, histol = ifelse(in.subcohort | rel == 1, histol, NA))
#' fit <- rccox(Surv(edrel, rel) ~ factor(instit) + age, wilms,
#'   error = me_validation(instit = "histol", .prob = ~rel)
#' )
#' children <- data.frame(instit = 1:2, age = 36)
#' predict(fit, children, type = "survival", times = c(1, 5) * 365, se.fit = TRUE)
#' @export
predict.rccox <- function(object, newdata = NULL, type = c("lp", "risk", "survival", "expected"),
                          times = NULL, se.fit = FALSE, # nolint: object_name_linter.
                          interval = c("none", "confidence"), level = 0.95, exposures = NULL,
                          reference = c("strata", "sample", "zero"), ...) {
  refuse_ignored(...)
  fit <- check_fit(object, "object", rows = FALSE)
  type <- if (missing(type) && !is.null(times)) "survival" else type
  asked <- prediction_request(fit, newdata, se.fit, interval, level, exposures)
  result <- predict_cox(fit, newdata, asked, type, times, reference)
  if (!is.null(times)) {
    result <- by_time(result, times)
  }
  result <- prediction_result(result, fit, newdata, asked)
  if (!is.null(times) && asked$interval != "none") split_limits(result, times) else result
}

predict_cox <- function(fit, newdata, asked, type, times = NULL, reference = "strata") {
  type <- check_choice(type, c("lp", "risk", "survival", "expected"), "type")
  reference <- check_choice(reference, c("strata", "sample", "zero"), "reference")
  check_prediction_times(times, type)
  switch(type,
    lp = predict_risks(fit, newdata, asked, reference),
    risk = on_other_scale(predict_risks(fit, newdata, asked, reference), exp, exp),
    survival = survival_from(predict_hazards(fit, newdata, asked, times)),
    expected = on_other_scale(predict_hazards(fit, newdata, asked, times), exp, exp)
  )
}

check_prediction_times <- function(times, type) {
  if (!is.null(times) && (!is.numeric(times) || length(times) == 0L || !all(is.finite(times)))) {
    stop_argument("times", "finite numbers or NULL", times)
  }
  if (!is.null(times) && type %in% c("lp", "risk")) {
    stop_corrcal("argument", "`times` goes with `type = \"survival\"` or `type = \"expected\"`.")
  }
}

predict_risks <- function(fit, newdata, asked, reference) {
  frame <- prediction_frame(fit, newdata)
  if (averages_over_truth(fit, asked)) {
    centres <- matrix(reference_rows(fit, frame, reference), nrow(frame), length(fit$coefficients))
    values <- expected_outcomes(fit, frame, newdata, asked)
    return(list(fit = values - drop(centres %*% fit$coefficients)))
  }
  design <- frame_matrix(fit, frame) - reference_rows(fit, frame, reference)
  line <- line_for(fit, prediction_method(fit, asked$exposures), design, asked$se)
  values <- drop(line$design %*% line$coefficients) + frame_offset(frame)
  with_limits(stats::setNames(values, row.names(frame)), line$variance, fit, asked)
}

# For each row of `frame`, the regressors that its hazard is compared with.
reference_rows <- function(fit, frame, reference) {
  if (reference == "zero") {
    return(0)
  }
  if (reference == "sample" || length(strata_positions(fit$terms)) == 0L) {
    return(rep(fit$means, each = nrow(frame)))
  }
  strata <- if (is_stripped(fit)) fit$stripped$strata else stratum_means(check_rows(fit))
  if (is.null(strata)) {
    stop_stripped("A comparison within strata", "`reference = \"sample\"` does not. ")
  }
  strata$means[match(stratum_numbers(frame, strata$frame) + 1, seq_len(nrow(strata$means))), ]
}

# For each stratum, its `size`, the `means` of its regressors, and a row of a `frame` that names it.
stratum_means <- function(fit) {
  numbers <- stratum_numbers(fit$model, fit$model)
  columns <- lapply(unclass(fit$model), take_rows, !duplicated(numbers))
  columns[-strata_positions(fit$terms)] <- list(rep(NA, max(numbers) + 1))
  frame <- structure(as_frame(columns, max(numbers) + 1), terms = fit$terms)
  means <- pooled_means(fit, frame_matrix(fit, fit$model), numbers)
  means[, fit$layout$unrecorded] <- rep(fit$means[fit$layout$unrecorded], each = nrow(means))
  list(size = tabulate(numbers + 1), means = means, frame = frame)
}

# The logarithms of the cumulative hazards: row by row within each of `times`, or at their own.
predict_hazards <- function(fit, newdata, asked, times = NULL) {
  frame <- prediction_frame(fit, newdata)
  method <- prediction_method(check_rows(fit), asked$exposures)
  rows <- seq_len(nrow(frame))
  own <- if (is.null(times)) own_times(fit, newdata)
  if (averages_over_truth(fit, asked)) {
    return(list(fit = log(expected_hazards(fit, frame, newdata, asked, times, own))))
  }
  at <- if (is.null(times)) c(own$exit, own$entry) else rep(as.double(times), each = nrow(frame))
  if (!is.null(own$entry) && asked$se) {
    stop_corrcal("argument", "With counting-process times, standard errors need `times`.")
  }
  cells <- list(row = rep_len(rows, length(at)), time = at)
  if (is.null(newdata) && is.null(times) && fit$ties == "efron") {
    cells$event <- c(outcome_column(frame), 0 * own$entry)
  }
  found <- cumulative_hazards(fit, method, frame, cells, asked$se)
  hazards <- found$hazard
  if (!is.null(own$entry)) {
    hazards <- hazards[rows] - hazards[-rows]
  }
  names(hazards) <- rep_len(row.names(frame), length(hazards))
  with_limits(log(hazards), found$variance, fit, asked)
}

own_times <- function(fit, newdata) {
  times <- .subset2(fit$model, 1L)
  if (!is.null(newdata)) {
    outcome <- term_variables(fit$terms)[[1L]]
    if (!all(intersect(all.vars(outcome), names(fit$data)) %in% names(newdata))) {
      stop_corrcal(
        "argument", "Give `times`, or put the columns of ", enumerate(deparse1(outcome)),
        " in `newdata`."
      )
    }
    for (name in intersect(all.vars(outcome), names(newdata))) {
      newdata[[name]] <- like_time(newdata[[name]], .subset2(fit$data, name))
    }
    outcome <- in_fixed_units(outcome, fit_variables(fit), environment(fit$terms))
    times <- as_formula_error(eval(outcome, newdata, environment(fit$terms)))
  }
  list(
    entry = if (ncol(times) == 3L) surv_column(times, 1L),
    exit = surv_column(times, ncol(times) - 1L)
  )
}

survival_from <- function(result) {
  result <- on_other_scale(result, function(log) exp(-exp(log)), function(log) exp(log - exp(log)))
  if (is.matrix(result$fit)) {
    result$fit[, 2:3] <- result$fit[, 3:2]
  }
  result
}

# Lays predictions out with a column for each time, and with limits three such sets of columns.
by_time <- function(result, times) {
  lapply(result, function(values) {
    count <- NROW(values) / length(times)
    names <- list(rownames(as.matrix(values))[seq_len(count)], rep(times, NCOL(values)))
    matrix(values, count, length(names[[2L]]), dimnames = names)
  })
}

split_limits <- function(result, times) {
  if (is.list(result)) {
    return(replace(result, "fit", list(split_limits(result$fit, times))))
  }
  lapply(c(fit = 0L, lwr = 1L, upr = 2L), function(set) {
    result[, set * length(times) + seq_along(times), drop = FALSE]
  })
}

#' @rdname predict.rccox
#' @export
fitted.rccox <- function(object, ...) {
  refuse_ignored(...)
  stats::predict(object, reference = "sample")
}

#' @rdname predict.rccox
#' @export
residuals.rccox <- function(object, type = c("martingale", "deviance"), ...) {
  refuse_ignored(...)
  fit <- check_fit(object, "object")
  stats::naresid(fit$na.action, cox_residuals(fit, type))
}

cox_residuals <- function(fit, type) {
  type <- check_choice(type, c("martingale", "deviance"), "type")
  # Recorded times may run past the last validated one, where no more events are expected.
  logs <- suppressWarnings(predict_hazards(fit, NULL, own_rows), "corrcal_warning_follow_up")$fit
  event <- outcome_column(fit$model)
  residuals <- event - exp(logs)
  if (type == "martingale") {
    return(residuals)
  }
  sign(residuals) * sqrt(pmax(-2 * (residuals + ifelse(event == 1, logs, 0)), 0))
}
