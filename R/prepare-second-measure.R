# The second measure: who has one, and the model's columns with it swapped in.

# `measured` is list(data, variables, frame, rows, source): the data frame that holds the second
# measures, its formula variables, its model frame, and where that frame's rows are in the data.
# Second measures that are in other rows come as a `stack`. Returns the subset's positions in the
# frame, the engine's array, how many rows were partial, the readings as they were given, and the
# subset's model frame on the first occasion.
second_measure <- function(measured, error, layout, contrasts) {
  found <- gather_readings(measured, error)
  members <- found$members
  readings <- found$readings
  present <- presence(readings, error)
  if (!any(present$usable) || any(unmeasured(readings))) {
    blame_dropped_rows(measured, error)
    stop_empty_subset(error, readings, measured$stack$source %||% measured$source)
  }
  if (present$partial > 0L && !isTRUE(error$partial)) {
    warn_partial(present, measured, members, error)
  }
  if (!all(present$usable)) {
    readings <- lapply(readings, lapply, `[`, present$usable)
    members <- members[present$usable]
  }
  subset <- some_measured(measured, members)
  check_measures_vary(readings, subset$variables, measured$variables, error)
  known <- lapply(present$known, function(known) known[present$usable, , drop = FALSE])
  map <- layout$frame_sources
  map[measured$unswapped, ] <- FALSE
  frames <- lapply(seq_along(known), function(occasion) {
    swap_in(subset, readings, known[[occasion]], occasion, error, map)
  })
  values <- Map(function(frame, known) {
    columns <- model_columns(frame, contrasts)[layout$prone]
    if (all(known)) columns else blank_unknown(columns, known, layout)
  }, frames, known)
  list(
    rows = members, values = unlist(values, use.names = FALSE), partial = present$partial,
    readings = readings, frame = frames[[1L]]
  )
}

# The variables and the model frame at some positions in that frame.
some_measured <- function(measured, members) {
  rows <- measured$rows[members]
  list(
    variables = keep_rows(measured$variables, rows), frame = keep_rows(measured$frame, members),
    person = measured$people$person[rows], last = measured$people$last[rows] == rows
  )
}

# `known` has, for each occasion, a logical matrix of the readings that count.
presence <- function(readings, error) {
  rows <- length(readings[[1L]][[1L]])
  known <- lapply(seq_len(max(lengths(readings))), function(occasion) {
    matrix(vapply(readings, function(columns) {
      if (occasion <= length(columns)) !is.na(columns[[occasion]]) else logical(rows)
    }, logical(rows)), rows, length(readings))
  })
  usable <- partial <- logical(rows)
  # A biomarker's later readings count variable by variable; other occasions only when whole,
  # unless `.partial`.
  for (occasion in if (design_has(error, "biomarkers")) 1L else seq_along(known)) {
    count <- .rowSums(known[[occasion]], rows, length(readings))
    whole <- count == length(readings)
    counts <- if (isTRUE(error$partial)) count > 0L else whole
    usable <- usable | counts
    partial <- partial | (count > 0L & !whole)
    known[[occasion]] <- known[[occasion]] & counts
  }
  list(known = known, usable = usable, partial = sum(partial), partial_rows = which(partial))
}

unmeasured <- function(readings) {
  vapply(readings, function(columns) all(vapply(columns, function(x) all(is.na(x)), NA)), NA)
}

stop_empty_subset <- function(error, readings, source) {
  empty <- unmeasured(readings)
  if (repeats_in_rows(error) && any(empty)) {
    stop_corrcal(
      "subset", "The subset is empty: no value of ", enumerate(error$id), " has a second row with ",
      enumerate(names(readings)[empty], last = "or"), ". `.id` must name the person, not the row."
    )
  }
  columns <- unlist(error$measures[if (any(empty)) empty else TRUE])
  stop_corrcal(
    "subset", "The subset is empty: none of the rows used from `", source, "` has a value in ",
    if (!any(empty)) "all of ", enumerate(columns, last = if (any(empty)) "or" else "and"), ".",
    if (isTRUE(error$declined_partial)) {
      " In this model only \"calibration\" can use `.partial` rows, and only for the exposures."
    } else if (!any(empty)) {
      " If they were measured in different rows, add `.partial = TRUE`."
    }
  )
}

warn_partial <- function(present, measured, members, error) {
  rows <- describe_rows(measured$variables, measured$rows[members[present$partial_rows]])
  warn_corrcal(
    "partial", "In ", count_of(present$partial, "row"), " (", rows, ") only some of ",
    enumerate(unlist(error$measures)), " were measured together. Those partial second measures ",
    "are not used", if (is.null(error$external)) "; the rows stay in the cohort", ". ",
    if (isTRUE(error$declined_partial)) {
      "In this model method \"adaptive\" can rake only the rows that have them all."
    } else if (design_has(error, "true_values")) {
      "Add `.partial = TRUE` to use them, or `.audited` if a missing value means no correction."
    } else {
      "Add `.partial = TRUE` to use them."
    }
  )
}

# The subset's model frame on one occasion. The first measure stands in where the second is unknown.
swap_in <- function(subset, readings, known, occasion, error, map) {
  variables <- unclass(subset$variables)
  labels <- names(variables)
  for (v in which(.colSums(known, nrow(known), ncol(known)) > 0)) {
    name <- names(readings)[v]
    label <- table_label(measure_label(error$measures[[v]], occasion), error, variables)
    labels[names(variables) == name] <- label
    variables[[name]] <- overwrite(variables[[name]], readings[[v]][[occasion]], known[, v], label)
  }
  class(variables) <- "data.frame"
  terms <- attr(subset$frame, "terms")
  frame <- unclass(subset$frame)
  prone <- which(any_in_row(map))
  if (1L %in% prone && !is.null(subset$person) && length(outcome_parts(terms)$entry) > 0L) {
    times <- true_follow_up(attr(terms, "predvars")[[2L]], variables, subset)
    frame[[1L]] <- times %||% frame[[1L]]
    prone <- setdiff(prone, if (!is.null(times)) 1L)
  }
  for (j in prone) {
    frame[[j]] <- evaluate_variable(j, terms, variables)
    check_finite(frame[[j]], term_variables(terms)[[j]], variables, seq_len(nrow(known)), labels)
  }
  if (1L %in% prone) {
    check_outcome(frame[[1L]], terms, variables, seq_len(nrow(known)), true = TRUE, labels)
  }
  swapped <- list(variables = variables, frame = frame)
  check_rowwise(list(subset, swapped), prone, "the second measure")
  for (j in prone) {
    frame[[j]] <- conform(
      frame[[j]], .subset2(subset$frame, j),
      paste("The second measure of", enumerate(names(frame)[j]))
    )
  }
  class(frame) <- "data.frame"
  frame
}

overwrite <- function(first, second, known, name) {
  if (is.factor(first)) {
    second <- conform(second[known], first, paste("Column", enumerate(name)))
  } else {
    second <- second[known]
  }
  first[known] <- second
  first
}

# Makes the error-prone columns NA wherever a variable that they involve was not measured.
blank_unknown <- function(columns, known, layout) {
  unknown <- tcrossprod(!known, layout$sources[layout$prone, , drop = FALSE]) > 0
  for (j in seq_along(columns)) {
    columns[[j]][unknown[, j]] <- NA_real_
  }
  columns
}
