# Evaluates a formula at true values of the exposures. Each error-prone column of the model is a
# function of the exposures times a multiplier, which is exact and most often 1.

# What the other functions here need. A column that involves exact variables is `mixed`, and is read
# as a function at its `anchor`, the row of the cohort where it is largest.
exposure_form <- function(fit, cohort) {
  exposures <- exposure_expressions(fit)
  prone <- prone_regressors(fit)
  calls <- lapply(as.list(attr(fit$terms, "predvars"))[prone + 1L], function(call) {
    with_named_exposures(with_constants(call, fit_variables(fit), fit$terms), exposures)
  })
  exact <- lapply(calls, function(call) {
    setdiff(intersect(all.vars(call), names(cohort$variables)), names(exposures))
  })
  inexact <- seq_along(fit$model) %in% prone[lengths(exact) == 0L]
  columns <- fit$layout$exposures - has_intercept(fit)
  terms <- fit$layout$term[fit$layout$exposures]
  mixed <- colSums(term_factors(fit$terms)[!inexact, terms, drop = FALSE]) > 0
  anchors <- rep(1L, length(columns))
  anchors[mixed] <- vapply(cohort$columns[columns[mixed]], function(x) which.max(abs(x)), 0L)
  list(
    fit = fit, cohort = cohort, prone = prone, calls = calls, exact = exact, columns = columns,
    mixed = mixed, anchors = anchors,
    recorded = lapply(first_readings(exposures, cohort$variables, fit$terms), as.double)
  )
}

# The error-prone columns as a matrix, for the `rows` of a set with the exposures `values[at]`.
columns_at <- function(form, set, rows, values, at) {
  model <- form$fit$model
  env <- environment(form$fit$terms)
  frame <- lapply(unclass(model), take_rows, rep(1L, length(rows)))
  for (name in intersect(names(model)[-c(1L, form$prone)], names(set$frame))) {
    frame[[name]] <- take_rows(.subset2(set$frame, name), rows)
  }
  for (v in seq_along(form$prone)) {
    exact <- lapply(.subset(set$variables, form$exact[[v]]), take_rows, rows)
    own <- if (length(exact) > 0L) c(exact, lapply(values, `[`, at)) else values
    value <- suppressWarnings(as_formula_error(eval(form$calls[[v]], own, env)))
    if (NROW(value) != length(own[[length(own)]])) {
      stop_row_dependent(names(model)[form$prone[v]], "true values")
    }
    value <- if (length(exact) > 0L) value else take_rows(value, at)
    frame[[form$prone[v]]] <- with_fitted_levels(value, model, form$prone[v])
  }
  frame <- structure(as_frame(frame, length(rows)), terms = attr(model, "terms"))
  do.call(cbind, unname(regressor_columns(frame, form$fit$contrasts)[form$columns]))
}

with_fitted_levels <- function(value, model, j) {
  fitted <- .subset2(model, j)
  if (!is.factor(fitted)) {
    return(value)
  }
  codes <- match(as.character(value), levels(fitted))
  for (level in utils::head(value[is.na(codes) & !is.na(value)], 1L)) {
    stop_corrcal(
      "levels", "No row is recorded in the category ", enumerate(level, "\""), " of ",
      enumerate(names(model)[j]), ", but a true value may lie there. Merge it with its neighbour."
    )
  }
  attributes(codes) <- attributes(fitted)[setdiff(names(attributes(fitted)), "names")]
  codes
}

# A matrix of each column's function at these values of the exposures, a list by exposure.
functions_at <- function(form, values) {
  names(values) <- names(form$recorded)
  # Twice each, because poly() takes a single number for its degree.
  count <- length(values[[1L]])
  values <- if (count == 1L) lapply(values, rep, 2L) else values
  functions <- matrix(0, count, length(form$columns))
  for (anchor in unique(form$anchors)) {
    own <- form$anchors == anchor
    found <- columns_at(form, form$cohort, rep(anchor, count), values, seq_len(count))
    functions[, own] <- found[, own]
  }
  functions
}

# For each error-prone column, everyone's multiplier, or NULL for 1.
column_multipliers <- function(form, sets) {
  multipliers <- vector("list", length(form$columns))
  probes <- lapply(form$recorded, `[`, form$anchors)
  at_probes <- if (any(form$mixed)) functions_at(form, probes)
  left <- form$mixed
  # One pass over the rows serves every column whose function is not small at its probe.
  while (any(left)) {
    probe <- which(left)[1L]
    served <- left & abs(at_probes[probe, ]) >= 1e-3 * abs(diag(at_probes))
    values <- lapply(probes, function(own) rep(own[probe], 2L))
    found <- do.call(rbind, lapply(sets, function(set) {
      columns_at(form, set, seq_along(set$rows), values, rep(1L, length(set$rows)))
    }))
    multipliers[served] <- lapply(which(served), function(j) found[, j] / at_probes[probe, j])
    left <- left & !served
  }
  check_separable(form, multipliers)
  multipliers
}

# Functions times multipliers must give back the recorded columns. That fails for `I(x - z)`, and
# for `rank(x)`, which is why rows are left out and one is repeated.
check_separable <- function(form, multipliers) {
  if (all(vapply(form$calls, is.name, NA))) {
    return(invisible())
  }
  count <- length(form$cohort$rows)
  probed <- if (any(lengths(form$exact) > 0L)) count else min(count, 200L)
  rows <- c(2L, 2L, round(seq(2, count, length.out = probed - 1L)))
  functions <- functions_at(form, lapply(form$recorded, `[`, rows))
  for (j in seq_along(form$columns)) {
    recorded <- form$cohort$columns[[form$columns[j]]][rows]
    rebuilt <- functions[, j] * (multipliers[[j]][rows] %||% 1)
    if (isTRUE(all(abs(rebuilt - recorded) <= 1e-8 * max(abs(recorded))))) {
      next
    }
    name <- form$fit$layout$columns[form$columns[j]]
    if (!form$mixed[j]) {
      stop_row_dependent(name, "true values")
    }
    stop_likelihood(paste0(
      "each column to be a function of the exposures times an exact variable, and ",
      enumerate(name), " is not. Compute it as a column of its own, for each measure"
    ))
  }
}

# Its second class is that with which these models were refused before there was this method.
stop_likelihood <- function(needs) {
  stop_corrcal(
    c("method", "nonadditive"), "Method \"likelihood\" needs ", needs, ".",
    fields = list(method = "likelihood", needs = needs)
  )
}

# The columns of `ns(x) * sex` share functions, and the engine's work grows with the square of their
# number. Returns those to be `kept`, and the columns' `functions` and `multipliers`.
shared_functions <- function(functions, multipliers) {
  kept <- numbers <- integer()
  for (j in seq_len(ncol(functions))) {
    peak <- which.max(abs(functions[, j]))
    ratios <- functions[peak, j] / functions[peak, kept]
    same <- if (!is.null(multipliers[[j]])) {
      gaps <- functions[, kept, drop = FALSE] * rep(ratios, each = nrow(functions)) - functions[, j]
      which(colSums(abs(gaps)) < 1e-12 * sum(abs(functions[, j])))
    }
    if (length(same) > 0L) {
      multipliers[[j]] <- multipliers[[j]] * ratios[same[1L]]
    } else {
      kept <- c(kept, j)
    }
    numbers[j] <- c(same, length(kept))[1L]
  }
  list(kept = kept, functions = numbers, multipliers = multipliers)
}
