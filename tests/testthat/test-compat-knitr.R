skip_if_not_installed("knitr")

hostile <- c(
  "<b>bold</b>", "a|b", "_x_ *y* **z**", "100% & &amp; #1", "$a$ \\(b\\) \\[c\\]", "\\LaTeX `r 1`",
  "[a](b) ^c^ ~d~ @e {.f}", "a--b... \"q\" 'r' :smile: http://a.b", "1. one", "- dash", "(a) first"
)

hostile_results <- function() {
  data <- known_cohort()
  names(data)[match(c("y", "x", "z"), names(data))] <- c("y_1|$<b>", "x%&*\\<i>", "z_`#")
  names <- lapply(names(data)[1:3], as.name)
  formula <- eval(bquote(.(names[[2L]]) ~ .(names[[1L]]) + .(names[[3L]])))
  error <- do.call(me_validation, stats::setNames(list("xv", "yv"), names(data)[1:2]))
  fit <- rclm(formula, data, error)
  scenario <- rc_scenario("validation", N = 200, n = 80, name = hostile[1L])
  list(
    fit, summary(fit), rc_compare(fit), rc_diagnose(fit), rc_plan(fit, n = 300),
    rc_sensitivity(fit, reliability = c(0.8, 0.9)), scenario,
    rc_study(scenario, reps = 5, seed = 1), rc_paper_table("S6a", reps = 5, seed = 1)
  )
}

hostile_report <- function() {
  table <- matrix(hostile, length(hostile), 2L, dimnames = list(hostile, hostile[1:2]))
  new_report(c(Names = toString(hostile)), stats::setNames(list(table), toString(hostile)), hostile)
}

skip_without_pandoc <- function() {
  skip_if_not_installed("rmarkdown")
  skip_if_not(rmarkdown::pandoc_available("2.0"), "pandoc is missing")
}

# Renders a document that shows each of `results`, and returns the file's name.
render_results <- function(results, format, folder) {
  source <- file.path(folder, "report.Rmd")
  chunks <- sprintf("```{r r%d, echo = FALSE}\nresults[[%1$d]]\n```\n", seq_along(results))
  writeLines(c("---\ntitle: Report\n---\n", chunks), source)
  rmarkdown::render(source, format, envir = list2env(list(results = results)), quiet = TRUE)
}

# What a reader sees: pandoc reads the finished document back.
read_back <- function(file, from) {
  text <- withr::local_tempfile()
  rmarkdown::pandoc_convert(file, "plain", from, text, options = c("--wrap=none", "--columns=2000"))
  readLines(text, encoding = "UTF-8")
}

occurrences <- function(text, lines) {
  sum(unlist(gregexpr(text, lines, fixed = TRUE)) > 0L)
}

test_that("hostile text stays text in cells, captions and notes", {
  skip_without_pandoc()
  folder <- withr::local_tempdir()
  formats <- list(
    html = rmarkdown::html_document(theme = NULL, mathjax = NULL), docx = rmarkdown::word_document()
  )
  for (from in names(formats)) {
    file <- render_results(list(knit_report(hostile_report())), formats[[from]], folder)
    lines <- read_back(file, from)
    # In the description, the caption, a row name, two cells and a note; two are also in the header.
    # Word has the caption again, as the table's alternative text.
    expected <- stats::setNames(6L + (seq_along(hostile) <= 2L) + (from == "docx"), hostile)
    expect_identical(vapply(hostile, occurrences, 0L, lines), expected)
  }
})

test_that("every result is made of real tables in HTML, LaTeX and Word", {
  skip_without_pandoc()
  folder <- withr::local_tempdir()
  results <- hostile_results()
  markdown <- unlist(strsplit(vapply(results, knitr::knit_print, ""), "\n"))
  tables <- sum(startsWith(markdown, "Table: "))
  expect_gt(tables, length(results))
  html <- readLines(render_results(results, rmarkdown::html_fragment(), folder))
  expect_identical(occurrences("<table", html), tables)
  expect_identical(occurrences("<caption", html), tables)
  expect_no_match(html, "<b>|<i>|<pre|class=\"math")
  expect_match(html, sprintf(">%.2f<", coef(results[[1L]])[[2L]]), all = FALSE, fixed = TRUE)
  latex <- readLines(render_results(results, rmarkdown::latex_document(), folder))
  expect_identical(occurrences("\\begin{longtable}", latex), tables)
  word <- utils::unzip(render_results(results, "word_document", folder), exdir = folder)
  word <- readLines(grep("word/document.xml$", word, value = TRUE), warn = FALSE)
  expect_identical(occurrences("<w:tbl>", word), tables)
})

