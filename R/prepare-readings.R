# Gathers the second measures from wherever they are held: columns, other rows, or another table.

# Cells of the array of people by occasions that the engine takes.
most_readings <- 2e8

# list(members, readings): who has a second measure, as positions in the frame, and for each
# error-prone variable their values on each occasion.
gather_readings <- function(measured, error) {
  columns <- second_readings(measured, error)
  found <- if (is.null(measured$stack)) {
    members <- rows_with_any(unlist(columns, recursive = FALSE, use.names = FALSE), measured$rows)
    list(members = members, readings = lapply(columns, lapply, `[`, measured$rows[members]))
  } else {
    stacked_readings(columns, measured, error)
  }
  drop_garbage(length(measured$rows))
  if (design_has(error, "biomarkers")) {
    found$readings <- lapply(found$readings, close_gaps)
  } else if (!is.null(error$audited)) {
    found <- with_unchanged(found, measured, error)
  }
  found
}

# `measured$stack` has a `table`, its `rows` in order, and the `owner` of each in the data. Each of
# a person's rows gives as many occasions as there are `columns` for a variable.
stacked_readings <- function(columns, measured, error) {
  stack <- measured$stack
  filled <- rows_with_any(unlist(columns, recursive = FALSE, use.names = FALSE), stack$rows)
  in_use <- replace(logical(nrow(measured$data)), measured$rows, TRUE)
  filled <- filled[in_use[stack$owner[filled]]]
  rows <- stack$rows[filled[order(stack$owner[filled])]]
  counts <- tabulate(stack$owner[filled], length(in_use))
  members <- which(counts[measured$rows] > 0L)
  owners <- measured$rows[members]
  before <- (cumsum(counts) - counts)[owners]
  check_reading_count(counts, length(members) * sum(lengths(columns)), measured$data)
  turns <- lapply(seq_len(max(1L, counts)), function(turn) {
    rows[replace(before + turn, counts[owners] < turn, NA)]
  })
  width <- max(lengths(columns))
  readings <- lapply(columns, function(own) {
    # Repeats must keep to their occasions.
    blanks <- if (design_has(error, "repeats")) rep(list(own[[1L]][0L]), width - length(own))
    unlist(lapply(turns, function(turn) lapply(c(own, blanks), `[`, turn)), recursive = FALSE)
  })
  list(members = members, readings = readings)
}

check_reading_count <- function(counts, per_turn, data) {
  if (as.double(max(counts)) * per_turn > most_readings) {
    stop_corrcal(
      "limit", "The person of ", describe_rows(data, which.max(counts)), " has ",
      count_of(max(counts), "second measure"), ", too many for a study of this size. Is their ",
      "identifier a code for an unknown one?"
    )
  }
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

# For each error-prone variable, its second-measure columns in full, of the same kind as the first.
second_readings <- function(measured, error) {
  table <- with_phase_two_readings(measured$stack$table %||% measured$data, measured, error)
  source <- measured$stack$source %||% measured$source
  wanted <- unlist(error$measures, use.names = FALSE)
  for (name in wanted[!wanted %in% names(table)]) {
    stop_missing_column(name, names(table), source, suggest_source(name, source, measured$data))
  }
  columns <- take_columns(table, wanted, source)
  readings <- error$measures
  for (variable in names(readings)) {
    first <- .subset2(measured$variables, variable)
    if (is.null(first) || !is.null(dim(first))) {
      stop_corrcal("type", enumerate(variable), " must be one column of `", measured$source, "`.")
    }
    readings[[variable]] <- lapply(readings[[variable]], function(name) {
      label <- table_label(name, error, measured$variables)
      like_time(like_first(columns[[name]], label, first, variable, table), first)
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
