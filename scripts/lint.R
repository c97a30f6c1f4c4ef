# Lints all R code in the repository, and fails on any finding.

# The usage linter must see what a test or a script sees: testthat and the helper files.
library(testthat)
helpers <- new.env(parent = asNamespace("corrcal"))
invisible(source_test_helpers("tests/testthat", env = helpers))
shared <- c("cohorts.R", "fits.R", "monte-carlo.R", "prediction-powered.R", "settings.R")
for (file in c(shared, list.files("scripts", "^settings-"))) {
  sys.source(file.path("scripts", file), helpers)
}
sys.source("scripts/bench/baselines.R", helpers)
sys.source("scripts/bench/timing.R", helpers)
attach(helpers, name = "test helpers", warn.conflicts = FALSE)

files <- list.files(pattern = "\\.(R|Rmd)$", recursive = TRUE)
files <- files[!grepl("^(build|java|[^/]*\\.Rcheck)/", files)]
lints <- unlist(lapply(files, lintr::lint), recursive = FALSE)
for (finding in lints) {
  print(finding)
}
cat("lintr:", length(lints), "findings in", length(files), "files\n")

source("scripts/layers.R")
layers <- layer_findings()
writeLines(layers)
quit(status = as.integer(length(lints) + length(layers) > 0L))
