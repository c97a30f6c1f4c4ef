# An audit, as described in rc_select-audit.R, from a fit by lm(), glm() or coxph().

naive_audit <- function(fit, prone, data, caller) {
  family <- naive_family(fit)
  cox <- inherits(fit, "coxph")
  found <- locate_rows(fit, data, caller)
  weights <- stats::model.weights(found$frame)
  used <- if (is.null(weights)) seq_along(found$rows) else which(weights > 0)
  frame <- keep_rows(found$frame, used)
  regressors <- unname(naive_matrix(fit, found$frame))
  slopes <- which(attr(regressors, "assign") > 0L)
  attr(attr(frame, "terms"), "outcome") <- if (cox) "survival"
  companions <- companion_columns(frame)
  # It may be an argument of the fit, and not in its formula.
  offset <- stats::model.offset(frame)
  companions$offset <- if (!is.null(offset)) as.double(offset)
  clusters <- frame[["(cluster)"]]
  list(
    family = family, data = found$data, rows = found$rows[used], frame = frame,
    columns = c(
      lapply(slopes, function(j) regressors[used, j]), list(naive_outcome(frame, cox)),
      companions
    ),
    prone = naive_prone(prone, attr(frame, "terms"), attr(regressors, "assign")[slopes]),
    doubted = prone, terms = names(fit$coefficients),
    naive = unname(c(if (cox) 0, fit$coefficients)),
    weights = if (!is.null(weights)) as.double(weights[used]),
    clusters = if (!is.null(clusters)) match(clusters, unique(clusters)),
    people = if (!is.null(frame[["(id)"]])) match(frame[["(id)"]], frame[["(id)"]])
  )
}

naive_family <- function(fit) {
  if (inherits(fit, "clogit")) {
    stop_corrcal(
      "argument", "`fit` is from `clogit()`. With one case a set, the same model is `coxph(",
      conditional_formula(fit$terms[[2L]][[3L]], fit$terms), ", ...)`: give that."
    )
  }
  if (!class(fit)[1L] %in% c("lm", "aov", "glm", "svyglm", "coxph")) {
    stop_argument("fit", "the result of `lm()`, `glm()`, `coxph()` or a corrcal fit", fit)
  }
  for (name in names(which(is.na(fit$coefficients)))) {
    stop_corrcal(
      "collinear", "The fit has no coefficient for ", enumerate(name), ". Leave that term out."
    )
  }
  if (inherits(fit, "coxph")) {
    if (length(attr(fit$terms, "specials")$tt) > 0L) {
      stop_corrcal("formula", "Records cannot be chosen for a model with `tt()`.")
    }
    # For its methods, which a fit read from a file does not bring.
    loadNamespace("survival")
    return("efron")
  }
  if (attr(fit$terms, "intercept") == 0L) {
    stop_corrcal("formula", "The model needs an intercept, as the corrected fit will.")
  }
  family <- stats::family(fit)
  known <- c(glm_families, list(gaussian = list(link = "identity", engine = "linear")))
  if (!identical(known[[family$family]]$link, family$link)) {
    stop_corrcal(
      "family", "Records can be chosen for linear, logistic, Poisson and Cox models, not for the ",
      family$family, " family with the ", family$link, " link."
    )
  }
  known[[family$family]]$engine
}

naive_outcome <- function(frame, cox) {
  outcome <- .subset2(frame, 1L)
  if (!cox && NCOL(outcome) != 1L) {
    stop_corrcal("formula", "The outcome ", enumerate(names(frame)[1L]), " must be one column.")
  }
  # glm() counts every level but the first as an event.
  if (is.factor(outcome)) pmin(outcome_values(outcome), 1) else outcome_values(outcome)
}

# The error-prone ones among the regressors, whose terms are `assign`, and then the outcome, which
# stands for all that is not a regressor.
naive_prone <- function(prone, terms, assign) {
  if (is.null(prone)) {
    stop_corrcal(
      "argument", "A first wave needs `prone`, the names of the variables that may be wrong."
    )
  }
  if (!is.character(prone) || length(prone) == 0L || anyNA(prone)) {
    stop_argument("prone", "a character vector of the model's variables", prone)
  }
  uses <- Map(c, lapply(term_variables(terms), free_variables), written_variables(terms))
  for (name in setdiff(prone, unlist(uses))) {
    known <- free_variables(attr(terms, "variables"))
    stop_corrcal(
      "unused", enumerate(name), " is named in `prone`, but the formula does not use it. The ",
      "formula's variables are ", enumerate(known), ".", suggest_name(name, known)
    )
  }
  doubted <- vapply(uses, function(names) any(names %in% prone), NA)
  in_term <- drop(crossprod(term_factors(terms), doubted) > 0)
  which(c(in_term[assign], any(doubted[outcome_positions(terms)])), useNames = FALSE)
}
