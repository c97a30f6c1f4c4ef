# Identifiers of people and clusters. They are only ever compared, so long integers stay exact.

# From here on a double cannot tell neighbouring integers apart.
inexact_integer <- 2^53

# An identifier column as numbers, text or integer64. `name` is for messages.
as_identifier <- function(column, name) {
  if (!is.atomic(column) || NCOL(column) != 1L) {
    stop_corrcal("type", enumerate(name), " must be one column of numbers or text to identify rows.")
  }
  if (inherits(column, "integer64")) {
    if (!requireNamespace("bit64", quietly = TRUE)) {
      stop_corrcal("type", "Column ", enumerate(name), " is an integer64: install bit64 to read it.")
    }
    return(column)
  }
  if (is.factor(column) || inherits(column, "Date")) {
    return(as.character(column))
  }
  attributes(column) <- NULL
  column
}

# match(), for two results of as_identifier() of one kind.
match_identifiers <- function(values, table) {
  if (inherits(table, "integer64")) bit64::match(values, table) else match(values, table)
}

# Numbers from 1 for the distinct values, in order of first appearance.
identifier_numbers <- function(values) {
  first <- match_identifiers(values, values)
  cumsum(first == seq_along(first))[first]
}

# Every digit, where as.character() would write 1e+05.
identifier_text <- function(values) {
  if (is.character(values)) {
    encodeString(values, quote = "\"")
  } else if (inherits(values, "integer64")) {
    as.character(values)
  } else {
    vapply(values, format, "", scientific = FALSE, digits = 15L)
  }
}
