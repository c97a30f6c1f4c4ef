# The one description of a model, `fit$layout`: its coefficients, their columns, and their errors.

# `map` is the error_map(), `assign` each coefficient's term, and `columns` the names of
# model_columns(): the regressors and then the outcome. A Cox model has no intercept.
model_layout <- function(terms, map, assign, columns, only = NULL) {
  by_term <- crossprod(term_factors(terms), map) > 0
  in_outcome <- colSums(map[outcome_positions(terms), , drop = FALSE]) > 0
  sources <- rbind(by_term[assign[assign > 0L], , drop = FALSE], in_outcome, deparse.level = 0L)
  prone <- which(any_in_row(sources))
  intercept <- any(assign == 0L)
  list(
    # For each coefficient: its name, its term (0 for the intercept), and whether it is a slope.
    names = c(if (intercept) "(Intercept)", columns[-length(columns)]), term = assign,
    slopes = assign > 0L, intercept = intercept,
    # Which error-prone variables are in each of the `columns`, and in each of the model frame's.
    columns = columns, sources = sources, frame_sources = map,
    # The error-prone ones among the `columns`, and among the coefficients.
    prone = prone, exposures = prone[prone < length(columns)] + intercept,
    prone_outcome = any(in_outcome),
    # The `columns` that have no first measure, being made from a variable that is `only` in the
    # subset.
    unrecorded = which(any_in_row(sources[, only, drop = FALSE]))
  )
}

# For a fit that was saved without one, or whose `error` has been replaced.
rebuilt_layout <- function(fit) {
  columns <- c(names(fit$coefficients)[fit$assign > 0L], names(fit$model)[1L])
  model_layout(fit$terms, error_map(fit$terms, fit$error), fit$assign, columns)
}

has_intercept <- function(fit) {
  fit$layout$intercept
}

coefficient_count <- function(fit) {
  length(fit$layout$term)
}

regressor_count <- function(fit) {
  sum(fit$layout$slopes)
}

column_names <- function(fit) {
  fit$layout$columns
}

# The names of the error-prone columns of the model, the outcome last if it is one.
prone_names <- function(fit) {
  fit$layout$columns[fit$layout$prone]
}

# The names of the error-prone regressors.
exposure_names <- function(fit) {
  fit$layout$names[fit$layout$exposures]
}

# The second-measure columns of the variables that bring error into these columns of the model.
measures_behind <- function(fit, columns) {
  fit$error$measures[colSums(fit$layout$sources[columns, , drop = FALSE]) > 0]
}

# A logical matrix: which of the model frame's columns involve which error-prone variable.
error_map <- function(terms, error) {
  if (design_has(error, "given_covariance")) {
    return(known_error_map(terms, rownames(error$vcov)))
  }
  prone <- names(error$measures)
  uses <- lapply(term_variables(terms), function(variable) prone %in% free_variables(variable))
  matrix(unlist(uses), length(uses), byrow = TRUE, dimnames = list(NULL, prone))
}

# `error` without the variables of `data` that the formula leaves out, so that one serves several
# models. The formula must use some, and no second measure.
error_in_use <- function(error, terms, data) {
  used <- free_variables(attr(terms, "variables"))
  seconds <- measure_columns(error)
  known <- design_has(error, "given_covariance")
  prone <- if (known) rownames(error$vcov) else names(error$measures)
  sources <- lapply(prone, function(name) {
    if (name %in% c(used, names(data))) name else try(all.vars(str2lang(name)), silent = TRUE)
  })
  spare <- vapply(sources, function(names) all(names %in% setdiff(names(data), used)), NA)
  spare <- spare & !all(spare)
  for (name in if (!known) setdiff(prone[!spare], used)) {
    stop_unused(name, used)
  }
  for (name in seconds[seconds %in% used]) {
    stop_corrcal(
      "formula", "The formula uses ", enumerate(name), ", which is a second measure. ",
      "Write it with the error-prone columns only."
    )
  }
  if (any(spare)) {
    error$vcov <- error$vcov[!spare, !spare, drop = FALSE]
    error$measures <- error$measures[!spare]
    error$by_row <- error$by_row[names(error$by_row) %in% prone[!spare]]
    error$spare <- unlist(sources[spare & !prone %in% error$only])
    error$only <- if (any(error$only %in% used)) intersect(error$only, used)
  }
  error
}

known_error_map <- function(terms, prone) {
  uses <- lapply(prone, holds_known, terms)
  for (name in prone[!vapply(uses, any, NA)]) {
    stop_unused(name, written_variables(terms))
  }
  matrix(unlist(uses), ncol = length(prone), dimnames = list(NULL, prone))
}

# Which of the terms' variables are, or are made from, what has this name in me_known().
holds_known <- function(name, terms) {
  expression <- list(known_expression(name, terms))
  holds <- function(variable) !identical(replace_parts(variable, expression, list(NA)), variable)
  found <- vapply(term_variables(terms), holds, NA)
  whole <- vapply(term_variables(terms), identical, NA, expression[[1L]])
  # An outcome or offset that also uses an exposure needs an entry of its own.
  whole | found & (in_terms(terms) | !any(whole | found & in_terms(terms)))
}

# Spacing and backticks in the names given to me_known() should not matter.
known_expression <- function(name, terms) {
  written <- written_variables(terms)
  parsed <- tryCatch(str2lang(name), error = function(cause) as.name(name))
  for (j in which(written %in% c(name, deparse1(parsed)))) {
    return(term_variables(terms)[[j]])
  }
  if (name %in% all.vars(terms)) as.name(name) else parsed
}

stop_unused <- function(name, used) {
  stop_corrcal(
    "unused", enumerate(name), " is named in `error`, but the formula does not use it. ",
    "The formula's variables are ", enumerate(used), ".",
    suggest_option(name) %||% suggest_name(name, used)
  )
}

# For each error-prone column, its place among the variables of me_known().
known_error_order <- function(fit) {
  max.col(fit$layout$sources[fit$layout$prone, , drop = FALSE], "first")
}
