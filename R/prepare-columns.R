# From a model frame to the columns that the engine takes.

# The regressors without the intercept, then the outcome (if linear, less any offset), as vectors.
# Its attributes "assign" and "contrasts" are those of the model matrix.
model_columns <- function(frame, contrasts = NULL) {
  columns <- regressor_columns(frame, contrasts)
  columns[[length(columns) + 1L]] <- outcome_column(frame)
  names(columns)[length(columns)] <- names(frame)[1L]
  columns
}

outcome_column <- function(frame) {
  outcome <- outcome_values(.subset2(frame, 1L))
  terms <- attr(frame, "terms")
  for (j in if (outcome_kind(terms) == "continuous") attr(terms, "offset")) {
    outcome <- outcome - as.double(.subset2(frame, j))
  }
  outcome
}

regressor_columns <- function(frame, contrasts) {
  terms <- attr(frame, "terms")
  labels <- attr(terms, "term.labels")
  factors <- term_factors(terms)
  sources <- row(factors)[factors > 0L]
  variables <- .subset(frame, sources)
  others <- variables[!each_column(variables, is_plain_number)]
  simple <- length(sources) == length(labels) && !1L %in% sources &&
    (length(c(others, contrasts)) == 0L ||
       are_treatment(contrasts) && all(each_column(others, is_plain_factor)))
  if (simple) main_effect_columns(variables, labels) else matrix_columns(frame, contrasts)
}

are_treatment <- function(contrasts) {
  all(vapply(c(as.list(getOption("contrasts"))[1L], contrasts), identical, NA, "contr.treatment"))
}

is_plain_factor <- function(column) {
  is.factor(column) && !is.ordered(column) && is.null(attr(column, "contrasts"))
}

# What model.matrix() makes of the commonest models, sooner and without copying numeric columns.
main_effect_columns <- function(variables, labels) {
  columns <- stats::setNames(list(), character())
  assign <- 0L
  contrasts <- NULL
  for (term in seq_along(variables)) {
    variable <- variables[[term]]
    if (is.factor(variable)) {
      codes <- as.integer(variable)
      coded <- lapply(seq_len(nlevels(variable))[-1L], function(level) as.double(codes == level))
      names(coded) <- paste0(labels[term], levels(variable)[-1L])
      contrasts[names(variables)[term]] <- list("contr.treatment")
    } else {
      coded <- list(as.double(variable))
      names(coded) <- labels[term]
    }
    columns <- c(columns, coded)
    assign <- c(assign, rep(term, length(coded)))
  }
  structure(columns, assign = assign, contrasts = contrasts)
}

matrix_columns <- function(frame, contrasts) {
  design <- as_formula_error(stats::model.matrix(attr(frame, "terms"), frame, contrasts))
  names <- colnames(design)
  dimnames(design) <- NULL
  structure(
    lapply(seq_along(names)[-1L], function(j) design[, j]),
    names = names[-1L], assign = attr(design, "assign"), contrasts = attr(design, "contrasts")
  )
}

# Counted from the factors' levels, before any matrix is built.
count_model_columns <- function(frame) {
  factors <- term_factors(attr(frame, "terms"))
  levels <- lengths(lapply(unclass(frame), attr, "levels"), use.names = FALSE)
  widths <- levels + (levels == 0L) * vapply(unclass(frame), NCOL, 0L, USE.NAMES = FALSE)
  sizes <- (factors > 0L) * (widths - (factors == 1L & levels > 0L)) + (factors == 0L)
  1 + round(sum(exp(.colSums(log(sizes), nrow(sizes), ncol(sizes)))))
}
