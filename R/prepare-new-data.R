# Other rows than the fit's own, made into the fit's model columns.

# The model frame of `newdata`, with the fit's transformations and levels, and missing values kept.
new_frame <- function(fit, newdata) {
  terms <- new_row_terms(fit)
  variables <- new_variables(fit, terms, check_newdata(newdata))
  frame <- tryCatch(every_row(terms, variables), corrcal_error_formula = function(cause) {
    keep_rows(every_row(terms, with_every_level(variables, fit)), seq_len(nrow(variables)))
  })
  for (name in names(frame)) {
    frame[[name]] <- like_fitted(frame[[name]], fit$model[[name]], name)
  }
  frame
}

new_variables <- function(fit, terms, newdata) {
  # What came from the fit's data must not now be found in the workspace.
  needed <- intersect(free_variables(attr(terms, "variables")), names(fit$data))
  given <- take_columns(newdata, needed, "newdata")
  for (name in needed) {
    original <- .subset2(fit$data, name)
    if (is_categorical(given[[name]]) && is.numeric(original) && name %in% names(fit$model)) {
      stop_text_column(given[[name]], name, newdata)
    }
  }
  with_cohort_levels(formula_variables(terms, newdata, "newdata"), fit)
}

# A function of a factor, such as relevel() or as.numeric(), must see the cohort's levels.
with_cohort_levels <- function(variables, fit) {
  for (name in setdiff(names(variables), names(fit$model))) {
    original <- .subset2(fit$data, name)
    if (is.factor(original) && all(variables[[name]] %in% c(levels(original), NA))) {
      variables[[name]] <- like_fitted(variables[[name]], original, name)
    }
  }
  variables
}

check_newdata <- function(newdata) {
  if (is.list(newdata) && !is.object(newdata) && length(unique(lengths(newdata))) == 1L) {
    newdata <- as_frame(newdata, length(newdata[[1L]]))
  }
  if (!is.data.frame(newdata)) {
    stop_argument("newdata", "a data frame", newdata)
  }
  newdata
}

frame_matrix <- function(fit, frame) {
  terms <- stats::delete.response(fit$terms)
  design <- stats::model.matrix(terms, frame, fit$contrasts)
  dimnames(design) <- list(NULL, colnames(design))
  if (has_intercept(fit)) design else design[, -1L, drop = FALSE]
}

frame_offset <- function(frame) {
  as.double(stats::model.offset(frame) %||% 0)
}

# The variables with further rows that hold each of the cohort's categories, for a term such as
# relevel(factor(g), "b"), which fails without them.
with_every_level <- function(variables, fit) {
  text <- names(variables)[each_column(variables, is_categorical)]
  levels <- lapply(.subset(fit$data, intersect(text, names(fit$data))), function(column) {
    levels(as.factor(column))
  })
  own <- seq_len(nrow(variables))
  padded <- keep_rows(variables, c(own, rep(1L, max(0L, lengths(levels)))))
  for (name in names(Filter(length, levels))) {
    added <- rep_len(levels[[name]], nrow(padded) - length(own))
    values <- c(as.character(variables[[name]]), added)
    padded[[name]] <- factor(values, union(added, values))
  }
  padded
}
