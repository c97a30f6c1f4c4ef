#' Print and plot simulation results
#'
#' A study plots as a panel for each measure, with a row for each scenario and bars of 1.96 Monte
#' Carlo errors. A reproduced table plots its results against the published ones. Both are data
#' frames: take rows to show fewer, and use `as.data.frame()` to see every column.
#'
#' @param x The result of [rc_study()] or [rc_paper_table()].
#' @param digits Whole number of significant digits for standard errors and MSE.
#' @param terms Character vector of the coefficients to print. By default all but the intercept.
#' @param term String: the coefficient to plot. By default the first slope.
#' @param measures Character vector of the columns to plot, among `"pct_bias"`, `"bias"`,
#'   `"pct_median_bias"`, `"median_bias"`, `"se"`, `"ase"`, `"mse"` and `"coverage"`.
#' @param ... Not used. An argument that could have changed the result is refused.
#' @return `x`, invisibly.
#' @examples
#' study <- rc_study(rc_paper_scenarios("S6b")[1:4], reps = 100, seed = 1)
#' print(study, terms = "z")
#' plot(study, measures = c("pct_median_bias", "coverage"))
#' plot(rc_paper_table("S6b", reps = 100, seed = 1))
#' @export
print.rc_study <- function(x, digits = 3L, terms = NULL, ...) {
  refuse_ignored(...)
  if (!is_whole_result(x, study_columns())) {
    print(as.data.frame(x), digits = digits, ...)
  } else {
    print_report(study_report(x, digits, terms))
  }
  invisible(x)
}

study_columns <- function() {
  c("scenario", "method", "term", "truth", "pct_bias", "pct_bias_mcse", "pct_median_bias",
    engine_measures)
}

# The slopes, unless the user chose otherwise or kept only the intercept.
study_terms <- function(x, terms, name = "terms") {
  available <- unique(x$term)
  slopes <- setdiff(available, if (length(available) > 1L) "(Intercept)")
  check_terms(terms %||% slopes, available, name)
}

# A table for each scenario.
study_report <- function(x, digits = 3L, terms = NULL) {
  digits <- check_digits(digits)
  terms <- study_terms(x, terms)
  rows <- as.data.frame(x)[x$term %in% terms, ]
  rows <- rows[order(match(rows$term, terms)), ]
  # A percentage of zero means nothing.
  bias <- if (all(rows$truth != 0)) {
    cbind(
      `% bias` = with_mcse(format_fixed(rows$pct_bias, 1L), format_fixed(rows$pct_bias_mcse, 1L)),
      `Median %` = format_fixed(rows$pct_median_bias, 1L)
    )
  } else {
    cbind(
      Bias = with_mcse(format_digits(rows$bias, digits), format_digits(rows$bias_mcse, 2L)),
      `Median bias` = format_digits(rows$median_bias, digits)
    )
  }
  table <- cbind(
    Term = rows$term, bias, SE = format_digits(rows$se, digits),
    ASE = format_digits(rows$ase, digits), MSE = format_digits(rows$mse, digits),
    Coverage = with_mcse(format_fixed(rows$coverage, 3L), format_fixed(rows$coverage_mcse, 3L)),
    Unbounded = if (any(rows$unbounded > 0, na.rm = TRUE)) format_fixed(rows$unbounded, 3L),
    Failed = if (any(rows$failed > 0L)) format_count(rows$failed)
  )
  rownames(table) <- rows$method
  note <- paste(collapse = " ", c(
    if (all(rows$truth != 0)) "Median %: the median bias.", spread_note,
    "Monte Carlo errors are in brackets; as.data.frame() has them all.", failure_note(rows)
  ))
  new_report(attr(x, "description"), split_table(table, rows$scenario), note)
}

spread_note <- "SE: the SD of the estimates. ASE: their mean estimated standard error."

failure_note <- function(rows) {
  paste0(
    if (any(rows$failed > 0L)) "Failed fits are left out of every measure." else "No fit failed.",
    if (any(rows$failed_resamples > 0)) " Some bootstrap replicates failed: see failed_resamples."
  )
}

split_table <- function(table, headings) {
  groups <- split(seq_along(headings), factor(headings, unique(headings)))
  lapply(groups, function(rows) table[rows, , drop = FALSE])
}

with_mcse <- function(value, error) {
  ifelse(nzchar(error), paste0(value, " (", error, ")"), value)
}
