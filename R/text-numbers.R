# Numbers that were read as text, which R would otherwise turn into a factor without a word.

# More distinct whole numbers than this are a quantity, not a set of codes.
most_codes <- 25L

missing_marks <- c(".", "n/a", "na", "#n/a", "nan", "null")

reads_as_number <- function(text) {
  !is.na(suppressWarnings(as.numeric(text)))
}

# Takes in "27,4", "1,234.5", "1 234", "<0.5" and "12%".
looks_numeric <- function(text) {
  grepl("^\\s*[<>=~]*\\s*[-+]?[.,]?[0-9][0-9.,' ]*([eE][-+]?[0-9]+)?\\s*%?\\s*$", text, useBytes = TRUE)
}

# Whether a character or factor column is better explained as a number than as categories.
is_number_as_text <- function(column) {
  values <- as.character(unique(column))
  values <- values[!is.na(values) & nzchar(values)]
  numeric <- looks_numeric(values)
  if (sum(numeric) <= length(values) / 2) {
    return(FALSE)
  }
  clean <- reads_as_number(values)
  if (all(clean)) {
    # Someone chose to make it a factor, or it has the leading zeros of a code.
    if (is.factor(column) && length(values) <= 4L * most_codes || any(grepl("^0[0-9]", values))) {
      return(FALSE)
    }
  } else if (is.character(column) && all(tolower(trimws(values[!clean])) %in% missing_marks)) {
    return(TRUE)
  }
  fractional <- any(grepl("[.,][0-9]", values[numeric]))
  length(values) > if (fractional) most_codes / 2.5 else most_codes
}

stop_text_column <- function(column, name, data, may_be_factor = FALSE) {
  text <- as.character(column)
  filled <- !is.na(text) & nzchar(text)
  row <- c(which(filled & !reads_as_number(text)), which(filled), 1L)[1L]
  stop_corrcal(
    "type", "Column ", enumerate(name), " holds ", if (is.factor(column)) "a factor" else "text",
    ", not numbers: ", describe_rows(data, row), " is ", encodeString(text[row], quote = "\""), ". ",
    "Convert it, or read the file again with the right `dec` and `na.strings`.",
    if (may_be_factor) paste0(" If its values are categories, write `factor(", name, ")`.")
  )
}

# `columns` are the formula's variables; one that the formula itself converts is left alone.
check_text_columns <- function(columns, formula, data) {
  for (name in names(columns)) {
    column <- columns[[name]]
    if (is_categorical(column) && is_number_as_text(column) && !is_converted(formula, name)) {
      stop_text_column(column, name, data, may_be_factor = TRUE)
    }
  }
}

is_converted <- function(expression, name) {
  if (!is.call(expression)) {
    return(FALSE)
  }
  converters <- c(
    "factor", "as.factor", "ordered", "as.ordered", "relevel", "interaction", "C",
    "as.numeric", "as.double", "as.integer", "==", "!=", "%in%"
  )
  deparse1(expression[[1L]]) %in% converters && name %in% all.vars(expression) ||
    any(vapply(as.list(expression)[-1L], is_converted, NA, name = name))
}
