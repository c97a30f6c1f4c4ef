# Data frames and their columns, handled without copies or dispatch.

# A data frame of the columns, made without copying them.
as_frame <- function(columns, rows, row_names = .set_row_names(rows)) {
  attributes(columns) <- list(names = names(columns), class = "data.frame", row.names = row_names)
  columns
}

# Whether each of a list's or a data frame's columns passes `test`.
each_column <- function(columns, test) {
  vapply(unclass(columns), test, NA)
}

take_rows <- function(column, rows) {
  if (is.null(dim(column))) column[rows] else column[rows, , drop = FALSE]
}

keep_rows <- function(frame, rows) {
  if (are_all_rows(rows, .row_names_info(frame, 2L))) {
    return(frame)
  }
  names <- attr(frame, "row.names")[rows]
  if (is.unsorted(rows, strictly = TRUE) && anyDuplicated(rows)) {
    names <- make.unique(as.character(names))
  }
  kept <- as_frame(lapply(unclass(frame), take_rows, rows), length(rows), names)
  attr(kept, "terms") <- attr(frame, "terms")
  kept
}

# `rows` lie between 1 and `count`.
are_all_rows <- function(rows, count) {
  length(rows) == count && !is.unsorted(rows, strictly = TRUE)
}

column_mean <- function(column) {
  .colMeans(column, length(unclass(column)), 1L)
}

any_in_row <- function(matrix) {
  size <- dim(matrix)
  .rowSums(matrix, size[1L], size[2L]) > 0
}

# "row 12", or "row 12 and 3 others", by the data's own row names.
describe_rows <- function(data, rows) {
  paste0(
    "row ", attr(data, "row.names")[rows[1L]],
    if (length(rows) > 1L) paste(" and", count_of(length(rows) - 1L, "other"))
  )
}

is_categorical <- function(column) {
  is.factor(column) || is.character(column)
}

is_plain_number <- function(column) {
  is.numeric(column) && is.null(dim(column))
}

# Dates and durations become plain numbers in a model, so two of them must count in one unit.
time_unit <- function(column) {
  if (inherits(column, "difftime")) {
    units(column)
  } else if (inherits(column, "Date")) {
    "date"
  } else if (inherits(column, "POSIXt")) {
    "date and time"
  } else {
    "number"
  }
}

# Numbers the distinct rows of a list of columns from 1.
row_keys <- function(columns) {
  Reduce(function(keys, values) {
    combined <- (keys - 1) * length(values) + match(values, unique(values))
    match(combined, unique(combined))
  }, columns, 1L)
}

# Checks of a large cohort leave vectors as long as it, which R would let pile up beside Java's copy
# of the data. Collecting only the newest objects takes a millisecond or two.
drop_garbage <- function(rows) {
  if (rows >= 5e5) {
    gc(verbose = FALSE, full = FALSE)
  }
  invisible()
}

with_columns <- function(data, columns) {
  as_frame(replace(as.list(data), names(columns), columns), nrow(data), .row_names_info(data, 0L))
}

# A date, a time or a duration as the same kind as `first`, and in its unit.
like_time <- function(value, first) {
  if (inherits(value, "POSIXt") && inherits(first, "Date")) {
    as.Date(as.POSIXlt(value))
  } else if (inherits(value, "Date") && inherits(first, "POSIXt")) {
    as.POSIXct(format(value), c(attr(first, "tzone"), "")[1L])
  } else if (inherits(value, "difftime") && inherits(first, "difftime")) {
    `units<-`(value, units(first))
  } else {
    value
  }
}
