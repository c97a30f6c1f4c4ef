#' Summarise a corrected regression
#'
#' Shows the naive beside the corrected estimates, with the design, the sizes of the cohort and the
#' subset, every row left out, the kind of variance, and one line for any red flag that
#' [rc_diagnose()] raises.
#'
#' @param object A fit from [rclm()], [rcglm()] or [rccox()].
#' @param level Number between 0 and 1: the level of the intervals.
#' @param type String: the kind of interval, as in [confint.rclm()]. Tests are always Wald's.
#' @param x A fit, or its summary.
#' @param digits Whole number of significant digits, or `NULL` for the default.
#' @param ... Not used. An argument that could have changed the result is refused.
#' @return A list of class `"summary.rclm"`. `coefficients` is the usual matrix of estimates,
#'   standard errors, z values (t values after the jackknife) and p-values; `naive`, `conf.int`
#'   and `counts` have the rest. For [rcglm()] and [rccox()] the class is `"summary.rcglm"` or
#'   `"summary.rccox"`, and `ratios` has the odds, rate, risk or hazard ratios with their limits.
#'   Unlike that of `coxph()`'s summary, `conf.int` holds the logarithms of those limits, and its
#'   columns are headed so.
#' @examples
#' fit <- rclm(energy ~ protein + bmi, whi_sim,
#'   error = me_biomarker(energy = "energy_bm", protein = "protein_bm")
#' )
#' summary(fit)
#' coef(summary(fit))
#' @name summary.rclm
#' @export
summary.rcfit <- function(object, level = 0.95, type = "wald", ...) {
  refuse_ignored(..., ...harmless = "conf.int")
  # Table packages pass TRUE, but to coxph() a number there is the level.
  if ("conf.int" %in% ...names()) {
    given <- ...elt(match("conf.int", ...names()))
    if (is.numeric(given) && !isTRUE(given == level)) stop_ignored("conf.int", "level")
  }
  fit <- check_fit(object, "object", rows = FALSE)
  type <- check_interval(type, fit$method)
  summary <- list(
    call = fit$call, method = fit$method, coefficients = coefficient_table(fit), naive = fit$naive,
    conf.int = confint(fit, level = level, type = type), counts = fit$counts,
    description = describe_fit(fit), fit = fit, type = type
  )
  if (!is_linear(fit)) {
    summary$ratios <- ratio_table(fit, summary$conf.int)
    names(dimnames(summary$conf.int)) <- c("", paste("log", fit$ratio, "ratio"))
  }
  class(summary) <- paste0("summary.", c(fit_model(fit), "rcfit"))
  summary
}

# The odds, rate, risk or hazard ratios, with their limits.
ratio_table <- function(fit, limits) {
  table <- exp(cbind(fit$naive, fit$coefficients, limits))[fit$layout$slopes, , drop = FALSE]
  colnames(table)[1:2] <- c("Naive", paste(capitalised(fit$ratio), "ratio"))
  table
}

coefficient_table <- function(fit) {
  se <- sqrt(diag(fit$vcov))
  statistic <- fit$coefficients / se
  df <- fit_freedom(fit)
  table <- cbind(fit$coefficients, se, statistic, 2 * stats::pt(-abs(statistic), df))
  letter <- statistic_letter(fit)
  colnames(table) <- c("Estimate", "Std. Error", sprintf(c("%s value", "Pr(>|%s|)"), letter))
  table
}

#' @rdname summary.rclm
#' @export
print.summary.rcfit <- function(x, digits = NULL, ...) {
  refuse_ignored(...)
  report <- summary_report(x, check_digits(digits))
  print_call(x$call)
  print_report(report[c("description", "tables")])
  # Unwrapped, so that the flags stay one line.
  cat(sprintf("\n%s\n", report$notes), sep = "")
  invisible(x)
}

# The checks run here rather than in summary(), which loops call for its table alone.
summary_report <- function(x, digits) {
  table <- cbind(Naive = x$naive, x$coefficients[, 1:2, drop = FALSE], x$conf.int)
  shown <- cbind(format_by_row(table, digits), format_p(x$coefficients[, 4L]))
  colnames(shown)[ncol(shown)] <- colnames(x$coefficients)[4L]
  flags <- red_flags(check_fit(x$fit, rows = FALSE))
  tables <- list(Coefficients = shown)
  if (NROW(x$ratios) > 0L) {
    tables[[paste0(colnames(x$ratios)[2L], "s")]] <- format_by_row(x$ratios, digits)
  }
  new_report(
    c(x$description, Intervals = if (isTRUE(x$type != "wald")) interval_labels[[x$type]]),
    lapply(tables, function(table) table[, colSums(table != "") > 0, drop = FALSE]),
    if (length(flags) > 0L) {
      paste0("Red flags: ", paste(flags, collapse = "; "), ". See rc_diagnose().")
    }
  )
}

#' @rdname summary.rclm
#' @export
print.rcfit <- function(x, digits = NULL, ...) {
  refuse_ignored(...)
  fit <- check_fit(x, "x", rows = FALSE)
  digits <- check_digits(digits)
  print_call(fit$call)
  print_description(describe_fit(fit))
  cat("\nCoefficients:\n")
  print(format(fit$coefficients, digits = digits), print.gap = 2L, quote = FALSE)
  invisible(x)
}

print_call <- function(call) {
  # A call made through do.call() holds the whole data frame.
  text <- deparse(call, width.cutoff = 60L, nlines = 7L)
  text <- c(utils::head(text, 6L), if (length(text) > 6L) "...")
  cat("Call:\n", paste0(text, "\n"), "\n", sep = "")
}
