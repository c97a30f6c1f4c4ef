#' Cox regression corrected for measurement error
#'
#' Fits the model that `survival::coxph(formula)` would fit to the true values. With a validation
#' subset the times, the event, the strata and the exposures may all have errors, of any kind. The
#' other designs correct the exposures alone.
#'
#' `error` names the columns inside `Surv()` like any other. Give small strata, such as matched
#' sets, as `cluster` too.
#'
#' `"calibration"` allows for the model's strata and entry times, unless the study is external.
#'
#' @section A person with several rows:
#' With counting-process times, name the person in `id`. A stratum of `.prob` such as `~event` is
#' then whether the person ever had the event.
#'
#' A true time or event that is the same in all a person's rows, as from an audit with a row for
#' each person, is that of their whole follow-up. Rows after the true exit are not at risk, the last
#' row runs on to a later one, and the event falls at that exit. Someone whose true exit is not
#' after their entry was never at risk, and the summary counts them.
#'
#' @inheritSection rcglm Methods
#' @inheritSection rcglm Conditions
#' @section Standard errors:
#' They are robust, like those of `coxph(robust = TRUE)`, and cover every stage of the estimate.
#' With G clusters the variance is multiplied by G / (G - 1). The jackknife takes one Newton step
#' for each deletion. Otherwise they are as in [rclm()].
#'
#' @inheritParams rcglm
#' @param formula A model formula written with the error-prone columns. Its outcome is
#'   `Surv(time, event)` or `Surv(entry, exit, event)`, and it may have `strata()` and `offset()`.
#' @param ties String: the rule for tied event times.
#'
#' @return A list of class `c("rccox", "rcfit")`, with the elements of an [rclm()] fit and `ties`.
#'   Its coefficients have the names and order that `coxph()` gives.
#'
#' @seealso [rcglm()], [predict.rccox()], [summary.rclm()], [rc_compare()], [rc_diagnose()].
#' @examples
#' # The central laboratory's histology is known for the relapses and a random subcohort.
#' wilms <- transform(survival::nwtco, histol = ifelse(in.subcohort | rel == 1, histol, NA))
#' fit <- rccox(Surv(edrel, rel) ~ I(instit == 2) + I(age / 12) + strata(stage), wilms,
#'   error = me_validation(instit = "histol", .prob = ~rel)
#' )
#' summary(fit)
#' @export
rccox <- function(formula, data, error, ties = c("efron", "breslow"), method = NULL, se = NULL,
                  B = 500, seed = NULL, subset, na.action, # nolint: object_name_linter.
                  weights, cluster, contrasts = NULL, control = rc_control(), id, ...) {
  request <- fit_request("rccox", match.call(), environment(), parent.frame())
  request$settings <- list(ties = check_choice(ties, c("efron", "breslow"), "ties"))
  request$outcome <- "survival"
  run_request(request)
}
