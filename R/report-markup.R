# Text and tables in the languages that knitr writes. Each table function takes escaped `cells` with
# the header first, an escaped `caption`, and for each column whether it is `left` aligned and its
# width in characters.

# Replaces each character that is among the names of `replacements`, in one pass.
replace_characters <- function(text, replacements) {
  text <- gsub("[[:cntrl:]]+", " ", readable_text(as.character(text)))
  vapply(strsplit(text, ""), function(characters) {
    found <- match(characters, names(replacements))
    paste(ifelse(is.na(found), characters, replacements[found]), collapse = "")
  }, "")
}

entities_for <- function(characters) {
  stats::setNames(sprintf("&#%d;", utf8ToInt(characters)), strsplit(characters, "")[[1L]])
}

escape_html <- function(text) {
  replace_characters(text, entities_for("&<>\"'"))
}

# Common in the names of categories, and fatal to pdflatex.
latex_signs <- stats::setNames(
  c("\\ensuremath{\\leq}", "\\ensuremath{\\geq}"), c("\u2264", "\u2265")
)

# Entities, because to R Markdown a backslash before a bracket opens mathematics.
escape_markdown <- function(text) {
  text <- replace_characters(text, entities_for("\\`*_{}[]<>|$&#~^@\"'"))
  # Dashes and dots would be joined, an address linked, and ":smile:" drawn.
  text <- gsub("-(?=-)", "&#45;", text, perl = TRUE)
  text <- gsub("\\.(?=\\.)", "&#46;", text, perl = TRUE)
  if (knitr::is_latex_output()) {
    raw <- replace(latex_signs, TRUE, sprintf("`%s`{=latex}", latex_signs))
    text <- replace_characters(text, raw)
  }
  gsub(":(?=\\S)", "&#58;", text, perl = TRUE)
}

# Nothing in a paragraph may start a list.
markdown_paragraph <- function(text) {
  sub("^ *([-+:]|\\(?[[:alnum:]]+[.)]) ", "\\1&#32;", text)
}

escape_latex <- function(text) {
  replace_characters(text, c(
    "\\" = "\\textbackslash{}", "~" = "\\textasciitilde{}", "^" = "\\textasciicircum{}",
    "<" = "\\textless{}", ">" = "\\textgreater{}", "|" = "\\textbar{}", "`" = "\\`{}",
    "&" = "\\&", "%" = "\\%", "$" = "\\$", "#" = "\\#", "_" = "\\_", "{" = "\\{", "}" = "\\}",
    # At the start of a row these would be read as options of the line break before it.
    "[" = "{[}", "*" = "{*}", "-" = "{-}", latex_signs
  ))
}

join_rows <- function(cells, separator) {
  apply(cells, 1L, paste, collapse = separator)
}

markdown_table <- function(cells, caption, left, widths) {
  # pandoc shares out a wide table's width as the rule does. Only the first column should wrap.
  widths[1L] <- min(widths[1L], max(20L, 70L - sum(widths[-1L] + 2L)))
  dashes <- strrep("-", widths + 1L)
  rule <- ifelse(left, paste0(":", dashes), paste0(dashes, ":"))
  cells[!nzchar(cells)] <- " "
  rows <- join_rows(rbind(cells[1L, ], rule, cells[-1L, , drop = FALSE]), "|")
  paste(c(paste("Table:", caption), "", paste0("|", rows, "|")), collapse = "\n")
}

latex_table <- function(cells, caption, left, widths) {
  rows <- paste(join_rows(cells, " & "), "\\\\")
  paste(c(
    "\\begin{table}[!ht]", "\\centering", paste0("\\caption{", caption, "}"),
    paste0("\\begin{tabular}{", paste(ifelse(left, "l", "r"), collapse = ""), "}"),
    "\\hline", rows[1L], "\\hline", rows[-1L], "\\hline", "\\end{tabular}", "\\end{table}"
  ), collapse = "\n")
}

html_table <- function(cells, caption, left, widths) {
  tags <- ifelse(row(cells) == 1L, "th", "td")
  sides <- ifelse(left, "left", "right")[col(cells)]
  cells[] <- sprintf("<%s style=\"text-align: %s\">%s</%s>", tags, sides, cells, tags)
  rows <- paste0("<tr>", join_rows(cells, ""), "</tr>")
  paste(c("<table>", paste0("<caption>", caption, "</caption>"), rows, "</table>"), collapse = "\n")
}

# By knitr's names for them. `line` is a format for a label and its text.
markups <- local({
  latex <- list(
    escape = escape_latex, table = latex_table, line = "\\textbf{%s:} %s", newline = "\\\\\n",
    paragraph = function(text) paste("\\noindent", text)
  )
  list(
    markdown = list(
      escape = escape_markdown, table = markdown_table, line = "**%s:** %s", newline = "  \n",
      paragraph = markdown_paragraph
    ),
    html = list(
      escape = escape_html, table = html_table, line = "<strong>%s:</strong> %s",
      newline = "<br>\n", paragraph = function(text) paste0("<p>", text, "</p>")
    ),
    latex = latex, sweave = latex, listings = latex
  )
})
