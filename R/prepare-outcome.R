# A binary, count or survival outcome: from the formula to the columns that go with it.

# Marks the terms with their kind of outcome, which then travels with every model frame.
outcome_terms <- function(terms, kind) {
  if (!is.null(kind)) {
    attr(terms, "outcome") <- kind
  }
  if (identical(kind, "survival")) {
    return(survival_terms(terms))
  }
  called <- vapply(term_variables(terms), called_name, "")
  if (called[1L] == "Surv" || "strata" %in% called && !exists("strata", environment(terms))) {
    # So that it can be evaluated, and then refused for what it is.
    environment(terms) <- with_survival_functions(environment(terms))
  }
  terms
}

# Strata stay among the variables, as offsets do, but are no longer terms.
survival_terms <- function(terms) {
  refuse_specials(terms)
  environment(terms) <- with_survival_functions(environment(terms))
  factors <- term_factors(terms)
  kept <- colSums(factors[setdiff(seq_len(nrow(factors)), strata_positions(terms)), , drop = FALSE])
  if (!any(kept > 0)) {
    stop_corrcal("formula", "A Cox model needs a term besides its strata and offset.")
  }
  # Each stratum has its own baseline, so a factor within strata still needs a reference level.
  others <- !seq_len(nrow(factors)) %in% strata_positions(terms)
  within <- colSums(factors[others, , drop = FALSE] > 0L) == 1L
  factors[others, within] <- pmin(factors[others, within], 1L)
  attr(terms, "factors") <- factors[, kept > 0, drop = FALSE]
  for (name in c("term.labels", "order")) {
    attr(terms, name) <- attr(terms, name)[kept > 0]
  }
  terms
}

refuse_specials <- function(terms) {
  for (variable in term_variables(terms)[-1L]) {
    reason <- switch(sub("^frailty.*", "frailty", called_name(variable)),
      cluster = "Give the clusters as the argument `cluster`.",
      tt = "For an effect that changes with time, split the rows with `survival::survSplit()`.",
      frailty = "There are no random effects here. For clustered rows use `cluster`.",
      pspline = ,
      ridge = "There are no penalties here. For a curve use `splines::ns()`."
    )
    if (!is.null(reason)) {
      stop_corrcal("formula", "`rccox()` cannot fit ", enumerate(deparse1(variable)), ". ", reason)
    }
  }
}

# So that a formula works without library(survival).
with_survival_functions <- function(env) {
  list2env(list(Surv = survival::Surv, strata = unpadded_strata), parent = env)
}

# Outside a Cox model `strata()` is a factor like any other, and matched sets make it a large one.
refuse_matched_sets <- function(frame) {
  terms <- attr(frame, "terms")
  for (j in which(vapply(term_variables(terms), called_name, "") == "strata")) {
    if (outcome_kind(terms) == "binary" && nrow(frame) < 10 * nlevels(frame[[j]])) {
      stop_corrcal(
        c("formula", "few_events"), "A coefficient for each set of ", enumerate(names(frame)[j]),
        " would bias the odds ratios. For conditional logistic regression with one case a set, ",
        "use `rccox(", conditional_formula(terms[[2L]], terms), ", ...)`, the sets as `cluster`."
      )
    }
  }
}

conditional_formula <- function(outcome, formula) {
  outcome <- deparse1(outcome)
  paste0("Surv(1 + 0 * (", outcome, "), ", outcome, ") ~ ", deparse1(formula[[3L]]))
}

# survival pads labels to the widest that it sees, so new rows would not match the cohort's.
unpadded_strata <- function(...) {
  call <- sys.call()
  call[[1L]] <- quote(survival::strata)
  strata <- eval(call, parent.frame())
  structure(strata, levels = gsub(" +(,|$)", "\\1", levels(strata)))
}

