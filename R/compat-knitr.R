#' Results as tables in knitr documents
#'
#' A result on a line of its own in a chunk becomes captioned tables, in R Markdown (HTML, PDF,
#' Word), Rnw and Rhtml. Names from the data stay plain text, whatever they contain. For the
#' console's layout call `print()`; within a loop, `cat(knitr::knit_print(x))` in a chunk with
#' `results = "asis"`.
#'
#' `rmarkdown::draft("analysis.Rmd", "analysis", "corrcal")` starts a report of a whole analysis.
#'
#' @param x A fit or its summary, or the result of [rc_compare()], [rc_diagnose()], [rc_plan()],
#'   [rc_select()], [rc_sensitivity()], [rc_scenario()], [rc_study()] or [rc_paper_table()].
#' @param digits Whole number of significant digits.
#' @param terms Character vector of coefficients, or `NULL` for all but the intercept.
#' @param ... Not used. An argument that could have changed the result is refused.
#' @return Text marked by [knitr::asis_output()].
#' @examplesIf requireNamespace("knitr", quietly = TRUE)
#' fit <- rclm(fat ~ fibre + age + sex, diet_repeats,
#'   error = me_reliability(fat = "fat2", fibre = "fibre2")
#' )
#' cat(knitr::knit_print(fit, digits = 2))
#' @name corrcal-knitr
NULL

# nolint start: object_name_linter.

#' @rdname corrcal-knitr
#' @exportS3Method knitr::knit_print
knit_print.rcfit <- function(x, digits = 3, ...) {
  refuse_ignored(...)
  knit_print.summary.rcfit(summary(x), digits)
}

#' @rdname corrcal-knitr
#' @exportS3Method knitr::knit_print summary.rcfit
knit_print.summary.rcfit <- function(x, digits = 3, ...) {
  refuse_ignored(...)
  report <- summary_report(x, check_digits(digits))
  names(report$tables) <- paste(names(report$tables), "of the model for", names(x$fit$model)[1L])
  colnames(report$tables[[1L]]) <- sub("^Pr\\(.*", "p", colnames(report$tables[[1L]]))
  knit_report(report)
}

#' @rdname corrcal-knitr
#' @exportS3Method knitr::knit_print
knit_print.rc_compare <- function(x, digits = 3, ...) {
  refuse_ignored(...)
  if (!is_whole_result(x, comparison_columns)) {
    return(NextMethod())
  }
  knit_report(comparison_report(x, check_digits(digits)), "Coefficient of %s, by method")
}

#' @rdname corrcal-knitr
#' @exportS3Method knitr::knit_print
knit_print.rc_diagnose <- function(x, digits = 3, ...) {
  refuse_ignored(...)
  knit_report(diagnosis_report(x, check_digits(digits)))
}

#' @rdname corrcal-knitr
#' @exportS3Method knitr::knit_print
knit_print.rc_plan <- function(x, digits = 3, ...) {
  refuse_ignored(...)
  if (!is_whole_result(x, plan_columns)) {
    return(NextMethod())
  }
  knit_report(plan_report(x, check_digits(digits)), "Standard error for %s, by subset size")
}

#' @rdname corrcal-knitr
#' @exportS3Method knitr::knit_print
knit_print.rc_select <- function(x, digits = 3, ...) {
  if (!is_whole_selection(x)) {
    return(NextMethod())
  }
  knit_report(selection_report(x, check_digits(digits)))
}

#' @rdname corrcal-knitr
#' @exportS3Method knitr::knit_print
knit_print.rc_sensitivity <- function(x, digits = 3, ...) {
  refuse_ignored(...)
  if (!is_whole_result(x, sensitivity_columns)) {
    return(NextMethod())
  }
  knit_report(sensitivity_report(x, check_digits(digits)), "Coefficient of %s")
}

#' @rdname corrcal-knitr
#' @exportS3Method knitr::knit_print
knit_print.rc_scenario <- function(x, ...) {
  knit_report(scenario_report(x))
}

#' @rdname corrcal-knitr
#' @exportS3Method knitr::knit_print
knit_print.rc_study <- function(x, digits = 3, terms = NULL, ...) {
  refuse_ignored(...)
  if (!is_whole_result(x, study_columns())) {
    return(NextMethod())
  }
  knit_report(study_report(x, digits, terms), "Simulation results: %s")
}

#' @rdname corrcal-knitr
#' @exportS3Method knitr::knit_print
knit_print.rc_paper_table <- function(x, digits = 3, ...) {
  refuse_ignored(...)
  if (!is_whole_result(x, paper_columns())) {
    return(NextMethod())
  }
  knit_report(paper_report(x, digits), "The paper's %s")
}

#' @rdname corrcal-knitr
#' @exportS3Method knitr::knit_print
knit_print.rc_mean <- function(x, digits = 3, ...) {
  refuse_ignored(...)
  if (!is_whole_result(x, mean_columns)) {
    return(NextMethod())
  }
  knit_report(mean_report(x, check_digits(digits)))
}

# nolint end
