# The formula's side of a model: its terms, and which of them carry error.

check_formula <- function(formula, caller) {
  if (is_string(formula)) {
    formula <- as_formula_error(stats::as.formula(formula, caller))
  }
  if (!inherits(formula, "formula") || length(formula) != 3L) {
    stop_argument("formula", "a formula with an outcome, such as `y ~ x + z`", formula)
  }
  formula
}

model_terms <- function(formula, data, error, caller, outcome = NULL) {
  formula <- check_formula(formula, caller)
  if ("|" %in% all.names(formula) && has_random_effect(formula[[3L]])) {
    stop_corrcal("formula", "There are no random effects here. For clustered rows use `cluster`.")
  }
  dot <- NULL
  if ("." %in% all.vars(formula)) {
    check_unique_names(names(data), names(data), "data")
    kept <- setdiff(names(data), design_columns(error))
    dot <- as_frame(.subset(data, kept), nrow(data))
    check_model_width(length(kept) - length(all.vars(formula)))
  }
  # R takes minutes to expand `.^4`. The count can overstate, hence the margin.
  if (any(c("^", "*") %in% all.names(formula)) &&
        count_terms(formula[[3L]], length(dot)) > 10 * most_columns) {
    check_model_width(Inf)
  }
  terms <- as_formula_error(stats::terms(formula, data = dot))
  if (identical(outcome, "survival")) {
    # As in coxph(): the baseline hazard takes its place, whatever the formula says.
    attr(terms, "intercept") <- 1L
  }
  if (attr(terms, "intercept") == 0L) {
    stop_corrcal(
      "intercept", "The model has no intercept. Calibration needs one to absorb the means of the ",
      "errors and of the true exposures: remove `- 1` or `+ 0` from the formula."
    )
  }
  outcome_terms(without_unused_variables(terms), outcome)
}

has_random_effect <- function(side) {
  operator <- if (is.call(side)) deparse1(side[[1L]]) else ""
  operator == "|" && identical(side[[2L]], 1) ||
    operator %in% c("+", "(") && any(vapply(as.list(side)[-1L], has_random_effect, NA))
}

# In `y ~ . - id` R still reads `id`, and would drop the rows that lack it.
without_unused_variables <- function(terms) {
  if (all(in_terms(terms)[-c(1L, attr(terms, "offset"))])) {
    return(terms)
  }
  variables <- term_variables(terms)
  labels <- c(attr(terms, "term.labels"), vapply(variables[attr(terms, "offset")], deparse1, ""))
  stats::terms(stats::reformulate(c("1", labels), variables[[1L]], env = environment(terms)))
}

check_model_width <- function(columns) {
  if (columns > most_columns) {
    stop_corrcal(
      "limit", "The model would have ",
      if (is.finite(columns)) paste("at least", format_count(columns)) else "thousands of",
      " columns, and the limit is ", format_count(most_columns), ". Look for an identifier or a ",
      "number being used as a factor, or for interactions of high order."
    )
  }
}

# At most how many terms the right side expands to, when `.` stands for `dot` variables.
count_terms <- function(side, dot) {
  operator <- function() if (is.call(side)) deparse1(side[[1L]]) else ""
  summed <- 0
  # A loop, because a long sum nests too deeply for recursion.
  while (operator() %in% c("+", "-", "(")) {
    if (operator() == "+" && length(side) == 3L) {
      summed <- summed + count_terms(side[[3L]], dot)
    }
    side <- side[[2L]]
  }
  part <- function(i) count_terms(side[[i]], dot)
  power <- function() if (is_number(side[[3L]])) min(abs(side[[3L]]), 20) else 1
  summed + switch(operator(),
    "*" = (part(2L) + 1) * (part(3L) + 1) - 1,
    ":" = part(2L) * part(3L),
    "^" = sum(choose(part(2L), seq_len(power()))),
    if (identical(side, quote(.))) dot else 1
  )
}