# The `offset`, `entry`, `exit` and `stratum` of a frame's rows, as far as the model has them.
companion_columns <- function(frame, cohort = frame) {
  terms <- attr(frame, "terms")
  columns <- list()
  if (!is.null(attr(terms, "offset"))) {
    columns$offset <- as.double(stats::model.offset(frame))
  }
  times <- .subset2(frame, 1L)
  if (outcome_kind(terms) == "survival") {
    columns$entry <- if (ncol(times) == 3L) surv_column(times, 1L)
    columns$exit <- surv_column(times, ncol(times) - 1L)
    columns$stratum <- stratum_numbers(frame, cohort)
  }
  columns
}

# From 0, the `cohort`'s own strata coming first; NULL without strata.
stratum_numbers <- function(frame, cohort) {
  names <- names(cohort)[strata_positions(attr(cohort, "terms"))]
  key <- function(rows) {
    Reduce(function(key, stratum) key * nlevels(stratum) + as.double(stratum), rows[names], 0)
  }
  if (length(names) > 0L) {
    own <- key(frame)
    match(own, unique(c(key(cohort), own)), incomparables = NA) - 1
  }
}

# Adds what the engine and the reports need of an outcome model other than the linear one.
add_outcome_model <- function(fit, settings) {
  if (is_linear(fit)) {
    return(fit)
  }
  check_unaudited_outcome(fit)
  drop_garbage(length(fit$rows))
  outcome <- outcome_column(fit$model)
  family <- settings$ties %||% glm_families[[settings$family$family]]$engine
  binary <- is_indicator(outcome)
  fit$ratio <- switch(family,
    logistic = "odds",
    efron = ,
    breslow = "hazard",
    if (binary && is.null(attr(fit$terms, "offset"))) "risk" else "rate"
  )
  quasi <- family == "poisson" && (binary || any(outcome != round(outcome)))
  fit$study$family <- if (quasi) "quasi_poisson" else family
  fit$events <- list(cohort = count_events(
    if (outcome_kind(fit$terms) == "binary" && !binary) round(outcome) else outcome
  ))
  drop_garbage(length(fit$rows))
  fit
}

# Only a first measure may be a probability, or a negative time.
check_unaudited_outcome <- function(fit) {
  validated <- any(fit$layout$frame_sources[1L, ]) && design_has(fit$error, "true_values")
  if (!validated && outcome_kind(fit$terms) %in% c("binary", "survival")) {
    check_outcome(.subset2(fit$model, 1L), fit$terms, fit$model, seq_along(fit$rows), true = TRUE)
  }
}

# `truth` is the subset's model frame with its second measures.
add_true_outcomes <- function(fit, truth) {
  if (!is_linear(fit) && design_has(fit$error, "true_values") && is.null(fit$error$external)) {
    fit$events$subset <- count_events(outcome_column(truth))
    fit$study$true_companions <- if (fit$layout$prone_outcome) companion_columns(truth, fit$model)
  }
  fit
}

# The subset's `first` and `true` exit times, or NULL if they do not differ.
time_pairs <- function(fit) {
  true <- fit$study$true_companions$exit
  if (!is.null(true)) {
    times <- .subset2(fit$model, 1L)
    first <- surv_column(times, ncol(times) - 1L, fit$study$subset)
    if (any(first != true)) list(first = first, true = true)
  }
}

# As coxph() centres its regressors: at their means, except for those of 0, 1 and -1 alone.
reference_means <- function(columns, weights) {
  coded <- function(values) all(values %in% -1:1)
  vapply(columns[-length(columns)], function(column) {
    if (anyNA(column)) {
      reference_means(list(column[!is.na(column)], NULL), weights[!is.na(column)])
    } else if (coded(utils::head(column)) && coded(column)) {
      0
    } else if (is.null(weights)) {
      sum(column) / length(column)
    } else {
      sum(weights * column) / sum(weights)
    }
  }, 0)
}

# The rows with an event, and those without.
count_events <- function(outcome) {
  c(with = sum(outcome > 0), without = sum(outcome < 1))
}
