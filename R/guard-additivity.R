# Which models the designs without true values can correct.

# Whether only method "likelihood" can fit the model. If so, that must be the method, or the choice
# must be open. `variables` are the formula's.
needs_integration <- function(fit, request, variables) {
  map <- fit$layout$frame_sources
  refusal <- tryCatch(
    if (!design_has(fit$error, "true_values")) {
      check_additive(fit$model, map, fit$error, names(variables))
    },
    corrcal_error_nonadditive = identity
  )
  if (design_has(fit$error, "given_covariance")) {
    check_known_outcome(fit$model, map, names(variables))
  }
  if (!inherits(refusal, "condition")) {
    return(FALSE)
  }
  needs <- likelihood_obstacle(fit, keep_rows(variables, fit$rows))
  if (is.null(needs) && (request$open || integrates(request$method))) {
    return(TRUE)
  }
  stop_corrcal(
    c("nonadditive", if (integrates(request$method)) "method"), conditionMessage(refusal),
    if (is.null(needs)) {
      " Use `method = \"likelihood\"`."
    } else {
      paste0(
        " Method \"likelihood\" needs ", needs, ". A validation subset, `me_validation()`, can ",
        "correct any model."
      )
    }
  )
}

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
  if (design_has(error, "given_covariance")) {
    check_known_scales(terms, map, error)
  }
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
  }
}

stop_nonadditive <- function(...) {
  stop_corrcal(
    "nonadditive", ..., ", so the error is not additive in each column of the model."
  )
}

check_known_scales <- function(terms, map, error) {
  for (name in names(error$by_row)) {
    stop_corrcal("nonadditive", "The error variance of ", enumerate(name), " differs by row.")
  }
  for (name in colnames(map)) {
    own <- term_variables(terms)[map[, name]]
    if (!any(vapply(own, identical, NA, known_expression(name, terms)))) {
      stop_corrcal(
        "nonadditive", "The model has ", enumerate(deparse1(own[[1L]])), ", whose error variance ",
        "is not that of ", enumerate(name), ". Give `me_known()` the variance on that scale, ",
        "under that name, if you know it."
      )
    }
  }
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
check_known_outcome <- function(frame, map, candidates) {
  prone <- any_in_row(map)
  variables <- term_variables(attr(frame, "terms"))
  uses <- lapply(lapply(variables, free_variables), intersect, candidates)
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

# For what works on the model's columns, as the other methods do.
refuse_nonadditive <- function(fit, what) {
  if (isTRUE(fit$study$nonadditive)) {
    stop_corrcal(
      "nonadditive", what, " needs an error of one size that adds to each column of the model. ",
      "Fit a straight line in the exposure for it."
    )
  }
}
