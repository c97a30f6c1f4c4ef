# Runs the long simulations in scripts/simulations, and fails if any misses its target.
# An argument keeps the files whose names match it.
library(corrcal)
options(width = 120)
source("scripts/monte-carlo.R")

missed <- character()

# Prints a table of results, and records it if a row's `met` is not TRUE. Rows that are `known` to
# miss, as the docs say, are counted apart so that a new failure shows.
report <- function(title, table, known = FALSE) {
  cat("\n", title, "\n", sep = "")
  print(table, digits = 3, row.names = FALSE)
  if (any(known & !table$met, na.rm = TRUE)) {
    cat("Known limits: rows", which(known & !table$met), "\n")
  }
  if (!isTRUE(all(table$met | known)) || is.null(table$met)) {
    missed <<- c(missed, title)
  }
}

files <- list.files("scripts/simulations", "\\.R$", full.names = TRUE)
for (file in grep(c(commandArgs(trailingOnly = TRUE), "")[1L], files, value = TRUE)) {
  source(file, local = new.env())
}
cat("\n", sprintf("Missed: %s\n", missed), length(missed), " tables miss a target.\n", sep = "")
quit(status = as.integer(length(missed) > 0L))
