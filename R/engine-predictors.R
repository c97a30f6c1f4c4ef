# What the engine makes of `.predictors`, and of a category's two measures.

# Sending no values asks for predictions from the first measures alone, as `.predictors = ~1` does.
send_predictors <- function(handle, predictors) {
  if (!is.null(predictors) && length(predictors) == 0L) {
    predictors <- list(numeric())
  }
  for (column in predictors) {
    call_bridge("Predictors", "add", "I", handle, as_array(column))
  }
}

# model_columns() with predictions of the truth as first measures, and the `naive` fit to them.
engine_predicted_columns <- function(handle, fit) {
  flat <- call_bridge("Predictors", "firstMeasures", "[D", handle)
  parts <- cut_flat(flat, columns = length(fit$rows) * length(column_names(fit)))
  columns <- split(parts$columns, rep(seq_along(column_names(fit)), each = length(fit$rows)))
  list(columns = stats::setNames(columns, column_names(fit)), naive = parts$rest)
}

classification_measures <- c("sensitivity", "specificity", "ppv", "npv")

# From the subset's two factors: the `rates`, a row for each level and measure with the estimate and
# its limits, and the `shares` of the cohort by recorded and true level.
engine_classification <- function(handle, recorded, truth, level) {
  count <- nlevels(recorded)
  flat <- call_bridge(
    "Predictors", "classification", "[D", handle, as_array(as.integer(recorded) - 1L),
    as_array(replace(as.integer(truth), is.na(truth), 0L) - 1L), count, level
  )
  parts <- cut_flat(nan_as_na(flat), rates = 3L * length(classification_measures) * count)
  list(rates = matrix(parts$rates, ncol = 3L, byrow = TRUE), shares = matrix(parts$rest, count))
}
