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
