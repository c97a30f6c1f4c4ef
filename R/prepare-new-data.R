# Other rows than the fit's own, made into the fit's model columns.

# The model frame of `newdata`, with the fit's transformations and levels, and missing values kept.
new_frame <- function(fit, newdata) {
  terms <- stats::delete.response(fit$terms)
  newdata <- check_newdata(newdata)
  # What came from the fit's data must not now be found in the workspace.
  needed <- intersect(free_variables(attr(terms, "variables")), names(fit$data))
  given <- take_columns(newdata, needed, "newdata")
  for (name in needed) {
    original <- .subset2(fit$data, name)
    if (is_categorical(given[[name]]) && is.numeric(original) && name %in% names(fit$model)) {
      stop_text_column(given[[name]], name, newdata)
    }
  }
  frame <- every_row(terms, formula_variables(terms, newdata, "newdata"))
  for (name in names(frame)) {
    frame[[name]] <- like_fitted(frame[[name]], fit$model[[name]], name)
  }
  frame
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
  design
}

frame_offset <- function(frame) {
  as.double(stats::model.offset(frame) %||% 0)
}
