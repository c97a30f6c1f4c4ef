# Columns outside the model that say something of the truth, `.predictors`.

add_predictors <- function(error, spec) {
  if (is.null(spec)) {
    return(error)
  }
  if (is.list(spec)) {
    names <- unlist(lapply(spec$names, function(name) spec$held[[name]] %||% name))
    right <- Reduce(function(sum, name) call("+", sum, name), lapply(names, as.name))
    spec <- stats::as.formula(call("~", right), baseenv())
  }
  if (!is_one_sided(spec) || "." %in% all.vars(spec)) {
    stop_argument(".predictors", "column names, or a one-sided formula that names them", spec)
  }
  if (!is.null(error$external)) {
    stop_corrcal("argument", "`.predictors` needs a subset of the cohort itself, not `.data`.")
  }
  if (isTRUE(error$independent)) {
    stop_corrcal("argument", "`.predictors` cannot go with `.independent = TRUE`. Leave that out.")
  }
  error$predictors <- spec
  error
}

# A list of numeric columns for the rows in use, with missing values kept. A variable that enters
# the model only through a function, as in `I(bmi >= 30)`, joins them.
predictor_columns <- function(fit) {
  formula <- fit$error$predictors
  seconds <- c(measure_columns(fit$error), fit$error$only)
  sources <- lapply(term_variables(fit$terms), free_variables)
  # With biomarkers a predictor is an instrument, which the outcome cannot be.
  outcomes <- if (design_has(fit$error, "biomarkers")) sources[[1L]]
  for (name in intersect(all.vars(formula), c(seconds, outcomes))) {
    stop_corrcal(
      "argument", "`.predictors` uses ", enumerate(name), ", which is ",
      if (name %in% seconds) "a second measure" else "the outcome", ". Leave it out."
    )
  }
  terms <- as_formula_error(stats::terms(formula))
  variables <- formula_variables(terms, fit$data)
  frame <- keep_rows(every_row(terms, variables), fit$rows)
  check_frame_finite(frame, variables, fit$rows)
  modelled <- unlist(sources[in_terms(fit$terms) | seq_along(sources) == 1L & !is_survival(fit)])
  behind <- intersect(names(fit$error$measures), modelled)
  behind <- setdiff(behind, c(names(fit$model), names(frame), seconds, outcomes))
  readings <- Filter(is_plain_number, unclass(used_variables(fit))[behind])
  c(coded_predictors(frame, terms), lapply(readings, as.double))
}

# A category has a column for each level, and a missing one is a level too.
coded_predictors <- function(frame, terms) {
  categorical <- each_column(frame, function(column) is_categorical(column) || is.logical(column))
  frame[categorical] <- lapply(frame[categorical], factor, exclude = NULL)
  levels <- vapply(frame[categorical], nlevels, 0L)
  for (name in names(levels)[levels > most_columns / 5]) {
    stop_corrcal(
      "limit", "The predictor ", enumerate(name), " has ", count_of(levels[[name]], "level"),
      ". If it is a number or a date, convert it; otherwise merge its rare levels."
    )
  }
  frame[names(levels)[levels == 1L]] <- 0
  every_level <- lapply(frame[names(levels)[levels > 2L]], stats::contrasts, contrasts = FALSE)
  attr(frame, "terms") <- terms
  design <- as_formula_error(stats::model.matrix(terms, frame, every_level))
  slopes <- stats::setNames(seq_len(ncol(design)), colnames(design))[attr(design, "assign") > 0L]
  lapply(slopes, function(j) unname(design[, j]))
}

# Whether a method's estimate depends on the fit's predictors.
uses_predictors <- function(fit) {
  !is.null(fit$error$predictors) && (method_has(fit$method, "predictors") ||
    method_has(fit$method, "calibrated_values") && design_has(fit$error, "biomarkers"))
}
