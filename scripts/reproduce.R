# Reruns every table of the paper and rewrites docs/reproduction.md.
library(corrcal)
options(corrcal.progress = isatty(stdout()))

reps <- 1000
seed <- 1
page <- "docs/reproduction.md"
groups <- list(
  `1 to 3` = c("1", "2", "3"), `S1 to S7` = c("S1", "S2", "S3", "S4", "S5", "S6a", "S6b", "S7"),
  `4 and S8, with 500 bootstrap replicates` = c("4", "S8")
)

runs <- lapply(groups, function(tables) {
  cat("Running Tables", toString(tables), "\n")
  time <- system.time(rows <- rc_paper_table(tables, reps, seed))
  list(rows = as.data.frame(rows), cpu = sum(time[1:2]), elapsed = time[["elapsed"]])
})
rows <- do.call(rbind, lapply(runs, `[[`, "rows"))
rows$table <- factor(rows$table, corrcal:::paper_tables)
rows$unstable <- corrcal:::is_unstable(rows)

markdown <- function(table) {
  line <- function(cells) paste("|", paste(cells, collapse = " | "), "|")
  c(line(names(table)), line(rep("---", ncol(table))), apply(table, 1L, line), "")
}

tally <- function(agrees) {
  if (all(is.na(agrees))) "" else paste(sum(agrees, na.rm = TRUE), "of", sum(!is.na(agrees)))
}

count_rows <- function(part, label) {
  data.frame(
    Table = label, `Stable rows that agree` = tally(part$agrees[!part$unstable]),
    `Unstable rows whose coverage agrees` = tally(part$agrees[part$unstable]),
    `Not compared` = format(sum(is.na(part$agrees))), `Failed fits` = format(sum(part$failed)),
    check.names = FALSE
  )
}

list_differences <- function(part) {
  pair <- function(measure, format) {
    theirs <- part[[paste0("published_", measure)]]
    ifelse(is.na(theirs), "", sprintf(paste(format, "/ %g"), part[[measure]], theirs))
  }
  data.frame(
    Table = as.character(part$table),
    Setting = corrcal:::describe_settings(part, c("sigma_t", "rho_xz", "rho_t", "errors")),
    Method = part$method, n = ifelse(is.na(part$n), "", part$n), Term = part$term,
    Differs = part$differs, `% bias` = pair("pct_bias", "%.2f"), SE = pair("se", "%.3g"),
    Coverage = pair("coverage", "%.3f"), check.names = FALSE
  )
}

processor <- function() {
  info <- if (file.exists("/proc/cpuinfo")) readLines("/proc/cpuinfo")
  c(sub(".*: *", "", grep("^model name", info, value = TRUE)), Sys.info()[["machine"]])[1L]
}

seconds <- function(part) {
  each <- vapply(runs, `[[`, 0, part)
  sprintf("%.0f", c(each, sum(each)))
}

by_table <- split(rows, rows$table)
counts <- do.call(rbind, Map(count_rows, c(by_table, list(rows)), c(names(by_table), "All")))
differing <- rows[rows$agrees %in% FALSE, ]
times <- data.frame(
  Tables = c(names(groups), "All"), `CPU seconds` = seconds("cpu"),
  `Elapsed seconds` = seconds("elapsed"), check.names = FALSE
)

writeLines(c(
  "# Reproduction of the paper", "",
  "`make reproduce` writes this page. It reruns every simulation of Shaw, He and Shepherd (2018,",
  sprintf("arXiv:1811.10147) with `rc_paper_table(table, reps = %d, seed = %d)`.", reps, seed), "",
  "## Agreement", "",
  "A row is one coefficient in one cell of a table. A stable row agrees if its bias, empirical SE",
  "and coverage all do. Rows with n <= 50, and log-normal rows with n <= 200, are unstable: a few",
  "wild estimates rule their bias and SE, so only coverage is compared, where the paper prints it.",
  "`?rc_paper_table` has the limits.", "",
  markdown(counts),
  "## Every row that differs", "",
  "Each pair is corrcal's figure, then the published one. Among so many a few differ by chance;",
  "[simulation.md](simulation.md#where-the-paper-is-wrong-or-silent) has the known causes.", "",
  if (nrow(differing) > 0L) markdown(list_differences(differing[order(differing$table), ])),
  "## Time", "",
  sprintf(
    "%s, %d threads, R %s. The first line includes starting Java.", processor(),
    corrcal:::engine_threads(rc_control()), getRversion()
  ),
  "Elapsed time is above CPU time divided by the threads when the machine has other work.", "",
  utils::head(markdown(times), -1L)
), page)
print(counts, row.names = FALSE)
print(times, row.names = FALSE)
cat("Wrote", page, "\n")
