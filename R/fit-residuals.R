# The recorded outcome less what the fit expects of each of its rows, for any model.
recorded_residuals <- function(fit) {
  switch(fit_model(fit),
    rcglm = glm_residuals(fit, "response"),
    rccox = cox_residuals(fit, "martingale"),
    as.double(fit$model[[1L]]) - own_predictors(fit)
  )
}
