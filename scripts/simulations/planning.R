# rc_plan()'s predictions from pilots of 150 in a cohort of 2,000, against studies of the planned
# size: the spread of their estimates, and the standard error that they report.
source("scripts/cohorts.R", local = TRUE)
set.seed(1)

rows <- 2000L
sizes <- c(75, 600, rows)
pilots <- 100L

check_plan <- function(design, methods, setting = "normal", ...) {
  draw <- function(n) draw_cohort(design, rows, n, ...)
  fit <- function(cohort, method) {
    options <- if (!is.null(cohort$p)) list(.prob = "p")
    suppressWarnings(do.call(fit_cohort, c(list(cohort, design, method), options)))
  }
  predicted <- replicate(pilots, simplify = "array", {
    cohort <- draw(150L)
    vapply(methods, function(method) rc_plan(fit(cohort, method), sizes)$std.error, sizes)
  })
  slopes <- lapply(sizes, function(n) {
    replicate(studies, simplify = "array", {
      cohort <- draw(n)
      vapply(methods, function(method) coef(summary(fit(cohort, method)))["x1", 1:2], c(0, 0))
    })
  })
  over_studies <- function(part, summarise) {
    as.vector(do.call(rbind, lapply(slopes, function(all) apply(all, 1:2, summarise)[part, ])))
  }
  spread <- over_studies(1L, sd)
  typical <- as.vector(apply(predicted, 1:2, median))
  ratios <- cbind(to_spread = typical / spread, to_reported = typical / over_studies(2L, median))
  # With few people "efficient" reports, and so plans, an error wider than its spread.
  widened <- rep(methods, each = length(sizes)) == "efficient" & sizes < 100
  data.frame(
    design, setting, method = rep(methods, each = length(sizes)), n = sizes,
    spread, ratios, pilots_within = as.vector(apply(abs(predicted / spread - 1) < 0.15, 1:2, mean)),
    met = abs(ratios[, 2L] - 1) < 0.15 & (widened | abs(ratios[, 1L] - 1) < 0.15)
  )
}

both <- c("calibration", "efficient")
report("Predicted over simulated standard error", rbind(
  check_plan("reliability", both),
  check_plan("validation", both),
  check_plan("biomarker", both),
  check_plan("reliability", "calibration", "skewed errors", noise = skewed_noise),
  check_plan("validation", "calibration", "extreme y oversampled", select = function(cohort) {
    ifelse(abs(cohort$y - 1) > 2.5, 3, 1)
  })
))
