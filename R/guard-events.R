# What the logistic, Poisson and Cox estimators need of the data. docs/outcomes.md has the rules.

# With fewer events than these, in all or for each slope, estimates are biased away from zero.
few_events <- 10L
few_events_per_slope <- 5L

# Calls `raise` if a method rests on fewer than `least` events, or non-events where those are rarer.
require_events <- function(fit, method, least, raise, ...) {
  validated <- method_needs(method, "true_values")
  counts <- fit$events[[if (validated) "subset" else "cohort"]] %||% c(with = Inf, without = Inf)
  rarer <- fit$study$family == "logistic" && counts[["without"]] < counts[["with"]]
  count <- counts[[if (rarer) "without" else "with"]]
  if (count < least) {
    raise(
      "few_events", if (validated) "The validated rows have " else "The rows used have ",
      count_of(count, if (rarer) "non-event" else "event"), " of ", enumerate(names(fit$model)[1L]),
      " for a model with ", count_of(regressor_count(fit), "slope"), ...,
      ". Simplify the model, or ",
      if (validated) "audit more of the recorded cases and give `.prob`." else "add rows."
    )
  }
}

refuse_outcome_method <- function(fit, method) {
  if (method_needs(method, "classical_error")) {
    refuse_unscorable(fit, method)
  }
  require_events(fit, method, regressor_count(fit) + 1L, stop_corrcal)
}

check_outcome_method <- function(estimate, fit, method) {
  require_events(
    fit, method, max(few_events, few_events_per_slope * regressor_count(fit)), warn_corrcal,
    ", so under method \"", method, "\" estimates may be too far from zero and intervals too narrow"
  )
  if (method != "naive" && !has_intercept(fit)) {
    check_risk_sets(fit, method)
  }
  # The direction and size of the approximation's bias mean nothing beside differential error.
  if (!is.null(estimate$approximation) && !any(estimate$differential$flag)) {
    warn_approximation(estimate$approximation, fit)
  }
  warn_about_score(estimate, fit)
}

warn_about_score <- function(estimate, fit) {
  warn_growing_errors(estimate$growth, fit)
  heavy <- which(!is.na(estimate$kurtosis))
  if (length(heavy) > 0L) {
    warn_corrcal(
      "heavy_tails", "Method \"score\" assumes normal errors, but the changes between repeats of ",
      enumerate(exposure_names(fit)[heavy]), " have heavy tails (kurtosis ",
      format(max(estimate$kurtosis[heavy]), digits = 2), ", for a normal 3). The estimate may be ",
      "far off, and its interval too narrow. Transform the exposure, as by `log()`, or check the ",
      "most discordant repeats."
    )
  }
  spread <- estimate$dispersion
  if (!is.null(spread) && spread$ratio - 3 * spread$se > 1 && spread$ratio > 1.1) {
    warn_corrcal(
      "overdispersion", "The counts vary ", format(spread$ratio, digits = 2), " times as much as ",
      "Poisson's, which biases method \"score\". Use `family = quasipoisson()`."
    )
  }
}

warn_growing_errors <- function(growth, fit) {
  if (any(growth$flag)) {
    correlations <- growth$correlation[growth$flag]
    strongest <- correlations[which.max(abs(correlations))]
    warn_corrcal(
      "growing_error", "Method \"score\" assumes errors of one size, but the changes between ",
      "repeats of ", enumerate(exposure_names(fit)[growth$flag]), " ",
      if (strongest > 0) "grow" else "shrink", " as the readings rise (rank correlation ",
      format(strongest, digits = 2), "). The slope may be far off. Put the exposure on a scale ",
      "where its errors are even", if (strongest > 0) ", as by `log()` or `sqrt()`", "."
    )
  }
}

warn_approximation <- function(approximation, fit) {
  cause <- switch(approximation$verdict,
    rates_too_high = paste0(
      "predicted ", fit$ratio, "s are likely to be about ", round(100 * approximation$excess),
      "% too high, and the slopes hold only if the errors are alike for everyone"
    ),
    slopes_too_small = paste0(
      "if the errors say nothing of the outcome, the slopes are likely to be about ",
      round(100 * approximation$shrinkage), "% too small"
    ),
    slopes_in_doubt = "the slopes may be biased"
  )
  better <- if (can_adapt(fit)) {
    "Use `method = \"adaptive\"`."
  } else if (has_intercept(fit) && fit$error$design %in% c("reliability", "known")) {
    "Use `method = \"score\"`."
  } else {
    "Only an internal validation subset would do better."
  }
  if (!is.null(cause)) {
    warn_corrcal(
      "approximation", "Calibration is an approximation, and a poor one for so large an effect ",
      "and error in ", enumerate(exposure_names(fit)), ": ", cause, ". ", better
    )
  }
}

# The conditional score takes one covariance of the errors to hold for everyone.
refuse_unscorable <- function(fit, method) {
  terms <- fit$assign[exposure_positions(fit)]
  products <- attr(fit$terms, "order")[terms] > 1L
  if (any(products) && fit$error$design == "reliability") {
    stop_method(method, paste0(
      "errors of one variance for everyone, which the product ",
      enumerate(attr(fit$terms, "term.labels")[terms[products][1L]]), " cannot have"
    ))
  }
  if (fit$study$family == "logistic" && sum(fit$events$cohort) > fit$counts$cohort) {
    stop_method(method, "a binary outcome, not proportions")
  }
}
