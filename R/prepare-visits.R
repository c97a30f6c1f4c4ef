# Long form: from a row for each visit to a row for each person, and back to the user's rows.

# `cohort` is list(data, variables, given), a row for each visit. Returns the same with a row for
# each person, and `visits`: each row's `person` and `rank`, the rows `selected` by `subset` and in
# `use`, each person's `first` row, and `notes` on what was taken from where.
one_row_a_person <- function(cohort, error, terms, designed) {
  data <- cohort$data
  given <- cohort$given
  visits <- find_visits(cohort, error)
  first <- visits$first
  sampling <- intersect(c(error$prob, all.vars(error$strata)), names(data))
  columns <- c(
    unclass(cohort$variables), take_columns(data, setdiff(sampling, names(cohort$variables)))
  )
  by_row <- given[intersect(c(if (!designed) "weights", "cluster"), names(given))]
  exact <- setdiff(names(columns), names(error$measures))
  found <- lapply(c(columns[exact], by_row), first_recorded, visits)
  values <- lapply(found, `[[`, "values")
  columns <- lapply(columns, take_rows, first)
  columns[exact] <- values[seq_along(exact)]
  given <- lapply(given, function(column) if (length(column) == nrow(data)) column[first])
  given[names(by_row)] <- values[length(exact) + seq_along(by_row)]
  given$subset <- if (!is.null(cohort$given$subset)) {
    setdiff(match(visits$selected, first), NA)
  }
  changing <- names(Filter(function(column) column$changes, found))
  warn_changing_outcome(intersect(changing, free_variables(terms[[2L]])), error)
  if (!repeats_in_rows(error)) {
    prone <- lapply(cohort$variables[names(error$measures)], first_recorded, visits)
    changing <- c(names(Filter(function(column) column$changes, prone)), changing)
  }
  visits$notes <- describe_visits(visits, error, changing)
  data <- as_frame(columns, length(first), attr(data, "row.names")[first])
  variables <- as_frame(columns[names(cohort$variables)], length(first), .row_names_info(data, 0L))
  list(data = data, variables = variables, given = given, visits = visits)
}

# A person's first row is their earliest in use that has every error-prone variable.
find_visits <- function(cohort, error) {
  data <- cohort$data
  person <- cohort$person
  ordered <- !is.null(error$order) && (is.null(error$from) || all(error$order %in% names(data)))
  measures <- c(names(error$measures), unlist(error$measures))
  rank <- if (ordered) row_ranks(data, error$order, person, "data", measures) else seq_along(person)
  subset <- cohort$given$subset
  if (ordered && is.logical(subset) && length(subset) == nrow(data)) {
    # A base row has no visit by which to be chosen, but it has the covariates.
    base <- which(is.na(subset) & person %in% person[which(subset)])
    subset[base[are_empty(data, c(error$order, measures), base)]] <- TRUE
  }
  selected <- select_rows(subset, data)
  if (anyDuplicated(selected)) {
    stop_corrcal("argument", "`subset` repeats rows, which `.id` would take for further visits.")
  }
  chosen <- replace(logical(nrow(data)), selected, TRUE)
  weights <- cohort$given$weights
  use <- if (is.numeric(weights) || is.logical(weights)) chosen & !weights %in% 0 else chosen
  prone <- take_columns(cohort$variables, names(error$measures))
  by_merit <- order(person, !use, !chosen, !stats::complete.cases(prone), rank)
  first <- sort(by_merit[!duplicated(person[by_merit])])
  in_order <- order(rank)
  list(
    person = match(person, person[first]), rank = rank, selected = selected, first = first,
    use = in_order[use[in_order]], ordered = ordered
  )
}

# The data, with each of the named columns in all of a person's rows if most people have it once
# and nobody twice, as on a base row.
with_base_values <- function(data, names, person) {
  columns <- Filter(is.atomic, .subset(data, intersect(names, names(data))))
  for (name in names(columns)) {
    known <- which(!are_empty(data, name, seq_along(person)))
    if (!anyDuplicated(person[known]) && 2 * length(known) > length(unique(person))) {
      source <- known[match(person, person[known])]
      columns[[name]] <- take_rows(columns[[name]], ifelse(is.na(source), person, source))
    }
  }
  with_columns(data, columns)
}

# Each person's earliest value that is not missing, and whether anyone's later one differs.
first_recorded <- function(column, visits) {
  known <- if (is_categorical(column)) !is_blank(column) else stats::complete.cases(column)
  rows <- visits$use[known[visits$use]]
  person <- visits$person[rows]
  earliest <- !duplicated(person)
  source <- replace(visits$first, person[earliest], rows[earliest])
  list(
    values = take_rows(column, source),
    changes = any(take_rows(column, rows) != take_rows(column, source[person]))
  )
}

warn_changing_outcome <- function(changing, error) {
  if (length(changing) > 0L) {
    warn_corrcal(
      "changing_outcome", "The outcome ", enumerate(changing), " changes between a person's rows, ",
      "and only the first is used. ",
      if (repeats_in_rows(error)) "If the changes are error, name it in `me_reliability()` too. ",
      "To model every visit, leave out `.id` and fit with `id`."
    )
  }
}

describe_visits <- function(visits, error, changing) {
  people <- length(unique(visits$person[visits$use]))
  c(
    Visits = paste0(
      count_of(length(visits$use), "row"), " of ", format_count(people), " people by ",
      toString(error$id), ", in order of ", if (visits$ordered) toString(error$order) else "rows"
    ),
    Changing = if (length(changing) > 0L) paste(toString(changing), "taken from the first visit")
  )
}

# Each person's second measures, as stacked_readings() takes them. Repeats are the other rows.
visit_stack <- function(data, visits, error) {
  rows <- visits$use
  if (repeats_in_rows(error)) {
    rows <- rows[rows != visits$first[visits$person[rows]]]
  }
  list(table = data, source = "data", rows = rows, owner = visits$person[rows])
}

# Points a fit at the user's rows. Later visits count as omitted, which is how other packages, and
# padding under na.exclude, find the rows that results belong to.
back_to_visits <- function(fit, visits, na_action) {
  fit$rows <- visits$first[fit$rows]
  offered <- visits$selected
  omitted <- which(!offered %in% fit$rows)
  if (length(omitted) > 0L) {
    names(omitted) <- attr(fit$data, "row.names")[offered[omitted]]
    fit$na.action <- structure(omitted, class = omission_class(na_action))
    fit$model <- structure(fit$model, na.action = fit$na.action)
  }
  fit
}

omission_class <- function(na_action) {
  tried <- tryCatch(match.fun(na_action)(data.frame(value = NA)), error = function(refused) NULL)
  if (inherits(attr(tried, "na.action"), "exclude")) "exclude" else "omit"
}
