# Kinds of interval, and the one that needs only a standard error.

interval_types <- c("wald", "fieller", "percentile", "bca")

# The degrees of freedom of a fit's, or an estimate's, intervals and tests.
fit_freedom <- function(fit) {
  fit[["df"]] %||% Inf
}

statistic_letter <- function(fit) {
  if (is.finite(fit_freedom(fit))) "t" else "z"
}

# `df` is one number, or one for each estimate.
wald_limits <- function(estimate, se, level, df = Inf) {
  estimate + outer(se * stats::qt((1 + level) / 2, df), c(-1, 1))
}

check_interval <- function(type, method, name = "type") {
  type <- check_choice(type, interval_types, name)
  allowed <- method_table[[method]]$intervals
  if (!type %in% allowed) {
    stop_corrcal(
      "interval", "Method \"", method, "\" has no interval of type \"", type, "\". Use ",
      enumerate(allowed, "\"", "or"), "."
    )
  }
  type
}

interval_labels <- c(wald = "Wald", fieller = "Fieller", percentile = "percentile", bca = "BCa")
