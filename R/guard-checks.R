# The checks that rc_diagnose() reports, and the red flags that they raise.

run_checks <- function(fit, level, columns = model_columns(fit$model, fit$contrasts)) {
  checks <- with_analysis(with_design_clusters(fit), columns = columns, function(handle) {
    engine_diagnosis(handle, fit, level)
  })
  c(list(flags = name_flags(checks, fit)), checks)
}

name_flags <- function(checks, fit) {
  flagged <- function(check, column = "variable") unique(check[[column]][check$flag])
  say <- function(text, items) {
    if (length(items) > 0L) sprintf(text, enumerate(items, "", most = 4L))
  }
  as.character(c(
    if (!checks$definite) "the error is as large as all the exposures' variation",
    say("weak calibration of %s", flagged(checks$calibration)),
    say("systematic error in %s", flagged(checks$systematic)),
    say("the subset differs from the cohort in %s", flagged(checks$resemblance)),
    say("drift between repeats of %s", flagged(checks$drift)),
    if (any(checks$agreement$flag)) "calibration disagrees with the subset alone",
    say("the estimate hinges on %s", sprintf("row %s", flagged(checks$records, "row"))),
    say("wild bootstrap replicates for %s", fit$bootstrap$wild)
  ))
}

# For a summary, which must print even where Java is not to be had.
red_flags <- function(fit) {
  tryCatch(
    run_checks(fit, 0.95)$flags,
    corrcal_error = function(cause) paste("the checks could not be run:", conditionMessage(cause))
  )
}
