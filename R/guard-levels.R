# Levels of a factor that the subset lacks, or nearly.

# For each factor of the model, how many subset rows have each level. Where variables were
# remeasured in different rows, it is the fewest that any of them has.
subset_level_counts <- function(fit) {
  if (is.null(fit$contrasts)) {
    return(list())
  }
  frame <- fit$study$external_frame %||% fit$model
  factors <- each_column(frame, is.factor) & !names(frame) %in% fit$study$lacking
  # A stratum has no coefficient, and an outcome's levels are its events.
  factors <- factors & in_terms(fit$terms)
  lapply(.subset(frame, factors), function(column) {
    rows <- if (is.null(fit$study$external_frame)) column[fit$study$subset] else column
    counts <- lapply(substudy_members(fit), function(own) tabulate(rows[own], nlevels(column)))
    stats::setNames(do.call(pmin, counts), levels(column))
  })
}

# Calls `raise` for each factor with a level that the subset lacks.
report_absent_levels <- function(fit, raise, consequence, among = names(fit$model)) {
  counts <- subset_level_counts(fit)
  for (name in names(counts)[names(counts) %in% among]) {
    absent <- names(which(counts[[name]] == 0L))
    if (length(absent) > 0L) {
      raise(
        "level", "No row of ", subset_word(fit), " has ", enumerate(name), " equal to ",
        enumerate(absent, "\"", "or"), consequence
      )
    }
  }
}

stop_if_level_absent <- function(fit, among = names(fit$model)) {
  why <- ", so the calibration cannot be estimated there. Merge levels, or leave those rows out."
  report_absent_levels(fit, stop_corrcal, why, among)
}

guard_levels <- function(fit) {
  if (design_has(fit$error, "subset") && corrects(fit$method)) {
    if (method_assumes(fit$method, "independent_errors", fit$error)) check_products(fit)
    warn_absent_levels(fit)
  }
}

warn_absent_levels <- function(fit) {
  report_absent_levels(fit, warn_corrcal, ". The errors there are taken to be like the others.")
}

# The error in a product, such as x:z, depends on its other factor. A method that pools the errors'
# covariance copes only if the subset spans that factor.
check_products <- function(fit) {
  terms <- fit$layout$term[fit$layout$exposures]
  products <- terms[attr(fit$terms, "order")[terms] > 1L]
  factors <- any_in_row(term_factors(fit$terms)[, products, drop = FALSE])
  for (j in which(factors & !any_in_row(fit$layout$frame_sources))) {
    values <- fit$study$external_frame[[j]] %||% take_rows(fit$model[[j]], fit$study$subset)
    stop_if_level_absent(fit, names(fit$model)[j])
    if (NROW(unique(values)) == 1L) {
      stop_corrcal(
        "collinear", "In the subset, ", enumerate(names(fit$model)[j]), " is constant, so the ",
        "error in its interaction cannot be estimated. Remove the interaction, or measure people ",
        "who differ in it."
      )
    }
  }
}

describe_rare_levels <- function(fit, least) {
  counts <- lapply(subset_level_counts(fit), function(count) count[count > 0L & count < least])
  found <- vapply(which(lengths(counts) > 0L), function(j) {
    fewest <- min(counts[[j]])
    paste0(
      "only ", if (length(unique(counts[[j]])) > 1L) paste(fewest, "to "),
      sub("^1 row$", "one row", count_of(max(counts[[j]]), "row")), " of the subset ",
      if (max(counts[[j]]) == 1L) "has " else "have ", enumerate(names(counts)[j]), " equal to ",
      enumerate(names(counts[[j]]), "\"", "or")
    )
  }, "")
  capitalised(enumerate(found, "", most = 3L))
}
