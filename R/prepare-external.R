# An external study as second_measure() takes it, its columns built as the `cohort`'s were.
external_study <- function(error, cohort, map, method) {
  frame <- cohort$frame
  terms <- attr(frame, "terms")
  data <- error$external
  outcome <- outcome_positions(terms)
  variables_of <- function(chosen) unlist(lapply(term_variables(terms)[chosen], free_variables))
  absent <- Filter(
    function(name) all(is.na(.subset2(data, name))),
    setdiff(variables_of(outcome), variables_of(in_terms(terms)))
  )
  lacks_outcome <- length(absent) > 0L && !any(map[outcome, ])
  if (lacks_outcome) {
    # Calibrating the exposures never looks at it.
    data <- with_columns(data, cohort_stand_ins(cohort, absent, nrow(data)))
  }
  spare <- spare_covariates(data, cohort, map)
  dispensable <- design_has(error, "true_values") && !method_needs(method, "covariates")
  if (length(spare) > 0L && dispensable) {
    # The errors' moments do not involve them, so any constant will do.
    stand_ins <- cohort_stand_ins(cohort, spare, nrow(data))
    data <- with_columns(data, stand_ins)
    absent <- c(absent, spare)
  }
  # What has a value for each of the cohort's rows must not now be found in the workspace.
  for (name in setdiff(names(cohort$variables), names(data))) {
    stop_missing_column(name, names(data), ".data", external_hint(name %in% spare, error))
  }
  lacking <- which(vapply(term_variables(terms), function(variable) {
    any(free_variables(variable) %in% intersect(spare, absent))
  }, NA))
  variables <- formula_variables(terms, data, ".data")
  whole <- evaluate_frame(terms, variables)
  if (lacks_outcome) {
    whole[outcome] <- 0
  }
  copied <- c(lacking, cohort$unswapped)
  whole[copied] <- lapply(frame[copied], take_rows, rep(1L, nrow(whole)))
  check_frame_finite(whole, variables, seq_len(nrow(whole)))
  rows <- which(stats::complete.cases(whole))
  complete <- keep_rows(whole, rows)
  study <- list(
    data = data, variables = variables, frame = complete, rows = rows, source = ".data",
    lacks_outcome = lacks_outcome, lacking = lacking, unswapped = cohort$unswapped
  )
  measured <- setdiff(seq_along(frame), c(copied, if (lacks_outcome) outcome))
  for (j in measured) {
    study$frame[[j]] <- like_fitted(complete[[j]], frame[[j]], names(frame)[j], ".data")
  }
  sets <- lapply(list(cohort, study), function(set) some_measured(set, seq_along(set$rows)))
  check_rowwise(sets, measured, "`.data`")
  study
}

# Columns of so many rows that repeat the cohort's first row, or 1 for a constant of the formula.
cohort_stand_ins <- function(cohort, names, rows) {
  lapply(stats::setNames(nm = names), function(name) {
    column <- .subset2(cohort$variables, name)
    if (is.null(column)) rep(1, rows) else take_rows(column, rep(cohort$rows[1L], rows))
  })
}

# The covariates that `data` lacks and that no error-prone column of the model is made from.
spare_covariates <- function(data, cohort, map) {
  terms <- attr(cohort$frame, "terms")
  factors <- term_factors(terms)
  prone <- any_in_row(map)
  needed <- prone | any_in_row(factors[, any_in_row(crossprod(factors, prone)), drop = FALSE]) |
    !in_terms(terms)
  needed <- unlist(lapply(term_variables(terms)[needed], free_variables))
  Filter(function(name) all(is.na(.subset2(data, name))), setdiff(names(cohort$variables), needed))
}

external_hint <- function(spare, error) {
  paste0(
    if (spare && design_has(error, "true_values")) {
      " Only the linear model's `method = \"moments\"` can do without the covariates there."
    },
    " If its rows are the cohort's own people, give it as `.from`, with its key in `.by`."
  )
}

# The positions among model_columns() that are made from these columns of the model frame.
absent_columns <- function(fit, lacking) {
  terms <- which(colSums(term_factors(fit$terms)[lacking, , drop = FALSE]) > 0)
  which(fit$layout$term[fit$layout$slopes] %in% terms)
}
