# Which models the designs without true values can correct.

# Only true values can calibrate a column whose error is not the variable's error plus the truth.
# `candidates` names the variables that could bring error into a column.
check_additive <- function(frame, map, error, candidates) {
  terms <- attr(frame, "terms")
  factors <- term_factors(terms)
  prone <- any_in_row(map)
  regressors <- which(any_in_row(factors))
  exposures <- regressors[prone[regressors]]
  uses <- lapply(term_variables(terms), free_variables)
  uses <- lapply(uses, function(names) names[names %in% candidates])
  given <- design_has(error, "given_covariance")
  for (j in exposures) {
    column <- .subset2(frame, j)
    if (!is.numeric(column)) {
      stop_nonadditive(enumerate(names(frame)[j]), " is an error-prone factor")
    }
    sources <- if (given) uses[[j]] else uses[[j]][uses[[j]] %in% colnames(map)]
    shared <- regressors[vapply(uses[regressors], function(names) any(sources %in% names), NA)]
    if (length(shared) > 1L || NCOL(column) > 1L) {
      stop_nonadditive(
        enumerate(sources, last = "or"), " enters more than once, through ",
        enumerate(names(frame)[shared])
      )
    }
  }
  for (term in which(prone %*% (factors > 0L) > 1)) {
    product <- enumerate(colnames(factors)[term])
    stop_nonadditive(product, " multiplies error-prone variables together")
  }
  if (given) {
    check_known_terms(terms, prone)
    check_known_outcome(frame, uses, prone)
  }
}

stop_nonadditive <- function(...) {
  stop_corrcal(
    "nonadditive", ..., ", so the error is not additive in each column of the model. Only a ",
    "validation subset, `me_validation()`, can correct that."
  )
}

check_known_terms <- function(terms, prone) {
  involved <- colSums(term_factors(terms)[prone, , drop = FALSE]) > 0
  products <- attr(terms, "term.labels")[involved & attr(terms, "order") > 1L]
  if (length(products) > 0L || any(prone[attr(terms, "offset")])) {
    stop_corrcal(
      "nonadditive", "`me_known()` gives the error of a variable, not of ",
      if (length(products) > 0L) enumerate(products) else "an offset",
      ". Compute that as a column and give its error variance and covariances too."
    )
  }
}

# In a change from baseline, `I(y - x) ~ x`, the exposure's error is also the outcome's.
check_known_outcome <- function(frame, uses, prone) {
  for (j in setdiff(c(1L, attr(attr(frame, "terms"), "offset")), which(prone))) {
    shared <- intersect(uses[[j]], unlist(uses[prone]))
    if (length(shared) > 0L) {
      stop_corrcal(
        "nonadditive", enumerate(names(frame)[j]), " uses ", enumerate(shared), ", so it may ",
        "share that error. ", if (j > 1L) "Subtract the offset from the outcome. ",
        "Give the outcome's error too, even if it is none, and its covariance with the exposure's."
      )
    }
  }
}
