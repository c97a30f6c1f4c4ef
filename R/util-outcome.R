# What a model's terms and frame say of its outcome.

# For each family that rcglm() takes: its link, its kind of outcome, and the engine's name for it.
glm_families <- list(
  binomial = list(link = "logit", outcome = "binary", engine = "logistic"),
  quasibinomial = list(link = "logit", outcome = "proportion", engine = "logistic"),
  poisson = list(link = "log", outcome = "count", engine = "poisson"),
  quasipoisson = list(link = "log", outcome = "count", engine = "quasi_poisson")
)

# "continuous", "binary", "proportion", "count" or "survival".
outcome_kind <- function(terms) {
  attr(terms, "outcome") %||% "continuous"
}

is_linear <- function(fit) {
  outcome_kind(fit$terms) == "continuous"
}

is_survival <- function(fit) {
  outcome_kind(fit$terms) == "survival"
}

# The name of the function that an expression calls, without its package; "" if it is no call.
called_name <- function(expression) {
  if (is.call(expression)) sub("^.*::", "", deparse1(expression[[1L]])) else ""
}

# Where a Cox model's strata are in its model frame.
strata_positions <- function(terms) {
  called <- if (outcome_kind(terms) == "survival") vapply(term_variables(terms), called_name, "")
  which(called == "strata")
}

# The model frame's columns that the engine takes with the outcome, rather than as regressors.
outcome_positions <- function(terms) {
  c(1L, attr(terms, "offset"), strata_positions(terms))
}

# The expressions for the `event` and, in `Surv()`, the `entry` and `exit`; those that are written.
outcome_parts <- function(terms) {
  outcome <- term_variables(terms)[[1L]]
  if (outcome_kind(terms) != "survival") {
    return(list(event = outcome))
  }
  if (called_name(outcome) != "Surv") {
    return(list())
  }
  given <- as.list(match.call(survival::Surv, outcome))
  given <- given[intersect(c("time", "time2", "event"), names(given))]
  stats::setNames(given, list("exit", c("exit", "event"), c("entry", "exit", "event"))[[
    length(given)
  ]])
}

# The weighted mean in each group of each column of `values`.
pooled_means <- function(fit, values, groups) {
  totals <- rowsum((fit$study$weights %||% 1) * cbind(1, values), groups)
  totals[, -1L, drop = FALSE] / totals[, 1L]
}

require_linear <- function(fit, what) {
  if (!is_linear(fit)) {
    stop_corrcal(c("family", "argument"), what, " is for linear models, from `rclm()`, alone.")
  }
}

# The outcome as numbers: for a factor 1 at its second level, and for a survival time its event.
outcome_values <- function(outcome) {
  if (is.factor(outcome)) {
    as.double(outcome) - 1
  } else if (is.matrix(outcome)) {
    surv_column(outcome, ncol(outcome))
  } else {
    as.double(outcome)
  }
}

surv_column <- function(times, j, rows = seq_len(nrow(times))) {
  as.vector(.subset(times, rows, j))
}

is_indicator <- function(values) {
  max(values) == 1 && sum(values == 0) + sum(values == 1) == length(values)
}
