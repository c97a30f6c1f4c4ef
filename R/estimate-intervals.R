# Kinds of interval, and the one that needs only a standard error.

interval_types <- c("wald", "fieller", "percentile", "bca")

wald_limits <- function(estimate, se, level) {
  estimate + outer(se, stats::qnorm(c(1 - level, 1 + level) / 2))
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
