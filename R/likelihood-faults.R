# Rewrites the faults of method "likelihood" in the user's terms. Returns if it cannot.
explain_likelihood_fault <- function(fault, fit, sample) {
  if (is.null(fault$stage)) {
    return(invisible())
  }
  kind <- sub("corrcal_error_", "", class(fault)[1L], fixed = TRUE)
  exposures <- names(sample$exposures)
  named <- enumerate(switch(fault$stage,
    exposure = exposures[fault$columns + 1L],
    column = fit$layout$columns[fault$columns + 1L],
    group = levels(sample$groups)[fault$columns + 1L],
    exposures
  ))
  switch(paste(kind, fault$stage),
    "unidentified exposure" = stop_corrcal(
      "unidentified", "The data hold next to no information on the true value of ", named,
      " beyond the covariates: its error is as large as all its variation. ",
      if (design_has(fit$error, "subset")) {
        "Check that each second measure is the right column, in the right rows."
      } else {
        "Check that `me_known()` was given a variance, in the variable's units."
      }
    ),
    "unidentified column" = stop_corrcal(
      c("unidentified", "separation"), "The coefficient of ", named, " is not identified: the ",
      "likelihood keeps rising as it grows. Too few people truly lie there, for an error of this ",
      "size, or too few of them have the event. Merge categories, or use fewer knots."
    ),
    "unidentified model" = stop_corrcal(
      "unidentified", "The likelihood has no single maximum, so this model is not identified. ",
      "Simplify its terms in ", named, ", or remeasure more people."
    ),
    "convergence variance" = stop_corrcal(
      "convergence", "Method \"likelihood\" did not converge: the size of the error in ", named,
      " heads for zero."
    ),
    "convergence readings" = ,
    "convergence model" = ,
    "convergence " = stop_corrcal(
      "convergence", "Method \"likelihood\" did not converge. Look for a wild value in ", named,
      ", such as a code for missing, or simplify its terms."
    ),
    "subset exposure" = ,
    "subset group" = stop_too_few_seconds(fit, named, fault$stage == "group"),
    "nodes " = stop_corrcal(
      "limit", "The range of ", named, " is too wide, for the size of the error, to integrate ",
      "over. Look for a wild value, such as a code for missing."
    ),
    "exact exposure" = stop_likelihood(paste0(
      "both exposures to have errors of their own, and ", named, " has next to none: take it out ",
      "of `error`"
    )),
    "agreement exposure" = stop_likelihood(paste0(
      "an error in most records, but most true values of ", named, " equal the recorded ones. ",
      "Method \"adaptive\" is made for that"
    )),
    "law lognormal" = stop_corrcal(
      "argument", "`error_model = \"lognormal\"` needs second measures, and readings of ", named,
      " that are all above zero. With `me_known()`, give the variance of its logarithm instead."
    ),
    "law t" = stop_corrcal("argument", "`error_model = \"t\"` is for one error-prone exposure."),
    invisible()
  )
}

stop_too_few_seconds <- function(fit, named, in_group) {
  if (in_group) {
    stop_corrcal(
      "subset", "The group ", named, " of `error_groups` has too few second measures to show the ",
      "size of its error. Merge it with a group like it."
    )
  }
  if (design_has(fit$error, "biomarkers")) {
    stop_likelihood(paste(
      "a repeat of the biomarker of", named, "in some rows, to tell its error from the truth, and",
      "a subset in which every covariate varies"
    ))
  }
  stop_corrcal(
    "subset", "There are too few second measures of ", named,
    if (design_has(fit$error, "two_phases")) ", or a covariate does not vary in their rows",
    ". Simplify the model or measure more people."
  )
}
