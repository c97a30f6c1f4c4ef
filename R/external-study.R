# An external study as second_measure() takes it, its columns built as the cohort's were.
external_study <- function(error, frame, map) {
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
  variables <- formula_variables(terms, data, ".data")
  whole <- evaluate_frame(terms, variables)
  if (lacks_outcome) {
    whole[outcome] <- 0
  }
  check_frame_finite(whole, variables, seq_len(nrow(whole)))
  rows <- which(stats::complete.cases(whole))
  complete <- keep_rows(whole, rows)
  for (j in seq_along(frame)) {
    what <- paste("In `.data`,", enumerate(names(frame)[j]))
    complete[[j]] <- conform(complete[[j]], frame[[j]], what)
  }
  list(
    data = data, variables = variables, frame = complete, rows = rows, source = ".data",
    lacks_outcome = lacks_outcome
  )
}
