# Identifiers of people and clusters. They are only ever compared, so long integers stay exact.

# Doubles cannot tell whole numbers apart from here on.
largest_exact <- 2^53

is_long_integer <- function(column) {
  inherits(column, "integer64") && requireNamespace("bit64", quietly = TRUE) &&
    any(abs(suppressWarnings(as.double(column))) >= largest_exact, na.rm = TRUE)
}

# A column that only tells groups apart.
identifier_column <- function(column, name) {
  if (is_long_integer(column)) {
    return(as.character(column))
  }
  column <- plain_column(column, name)
  if (is.double(column) && !is.object(column) && any(abs(column) >= largest_exact, na.rm = TRUE)) {
    warn_corrcal(
      "identifier", "The identifiers in ", enumerate(name), " are too long for R's numbers, so ",
      "different ones may have become equal. Read them as text."
    )
  }
  column
}

# Gives every digit back to the columns that `expression` makes into categories.
with_long_identifiers <- function(columns, data, expression) {
  grouping <- c("factor", "as.factor", "ordered", "as.character", "interaction", "paste", "strata")
  for (name in names(columns)) {
    original <- .subset2(data, name)
    if (is_long_integer(original) && is_operand(expression, name, grouping)) {
      columns[[name]] <- as.character(original)
    }
  }
  columns
}

# A key as numbers, text or integer64. `name` is for messages.
as_identifier <- function(column, name) {
  if (inherits(column, "integer64") && requireNamespace("bit64", quietly = TRUE)) {
    return(column)
  }
  column <- plain_column(column, name)
  if (!is.null(dim(column))) {
    stop_corrcal("type", enumerate(name), " must be one column to identify rows.")
  }
  if (is.factor(column) || inherits(column, "Date")) {
    values <- unique(column)
    return(in_full(as.character(values))[match(unclass(column), unclass(values))])
  }
  if (is.character(column)) {
    return(in_full(as.vector(column)))
  }
  as.vector(if (inherits(column, "POSIXlt")) as.POSIXct(column) else column)
}

# as.character() and factor() write 100000 as "1e+05".
in_full <- function(text) {
  some <- grep("e+", text, fixed = TRUE, useBytes = TRUE)
  some <- some[grepl("^[1-9](\\.[0-9]+)?e\\+(0[0-9]|1[0-4])$", text[some], useBytes = TRUE)]
  if (length(some) > 0L) replace(text, some, sprintf("%.0f", as.numeric(text[some]))) else text
}

# match(), for two results of as_identifier() of one kind.
match_identifiers <- function(values, table) {
  if (inherits(table, "integer64")) bit64::match(values, table) else match(values, table)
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
