source("scripts/bench/baselines.R", local = TRUE)
set.seed(1)

has_mecor <- nzchar(system.file(package = "mecor"))
if (!has_mecor) {
  message("mecor is not installed, so it is left out.")
}

# Each side runs once untimed, then in turns. A baseline of minutes is timed on that one run.
race <- function(work, baseline, ours, theirs, must, rounds = 7L, calls = 1L, truth = NULL) {
  message("Timing: ", work, ", against ", baseline)
  once <- seconds(function() truth <<- if (is.null(truth)) theirs() else truth)
  stop_unless_agreed(ours(), truth, work)
  times <- replicate(rounds, {
    c(seconds(ours, calls), if (once > 30) once else seconds(theirs, calls))
  })
  medians <- apply(times, 1L, median)
  ratio <- medians[2L] / medians[1L]
  data.frame(
    work, baseline, ours_ms = 1000 * medians[1L], baseline_ms = 1000 * medians[2L], ratio, must,
    met = ratio >= must
  )
}

whi <- draw_cohort("biomarker", 25000L, 500L)
whi_error <- cohort_error(whi, "biomarker")
three_methods <- function() {
  fit <- rclm(y ~ x1 + z1, whi, whi_error)
  table <- rc_compare(fit, c("calibration", "subset", "raking"), "bootstrap", B = 500)
  list(estimate = table$estimate, se = table$std.error)
}
calibration <- function() {
  answer(rclm(y ~ x1 + z1, whi, me_biomarker(x1 = "x1_2"), se = "bootstrap", B = 500))
}
results <- list(
  race("N = 25,000, three methods, B = 500", "lm, dfbeta, survey", three_methods, must = 500,
    function() three_methods_loop(whi, 500L)
  ),
  race("N = 25,000, calibration, B = 500", "lm.fit loop", calibration, must = NA,
    function() calibration_loop(whi, 500L)
  )
)
if (has_mecor) {
  results$mecor <- race("N = 25,000, calibration, B = 500", "mecor", calibration, must = 40,
    function() mecor_bootstrap(whi, 500L)
  )
}

against_lm <- function(design, rows, covariates, baseline, ...) {
  cohort <- draw_cohort(design, rows, min(rows / 4, 50000L), covariates = covariates)
  formula <- cohort_formula(cohort)
  error <- cohort_error(cohort, design)
  race(
    sprintf("N = %s, %d columns, %s", format(rows, big.mark = ","), covariates + 2L, design),
    paste0(baseline, "(lm())"), function() answer(rclm(formula, cohort, error)),
    function() match.fun(baseline)(lm(formula, cohort)),
    truth = list(estimate = literal_calibration(cohort, design)), ...
  )
}
designs <- c("reliability", "validation", "biomarker")
results <- c(
  results, lapply(designs, against_lm, 1000000L, 8L, "vcov", must = 5),
  lapply(designs, against_lm, 400L, 1L, "summary", must = 1 / 5, calls = 300L)
)

large <- draw_cohort("validation", 1000000L, 50000L, covariates = 8L)
large_fit <- function() fit_cohort(large, "validation", "adaptive")
results$adaptive <- race(
  "N = 1,000,000, 10 columns, adaptive and jackknife", "vcov(lm())", must = 2,
  function() answer(large_fit()), function() vcov(lm(cohort_formula(large), large)),
  truth = list(estimate = literal_adaptive(large, rc_diagnose(large_fit())$trust))
)
rm(large)

audit <- draw_cohort("validation", 2000L, 800L)
audit_error <- cohort_error(audit, "validation")
results$lavaan <- race(
  "N = 2,000, 40% validated, efficient", "lavaan, FIML", must = NA, calls = 10L,
  function() answer(rclm(y ~ x1 + z1, audit, audit_error, "efficient")),
  function() full_information(audit)
)
print(do.call(rbind, results), digits = 3, row.names = FALSE)

new_process <- function(code) {
  rscript <- file.path(R.home("bin"), "Rscript")
  seconds(function() stopifnot(system2(rscript, c("-e", shQuote(code))) == 0L))
}
first_fit <- paste(
  "library(corrcal); fit <- rclm(fat ~ fibre + age, diet_repeats,",
  "me_reliability(fat = 'fat2', fibre = 'fibre2'))"
)
starts <- apply(replicate(9L, c(new_process("invisible()"), new_process(first_fit))), 1L, median)
cat(sprintf(
  "\nFirst fit in a new process, JVM start-up included: %.2f s over R's own %.2f s (must: 1 s).\n",
  starts[2L] - starts[1L], starts[1L]
))

# Seconds for each of a new process's first calls. They run back to back, since a pause would give
# Java time to compile.
first_calls <- function(work, calls, ...) {
  # Or else this script's cohorts would travel with the function.
  environment(work) <- globalenv()
  callr::r(args = list(work, calls, list(...)), function(work, calls, inputs) {
    timed <- function(call) system.time(do.call(work, inputs), gcFirst = FALSE)[["elapsed"]]
    vapply(seq_len(calls), timed, 0)
  })
}

calibration_anew <- function(cohort) {
  error <- corrcal::me_biomarker(x1 = "x1_2")
  corrcal::rclm(y ~ x1 + z1, cohort, error, se = "bootstrap", B = 500)
}

if (has_mecor) {
  message("Timing: the first calls in new processes, against mecor")
  rounds <- replicate(5L, simplify = FALSE, list(
    ours = first_calls(calibration_anew, 10L, whi),
    mecor = first_calls(mecor_bootstrap, 3L, whi, 500L)[-1L]
  ))
  ours <- apply(sapply(rounds, `[[`, "ours"), 1L, median)
  ratio <- median(sapply(rounds, `[[`, "mecor")) / ours
  cat("\nThe calibration bootstrap in a new process, against mecor\n")
  early <- data.frame(call = seq_along(ours), ours_ms = 1000 * ours, ratio)
  print(early, digits = 3, row.names = FALSE)
}
