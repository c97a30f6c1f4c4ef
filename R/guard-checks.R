# The checks that rc_diagnose() reports, and the red flags that they raise.

run_checks <- function(fit, level, columns = model_columns(fit$model, fit$contrasts)) {
  checks <- with_analysis(with_design_clusters(fit), columns = columns, function(handle) {
    describe_for_checks(handle, fit)
    found <- read_report(engine_findings(handle, fit, "report"), fit)
    c(engine_diagnosis(handle, fit, level), found, list(
      trust = engine_trust(handle, fit), adaptable = engine_can_use(handle, "adaptive")
    ))
  })
  c(list(flags = name_flags(checks, fit)), checks)
}

# A naive fit is checked as the simplest correction would be, whose intervals are not its own.
read_report <- function(found, fit) {
  tests <- found$differential_tests
  gross <- found$implausible_records[c("cohort", "subset", "excess")]
  unsaid <- if (!corrects(fit$method)) c("long_tail", "missed_cases")
  worded <- found[names(found) %in% setdiff(names(check_messages), unsaid)]
  list(
    differential = data.frame(
      variable = column_names(fit)[tests$columns], tests[c("correlation", "p.value")],
      flag = tests$flag == 1
    ),
    gross_errors = if (length(gross) > 0L) {
      data.frame(gross, flag = !is.null(found$gross_errors))
    } else {
      data.frame(cohort = double(), subset = double(), excess = double(), flag = logical())
    },
    extremes = row.names(fit$model)[found$unaudited_extremes$people + 1],
    cautions = vapply(worded, function(own) word_finding(own$code, own, fit), "")
  )
}

# The findings that are red flags as they stand.
caution_flags <- c(
  gross_errors = "gross errors that the subset cannot speak for",
  unaudited_extremes = "far-out records that were not audited", long_tail = "a long tail",
  missed_cases = "errors in the outcome that the audit may have missed"
)

name_flags <- function(checks, fit) {
  flagged <- function(check, column = "variable") unique(check[[column]][check$flag])
  say <- function(text, items) {
    if (length(items) > 0L) sprintf(text, enumerate(items, "", most = 4L))
  }
  slips <- flagged(checks$records, "row")
  repeated <- if (design_has(fit$error, "biomarkers")) "the biomarker "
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
    caution_flags[names(caution_flags) %in% names(checks$cautions)],
    say("the estimate hinges on %s, a likely slip", sprintf("row %s", slips)),
    say("wild bootstrap replicates for %s", fit$bootstrap$wild)
  ))
}

# For a summary, which must print even where Java is not to be had.
red_flags <- function(fit) {
  if (is_stripped(fit)) {
    return(fit$stripped$flags)
  }
  if (integrates(fit$method)) {
    return(likelihood_flags(fit$likelihood))
  }
  tryCatch(
    run_checks(fit, 0.95)$flags,
    corrcal_error = function(cause) paste("the checks could not be run:", conditionMessage(cause))
  )
}
