# gtsummary asks broom.helpers whether to head a column OR, IRR, RR or HR.
# nolint start: object_name_linter, object_length_linter.
#' @exportS3Method broom.helpers::model_get_coefficients_type
model_get_coefficients_type.rcfit <- function(model) {
  types <- c(odds = "logistic", rate = "poisson", risk = "relative_risk", hazard = "prop_hazard")
  if (is.null(model[["ratio"]])) "generic" else types[[model$ratio]]
}
# nolint end
