# Choosing records to audit.

call_selection <- function(method, returns, ...) {
  call_bridge("SelectionEngine", method, returns, ...)
}

# Draws `n` more records of an audit (see rc_select-audit.R) for the coefficients at `positions`.
# `groups` come from error_groups(), and `excluded` are positions in the cohort, as is `selected`.
engine_wave <- function(audit, n, positions, groups, excluded, seed) {
  records <- length(audit$rows)
  make_room(8 * records * (2 * length(audit$columns) + length(groups) + 5 * length(positions) + 12))
  handle <- call_selection(
    "open", "I", audit$family, unlist(audit$columns, use.names = FALSE),
    as_array(as.character(names(audit$columns)[-seq_along(audit$naive)])), as_array(audit$naive),
    as_array(audit$weights %||% rep(1, records)), as_array(audit$prone - 1L)
  )
  on.exit(call_engine("close", "I", handle))
  send_audit(handle, audit, groups, excluded)
  wave <- call_selection("draw", "I", handle, as_array(positions - 1L), n, seed)
  on.exit(call_engine("close", "I", wave), add = TRUE)
  list(
    selected = call_selection("selected", "[I", wave) + 1L,
    prob = call_selection("probabilities", "[D", wave),
    residuals = call_selection("residuals", "[D", handle),
    predictive = call_selection("predictive", "[I", wave) == 1L,
    errors = matrix(
      nan_as_na(call_selection("standardErrors", "[D", wave)), length(positions), byrow = TRUE,
      dimnames = list(NULL, c("std.error", "random", "floor"))
    )
  )
}

send_audit <- function(handle, audit, groups, excluded) {
  pilot <- audit$pilot
  if (!is.null(pilot)) {
    call_selection(
      "setPilot", "I", handle, as_array(pilot$records - 1L), as_array(pilot$second), pilot$chances,
      as_array(pilot$coefficients), pilot$use
    )
  }
  for (group in groups) {
    call_selection("addPredictor", "I", handle, as.integer(group$values) - 1L, group$suspected)
  }
  if (!is.null(audit$clusters)) {
    call_selection("setClusters", "I", handle, audit$clusters - 1L)
  }
  if (anyDuplicated(audit$people)) {
    call_selection("setPeople", "I", handle, audit$last - 1L)
  }
  if (length(excluded) > 0L) {
    call_selection("exclude", "I", handle, as_array(excluded - 1L))
  }
}
