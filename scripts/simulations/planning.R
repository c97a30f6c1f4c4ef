# rc_plan()'s predictions from pilots of 150 in a cohort of 2,000, against the spread of estimates
# in studies of the planned size.
source("scripts/cohorts.R", local = TRUE)
set.seed(1)

rows <- 2000L
sizes <- c(75, 600, rows)
pilots <- 100L
studies <- 1000L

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
  simulated <- do.call(rbind, lapply(sizes, function(n) {
    slopes <- replicate(studies, {
      cohort <- draw(n)
      vapply(methods, function(method) coef(fit(cohort, method))[["x1"]], 0)
    })
    apply(matrix(slopes, length(methods)), 1L, sd)
  }))
  ratios <- predicted / as.vector(simulated)
  typical <- as.vector(apply(ratios, 1:2, median))
  data.frame(
    design, setting, method = rep(methods, each = length(sizes)), n = sizes,
    simulated = as.vector(simulated), ratio = typical,
    pilots_within = as.vector(apply(abs(ratios - 1) < 0.15, 1:2, mean)),
    met = abs(typical - 1) < 0.15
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
