# Numbers that were read as text, which R would otherwise turn into a factor without a word.

# More distinct whole numbers than this are a quantity, not a set of codes.
most_codes <- 25L

missing_marks <- c("\\.", "-", "\\?", "#?n/?a", "nan", "null", "missing", "#div/0!", "#value!")

reads_as_number <- function(text) {
  # as.numeric() stops at text in the wrong encoding.
  !is.na(suppressWarnings(as.numeric(iconv(text, "latin1", "ASCII"))))
}

# Takes in "27,4", "1,234.5", "1 234", "<0.5", "$12", "12%", "12kg" and "12 kg". It is matched by
# bytes, so that text in the wrong encoding cannot stop it.
number_pattern <- local({
  space <- "\\s|\\xC2?\\xA0|\\xE2\\x80\\xAF"
  # Besides ASCII: at most, at least, minus, pound and euro.
  prefix <- "[-+<>=~$(]|\\xE2\\x89[\\xA4\\xA5]|\\xE2\\x88\\x92|\\xC2?\\xA3|\\xE2\\x82\\xAC"
  paste0(
    "^(", space, "|", prefix, ")*+[.,]?[0-9]([0-9.,']|(", space, ")(?=[0-9]))*+([eE][-+]?[0-9]+)?",
    "([%)*]|[a-z]{1,3}|(", space, ")[^0-9]{0,10})?$"
  )
})

looks_numeric <- function(text) {
  grepl(number_pattern, text, perl = TRUE, useBytes = TRUE)
}

# A blank cell in a text column is how a file says that nothing was recorded.
is_blank <- function(text) {
  is.na(text) | !grepl("\\S", text, useBytes = TRUE)
}

# Whether a character or factor column is better explained as a number than as categories.
is_number_as_text <- function(column) {
  values <- if (is.factor(column)) levels(column) else unique(column)
  if (!any(grepl("[0-9]", values, useBytes = TRUE))) {
    return(FALSE)
  }
  values <- if (is.factor(column)) values[tabulate(column, length(values)) > 0L] else values
  values <- values[!is_blank(values)]
  numeric <- looks_numeric(values)
  if (sum(numeric) <= length(values) / 2 || are_codes(values, is.factor(column))) {
    return(FALSE)
  }
  fractional <- any(grepl("[.,][0-9]", values[numeric], useBytes = TRUE))
  length(values) > (if (fractional) most_codes / 2.5 else most_codes) ||
    is.character(column) && are_spoilt_numbers(values)
}

# Someone chose to make plain numbers a factor, or they have the leading zeros of a code.
are_codes <- function(values, is_factor) {
  all(reads_as_number(values)) &&
    (is_factor && length(values) <= 4L * most_codes || any(grepl("^0[0-9]", values)))
}

# Even a few values are numbers if only missing marks, decimal commas or limits spoil them.
are_spoilt_numbers <- function(values) {
  clean <- reads_as_number(values)
  spoilers <- c(missing_marks, "-?[0-9]+,[0-9]+", if (any(clean)) "[<>] ?[0-9]*\\.[0-9]+")
  pattern <- paste0("^\\s*(", paste(spoilers, collapse = "|"), ")\\s*$")
  !all(clean) && all(grepl(pattern, values[!clean], ignore.case = TRUE, useBytes = TRUE))
}

stop_text_column <- function(column, name, data, may_be_factor = FALSE) {
  text <- as.character(column)
  filled <- !is_blank(text)
  row <- c(which(filled & !reads_as_number(text)), which(filled), 1L)[1L]
  stop_corrcal(
    "type", "Column ", enumerate(name), " holds ", if (is.factor(column)) "a factor" else "text",
    ", not numbers: ", describe_rows(data, row), " is ", encodeString(text[row], quote = "\""),
    ". Convert it, or read the file again with the right `dec` and `na.strings`.",
    if (may_be_factor) paste0(" If its values are categories, write `factor(", name, ")`.")
  )
}

# `expression` is list(outcome, ...) for a formula, or an argument such as `subset`. A column that
# it converts or matches against is left alone.
check_text_columns <- function(columns, expression, data) {
  for (name in names(columns)[each_column(columns, is_categorical)]) {
    column <- columns[[name]]
    callers <- setdiff(number_functions, if (is.ordered(column)) ranking_functions)
    if (is_operand(expression, name, callers) && is_number_as_text(column)) {
      outcome <- identical(expression[1:2], call("list", as.name(name)))
      stop_text_column(column, name, data, may_be_factor = !outcome)
    }
  }
}

ranking_functions <- c("<", "<=", ">", ">=", "pmin", "pmax")

# These take text or a factor without an error, and give something else than for its numbers.
number_functions <- c("list", "I", "(", "ifelse", "+", "-", "*", "/", "^", ranking_functions)

# Whether the variable is itself an argument of one of the `functions`.
is_operand <- function(expression, name, functions) {
  if (!is.call(expression) || !name %in% all.vars(expression)) {
    return(FALSE)
  }
  parts <- as.list(expression)[-1L]
  sub(".*::", "", deparse1(expression[[1L]])) %in% functions &&
    any(vapply(parts, identical, NA, as.name(name))) ||
    any(vapply(parts, is_operand, NA, name, functions))
}
