#' Wald tests for a corrected regression
#'
#' With one fit, tests each term after all the others except those that contain it (type II, as in
#' `car::Anova()`), so the order of the terms does not matter. With several nested fits, tests the
#' coefficients that each adds to its neighbour, in the larger of the two. Tests use the fit's own
#' variance and the chi-squared distribution: a corrected regression has no sums of squares.
#'
#' @param object A fit from [rclm()].
#' @param ... Further fits, of the same outcome and rows by the same method.
#' @param test String: only `"Chisq"`.
#' @return A data frame of class `"anova"` with columns `Df`, `Chisq` and `Pr(>Chisq)`.
#' @examples
#' fit <- rclm(fat ~ fibre * sex + age, diet_repeats,
#'   error = me_reliability(fat = "fat2", fibre = "fibre2")
#' )
#' anova(fit)
#' anova(update(fit, . ~ fibre), fit)
#' @importFrom stats anova
#' @name anova.rclm
#' @export
anova.rcfit <- function(object, ..., test = "Chisq") {
  check_choice(test, "Chisq", "test")
  fits <- c(list(check_fit(object, "object")), lapply(list(...), check_fit, "..."))
  if (length(fits) == 1L) term_tests(object) else nested_tests(fits)
}

term_tests <- function(fit) {
  labels <- attr(fit$terms, "term.labels")
  uses <- term_factors(fit$terms) > 0
  statistics <- vapply(seq_along(labels), function(term) {
    containing <- which(colSums(uses[uses[, term], , drop = FALSE]) == sum(uses[, term]))
    wald_statistic(fit, fit$assign %in% containing) -
      wald_statistic(fit, fit$assign %in% setdiff(containing, term))
  }, 0)
  wald_table(
    tabulate(fit$assign, length(labels)), statistics, labels,
    c("Wald tests of each term (type II)\n", paste("Response:", names(fit$model)[1L]))
  )
}

nested_tests <- function(fits) {
  tests <- vapply(seq_along(fits)[-1L], function(i) {
    pair <- fits[i - 1:0]
    pair <- pair[order(vapply(pair, function(fit) length(fit$assign), 0L))]
    added <- added_coefficients(pair[[1L]], pair[[2L]], i)
    c(sum(added), wald_statistic(pair[[2L]], added))
  }, numeric(2L))
  models <- vapply(fits, function(fit) deparse1(stats::formula(fit)), "")
  wald_table(
    c(NA, tests[1L, ]), c(NA, tests[2L, ]), seq_along(fits),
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
  if (!identical(small$rows, large$rows) || !identical(small$study$weights, large$study$weights)) {
    refuse("they use different rows or weights. Fit both to the rows that are complete for both.")
  }
  inner <- model_columns(small$model, small$contrasts)
  outer <- model_columns(large$model, large$contrasts)
  shared <- match(names(inner), names(outer))
  if (anyNA(shared) || length(inner) == length(outer) ||
        !identical(unname(c(inner)), unname(outer[shared]))) {
    refuse("one must have the other's outcome, offset and columns, and at least one column more.")
  }
  !names(large$coefficients) %in% names(small$coefficients)
}

wald_statistic <- function(fit, tested) {
  if (!any(tested)) {
    return(0)
  }
  if (anyNA(fit$vcov)) {
    stop_corrcal("argument", "A Wald test needs a variance, and the fit has `se = \"none\"`.")
  }
  # On the correlation scale, so that the rank does not depend on units.
  se <- sqrt(diag(fit$vcov)[tested])
  decomposition <- if (all(se > 0)) qr(fit$vcov[tested, tested] / tcrossprod(se), tol = 1e-11)
  if (!identical(decomposition$rank, sum(tested))) {
    stop_corrcal(
      "singular", "The variance of ", enumerate(names(se)), " is singular, so they cannot be ",
      "tested together. A test needs more clusters, or replicates, than it has coefficients."
    )
  }
  z <- fit$coefficients[tested] / se
  sum(z * qr.coef(decomposition, z))
}

wald_table <- function(df, statistics, labels, heading) {
  table <- data.frame(df, statistics, stats::pchisq(statistics, df, lower.tail = FALSE))
  dimnames(table) <- list(labels, c("Df", "Chisq", "Pr(>Chisq)"))
  structure(table, heading = heading, class = c("anova", "data.frame"))
}
