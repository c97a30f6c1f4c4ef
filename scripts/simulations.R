# Runs the long simulations in scripts/simulations, and fails if any misses its target.
# An argument keeps the files whose names match it.
library(corrcal)
options(width = 120)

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

# Studies in a setting; some files use twice as many. A pilot can ask for fewer.
studies <- as.integer(Sys.getenv("CORRCAL_STUDIES", "1000"))

# The Monte Carlo errors by which one of so many sound rows passes a limit once in 100 runs.
monte_carlo_margin <- function(rows) {
  qnorm(1 - 0.01 / rows)
}

# Whether each of a table's shares, from `count` studies, may lie in a band.
share_within <- function(shares, lower, upper, count = studies) {
  slack <- function(share) monte_carlo_margin(length(shares)) * sqrt(share * (1 - share) / count)
  shares >= lower - slack(lower) & shares <= upper + slack(upper)
}

files <- list.files("scripts/simulations", "\\.R$", full.names = TRUE)
for (file in grep(c(commandArgs(trailingOnly = TRUE), "")[1L], files, value = TRUE)) {
  source(file, local = new.env())
}
cat("\n", sprintf("Missed: %s\n", missed), length(missed), " tables miss a target.\n", sep = "")
quit(status = as.integer(length(missed) > 0L))
