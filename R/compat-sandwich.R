#' Use a corrected regression with sandwich
#'
#' `estfun()` is the influence values of [rc_influence()], which cover every stage, times their
#' number, and `bread()` is the identity matrix. So `sandwich::sandwich()` is the fit's own sandwich
#' variance for independent people, and `sandwich::vcovCL()` that for clusters. Neither knows of the
#' fit's `cluster` or survey design. Rows of weight zero have zeros, and an external study's rows
#' follow the cohort's.
#'
#' Types HC0 and HC1 are available. The others rest on the leverages or residuals of one
#' least-squares fit, which a corrected regression is not, and are refused, as are `vcovPC()`,
#' `vcovOPG()`, `vcovBS()` and clubSandwich's `vcovCR()`.
#'
#' @param x A fit from [rclm()], [rcglm()] or [rccox()].
#' @param type String: `"HC0"`, or `"HC1"` to multiply it by n / (n - k).
#' @param omega,sandwich Only their defaults, `NULL` and `TRUE`.
#' @param ... Not used. An argument that could have changed the result is refused.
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
  refuse_ignored(..., ...harmless = c(argument_synonyms$level, "type", "df", "weights", "data"))
  if (!is.null(calling_frame("sandwich", c("meatHC", "meatPC", "vcovOPG")))) {
    stop_leverage("These variances")
  }
  fit <- check_fit(x, "x")
  influence <- rc_influence(fit)
  usual <- with_zero_rows(influence, fit, fit$zero_weights$complete)
  clustering <- calling_frame("sandwich", c("meatCL", "meatPL"))
  scores <- usual
  if (!is.null(clustering)) {
    scores <- like_clusters(influence, usual, fit, clustering$cluster)
  }
  # sandwich divides once by the rows that it is given, and once by the usual number.
  scores * sqrt(as.double(nrow(scores)) * nrow(usual))
}

# As for lm(), people of weight zero have rows of zeros. Of those in `subset`, it keeps the `shown`.
with_zero_rows <- function(influence, fit, shown) {
  # In long form they are in `na.action`, by which sandwich drops their clusters itself.
  if (is.null(fit$zero_weights) || !is.null(fit$error$id)) {
    return(influence)
  }
  used <- (fit$zero_weights$complete & !fit$zero_weights$zero)[shown]
  used <- c(used, rep(TRUE, NROW(fit$study$external_frame)))
  padded <- matrix(0, length(used), ncol(influence))
  padded[used, ] <- influence
  people <- replace(character(length(used)), used, rownames(influence))
  structure(padded, dimnames = list(people, colnames(influence)))
}

# The rows that line up with the `cluster` given to sandwich.
like_clusters <- function(influence, usual, fit, cluster) {
  everyone <- with_zero_rows(influence, fit, TRUE)
  if (inherits(cluster, "formula")) {
    check_cluster_formula(fit)
    # It drops incomplete rows only if the call says how.
    return(if (is.null(fit$call$na.action)) everyone else usual)
  }
  size <- if (is.null(cluster)) nrow(influence) else nrow(as.data.frame(cluster))
  if (size == nrow(influence)) influence else if (size == nrow(everyone)) everyone else usual
}

# sandwich evaluates the formula in whatever the call's `data` now stands for.
check_cluster_formula <- function(fit) {
  refuse <- function(...) {
    stop_corrcal(
      "cluster", "sandwich cannot find the clusters ", ..., ". Give them when fitting, in ",
      "`cluster` or the design, and use `vcov()`."
    )
  }
  if (!is.null(fit$error$external) || !is.null(fit$design)) {
    refuse("of an external study or a survey design")
  }
  data <- if (is.name(fit$call$data)) get0(as.character(fit$call$data), environment(fit$terms))
  if (is.data.frame(data) && is_other_data(fit, data)) {
    refuse("because ", enumerate(as.character(fit$call$data)), " now holds other rows")
  }
}

#' @rdname rclm-sandwich
#' @exportS3Method sandwich::bread
bread.rcfit <- function(x, ...) {
  fit <- check_fit(x, "x", rows = FALSE)
  structure(diag(length(fit$coefficients)), dimnames = dimnames(fit$vcov))
}

#' @rdname rclm-sandwich
#' @exportS3Method sandwich::vcovHC
vcovHC.rcfit <- function(x, type = "HC0", # nolint: object_name_linter.
                         omega = NULL, sandwich = TRUE, ...) {
  refuse_ignored(...)
  if (!is_string(type)) {
    stop_argument("type", "\"HC0\" or \"HC1\"", type)
  }
  if (!type %in% c("HC", "HC0", "HC1")) {
    stop_leverage(paste0("Variances of type \"", type, "\""))
  }
  if (!is.null(omega) || !isTRUE(sandwich)) {
    stop_leverage("`omega` and `sandwich = FALSE`")
  }
  influence <- rc_influence(x)
  crossprod(influence) / if (type == "HC1") 1 - ncol(influence) / nrow(influence) else 1
}

#' @exportS3Method sandwich::vcovBS
vcovBS.rcfit <- function(x, ...) { # nolint: object_name_linter.
  stop_corrcal(
    "argument", "`vcovBS()` does not know the subset from the rest of the cohort. Fit with ",
    "`se = \"bootstrap\"` or `se = \"jackknife\"`."
  )
}

#' @exportS3Method clubSandwich::vcovCR
vcovCR.rcfit <- function(obj, ...) { # nolint: object_name_linter.
  stop_corrcal(
    "leverage", "clubSandwich takes a fit for one least-squares regression, and would leave out ",
    "the calibration. Fit with `cluster` and `se = \"jackknife\"`, which suits few clusters, or ",
    "use `sandwich::vcovCL()`."
  )
}
