# Between the shapes in which data come, and the row for each person that a fit is made from.

# `cohort` is list(data, variables, given). Returns it with a row for each person and, if second
# measures are in other rows, their `stack`. `designed` says that a survey design has the weights.
shape_cohort <- function(cohort, error, terms, designed) {
  data <- cohort$data
  if (!is.null(error$id)) {
    cohort <- one_row_a_person(cohort, error, terms, designed)
  }
  if (!is.null(error$from)) {
    cohort$stack <- join_stack(data, error, cohort$visits, cohort$person)
    if (is.null(cohort$visits) && !is.null(cohort$person)) {
      warn_changing_measure(cohort, error, terms)
    }
    for (name in intersect(setdiff(error$prob, names(data)), names(error$from))) {
      cohort$data[[name]] <- joined_column(cohort$stack, name, nrow(cohort$data))
    }
  } else if (!is.null(error$id)) {
    cohort$stack <- visit_stack(data, cohort$visits, error)
  }
  cohort
}

# Gives a fit the user's own `data` again. Its `shape` has the `notes` for its summary, the subset's
# `readings`, the rows `listed` for the cohort, the keys `unmatched` in a join and, in long form,
# the people's `variables` and the `rows` of them in use.
record_shape <- function(fit, cohort, data, na_action) {
  visits <- cohort$visits
  fit$data <- data
  if (!is.null(cohort$stack)) {
    joined <- if (!is.null(fit$error$from)) describe_join(cohort$stack, fit$rows)
    fit$shape$notes <- c(visits$notes, joined)
    fit$shape$listed <- stacked_in_use(cohort$stack, fit$rows)
    fit$shape$unmatched <- cohort$stack$unmatched
  }
  if (!is.null(visits)) {
    fit$shape[c("variables", "rows")] <- list(cohort$variables, fit$rows)
    fit <- back_to_visits(fit, visits, na_action)
  }
  fit
}

# What the fit made of the data, for the rows used: each person's variables, and a column for each
# second measure. A further reading is numbered, and one that shares its variable's name is marked.
shaped_columns <- function(fit) {
  shape <- fit[["shape"]]
  columns <- if (!is.null(shape$variables)) unclass(used_variables(fit))
  members <- match(seq_along(fit$rows), fit$study$subset)
  for (variable in names(shape$readings)) {
    readings <- shape$readings[[variable]]
    names <- measure_label(fit$error$measures[[variable]], seq_along(readings))
    taken <- !is.null(fit$error$from) & names %in% names(fit$data)
    names <- make.unique(paste0(names, ifelse(taken, ".from", "")))
    first <- .subset2(fit$data, variable)
    columns[names] <- lapply(readings, function(values) {
      if (is.factor(first)) factor(values[members], levels(first)) else values[members]
    })
  }
  columns
}
