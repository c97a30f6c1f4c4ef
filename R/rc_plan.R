#' Plan the size of a subset from a pilot fit
#'
#' Predicts the standard error that the fit's method would have in the same cohort with a subset of
#' another size, or finds the size that a target needs. The floor is the standard error with
#' everyone in the subset, or with a limitless external study: no subset can beat it.
#'
#' The subset is taken to be drawn as the pilot's was. The mix of numbers of repeats stays the same,
#' and under `.prob` every selection probability is multiplied by one factor, up to 1. Predictions
#' come from the pilot's influence values and pass through its standard error (the jackknife's if it
#' has one, or else the sandwich's), so they are only as good as that. They are large-sample values:
#' below about 50 people, or with a weak calibration, expect more.
#' A survey design counts through its weights and first-stage clusters;
#' one with replicate weights is refused.
#'
#' @param fit A fit with a subset or an external study, by any method but `"naive"`.
#' @param n Numeric vector of whole subset sizes, the pilot's people included, or `NULL`.
#' @param se Numeric vector of target standard errors, or `NULL`. With neither `n` nor `se`, a range
#'   of sizes around the pilot's is shown.
#' @param term Coefficients, as a character vector of names or a numeric vector of positions. By
#'   default the error-prone exposures or, if there are none, the other slopes.
#' @param x A plan.
#' @param digits Whole number of significant digits, or `NULL` for the default.
#' @param ... For `plot()`, arguments of [plot.default()] such as `main` and `xlab`.
#' @return A data frame of class `"rc_plan"` with columns `term`; `n`; `std.error`, predicted at
#'   that size; `floor`; and `target`, which is `NA` in rows that answer `n`. For a target below the
#'   floor, `n` and `std.error` are `NA`, with a warning.
#' @examples
#' pilot <- rclm(energy ~ protein + bmi, whi_sim,
#'   error = me_biomarker(energy = "energy_bm", protein = "protein_bm")
#' )
#' rc_plan(pilot, n = c(1000, 2000))
#' rc_plan(pilot, se = 0.05)
#' plot(rc_plan(pilot))
#' @export
rc_plan <- function(fit, n = NULL, se = NULL, term = NULL) {
  fit <- check_fit(fit)
  if (inherits(fit$design, "svyrep.design")) {
    stop_corrcal(
      "design", "Planning needs the pilot's clusters, which replicate weights hide. Fit to a ",
      "design from `svydesign()`, or give `weights` and `cluster`."
    )
  }
  terms <- names(fit$coefficients)
  chosen <- chosen_positions(fit, term, "term")
  if (integrates(fit$method)) {
    stop_corrcal("method", "`rc_plan()` cannot plan from a fit by method \"likelihood\".")
  }
  pilot <- fit$counts$subset
  largest <- if (is.null(fit$error$external)) fit$counts$cohort else Inf
  targets <- check_targets(se)
  with_analysis(with_design_clusters(fit), function(handle) {
    engine_require_pilot(handle, fit)
    usual <- if (is.null(se)) usual_sizes(pilot, largest)
    sizes <- check_sizes(n %||% usual, largest, length(terms))
    if (fit$variance$se == "jackknife") {
      engine_use_variances(handle, fit)
    }
    needed <- lapply(chosen, function(j) {
      if (length(targets) > 0L) engine_planned_sizes(handle, fit, j, targets)
    })
    asked <- c(sizes, unlist(needed))
    ends <- range(asked, usual_sizes(pilot, largest), na.rm = TRUE)
    curve <- unique(round(exp(seq(log(ends[1L]), log(ends[2L]), length.out = 25L))))
    all <- sort(unique(c(asked, curve, pilot, Inf)))
    errors <- engine_planned_errors(handle, fit, all)[chosen, , drop = FALSE]
    adaptable <- !method_has(fit$method, "robust") && engine_can_use(handle, "adaptive")
    plan_table(fit, list(n = all, std.error = errors), sizes, needed, targets, adaptable)
  })
}

usual_sizes <- function(pilot, largest) {
  unique(pmin(c(if (pilot >= 50L) round(pilot / 2), pilot * c(1, 2, 4, 8)), largest))
}

check_sizes <- function(sizes, largest, coefficients) {
  if (!is.null(sizes) && (!is.numeric(sizes) || length(sizes) == 0L)) {
    stop_argument("n", "a numeric vector of subset sizes", sizes)
  }
  least <- min(coefficients + 2L, largest)
  sizes <- as.double(vapply(sizes, check_count, 0L, "n", least = least))
  if (any(sizes > largest)) {
    stop_corrcal(
      "argument", "`n` is ", format_count(max(sizes)), ", but the cohort has only ",
      count_of(largest, "row"), "."
    )
  }
  sizes
}

check_targets <- function(se) {
  if (!is.null(se) && (!is.numeric(se) || length(se) == 0L || !all(is.finite(se) & se > 0))) {
    stop_argument("se", "a vector of positive standard errors", se)
  }
  as.double(se)
}

plan_table <- function(fit, curve, sizes, needed, targets, adaptable) {
  terms <- rownames(curve$std.error)
  which_term <- rep(seq_along(terms), each = length(sizes) + length(targets))
  n <- unlist(lapply(needed, function(found) c(sizes, found)))
  table <- as_frame(list(
    term = terms[which_term], n = n,
    std.error = curve$std.error[cbind(which_term, match(n, curve$n))],
    floor = unname(curve$std.error[which_term, length(curve$n)]),
    target = rep(c(rep(NA_real_, length(sizes)), targets), length(terms))
  ), length(n))
  if (anyNA(n)) {
    first <- which(is.na(n))[1L]
    warn_corrcal(
      "unreachable", "No subset gives ", enumerate(table$term[first]), " a standard error of ",
      format(table$target[first]), ": this method's floor is ",
      format(table$floor[first], digits = 3), ". That needs a larger cohort",
      if (adaptable) ", `method = \"adaptive\"`",
      " or a better measure."
    )
  }
  structure(
    table,
    class = c("rc_plan", "data.frame"), curve = curve, pilot = fit$counts$subset,
    weak = !fit$definite || any(fit$strength < weak_strength),
    description = c(Method = method_label(fit$method), describe_data(fit)[c("Design", "Rows")])
  )
}
