#' Use a corrected regression with sandwich
#'
#' `estfun()` is the influence values of [rc_influence()], which cover every stage, times their
#' number, and `bread()` is the identity matrix. So `sandwich::sandwich()` is the fit's own sandwich
#' variance for independent people, and `sandwich::vcovCL()` that for clusters. Neither knows of the
#' fit's `cluster` or survey design. An external study's rows follow the cohort's.
#'
#' Types HC0 and HC1 are available. The others rest on the leverages or residuals of one
#' least-squares fit, which a corrected regression is not, and are refused.
#'
#' @param x A fit from [rclm()].
#' @param type String: `"HC0"`, or `"HC1"` to multiply it by n / (n - k).
#' @param omega,sandwich Only their defaults, `NULL` and `TRUE`.
#' @param ... Ignored.
#' @return A numeric matrix with a column for each coefficient.
#' @examplesIf requireNamespace("sandwich", quietly = TRUE)
#' fit <- rclm(sqrt(cd4) ~ log10(vl) + sex, clinic_audit,
#'   error = me_validation(cd4 = "cd4_val", vl = "vl_val")
#' )
#' sandwich::vcovCL(fit, cluster = ~site)
#' @name rclm-sandwich
NULL

#' @rdname rclm-sandwich
#' @exportS3Method sandwich::estfun
estfun.rcfit <- function(x, ...) {
  influence <- rc_influence(x)
  influence * nrow(influence)
}

#' @rdname rclm-sandwich
#' @exportS3Method sandwich::bread
bread.rcfit <- function(x, ...) {
  fit <- check_fit(x, "x")
  structure(diag(length(fit$coefficients)), dimnames = dimnames(fit$vcov))
}

#' @rdname rclm-sandwich
#' @exportS3Method sandwich::vcovHC
vcovHC.rcfit <- function(x, type = "HC0", # nolint: object_name_linter.
                        omega = NULL, sandwich = TRUE, ...) {
  if (!is_string(type)) {
    stop_argument("type", "\"HC0\" or \"HC1\"", type)
  }
  if (!type %in% c("HC", "HC0", "HC1")) {
    stop_leverage(paste0("Variances of type \"", type, "\""))
  }
  if (!is.null(omega) || !isTRUE(sandwich)) {
    stop_leverage("`omega` and `sandwich = FALSE`")
  }
  sandwich::sandwich(x, adjust = type == "HC1")
}
