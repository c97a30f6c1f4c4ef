# The efficient estimator and Fieller's intervals in the paper's settings, against their targets.

slopes <- function(scenarios, methods, reps, ...) {
  study <- as.data.frame(rc_study(scenarios, methods, reps, seed = 1, ...))
  study[study$term != "(Intercept)", ]
}

beside_calibration <- function(scenarios, reps, other = "calibration") {
  study <- slopes(scenarios, c(other, "efficient"), reps)
  efficient <- study[study$method == "efficient", ]
  efficient$other_mse <- study$mse[study$method == other]
  efficient$other_bias <- study$pct_bias[study$method == other]
  efficient$other_coverage <- study$coverage[study$method == other]
  efficient
}

exposure <- function(study, ..., met) {
  study$met <- eval(substitute(met), study, parent.frame())
  shown <- c(..., "pct_bias", "mse", "coverage", "other_bias", "other_mse", "other_coverage", "met")
  study[study$term == "x", shown]
}

report("Table 4, beside calibration", exposure(
  beside_calibration(rc_paper_scenarios("4"), 4000L), "n",
  met = mse <= 0.0023 & abs(pct_bias) < 2 & abs(coverage - 0.95) <= 0.015
))

report("Table S6a, beside calibration", exposure(
  beside_calibration(rc_paper_scenarios("S6a"), 10000L), "n",
  met = 1e7 * mse <= c(42, Inf, 9, 2.9)[match(n, c(25, 50, 100, 300))] & coverage >= 0.92
))

hardest <- Filter(function(cell) cell$n == 25 && cell$error_sd_x == 1, rc_paper_scenarios("2"))
report("Table 2 with error SD 1 and 25 repeats, beside calibration", exposure(
  beside_calibration(hardest, 10000L), "error_cor",
  met = mse <= 1.6 & coverage >= 0.9
))

differential <- lapply(c(50, 200), function(n) {
  rc_scenario("validation", n = n, beta_z = 1, cor = 0.3, error_cor = 0.3, residual_cor_x = 0.4)
})
report("Differential error, beside the subset alone", exposure(
  beside_calibration(differential, 4000L, "subset"), "n",
  met = abs(pct_bias) < 2 & mse <= other_mse
))
report("Differential error, beside calibration", exposure(
  beside_calibration(differential, 4000L), "n",
  met = abs(pct_bias) < 2
))

by_size <- function(study, summarise) {
  sizes <- lapply(split(study, study$n), function(rows) cbind(n = rows$n[1L], summarise(rows)))
  do.call(rbind, sizes)
}
tables <- do.call(c, lapply(c("1", "2", "3"), rc_paper_scenarios))

cells <- beside_calibration(tables, 2000L)
report("Tables 1-3, every cell and slope", by_size(cells, function(rows) {
  ratio <- range(rows$mse / rows$other_mse)
  data.frame(
    least_mse_ratio = ratio[1L], most_mse_ratio = ratio[2L], least_coverage = min(rows$coverage),
    most_coverage = max(rows$coverage), least_wald = min(rows$other_coverage),
    met = ratio[2L] <= 1.05
  )
}))

fieller <- slopes(tables, "calibration", 2000L, interval = "fieller")
report("Fieller intervals for calibration in Tables 1-3", by_size(fieller, function(rows) {
  data.frame(
    least_coverage = min(rows$coverage), mean_coverage = mean(rows$coverage),
    most_unbounded = max(rows$unbounded),
    met = min(rows$coverage) >= if (rows$n[1L] < 50) 0.9 else 0.93
  )
}))

others <- c(rc_paper_scenarios("4"), lapply(rc_paper_scenarios("S6a"), update, independent = FALSE))
fieller <- slopes(others, c("calibration", "efficient"), 2000L, interval = "fieller")
fieller$met <- fieller$coverage >= ifelse(fieller$n < 50, 0.9, 0.93)
report(
  "Fieller intervals with biomarkers and validation",
  fieller[fieller$term == "x", c("design", "n", "method", "coverage", "unbounded", "met")]
)

# Where another method does better. `met` says that docs/choosing.md is right to say so.
loses_to <- function(other, label, design, ...) {
  settings <- list(design, N = 2000, beta_x = 1, beta_z = 1, cor = 0.3, error_cor = 0.3)
  study <- beside_calibration(do.call(rc_scenario, c(settings, list(...))), 2000L, other)
  cbind(label, other, exposure(study, "n", met = study$other_mse < study$mse))
}
report("Where efficient loses", rbind(
  loses_to("subset", "differential error", "biomarker",
    n = 300, n_repeat = 150, biomarker_sd_x = 0.5, biomarker_sd_y = 0.5, residual_cor_x = 0.4
  ),
  loses_to("moments", "small independent errors", "validation",
    n = 30, error_sd_x = 0.5, error_sd_y = 0.5
  ),
  loses_to("calibration", "small independent errors", "validation",
    n = 30, error_sd_x = 0.5, error_sd_y = 0.5, independent = TRUE
  )
))
