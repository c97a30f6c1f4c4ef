# What emmeans needs. The exposures in its grid are taken as true values.

# nolint start: object_name_linter.

#' @exportS3Method emmeans::recover_data
recover_data.rcfit <- function(object, data = NULL, ...) {
  fit <- check_fit(object, "object", rows = is.null(data))
  terms <- new_row_terms(fit)
  call <- fit$call
  # emmeans reads the outcome's transformation from here.
  call$formula <- stats::formula(fit)
  if (!is_linear(fit)) {
    call$formula[[2L]] <- quote(outcome)
  }
  own <- is.null(data)
  if (own) {
    data <- used_variables(fit)
    data[] <- lapply(data, function(column) if (is.factor(column)) droplevels(column) else column)
  }
  recovered <- emmeans::recover_data(call, terms, NULL, data = data, ...)
  if (own && is.data.frame(recovered)) {
    recovered[["(weights)"]] <- fit$study$weights
  }
  recovered
}

#' @exportS3Method emmeans::emm_basis
emm_basis.rcfit <- function(object, trms, xlev, grid, vcov. = NULL, ...) {
  object <- check_fit(object, "object", rows = FALSE)
  if (is.null(vcov.) && "cluster" %in% ...names()) {
    stop_ignored("cluster")
  }
  frame <- stats::model.frame(trms, grid, na.action = stats::na.pass)
  for (name in intersect(names(frame), names(object$model))) {
    frame[[name]] <- like_fitted(frame[[name]], object$model[[name]], name)
  }
  design <- frame_matrix(object, frame)
  if (is_survival(object)) {
    design <- design - rep(object$means, each = nrow(design))
  }
  line <- line_for(object, object$method, design, se = is.null(vcov.))
  if (!is.null(vcov.)) {
    line$vcov <- emmeans::.my.vcov(object, vcov. = vcov., ...)
  }
  list(
    X = line$design, bhat = unname(line$coefficients), V = line$vcov, nbasis = matrix(NA),
    dffun = function(k, dfargs) dfargs$df, dfargs = list(df = fit_freedom(object)),
    misc = link_labels(object)
  )
}

# How emmeans is to undo the link, and what it calls the result.
link_labels <- function(fit) {
  if (is_linear(fit)) {
    return(list())
  }
  list(
    tran = fit$family$link %||% "log",
    inv.lbl = if (fit$ratio == "odds") "prob" else fit$ratio
  )
}

# nolint end
