# What rc_diagnose() says of sound data: the size of the test of calibration against the subset, the
# coverage of its intervals, and how often it raises any red flag.
source("scripts/cohorts.R", local = TRUE)
set.seed(1)

studies <- 2L * studies

check_diagnosis <- function(design, n, exposures = 1L) {
  covers <- function(check, truth) check$conf.low[1L] < truth && truth < check$conf.high[1L]
  results <- rowMeans(na.rm = TRUE, replicate(studies, {
    fit <- suppressWarnings(fit_cohort(draw_cohort(design, 1000L, n, exposures), design))
    diagnosis <- rc_diagnose(fit)
    c(
      size = diagnosis$agreement$p.value[1L] < 0.05,
      variance = covers(diagnosis$error_variance, 0.7^2),
      correlation = covers(diagnosis$error_correlation, 0.5), flagged = length(diagnosis$flags) > 0L
    )
  }))
  met <- design == "reliability" || results[["size"]] >= 0.03 && results[["size"]] <= 0.07
  data.frame(design, n, exposures, t(results), met)
}

report("Diagnostics on sound data", rbind(
  check_diagnosis("validation", 50L), check_diagnosis("validation", 200L),
  check_diagnosis("validation", 200L, 3L), check_diagnosis("biomarker", 100L),
  check_diagnosis("biomarker", 400L), check_diagnosis("reliability", 200L)
))

source("scripts/settings.R", local = TRUE)
source("scripts/fits.R", local = TRUE)

# How often each test raises its flag on data that are untidy but sound.
false_alarms <- function(setting) {
  rates <- rowMeans(replicate(studies, {
    data <- hard_settings[[setting]]()
    diagnosis <- rc_diagnose(fit_setting(data, "validation", "calibration"))
    flags <- lapply(diagnosis[c("records", "resemblance", "agreement")], `[[`, "flag")
    adaptive <- rc_diagnose(fit_setting(data, "validation", "adaptive", se = "none"))
    c(vapply(flags, any, NA), any_for_adaptive = length(adaptive$flags) > 0L)
  }))
  data.frame(setting, t(rates), met = all(rates[1:3] <= 0.02))
}

sound <- c("normal", "charts_5", "skewed", "proportional", "uneven_spread", "covariates_20")
report("False alarms on untidy but sound data", do.call(rbind, lapply(sound, false_alarms)))
