# Generics that have no meaning for a corrected fit, and what to use in their place.
# nolint start: object_name_linter.

#' @importFrom stats logLik
#' @export
logLik.rcfit <- function(object, ...) {
  stop_corrcal(
    "unsupported", "A corrected fit has no likelihood, and so no AIC. Test its terms with ",
    "`anova(fit)`, or compare nested fits with `anova(smaller, larger)`."
  )
}

#' @importFrom stats extractAIC
#' @export
extractAIC.rcfit <- function(fit, scale, k, ...) {
  logLik.rcfit(fit)
}

#' @importFrom stats influence
#' @export
influence.rcfit <- function(model, ...) {
  stop_corrcal(
    "unsupported", "Leverages belong to a single regression, and a corrected one has several ",
    "stages. `rc_diagnose()` lists the rows that move the estimate most, and ",
    "`sandwich::estfun()` gives every row's influence."
  )
}

#' @importFrom stats cooks.distance
#' @export
cooks.distance.rcfit <- influence.rcfit

#' @importFrom stats dfbeta
#' @export
dfbeta.rcfit <- influence.rcfit

#' @importFrom stats dfbetas
#' @export
dfbetas.rcfit <- influence.rcfit

#' @importFrom stats hatvalues
#' @export
hatvalues.rcfit <- influence.rcfit

#' @importFrom stats rstandard
#' @export
rstandard.rcfit <- influence.rcfit

#' @importFrom stats rstudent
#' @export
rstudent.rcfit <- influence.rcfit

#' @exportS3Method survival::concordance
concordance.rcfit <- function(object, ...) {
  stop_corrcal(
    "unsupported", "Concordance needs everyone's true values. For that of the recorded ones, use ",
    "`concordance(outcome ~ predict(fit), data)`, with `reverse = TRUE` for a Cox model."
  )
}
# nolint end
