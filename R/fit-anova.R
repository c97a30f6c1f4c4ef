#' Wald tests for a corrected regression
#'
#' With one fit, tests each term after all the others except those that contain it (type II, as in
#' `car::Anova()`), so the order of the terms does not matter. With several nested fits, tests the
#' coefficients that each adds to its neighbour, in the larger of the two. Tests use the fit's own
#' variance: a corrected regression has no sums of squares.
#'
#' After the jackknife they are F tests on [df.residual()] degrees of freedom, so a term with one
#' coefficient has the p-value of `summary()`. With clusters, Hotelling's F is reported where it is
#' the more cautious. After the sandwich or the bootstrap they are chi-squared tests.
#'
#' @param object A fit from [rclm()], [rcglm()] or [rccox()].
#' @param ... Further fits, of the same outcome and rows by the same method.
#' @param test String, `"Chisq"` or `"F"`, which must be the fit's own test; or `NULL` for that.
#' @return A data frame of class `"anova"` with columns `Df`, `Chisq` and `Pr(>Chisq)`; or `Df`,
#'   `Res.Df`, `F` and `Pr(>F)`.
#' @examples
#' fit <- rclm(fat ~ fibre * sex + age, diet_repeats,
#'   error = me_reliability(fat = "fat2", fibre = "fibre2")
#' )
#' anova(fit)
#' anova(update(fit, . ~ fibre), fit)
#' @importFrom stats anova
#' @name anova.rclm
#' @export
anova.rcfit <- function(object, ..., test = NULL) {
  for (name in intersect(...names(), unlist(argument_remedies))) {
    stop_ignored(name)
  }
  others <- lapply(list(...), check_fit, "...", rows = FALSE)
  fits <- c(list(check_fit(object, "object", rows = FALSE)), others)
  largest <- fits[[which.max(vapply(fits, coefficient_count, 0L))]]
  test <- check_choice(test %||% test_kind(largest), c("Chisq", "F"), "test")
  if (length(fits) == 1L) term_tests(largest, test) else nested_tests(fits, test)
}

term_tests <- function(fit, kind) {
  labels <- attr(fit$terms, "term.labels")
  uses <- term_factors(fit$terms) > 0
  tests <- vapply(seq_along(labels), function(term) {
    containing <- which(colSums(uses[uses[, term], , drop = FALSE]) == sum(uses[, term]))
    wald <- wald_statistic(fit, fit$layout$term %in% containing) -
      wald_statistic(fit, fit$layout$term %in% setdiff(containing, term))
    test_row(fit, wald, fit$layout$term == term, kind)
  }, numeric(4L))
  wald_table(
    tests, kind, labels,
    c("Wald tests of each term (type II)\n", paste("Response:", names(fit$model)[1L]))
  )
}

nested_tests <- function(fits, kind) {
  tests <- vapply(seq_along(fits)[-1L], function(i) {
    pair <- fits[i - 1:0]
    pair <- pair[order(vapply(pair, coefficient_count, 0L))]
    added <- added_coefficients(pair[[1L]], pair[[2L]], i)
    test_row(pair[[2L]], wald_statistic(pair[[2L]], added), added, kind)
  }, numeric(4L))
  models <- vapply(fits, function(fit) deparse1(stats::formula(fit)), "")
  wald_table(
    cbind(NA, tests), kind, seq_along(fits),
    c("Wald tests of nested models\n", paste0("Model ", seq_along(fits), ": ", models))
  )
}

# Names alone would not do: the same name can stand for another column under other contrasts.
added_coefficients <- function(small, large, position) {
  refuse <- function(...) {
    stop_corrcal("nested", "Models ", position - 1L, " and ", position, " are not nested: ", ...)
  }
  if (small$method != large$method || small$error$design != large$error$design) {
    refuse("they differ in method or design. To compare methods use `rc_compare()`.")
  }
  lapply(list(small, large), check_rows)
  if (!identical(outcome_model(small), outcome_model(large))) {
    refuse("they differ in family, ties, times, strata or offset.")
  }
  if (!identical(small$rows, large$rows) || !identical(small$study$weights, large$study$weights)) {
    refuse("they use different rows or weights. Fit both to the rows that are complete for both.")
  }
  inner <- model_columns(small$model, small$contrasts)
  outer <- model_columns(large$model, large$contrasts)
  shared <- vapply(seq_along(inner), function(j) {
    namesakes <- which(names(outer) == names(inner)[j])
    namesakes[vapply(outer[namesakes], identical, NA, inner[[j]])][1L]
  }, 0L)
  if (anyNA(shared) || length(inner) == length(outer) || shared[length(inner)] != length(outer)) {
    refuse("one must have the other's outcome, offset and columns, and at least one column more.")
  }
  replace(large$layout$slopes, large$layout$slopes, !seq_len(length(outer) - 1L) %in% shared)
}

# `tests` has a column for each row of the table: the coefficients tested, then their wald_test().
wald_table <- function(tests, kind, labels, heading) {
  table <- as.data.frame(t(tests))
  dimnames(table) <- list(labels, c("Df", "F", "Res.Df", "Pr(>F)"))
  table <- if (kind == "Chisq") {
    stats::setNames(table[-3L], c("Df", "Chisq", "Pr(>Chisq)"))
  } else {
    table[c(1L, 3L, 2L, 4L)]
  }
  structure(table, heading = heading, class = c("anova", "data.frame"))
}

test_kind <- function(fit) {
  if (is.finite(fit_freedom(fit))) "F" else "Chisq"
}

# The test that `fit` gives, which must be of the kind that the user asked for if they did.
test_row <- function(fit, wald, tested, kind) {
  if (test_kind(fit) != kind) {
    stop_corrcal(
      "argument", "Fits with `se = \"jackknife\"` have F tests, and the others chi-squared tests. ",
      "Leave out `test`, and give nested fits the same `se`."
    )
  }
  test <- wald_test(fit, wald, sum(tested))
  if (anyNA(test)) {
    stop_untestable(names(fit$coefficients)[tested])
  }
  c(sum(tested), test)
}

outcome_model <- function(fit) {
  if (!is_linear(fit)) list(fit$study$family, companion_columns(fit$model))
}
