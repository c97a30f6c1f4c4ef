# Lays out a report in the language that knitr is writing.

# `caption` is a format for each table's name.
knit_report <- function(report, caption = "%s") {
  markup <- markups[[knitr::opts_knit$get("out.format") %||% "markdown"]]
  if (is.null(markup)) {
    return(print_report(report))
  }
  escape <- markup$escape
  description <- report$description
  tables <- Map(function(table, name) {
    cells <- table_cells(table)
    markup$table(
      array(escape(cells), dim(cells)), escape(sprintf(caption, name)), are_left_aligned(table),
      apply(nchar(cells, "width", allowNA = TRUE), 2L, max, 1L, na.rm = TRUE)
    )
  }, report$tables, names(report$tables))
  lines <- sprintf(markup$line, escape(names(description)), escape(description))
  paragraphs <- function(text) lapply(text[nzchar(text)], markup$paragraph)
  heading <- paste(lines, collapse = markup$newline)
  blocks <- c(paragraphs(heading), tables, paragraphs(escape(report$notes)))
  knitr::asis_output(paste0("\n\n", paste(blocks, collapse = "\n\n"), "\n\n"))
}

# The header and any row names become cells too.
table_cells <- function(table) {
  cells <- rbind(colnames(table), table)
  unname(if (is.null(rownames(table))) cells else cbind(c("", rownames(table)), cells))
}

# Words go to the left, and numbers to the right.
are_left_aligned <- function(table) {
  words <- grepl("[A-Za-z]{3}|^[A-Za-z]", sub("Inf", "", table, useBytes = TRUE), useBytes = TRUE)
  words <- colSums(matrix(words, nrow(table))) > 0
  unname(c(if (!is.null(rownames(table))) TRUE, words))
}
