# gtsummary asks broom.helpers whether to head a column OR, IRR, RR or HR.
# nolint start: object_name_linter, object_length_linter.
#' @exportS3Method broom.helpers::model_get_coefficients_type
model_get_coefficients_type.rcfit <- function(model) {
  types <- c(odds = "logistic", rate = "poisson", risk = "relative_risk", hazard = "prop_hazard")
  if (is.null(model[["ratio"]])) "generic" else types[[model$ratio]]
}

# For add_nevent(). The events are those recorded.
#' @exportS3Method broom.helpers::model_get_n
model_get_n.rcfit <- function(model) {
  like <- switch(fit_model(model), rcglm = "glm", rccox = "coxph", "default")
  utils::getS3method("model_get_n", like, envir = asNamespace("broom.helpers"))(model)
}
# nolint end
