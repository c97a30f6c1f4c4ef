# An external study as second_measure() takes it, its columns built as the `cohort`'s were.
external_study <- function(error, cohort, map) {
  frame <- cohort$frame
  terms <- attr(frame, "terms")
  data <- error$external
  outcome <- c(1L, attr(terms, "offset"))
  variables_of <- function(chosen) unlist(lapply(term_variables(terms)[chosen], free_variables))
  absent <- Filter(
    function(name) all(is.na(.subset2(data, name))),
    setdiff(variables_of(outcome), variables_of(in_terms(terms)))
  )
  lacks_outcome <- length(absent) > 0L && !any(map[outcome, ])
  if (lacks_outcome) {
    # Calibrating the exposures never looks at it.
    columns <- replace(as.list(data), absent, list(rep(1, nrow(data))))
    data <- as_frame(columns, nrow(data), .row_names_info(data, 0L))
  }
  # What has a value for each of the cohort's rows must not now be found in the workspace.
  take_columns(data, names(cohort$variables), ".data")
  variables <- formula_variables(terms, data, ".data")
  whole <- evaluate_frame(terms, variables)
  if (lacks_outcome) {
    whole[outcome] <- 0
  }
  check_frame_finite(whole, variables, seq_len(nrow(whole)))
  rows <- which(stats::complete.cases(whole))
  complete <- keep_rows(whole, rows)
  study <- list(
    data = data, variables = variables, frame = complete, rows = rows, source = ".data",
    lacks_outcome = lacks_outcome
  )
  measured <- setdiff(seq_along(frame), if (lacks_outcome) outcome)
  for (j in measured) {
    study$frame[[j]] <- like_fitted(complete[[j]], frame[[j]], names(frame)[j], ".data")
  }
  warn_if_cohort_rows(cohort$variables, variables[setdiff(names(variables), absent)])
  sets <- lapply(list(cohort, study), function(set) some_measured(set, seq_along(set$rows)))
  check_rowwise(sets, measured, "`.data`")
  study
}
