# Runs testthat on the installed package. An argument keeps the test files whose names match it.
filter <- commandArgs(trailingOnly = TRUE)
Sys.setenv(NOT_CRAN = "true")
testthat::test_dir(
  "tests/testthat",
  package = "corrcal", load_package = "installed", filter = if (length(filter) > 0L) filter,
  reporter = "check", stop_on_failure = TRUE
)
