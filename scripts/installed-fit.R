# Usage: Rscript installed-fit.R save|restore LIBRARY
# `save` fits a model with the copy of corrcal in LIBRARY; `restore` uses that fit in a new process.
arguments <- commandArgs(trailingOnly = TRUE)
library(corrcal, lib.loc = arguments[2L])

results_of <- function(fit) {
  list(
    coef(fit), vcov(fit), confint(fit), nobs(fit), capture.output(summary(fit)),
    rc_calibrated(fit), rc_influence(fit)
  )
}

if (arguments[1L] == "save") {
  fit <- rclm(
    energy ~ protein + bmi, corrcal::whi_sim,
    error = me_biomarker(energy = "energy_bm", protein = "protein_bm")
  )
  # The same estimate from three least-squares fits.
  whi <- corrcal::whi_sim
  protein <- predict(lm(protein_bm ~ protein + bmi, whi), whi)
  energy <- whi$energy - predict(lm(energy - energy_bm ~ protein + bmi, whi), whi)
  bmi <- whi$bmi
  stopifnot(all.equal(coef(fit), coef(lm(energy ~ protein + bmi)), tolerance = 1e-8))
  saveRDS(list(fit = fit, results = results_of(fit)), "fit.rds")
  cited <- citation("corrcal", arguments[2L])
  stopifnot(endsWith(cited[[1L]]$note, format(packageVersion("corrcal", arguments[2L]))))
  cat("The installed package fits a model.\n")
} else {
  saved <- readRDS("fit.rds")
  stopifnot(identical(results_of(saved$fit), saved$results))
  cat("The fit gives the same results in a new process.\n")
}
