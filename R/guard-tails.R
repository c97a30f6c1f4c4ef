# What a fit says of far-out records, and of errors that its audit may have missed.

# `gross_errors`, and the `long_tail`, `extremes` and `missed_cases` that matter to this method.
find_tails <- function(handle, fit, method) {
  own <- method_table[[method]]$variance == "jackknife"
  trusting <- method_assumes(method, "no_gross_errors", fit$error)
  # A method that discounts gross errors still needs its own variance to allow for them.
  unprotected <- !own || fit$variance$se %in% c("sandwich", "bootstrap")
  gross <- if (trusting || own && unprotected) engine_gross_errors(handle)
  list(
    gross_errors = if (isTRUE(gross$flag)) gross,
    long_tail = if (trusting && !gross$flag) engine_long_tail(handle, fit, method),
    extremes = if (own) engine_unaudited_extremes(handle, method),
    missed_cases = unprotected && fit$variance$se != "none" && fit$layout$prone_outcome &&
      engine_missed_outcomes(handle, method)
  )
}

warn_about_tails <- function(estimate, handle, fit, method) {
  found <- find_tails(handle, fit, method)
  trusting <- method_assumes(method, "no_gross_errors", fit$error)
  remedy <- if (method_table[[method]]$variance == "jackknife") {
    jackknife_remedy
  } else if (can_adapt(fit)) {
    "Use `method = \"adaptive\"`."
  } else {
    unadaptable_advice
  }
  if (!is.null(found$gross_errors)) {
    warn_corrcal(
      "gross_errors", describe_gross_errors(found$gross_errors), " Under method \"", method, "\" ",
      if (trusting) "the estimate is then unstable, and ", "the intervals are too narrow. ", remedy
    )
  }
  if (!is.null(found$long_tail)) {
    warn_corrcal(
      "long_tail", "The cohort has a long tail that the subset shows to be real. Method \"", method,
      "\" corrects it as it does the other records, so its interval may well miss. Use ",
      "`method = \"adaptive\"`, under which ", describe_shift(found$long_tail, estimate$coefficients), "."
    )
  }
  if (!is.null(found$extremes)) {
    warn_corrcal(
      "unaudited_extremes", describe_extremes(found$extremes, estimate$coefficients, fit),
      " `rc_diagnose(fit)$extremes` lists them."
    )
  }
  if (found$missed_cases) {
    warn_corrcal(
      "missed_cases", "The audit found no error in ", enumerate(names(fit$model)[1L]), " where it ",
      "has its commoner value. One such error would stand for so many people that the intervals ",
      "of method \"", method, "\" may be far too narrow. ", remedy
    )
  }
}

describe_gross_errors <- function(found) {
  paste0(
    "The cohort has ", count_of(found$cohort, "record"), " far beyond what the subset shows to be ",
    "sound, and the subset has ",
    if (found$subset > 0) paste("only", format_count(found$subset)) else "none",
    " like them, too few to speak for the rest."
  )
}

describe_shift <- function(found, coefficients) {
  paste0(
    "the coefficient of ", enumerate(names(coefficients)[found$coefficient]), " would be ",
    if (is.na(found$other)) "infinite" else format(found$other, digits = 3), ", not ",
    format(coefficients[[found$coefficient]], digits = 3)
  )
}

describe_extremes <- function(found, coefficients, fit) {
  selectable <- design_has(fit$error, "two_phases") && is.null(fit$error$external) &&
    !isTRUE(fit$study$partial)
  paste0(
    "The cohort has ", count_of(length(found$rows), "far-out record"), " unlike any in the ",
    "subset, so nothing tells whether they are right. The fit ",
    if (found$believed) "takes them to be. Were they wrong, " else "discounts them. Were they right, ",
    describe_shift(found, coefficients), ". ",
    if (selectable) {
      "Audit some of them: a further wave, such as `rc_select(fit, 30)`, favours them."
    } else {
      "Check them against their source, and correct those that are wrong."
    }
  )
}
