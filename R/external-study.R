# An external study as second_measure() takes it, its columns built as the cohort's were.
external_study <- function(error, frame, map) {
  terms <- attr(frame, "terms")
  data <- error$external
  outcome <- c(1L, attr(terms, "offset"))
  regressors <- unlist(lapply(term_variables(terms)[in_terms(terms)], free_variables))
  absent <- setdiff(unlist(lapply(term_variables(terms)[outcome], free_variables)), c(regressors, names(data)))
  lacks_outcome <- length(absent) > 0L && !any(map[outcome, ])
  if (lacks_outcome) {
    # Calibrating the exposures never looks at it.
    filler <- stats::setNames(rep(list(rep(1, nrow(data))), length(absent)), absent)
    data <- as_frame(c(as.list(data), filler), nrow(data), .row_names_info(data, 0L))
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
    complete[[j]] <- conform(complete[[j]], frame[[j]], paste("In `.data`,", enumerate(names(frame)[j])))
  }
  list(
    data = data, variables = variables, frame = complete, rows = rows, source = ".data",
    lacks_outcome = lacks_outcome
  )
}
