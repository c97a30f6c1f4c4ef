#' Cox regression corrected for measurement error
#'
#' Fits the model that `survival::coxph(formula)` would fit to the true values. With a validation
#' subset the times, the event, the strata and the exposures may all have errors, of any kind. The
#' other designs correct the exposures alone.
#'
#' `error` names the columns inside `Surv()` like any other. When a person has several rows of
#' counting-process times, give their identifier as `cluster`, and let the strata of `.prob` be the
#' same in all their rows. Give small strata, such as matched sets, as `cluster` too.
#'
#' `"calibration"` allows for the model's strata and entry times, unless the study is external.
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
                  weights, cluster, contrasts = NULL, control = rc_control(), ...) {
  request <- fit_request("rccox", match.call(), environment(), parent.frame())
  request$settings <- list(ties = check_choice(ties, c("efron", "breslow"), "ties"))
  request$outcome <- "survival"
  run_request(request)
}
