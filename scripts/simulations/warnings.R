# Whether each warning of docs/warnings.md comes when a fit misleads, and not when it is sound.
source("scripts/settings.R", local = TRUE)
source("scripts/settings-designs.R", local = TRUE)
source("scripts/settings-warnings.R", local = TRUE)

# The slope, whether its interval covers, and whether the fit gave this warning, or any.
one_study <- function(setting, class) {
  said <- character()
  fit <- withCallingHandlers(setting$fit(setting$draw()), corrcal_warning = function(cause) {
    said <<- c(said, class(cause))
    invokeRestart("muffleWarning")
  })
  term <- grep("x", names(coef(fit)), value = TRUE)[1L]
  c(
    coef(fit)[[term]], prod(confint(fit, term) - setting$slope) < 0,
    paste0("corrcal_warning_", class) %in% said, length(said) > 0L
  )
}

measure <- function(setting, class) {
  set.seed(1)
  results <- replicate(studies, tryCatch(
    one_study(setting, class), corrcal_error = function(refusal) rep(NA, 4L)
  ))
  fitted <- results[, !is.na(results[1L, ]), drop = FALSE]
  warns <- mean(fitted[3L, ])
  silent_miss <- mean(!fitted[2L, ] & !fitted[4L, ])
  data.frame(
    sound = setting$sound, slope = setting$slope, refused = studies - ncol(fitted),
    bias = mean(fitted[1L, ]) - setting$slope, mcse = sd(fitted[1L, ]) / sqrt(ncol(fitted)),
    coverage = mean(fitted[2L, ]), warns, any_warning = mean(fitted[4L, ]), silent_miss,
    met = share_within(silent_miss, 0, 0.08) && (!setting$sound || share_within(warns, 0, 0.05))
  )
}

groups <- list(
  differential_error = differential_settings, growing_error = growth_settings,
  approximation = approximation_settings, not_random = selection_settings,
  small_variance = weight_settings
)
for (class in names(groups)) {
  table <- do.call(rbind, lapply(groups[[class]], measure, class))
  report(
    paste(class, "(must: at most 8% miss in silence, and sound settings warn in at most 5%)"),
    cbind(setting = row.names(table), table)
  )
}

# A test on 300 validated rows cannot see every bias that matters to an interval from 2,000.
faint <- do.call(rbind, lapply(faint_differential_settings, measure, "differential_error"))
faint$met <- faint$warns > 0.05
report(
  "Differential error at the limit of the test's power (must: warn more than on sound data)", faint
)
