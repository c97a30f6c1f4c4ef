# Which of a model's variables and columns carry which error.

# A logical matrix: which of the model frame's columns involve which error-prone variable.
error_map <- function(terms, error) {
  variables <- term_variables(terms)
  if (error$design == "known") {
    return(known_error_map(terms, rownames(error$vcov)))
  }
  prone <- names(error$measures)
  map <- matrix(FALSE, length(variables), length(prone), dimnames = list(NULL, prone))
  used <- character()
  for (j in seq_along(variables)) {
    names <- free_variables(variables[[j]])
    map[j, ] <- prone %in% names
    used <- c(used, names)
  }
  for (name in prone[!prone %in% used]) {
    stop_unused(name, unique(used))
  }
  seconds <- measure_columns(error)
  for (name in seconds[seconds %in% used]) {
    stop_corrcal(
      "formula", "The formula uses ", enumerate(name), ", which is a second measure. ",
      "Write it with the error-prone columns only."
    )
  }
  map
}

known_error_map <- function(terms, prone) {
  variables <- term_variables(terms)
  written <- written_variables(terms)
  canonical <- known_names(prone, terms)
  for (name in prone[!canonical %in% written]) {
    within <- written[vapply(variables, function(variable) name %in% all.vars(variable), NA)]
    if (length(within) == 0L) {
      stop_unused(name, written)
    }
    stop_corrcal(
      "nonadditive", "The model has ", enumerate(within[1L]), ", whose error variance is not that ",
      "of ", enumerate(name), ". Give `me_known()` the variance on that scale, under that name."
    )
  }
  structure(outer(written, canonical, "=="), dimnames = list(NULL, prone))
}

# Spacing and backticks in the names given to me_known() should not matter.
known_names <- function(names, terms) {
  written <- written_variables(terms)
  vapply(names, function(name) {
    if (name %in% written) name else tryCatch(deparse1(str2lang(name)), error = function(e) name)
  }, "")
}

stop_unused <- function(name, used) {
  stop_corrcal(
    "unused", enumerate(name), " is named in `error`, but the formula does not use it. ",
    "The formula's variables are ", enumerate(used), ".",
    suggest_option(name) %||% suggest_name(name, used)
  )
}

# A logical matrix: which of model_columns() involve which error-prone variable.
column_error_map <- function(terms, assign, map) {
  by_term <- crossprod(term_factors(terms), map) > 0
  in_outcome <- colSums(map[outcome_positions(terms), , drop = FALSE]) > 0
  rbind(by_term[assign[assign > 0L], , drop = FALSE], in_outcome, deparse.level = 0L)
}

# For each error-prone column, its place among the variables of me_known().
known_error_order <- function(fit, column_map) {
  max.col(column_map[fit$study$prone, , drop = FALSE], "first")
}
