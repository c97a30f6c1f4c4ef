# A category can only be mistaken for another, so its error depends on its true value. Methods that
# assume independent errors then give a wrong answer, however large the study.

# The places in the model frame of the error-prone variables that are factors or have two values.
categorical_measures <- function(fit) {
  Filter(function(j) {
    column <- .subset2(fit$model, j)
    is.factor(column) || is.null(dim(column)) && count_if_few(column, 2L) == 2L
  }, which(any_in_row(fit$layout$frame_sources)))
}

most_categories <- 10L

# A score for each quartile, as in a test for trend, is a category though it is a number. Two
# categories have had their warning.
warn_coarsened <- function(fit, variables) {
  if (!design_has(fit$error, "classical_error")) {
    return(invisible())
  }
  expressions <- term_variables(fit$terms)
  for (j in which(any_in_row(fit$layout$frame_sources) & vapply(expressions, is.call, NA))) {
    count <- count_if_few(.subset2(fit$model, j))
    sources <- .subset(variables, intersect(free_variables(expressions[[j]]), names(variables)))
    if (count %in% 3:most_categories && any(vapply(sources, count_if_few, 0) > most_categories)) {
      warn_corrcal(
        "misclassified", enumerate(names(fit$model)[j]), " has only ", count, " values, so its ",
        "errors cannot be independent of its true value. This design assumes that they are, so ",
        "the estimate is biased. Use the measure as it is, or `me_validation()`."
      )
    }
  }
}

# The number of distinct values, or Inf if the first rows already show over `most`.
count_if_few <- function(column, most = most_categories) {
  count <- function(values) sum(!is.na(unique(values)))
  if (count(.subset(column, seq_len(50L))) > most) Inf else count(as.vector(column))
}
