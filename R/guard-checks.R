# The checks that rc_diagnose() reports, and the red flags that they raise.

run_checks <- function(fit, level, columns = model_columns(fit$model, fit$contrasts)) {
  checks <- with_analysis(with_design_clusters(fit), columns = columns, function(handle) {
    c(
      engine_diagnosis(handle, fit, level), tail_checks(handle, fit),
      list(differential = find_differential_errors(handle, fit, checked_method(fit)))
    )
  })
  c(list(flags = name_flags(checks, fit)), checks)
}

# A naive fit is checked as the simplest correction would be.
checked_method <- function(fit) {
  if (corrects(fit$method)) {
    return(fit$method)
  }
  if (is_linear(fit) || !fit$layout$prone_outcome) "calibration" else "subset"
}

# `gross_errors` has no rows without a subset. Its flag is for a fit that they would mislead.
tail_checks <- function(handle, fit) {
  gross <- list(cohort = double(), subset = double(), excess = double(), flag = logical())
  found <- NULL
  if (design_has(fit$error, "subset")) {
    found <- find_tails(handle, fit, checked_method(fit))
    gross <- replace(engine_gross_errors(handle), "flag", !is.null(found$gross_errors))
  }
  list(
    gross_errors = as_frame(gross, length(gross$flag)), trust = engine_trust(handle, fit),
    extremes = row.names(fit$model)[found$extremes$rows],
    tail_notes = c(
      extremes = if (!is.null(found$extremes)) {
        describe_extremes(found$extremes, fit$coefficients, fit)
      },
      long_tail = if (corrects(fit$method) && !is.null(found$long_tail)) {
        paste("The cohort has a real long tail, in which this method may mislead.", robust_advice)
      },
      missed_cases = if (corrects(fit$method) && isTRUE(found$missed_cases)) {
        paste("The intervals leave out errors that the audit may have missed.", robust_advice)
      }
    )
  )
}

tail_flags <- c(
  extremes = "far-out records that were not audited", long_tail = "a long tail",
  missed_cases = "errors in the outcome that the audit may have missed"
)

name_flags <- function(checks, fit) {
  flagged <- function(check, column = "variable") unique(check[[column]][check$flag])
  say <- function(text, items) {
    if (length(items) > 0L) sprintf(text, enumerate(items, "", most = 4L))
  }
  slips <- flagged(checks$records, "row")
  repeated <- if (fit$error$design == "biomarker") "the biomarker "
  independent <- method_assumes(fit$method, "independent_errors", fit$error)
  as.character(c(
    if (!checks$definite) "the error is as large as all the exposures' variation",
    say("weak calibration of %s", flagged(checks$calibration)),
    say("systematic error in %s", flagged(checks$systematic)),
    if (independent && "systematic" %in% checks$unchecked$check) "systematic error not checked",
    say("the error in %s is related to the outcome", flagged(checks$differential)),
    say("the subset differs from the cohort in %s", flagged(checks$resemblance)),
    say(paste0("drift between repeats of ", repeated, "%s"), flagged(checks$drift)),
    if (any(checks$agreement$flag)) "calibration disagrees with the subset alone",
    if (any(checks$gross_errors$flag)) "gross errors that the subset cannot speak for",
    tail_flags[names(checks$tail_notes)],
    say("the estimate hinges on %s, a likely slip", sprintf("row %s", slips)),
    say("wild bootstrap replicates for %s", fit$bootstrap$wild)
  ))
}

# For a summary, which must print even where Java is not to be had.
red_flags <- function(fit) {
  if (is_stripped(fit)) {
    return(fit$stripped$flags)
  }
  tryCatch(
    run_checks(fit, 0.95)$flags,
    corrcal_error = function(cause) paste("the checks could not be run:", conditionMessage(cause))
  )
}
