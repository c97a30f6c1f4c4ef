# The second measure: who has one, and the model's columns with it swapped in.

# `measured` is list(data, variables, frame, rows, source): the data frame that holds the second
# measures, its formula variables, its model frame, and where that frame's rows are in the data.
# Returns the subset's positions in the frame, the engine's array, and how many rows were partial.
second_measure <- function(measured, error, map, column_map, contrasts) {
  readings <- second_readings(measured, error)
  members <- rows_with_any(unlist(readings, recursive = FALSE, use.names = FALSE), measured$rows)
  readings <- lapply(readings, lapply, `[`, measured$rows[members])
  if (error$design == "biomarker") {
    readings <- lapply(readings, close_gaps)
  }
  present <- presence(readings, error$design)
  if (!any(present$usable)) {
    blame_dropped_rows(measured, error)
    stop_empty_subset(error, readings, measured$source)
  }
  if (present$partial > 0L) {
    warn_partial(present, measured, members, error)
  }
  if (!all(present$usable)) {
    readings <- lapply(readings, lapply, `[`, present$usable)
    members <- members[present$usable]
  }
  subset <- some_measured(measured, members)
  check_measures_vary(readings, subset$variables, error)
  values <- lapply(seq_along(present$known), function(occasion) {
    known <- present$known[[occasion]][present$usable, , drop = FALSE]
    swapped <- swap_in(subset, readings, known, occasion, error, map)
    columns <- model_columns(swapped, contrasts)[any_in_row(column_map)]
    if (all(known)) columns else blank_unknown(columns, known, column_map)
  })
  list(rows = members, values = unlist(values, use.names = FALSE), partial = present$partial)
}

# Which of `rows` have a value in any of the columns.
rows_with_any <- function(columns, rows) {
  if (!are_all_rows(rows, length(columns[[1L]]))) {
    columns <- lapply(columns, `[`, rows)
  }
  # One vector as long as the cohort, where !is.na() would make two.
  filled <- function(column) which(column == column, useNames = FALSE)
  found <- filled(columns[[1L]])
  for (column in columns[-1L]) {
    others <- filled(column)
    others <- others[is.na(columns[[1L]][others])]
    if (length(others) > 0L) {
      found <- sort(union(found, others))
    }
  }
  found
}

# The variables and the model frame at some positions in that frame.
some_measured <- function(measured, members) {
  list(
    variables = keep_rows(measured$variables, measured$rows[members]),
    frame = keep_rows(measured$frame, members)
  )
}

# For each error-prone variable, its second-measure columns in full, of the same kind as the first.
second_readings <- function(measured, error) {
  columns <- take_columns(measured$data, unlist(error$measures, use.names = FALSE), measured$source)
  readings <- error$measures
  for (variable in names(readings)) {
    first <- .subset2(measured$variables, variable)
    if (is.null(first) || !is.null(dim(first))) {
      stop_corrcal("type", enumerate(variable), " must be one column of `", measured$source, "`.")
    }
    readings[[variable]] <- lapply(readings[[variable]], function(name) {
      like_first(columns[[name]], name, first, variable, measured$data)
    })
  }
  readings
}

like_first <- function(column, name, first, variable, data) {
  if (!is.null(dim(column))) {
    stop_corrcal("type", "Column ", enumerate(name), " is a matrix. Give each measure a column.")
  }
  if (is_categorical(first)) {
    if (is.numeric(column) && !all(is.na(column) | column %in% first)) {
      stop_text_column(first, variable, data)
    }
    column <- as.character(column)
    column[is_blank(column)] <- NA
  } else if (is_categorical(column)) {
    if (!all(is_blank(column))) {
      stop_text_column(column, name, data)
    }
    column <- rep(NA, length(column))
  } else if (is.logical(first) && all(column %in% c(0, 1, NA))) {
    column <- as.logical(column)
  } else {
    check_measure_type(column, name, first, variable)
  }
  column
}

# Moves each row's biomarkers to the front, so that its first is the first it has.
close_gaps <- function(columns) {
  for (target in seq_along(columns)) {
    for (source in seq_along(columns)[-seq_len(target)]) {
      moved <- is.na(columns[[target]]) & !is.na(columns[[source]])
      columns[[target]][moved] <- columns[[source]][moved]
      columns[[source]][moved] <- NA
    }
  }
  columns
}

# `known` has, for each occasion, a logical matrix of the readings that count.
presence <- function(readings, design) {
  rows <- length(readings[[1L]][[1L]])
  known <- lapply(seq_len(max(lengths(readings))), function(occasion) {
    matrix(vapply(readings, function(columns) {
      if (occasion <= length(columns)) !is.na(columns[[occasion]]) else logical(rows)
    }, logical(rows)), rows, length(readings))
  })
  usable <- partial <- logical(rows)
  # A biomarker's later readings count variable by variable; other occasions only when whole.
  for (occasion in if (design == "biomarker") 1L else seq_along(known)) {
    count <- .rowSums(known[[occasion]], rows, length(readings))
    whole <- count == length(readings)
    usable <- usable | whole
    partial <- partial | (count > 0L & !whole)
    known[[occasion]] <- known[[occasion]] & whole
  }
  list(known = known, usable = usable, partial = sum(partial), partial_rows = which(partial))
}

stop_empty_subset <- function(error, readings, source) {
  empty <- vapply(readings, function(columns) all(is.na(unlist(columns))), NA)
  columns <- unlist(error$measures[if (any(empty)) empty else TRUE])
  stop_corrcal(
    "subset", "The subset is empty: none of the rows used from `", source, "` has a value in ",
    if (!any(empty)) "all of ", enumerate(columns, last = if (any(empty)) "or" else "and"), "."
  )
}

warn_partial <- function(present, measured, members, error) {
  rows <- describe_rows(measured$variables, measured$rows[members[present$partial_rows]])
  warn_corrcal(
    "partial", "In ", count_of(present$partial, "row"), " (", rows, ") only some of ",
    enumerate(unlist(error$measures)), " were measured together. Those partial second measures ",
    "are not used", if (is.null(error$external)) "; the rows stay in the cohort", "."
  )
}

# The subset's model frame on one occasion. The first measure stands in where the second is unknown.
swap_in <- function(subset, readings, known, occasion, error, map) {
  variables <- unclass(subset$variables)
  labels <- names(variables)
  for (v in which(.colSums(known, nrow(known), ncol(known)) > 0)) {
    name <- names(readings)[v]
    labels[names(variables) == name] <- label <- error$measures[[v]][occasion]
    variables[[name]] <- overwrite(variables[[name]], readings[[v]][[occasion]], known[, v], label)
  }
  class(variables) <- "data.frame"
  terms <- attr(subset$frame, "terms")
  frame <- unclass(subset$frame)
  prone <- which(any_in_row(map))
  for (j in prone) {
    frame[[j]] <- evaluate_variable(j, terms, variables)
    check_finite(frame[[j]], term_variables(terms)[[j]], variables, seq_len(nrow(known)), labels)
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
blank_unknown <- function(columns, known, column_map) {
  unknown <- tcrossprod(!known, column_map[any_in_row(column_map), , drop = FALSE]) > 0
  for (j in seq_along(columns)) {
    columns[[j]][unknown[, j]] <- NA_real_
  }
  columns
}
