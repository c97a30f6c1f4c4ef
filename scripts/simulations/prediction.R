# Coverage of predict()'s 95% intervals, from true and from error-prone exposures.
source("tests/testthat/helper-methods.R", local = TRUE)

replicates <- 1000L
designs <- known_designs()
cells <- data.frame(
  design = c(
    "reliability", "reliability", "known", "independent", "validation", "validation", "validation",
    "biomarker", "biomarker", "biomarker", "biomarker"
  ),
  method = c(
    "calibration", "efficient", "calibration", "calibration", "calibration", "efficient", "raking",
    "calibration", "efficient", "raking", "calibration"
  ),
  se = rep(c("sandwich", "bootstrap"), c(10L, 1L))
)
cells <- rbind(cells, data.frame(
  design = c("reliability", "validation", "biomarker"), method = "adaptive", se = "jackknife"
))

# At x = 5 and z = 0. Given z, x has mean 3 and variance 1, and its error has variance 0.49.
person <- data.frame(x = 5, z = 0, g = "a")
targets <- c(true = 1 + 2 * 5, error_prone = 1 + 2 * (3 + (5 - 3) / 1.49))

covers <- function(cell, seed) {
  fit <- rclm(y ~ x + z + g, known_cohort(1000L, 300L, seed), designs[[cell$design]], cell$method,
    cell$se, B = 200, seed = seed
  )
  new <- known_cohort(200L, seed = -seed)
  vapply(names(targets), function(exposures) {
    mean <- predict(fit, person, interval = "confidence", exposures = exposures)
    given <- if (exposures == "true") transform(new, x = new$x_true) else new
    limits <- if (cell$design != "biomarker") {
      predict(fit, given, interval = "prediction", exposures = exposures)
    }
    c(
      mean[, "lwr"] < targets[[exposures]] && targets[[exposures]] < mean[, "upr"],
      if (is.null(limits)) NA else mean(limits[, "lwr"] < new$y_true & new$y_true < limits[, "upr"])
    )
  }, numeric(2L))
}

coverage <- t(vapply(seq_len(nrow(cells)), function(i) {
  seeds <- i * replicates + seq_len(replicates)
  rowMeans(vapply(seeds, function(seed) c(covers(cells[i, ], seed)), numeric(4L)))
}, c(mean_true = 0, person_true = 0, mean_error_prone = 0, person_error_prone = 0)))

allowed <- 3 * sqrt(0.95 * 0.05 / replicates)
report(
  "Coverage of 95% confidence and prediction intervals (N = 1000, n = 300)",
  data.frame(cells, coverage, met = apply(abs(coverage - 0.95) < allowed, 1L, all, na.rm = TRUE))
)
