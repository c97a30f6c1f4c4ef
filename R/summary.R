#' Summarise a corrected regression
#'
#' Shows the naive beside the corrected estimates, with the design, the sizes of the cohort and the
#' subset, every row left out, the kind of variance, and one line for any red flag that
#' [rc_diagnose()] raises.
#'
#' @param object A fit from [rclm()].
#' @param level Number between 0 and 1: the level of the Wald intervals.
#' @param x A fit, or its summary.
#' @param digits Whole number of significant digits.
#' @param ... Ignored.
#' @return A list of class `"summary.rclm"`. `coefficients` is the usual matrix of estimates,
#'   standard errors, z values and p-values; `naive`, `conf.int`, `counts` and `flags` have the rest.
#' @examples
#' fit <- rclm(energy ~ protein + bmi, whi_sim,
#'   error = me_biomarker(energy = "energy_bm", protein = "protein_bm")
#' )
#' summary(fit)
#' coef(summary(fit))
#' @export
summary.rclm <- function(object, level = 0.95, ...) {
  fit <- check_fit(object, "object")
  summary <- list(
    call = fit$call, method = fit$method, coefficients = coefficient_table(fit), naive = fit$naive,
    conf.int = confint(fit, level = level), counts = fit$counts, description = describe_fit(fit),
    flags = red_flags(fit)
  )
  class(summary) <- "summary.rclm"
  summary
}

coefficient_table <- function(fit) {
  se <- sqrt(diag(fit$vcov))
  z <- fit$coefficients / se
  cbind(
    Estimate = fit$coefficients, `Std. Error` = se, `z value` = z,
    `Pr(>|z|)` = 2 * stats::pnorm(-abs(z))
  )
}

#' @rdname summary.rclm
#' @export
print.summary.rclm <- function(x, digits = max(3L, getOption("digits") - 3L), ...) {
  digits <- check_count(digits, "digits", most = 22)
  print_heading(x$call, x$description)
  table <- cbind(Naive = x$naive, x$coefficients[, 1:2, drop = FALSE], x$conf.int)
  shown <- cbind(
    format_by_row(table, digits),
    `Pr(>|z|)` = format.pval(x$coefficients[, 4L], digits = max(1L, digits - 2L), eps = 1e-4)
  )
  print(shown, quote = FALSE, right = TRUE)
  if (length(x$flags) > 0L) {
    cat("\nRed flags: ", paste(x$flags, collapse = "; "), ". See rc_diagnose().\n", sep = "")
  }
  invisible(x)
}

#' @rdname summary.rclm
#' @export
print.rclm <- function(x, digits = max(3L, getOption("digits") - 3L), ...) {
  digits <- check_count(digits, "digits", most = 22)
  print_heading(x$call, describe_fit(x))
  print(format(x$coefficients, digits = digits), print.gap = 2L, quote = FALSE)
  invisible(x)
}

# The numbers in one row share their units, so they share their decimals; rows need not.
format_by_row <- function(table, digits) {
  shown <- array("", dim(table), dimnames(table))
  for (i in seq_len(nrow(table))) {
    row <- table[i, ]
    size <- stats::median(abs(row[is.finite(row) & row != 0]))
    decimals <- if (is.na(size)) 0 else max(0, digits - 1 - floor(log10(size)))
    shown[i, ] <- if (decimals > 8 || isTRUE(size >= 1e10)) {
      formatC(row, digits - 1L, format = "e")
    } else {
      formatC(row, decimals, width = 1L, format = "f")
    }
  }
  shown
}

print_heading <- function(call, description) {
  # A call made through do.call() holds the whole data frame.
  text <- deparse(call, width.cutoff = 70L, nlines = 7L)
  cat("Call:\n", paste0(c(utils::head(text, 6L), if (length(text) > 6L) "..."), "\n"), "\n", sep = "")
  print_description(description)
  cat("\nCoefficients:\n")
}

print_description <- function(description) {
  cat(paste0(format(paste0(names(description), ":")), " ", description, "\n"), sep = "")
}
