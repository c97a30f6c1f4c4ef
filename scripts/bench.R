# Times whole calls from R beside their baselines, and checks that the answers agree. An argument,
# one of `parts`, keeps that part. A missed target is reported; only a wrong answer fails.
library(corrcal)
options(width = 120)
source("scripts/cohorts.R")
source("scripts/bench/timing.R")

parts <- c(
  "speed", "growth", "outcomes", "outcomes-peers", "shapes", "selection", "predictors", "likelihood"
)
for (part in grep(c(commandArgs(trailingOnly = TRUE), "")[1L], parts, value = TRUE)) {
  source(file.path("scripts", "bench", paste0(part, ".R")), local = new.env())
}
