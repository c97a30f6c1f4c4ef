#' Confidence intervals for a corrected regression
#'
#' * `"wald"`: the estimate plus or minus its standard error times a normal quantile or, after
#'   the jackknife, a t quantile on `df.residual()` degrees of freedom.
#' * `"fieller"`: the values that a test does not reject, where the test avoids dividing by the
#'   estimated calibration. It keeps its level when the subset is small or the calibration weak. If
#'   the calibration cannot be told from none at all the set is unbounded: the limits are then
#'   `-Inf` and `Inf`, with a warning. It uses the sandwich, whatever the fit's `se`, and is not
#'   available for a survey design.
#' * `"percentile"` and `"bca"`: from the replicates of a fit with `se = "bootstrap"`. BCa takes its
#'   acceleration from the influence values, and needs a few thousand replicates to be stable. Of
#'   the two, a design from [survey::svydesign()] allows only the first, and a replicate design
#'   neither.
#'
#' @param object A fit from [rclm()], [rcglm()] or [rccox()].
#' @param parm Coefficients, as a character vector of names or a numeric vector of positions. All by
#'   default.
#' @param level Number between 0 and 1: the confidence level.
#' @param type String: the kind of interval.
#' @param ... Not used. An argument that could have changed the result is refused.
#' @return A numeric matrix with a row for each coefficient. If a Fieller set is unbounded, the
#'   attribute `"excluded"` is a matrix of the same shape with the interval that each such set
#'   leaves out, or `NA` where it leaves out nothing.
#' @examples
#' fit <- rclm(energy ~ protein + bmi, whi_sim,
#'   error = me_biomarker(energy = "energy_bm", protein = "protein_bm"),
#'   se = "bootstrap", seed = 1
#' )
#' confint(fit)
#' confint(fit, "protein", type = "fieller")
#' confint(fit, "protein", type = "percentile")
#' @name confint.rclm
#' @export
confint.rcfit <- function(object, parm, level = 0.95,
                         type = c("wald", "fieller", "percentile", "bca"), ...) {
  refuse_ignored(...)
  fit <- check_fit(object, "object", rows = FALSE)
  level <- check_level(level)
  type <- check_interval(type, fit$method)
  terms <- names(fit$coefficients)
  chosen <- if (missing(parm)) seq_along(terms) else term_positions(parm, terms, "parm")
  sets <- switch(type,
    wald = list(
      limits = wald_limits(fit$coefficients, sqrt(diag(fit$vcov)), level, fit_freedom(fit))
    ),
    fieller = fieller_sets(fit, level),
    bootstrap_sets(fit, level, type)
  )
  sets <- lapply(sets, function(part) {
    matrix(part[chosen, ], ncol = 2L, dimnames = list(terms[chosen], limit_labels(level)))
  })
  result <- sets$limits
  if (type == "fieller" && any(is.infinite(result))) {
    attr(result, "excluded") <- sets$excluded
    warn_corrcal(
      "unbounded", "The Fieller set for ", enumerate(terms[chosen][is.infinite(result[, 1L])]),
      " is unbounded: at this level the calibration cannot be told from none at all. ",
      "The attribute \"excluded\" has any values that it rules out."
    )
  }
  result
}

fieller_sets <- function(fit, level) {
  if (!is.null(fit$design)) {
    stop_corrcal(
      "design", "Fieller intervals need independent people or clusters, which a survey design ",
      "does not have. Use `weights` and `cluster` in its place, or `type = \"wald\"`."
    )
  }
  with_analysis(fit, function(handle) engine_fieller(handle, fit$method, level))
}

bootstrap_sets <- function(fit, level, type) {
  if (is_stripped(fit) && fit$variance$se == "bootstrap") {
    return(kept_percentiles(fit, level, type))
  }
  replicates <- fit$bootstrap$replicates
  if (inherits(fit$design, "svyrep.design") || type == "bca" && !is.null(fit$design)) {
    stop_corrcal(
      "design", "`type = \"", type, "\"` is not available for this survey design. Use `weights` ",
      "and `cluster` in its place, or `type = \"wald\"`."
    )
  }
  if (is.null(replicates)) {
    stop_corrcal(
      "no_bootstrap", "`type = \"", type, "\"` needs bootstrap replicates: fit with ",
      "`se = \"bootstrap\"`."
    )
  }
  sets <- if (type == "percentile") {
    engine_percentile(replicates, level)
  } else {
    with_analysis(fit, function(handle) engine_bca(handle, fit$method, replicates, level))
  }
  if (anyNA(sets$limits)) {
    warn_corrcal("bca", "The replicates are too lopsided for some BCa limits, which are left NA.")
  }
  sets
}

# A stripped fit keeps percentile limits at these levels, in place of its replicates.
kept_levels <- c(0.8, 0.9, 0.95, 0.99)

kept_percentiles <- function(fit, level, type) {
  kept <- fit$stripped$percentiles[abs(kept_levels - level) < 1e-12]
  if (type != "percentile" || length(kept) == 0L) {
    stop_stripped(
      "This interval", if (length(fit$stripped$percentiles) > 0L) {
        paste0("It kept percentile intervals at the levels ", enumerate(kept_levels, ""), ". ")
      }
    )
  }
  kept[[1L]]
}
