# How many studies a simulation draws, and the error that this leaves in its figures.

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
