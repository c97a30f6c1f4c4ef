# Each printable result is first made into a report, which the console and knitr then lay out:
# `description` is a named character vector of heading lines, `tables` a named list of character
# matrices with row names, and `notes` a character vector of paragraphs.
new_report <- function(description, tables, notes = character()) {
  list(description = description, tables = Filter(NROW, tables), notes = unname(notes))
}

print_report <- function(report) {
  print_description(report$description)
  for (i in seq_along(report$tables)) {
    cat("\n", names(report$tables)[i], ":\n", sep = "")
    print(report$tables[[i]], quote = FALSE, right = TRUE)
  }
  for (note in report$notes) {
    cat("\n", paste0(wrap_text(note), "\n"), sep = "")
  }
}

print_description <- function(description) {
  labels <- format(paste0(names(description), ":"))
  for (i in seq_along(description)) {
    indent <- nchar(labels[i], "width") + 1L
    lines <- wrap_text(description[[i]], indent)
    margins <- c(paste0(labels[i], " "), rep(strrep(" ", indent), length(lines) - 1L))
    cat(paste0(margins, lines, "\n"), sep = "")
  }
}

wrap_text <- function(text, indent = 0L) {
  strwrap(text, width = max(30L, getOption("width") - indent))
}

default_digits <- function() {
  max(3L, getOption("digits") - 3L)
}

check_digits <- function(digits) {
  check_count(digits %||% default_digits(), "digits", most = 22)
}

# Numbers that share their units, and so their decimals.
format_alike <- function(values, digits) {
  size <- stats::median(abs(values[is.finite(values) & values != 0]))
  decimals <- if (is.na(size)) 0 else max(0, digits - 1 - floor(log10(size)))
  if (decimals > 8 && size < 1e-4 || isTRUE(size >= 1e10)) {
    format_fixed(values, digits - 1L, "e")
  } else {
    format_fixed(values, decimals)
  }
}

format_fixed <- function(values, decimals, format = "f") {
  replace(as.character(formatC(values, digits = decimals, format = format)), is.na(values), "")
}

# The numbers in one row share their units; rows need not.
format_by_row <- function(table, digits) {
  shown <- array("", dim(table), dimnames(table))
  for (i in seq_len(nrow(table))) {
    shown[i, ] <- format_alike(table[i, ], digits)
  }
  shown
}

format_p <- function(p) {
  paste0(ifelse(p < 1e-4 & !is.na(p), "<", ""), format_fixed(pmax(p, 1e-4), 4L))
}

# "2.5 %" and "97.5 %".
limit_labels <- function(level) {
  paste(format(100 * c(1 - level, 1 + level) / 2, trim = TRUE, scientific = FALSE, digits = 3), "%")
}

# A result that is a data frame keeps its class when columns are taken from it, but not its report.
is_whole_result <- function(x, columns) {
  !is.null(attr(x, "description")) && all(columns %in% names(x)) && nrow(x) > 0L
}

check_whole_result <- function(x, columns, maker) {
  if (!is_whole_result(x, columns)) {
    stop_corrcal("argument", "`x` must have rows, and all the columns that ", maker, " gave it.")
  }
}