test_that("hostile text compiles in LaTeX, from R Markdown and from Rnw", {
  skip_on_cran()
  skip_without_pandoc()
  skip_if_not(all(nzchar(Sys.which(c("pdflatex", "pdftotext")))), "LaTeX is missing")
  withr::local_dir(withr::local_tempdir())
  text_of <- function(pdf) system2("pdftotext", c(pdf, "-"), stdout = TRUE)
  signs <- rclm(y ~ x + g, me_reliability(x = "x2"),
    data = transform(known_cohort(), g = ifelse(z > 0, "\u226530", "<30"))
  )
  pdf <- render_results(list(knit_report(hostile_report()), signs), "pdf_document", ".")
  writeLines(c(
    "\\documentclass{article}\\usepackage[T1]{fontenc}\\usepackage{lmodern}", "\\begin{document}",
    "<<echo=FALSE>>=", "knit_report(hostile_report())", "@", "\\end{document}"
  ), "plain.Rnw")
  expect_match(readLines(knitr::knit("plain.Rnw", quiet = TRUE)), "begin.tabular", all = FALSE)
  expect_identical(system2("pdflatex", c("-halt-on-error", "plain.tex"), stdout = FALSE), 0L)
  for (lines in lapply(c(pdf, "plain.pdf"), text_of)) {
    for (text in hostile[1:5]) expect_match(lines, text, fixed = TRUE, all = FALSE)
  }
})

test_that("Rhtml gets an HTML table", {
  source <- "<!--begin.rcode echo=FALSE\nknit_report(hostile_report())\nend.rcode-->"
  html <- knitr::knit(text = source, quiet = TRUE)
  expect_match(html, "<td style=\"text-align: left\">&#60;b&#62;bold", fixed = TRUE)
  expect_no_match(html, "<b>")
})

test_that("tables and fits come back from knitr's cache in a new process", {
  withr::local_dir(withr::local_tempdir())
  writeLines(c(
    "```{r setup}", "library(corrcal)", "```",
    "```{r fit, cache = TRUE}", "cat('run\\n', file = 'runs', append = TRUE)",
    "fit <- rclm(fat ~ fibre, diet_repeats, me_reliability(fibre = 'fibre2'))", "fit",
    "(comparison <- rc_compare(fit))", "```",
    "```{r later}", "comparison", "rc_diagnose(fit)", "head(fitted(fit))", "```"
  ), "cached.Rmd")
  first <- in_new_process(readLines(knitr::knit("cached.Rmd", quiet = TRUE, envir = globalenv())))
  second <- in_new_process(readLines(knitr::knit("cached.Rmd", quiet = TRUE, envir = globalenv())))
  expect_identical(readLines("runs"), "run")
  expect_identical(second, first)
  expect_identical(occurrences("Table: Coefficient of fibre", second), 2L)
  expect_no_match(second, "## Error")
})

test_that("a result that has lost columns prints as a data frame", {
  comparison <- rc_compare(rclm(y ~ x, known_cohort(), known_designs()$reliability))
  expect_output(knitr::knit_print(comparison[c("method", "estimate")]), "method +estimate")
})

test_that("the template renders without a warning", {
  skip_without_pandoc()
  skip_without_subprocess()
  file <- file.path(withr::local_tempdir(), "analysis.Rmd")
  rmarkdown::draft(file, "analysis", "corrcal", edit = FALSE)
  html <- readLines(rmarkdown::render(file, rmarkdown::html_fragment(), quiet = TRUE))
  expect_gte(occurrences("<table", html), 6L)
  expect_identical(occurrences("<img", html), 3L)
  expect_no_match(html, "## (Warning|Error)")
  latex <- readLines(rmarkdown::render(file, "latex_document", quiet = TRUE))
  expect_identical(occurrences("\\begin{figure}", latex), 3L)
  expect_no_match(latex, "textbackslash")
})
