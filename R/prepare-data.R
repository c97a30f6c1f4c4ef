# Takes columns out of a user's data frame as plain vectors, or says why it cannot.

# A named list of the wanted columns. `source` is the argument's name, for messages.
take_columns <- function(data, wanted, source = "data", convert = plain_column) {
  available <- names(data)
  positions <- match(wanted, available)
  if (anyNA(positions)) {
    stop_missing_column(wanted[is.na(positions)][1L], available, source)
  }
  check_unique_names(available, wanted, source)
  columns <- .subset(data, positions)
  # A data.table can be changed in place, which would change the fit's data with it.
  copy <- inherits(data, "data.table")
  for (j in seq_along(columns)) {
    columns[[j]] <- convert(if (copy) unshared(columns[[j]]) else columns[[j]], wanted[j])
  }
  columns
}

unshared <- function(value) {
  unserialize(serialize(value, NULL, xdr = FALSE))
}

check_unique_names <- function(available, wanted, source) {
  repeated <- if (anyDuplicated(available)) intersect(available[duplicated(available)], wanted)
  if (length(repeated) > 0L) {
    stop_corrcal(
      "duplicate_column", "`", source, "` has more than one column named ", enumerate(repeated[1L]),
      " (columns ", enumerate(which(available == repeated[1L]), ""), "). Rename or remove one."
    )
  }
}

stop_missing_column <- function(name, available, source, hint = NULL) {
  stop_corrcal(
    "missing_column", "Column ", enumerate(name), " is not in `", source, "`.",
    if (length(available) == 1L && grepl("[.;,\t ]", available, useBytes = TRUE)) {
      paste0(" Its only column is ", enumerate(available), ": was it read with the right `sep`?")
    } else {
      paste0(suggest_name(name, available), hint)
    }
  )
}

plain_column <- function(column, name) {
  if (typeof(column) %in% c("list", "complex", "raw") && !inherits(column, "POSIXlt")) {
    stop_corrcal(
      "type", "Column ", enumerate(name), " is of type ", typeof(column),
      ", which a regression cannot use."
    )
  }
  if (is.null(attributes(column))) {
    column
  } else if (inherits(column, "haven_labelled")) {
    without_labels(column)
  } else if (inherits(column, "integer64")) {
    integer64_as_double(column, name)
  } else if (!is.null(dim(column)) && NCOL(column) == 1L && !is.factor(column)) {
    as.vector(column)
  } else {
    column
  }
}

# SPSS's user-defined missing values look like ordinary numbers once the class is gone.
without_labels <- function(column) {
  codes <- attr(column, "na_values", exact = TRUE)
  range <- attr(column, "na_range", exact = TRUE)
  attributes(column) <- NULL
  column[column %in% codes] <- NA
  if (!is.null(range)) {
    column[which(column >= range[1L] & column <= range[2L])] <- NA
  }
  column
}

# Gives the value labels back to the columns that the formula passes to haven's as_factor().
with_labels <- function(columns, data, formula) {
  for (name in intersect(names(columns), names(data))) {
    original <- .subset2(data, name)
    if (inherits(original, "haven_labelled") && is_operand(formula, name, "as_factor")) {
      columns[[name]] <- haven::labelled(columns[[name]], attr(original, "labels", exact = TRUE))
    }
  }
  columns
}

integer64_as_double <- function(column, name) {
  if (!requireNamespace("bit64", quietly = TRUE)) {
    stop_corrcal("type", "Column ", enumerate(name), " is an integer64: install bit64 to read it.")
  }
  # A quantity can spare its last digits. Identifiers take another way.
  suppressWarnings(as.double(column))
}
