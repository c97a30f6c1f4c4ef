#' @rdname rc_diagnose
#' @export
print.rc_diagnose <- function(x, digits = 3, ...) {
  refuse_ignored(...)
  print_report(diagnosis_report(x, check_digits(digits)))
  invisible(x)
}

diagnosis_report <- function(x, digits) {
  if (integrates(x$method)) {
    return(likelihood_diagnosis_report(x, digits))
  }
  verdict <- if (length(x$flags) == 0L) {
    "none"
  } else {
    paste(x$flags, collapse = "; ")
  }
  notes <- c(
    explain_calibration(x), explain_errors(x), explain_systematic(x), x$cautions,
    explain_times(x), explain_resemblance(x), explain_drift(x), explain_agreement(x),
    explain_trust(x), explain_records(x)
  )
  unchecked <- check_labels[as.character(x$unchecked$check)]
  skipped <- if (length(unchecked) > 0L) toString(unchecked)
  new_report(
    c(x$description, `Red flags` = verdict, `Not checked` = skipped),
    c(classification_tables(x, digits), diagnosis_tables(x, digits)),
    c(sprintf("Not checked: %s. %s", unchecked, x$unchecked$reason), notes)
  )
}

check_labels <- c(
  calibration = "the calibration", error_variance = "the errors' size",
  systematic = "systematic error", agreement = "agreement with the subset alone",
  resemblance = "the subset's likeness to the cohort", drift = "drift between repeats",
  records = "influential rows"
)

diagnosis_tables <- function(x, digits) {
  table <- function(check, labels, first = "Estimate", ...) {
    shown <- format_by_row(cbind(check$estimate, check$conf.low, check$conf.high), digits)
    dimnames(shown) <- list(labels, c(first, limit_labels(x$level)))
    shown <- cbind(shown, ..., p = format_p(check$p.value), Flag = c("", "yes")[check$flag + 1L])
    shown[, colSums(shown != "") > 0, drop = FALSE]
  }
  sizes <- rbind(
    cbind(x$error_variance[2:4], p.value = rep(NA, nrow(x$error_variance))),
    x$error_correlation[3:6]
  )
  systematic <- x$systematic
  true <- systematic$covariate %in% x$calibration$variable
  differing <- x$resemblance[x$resemblance$flag, ]
  list(
    `Attenuation of the exposures` = table(
      x$calibration, x$calibration$variable,
      Strength = sub("^1000000.0", ">1e6", format_fixed(pmin(x$calibration$strength, 1e6), 1L))
    ),
    Errors = table(sizes, c(
      sprintf("variance, %s", x$error_variance$variable),
      sprintf("correlation, %s with %s", x$error_correlation$variable, x$error_correlation$outcome)
    )),
    `Systematic error` = table(systematic, sprintf("%s: %s", systematic$variable, ifelse(
      systematic$covariate == "(Intercept)", "mean",
      paste0("slope on ", ifelse(true, "true ", ""), systematic$covariate)
    ))),
    `Subset against cohort` = table(differing, sprintf(
      "%s: %s", differing$variable,
      c(mean = "difference in SDs", spread = "ratio of SDs")[differing$measure]
    )),
    `Drift between repeats` = table(x$drift, x$drift$variable, "Mean change"),
    `Most influential subset rows` = records_table(x$records, digits)
  )
}

records_table <- function(records, digits) {
  shown <- cbind(
    `Cook's D` = format_fixed(records$cook, 2L), Coefficient = records$term,
    `Without the row` = as.vector(format_by_row(cbind(records$estimate), digits)),
    `Shift (SE units)` = format_fixed(records$change, 2L),
    Flag = if (any(records$flag)) c("", "yes")[records$flag + 1L]
  )
  rownames(shown) <- sprintf("row %s", records$row)
  shown
}

names_in <- function(check, rows = check$flag, column = "variable") {
  enumerate(unique(check[[column]][rows]), "")
}

two_digits <- function(value) {
  vapply(value, format, "", digits = 2L)
}

explain_calibration <- function(x) {
  check <- x$calibration
  if (nrow(check) == 0L) {
    return(NULL)
  }
  shown <- utils::head(order(check$estimate), 4L)
  paste(c(
    sprintf(
      "A difference of 1 in measured %s stands for a true difference of %s.",
      check$variable[shown], two_digits(check$estimate[shown])
    ),
    if (!x$definite) {
      "The error appears as large as all the variation, so the estimate is unreliable even in sign."
    },
    if (any(check$flag)) {
      paste0(
        "The calibration of ", names_in(check), " is weak: the correction divides by a number ",
        "that may be near zero. Report confint(type = \"fieller\"), and see rc_plan() for a ",
        "larger subset."
      )
    } else if (x$definite && all(check$strength >= weak_strength, na.rm = TRUE)) {
      "The calibration is strong enough."
    },
    "Strength, the squared ratio of a calibration to its standard error, should be 10 or more."
  ), collapse = " ")
}

explain_errors <- function(x) {
  check <- x$error_correlation
  correlated <- which(check$p.value < 1 - x$level)
  text <- c(
    if (design_has(x, "given_covariance")) {
      "The errors' covariance is taken as exact and cannot be checked: try rc_sensitivity()."
    } else if (length(correlated) > 0L) {
      paste0(
        "The outcome's error is correlated with that of ", names_in(check, correlated),
        ", so correcting the exposures alone would leave a bias."
      )
    } else if (any(!is.na(check$p.value))) {
      "There is no clear correlation between the errors of the outcome and the exposures."
    },
    if (any(x$error_variance$includes_biomarker)) {
      paste0(
        "The biomarker of ", names_in(x$error_variance, x$error_variance$includes_biomarker),
        " has no repeats, so the variance shown includes the biomarker's own error, and any ",
        "correlation is understated."
      )
    }
  )
  if (length(text) > 0L) paste(text, collapse = " ")
}

