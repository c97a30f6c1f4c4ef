# A category can only be mistaken for another, so its error depends on its true value. Methods that
# assume independent errors then give a wrong answer, however large the study.

# The error-prone variables of the model that are factors or take just two values.
categorical_measures <- function(fit) {
  prone <- .subset(fit$model, any_in_row(fit$layout$frame_sources))
  names(prone)[each_column(prone, function(column) is.factor(column) || is_two_valued(column))]
}

is_two_valued <- function(column) {
  # The first few rows settle it for nearly every continuous column.
  start <- .subset(column, seq_len(min(length(column), 20L)))
  length(unique(start)) <= 2L && length(unique(as.vector(column))) == 2L
}

check_misclassification <- function(fit) {
  independent <- isTRUE(fit$error$independent)
  if (!design_has(fit$error, "independent_errors")) {
    return(invisible())
  }
  for (name in categorical_measures(fit)) {
    cause <- paste(
      enumerate(name), "is categorical, so its errors cannot be independent of its true value."
    )
    if (independent) {
      stop_corrcal("misclassified", cause, " Leave out `.independent = TRUE`.")
    }
    warn_corrcal(
      "misclassified", cause, " This design assumes that they are, so the estimate is biased. ",
      "A validation subset, `me_validation()`, can correct misclassification."
    )
  }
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

# The number of distinct values, or Inf if the first rows already show many.
count_if_few <- function(column) {
  count <- function(values) length(unique(values[!is.na(values)]))
  if (count(utils::head(as.vector(column), 50L)) > most_categories) Inf else count(c(column))
}

refuse_misclassified <- function(fit, method) {
  assumed <- method_assumes(method, "independent_errors", fit$error)
  if (assumed && design_has(fit$error, "true_values")) {
    for (name in categorical_measures(fit)) {
      stop_method(method, paste(
        "errors independent of the truth, which the misclassified", enumerate(name), "cannot have"
      ))
    }
  }
}