explain_systematic <- function(x) {
  check <- x$systematic
  clear <- which(check$p.value < (1 - x$level) / nrow(check))
  if (design_has(x, "repeats")) {
    "Repeats cannot reveal an error that is the same each time. This fit assumes there is none."
  } else if (any(check$flag)) {
    paste0(
      "The error in ", names_in(check), " depends on ", names_in(check, column = "covariate"),
      ", and this fit assumes that it does not. Use method = \"adaptive\", or calibration ",
      "without .independent."
    )
  } else if (length(clear) > 0L) {
    paste0(
      "There is systematic error in ", names_in(check, clear),
      ", of a kind the correction allows for."
    )
  } else if (nrow(check) > 0L) {
    "There is no clear systematic error."
  }
}

explain_times <- function(x) {
  if (!is.null(x$times)) {
    paste0(
      "The outcome's errors above are those of its event. Its recorded time differs from the true ",
      "one in ", round(100 * x$times[["differing"]]), "% of the subset, and their rank ",
      "correlation is ", two_digits(x$times[["correlation"]]), "."
    )
  }
}

explain_resemblance <- function(x) {
  if (any(x$resemblance$flag)) {
    paste0(
      "The subset differs from the cohort in ", names_in(x$resemblance), " by more than chance ",
      "explains. If it was not drawn at random the correction may be biased",
      if (design_has(x, "two_phases")) ": say how it was drawn with .prob", "."
    )
  } else if (nrow(x$resemblance) > 0L) {
    "The subset resembles the cohort in the mean and spread of every column."
  }
}

explain_drift <- function(x) {
  if (any(x$drift$flag)) {
    paste0(
      "Repeats of ", if (design_has(x, "biomarkers")) "the biomarker ", names_in(x$drift),
      " drift from the first reading, where the method takes them to be alike. If only the ",
      "first reading's level is right, subtract the mean change from them."
    )
  } else if (nrow(x$drift) > 0L) {
    "There is no drift between repeats that matters."
  }
}

explain_agreement <- function(x) {
  check <- x$agreement
  if (nrow(check) == 0L) {
    explained <- "agreement" %in% x$unchecked$check
    return(if (design_has(x, "two_phases") && !explained) {
      "Calibration could not be tested against the subset alone: ?rc_diagnose says what that needs."
    })
  }
  test <- sprintf(
    "(chi-squared %s on %d df, p %s)", two_digits(check$statistic), as.integer(check$df),
    sub("^= <", "< ", paste("=", format_p(check$p.value)))
  )
  if (check$p.value >= 0.05) {
    paste0("Calibration agrees with the subset alone ", test, ".")
  } else {
    paste0(
      "Calibration ", if (check$p.value < 0.01) "disagrees" else "may disagree", " with the ",
      "subset alone ", test, ". ", explain_disagreement(x)
    )
  }
}

explain_disagreement <- function(x) {
  unlike <- paste(
    "The subset may come from another population than the cohort. Check how it was chosen, and",
    "say so with .prob."
  )
  if (nrow(x$calibration) == 0L && !"calibration" %in% x$unchecked$check) {
    return(paste("Only the outcome has error, so the cause lies in the subset.", unlike))
  }
  paste0(
    if (any(x$resemblance$flag)) paste(unlike, "If it is sound, the") else "The",
    " exposures' error may be related to the outcome beyond the true values. ",
    if (design_has(x, "true_values")) "Methods \"adaptive\" and " else "Methods \"subset\" and ",
    "\"raking\" allow for that."
  )
}

explain_trust <- function(x) {
  doubted <- sum(x$trust < 1 / 2)
  if (doubted > 0L) {
    paste0(
      "The fit gives less than half weight to ", count_of(doubted, "implausible first measure"),
      ", and lets the subset speak for them. The element trust has every row's weight."
    )
  }
}

explain_records <- function(x) {
  records <- x$records
  large <- !records$flag & (is.na(records$change) | abs(records$change) > 1)
  rows <- function(chosen) enumerate(paste("row", records$row[chosen]), "", "or")
  c(
    if (any(records$flag)) {
      paste0(
        "Leaving out ", rows(records$flag), " moves the fit by more than a standard error, and ",
        "its second measure is unlike the others and unlike its own first. Check it against the ",
        "source for a slip, such as swapped or mistyped values."
      )
    },
    if (any(large)) {
      paste0(
        "Leaving out ", rows(large), " moves a slope by more than a standard error",
        if (anyNA(records$change[large])) ", or leaves no fit", ", but nothing suggests a slip. ",
        "Keep such rows: deleting them biases the estimate. ",
        if (method_has(x$method %||% "calibration", "robust") || isFALSE(x$adaptable)) {
          "The jackknife allows for them."
        } else {
          "Use method = \"adaptive\", with its jackknife."
        }
      )
    },
    if (nrow(records) > 0L && !any(records$flag | large)) {
      "No one subset row moves a slope by a standard error."
    }
  )
}
