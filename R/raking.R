# The raking step of a fit, which is the survey package's.

raking_inputs <- function(handle, fit) {
  flat <- withCallingHandlers(call_engine("rake", "[D", handle), corrcal_error_method = function(fault) {
    stop_method("raking", conditionMessage(fault))
  })
  table <- matrix(flat, length(fit$study$subset))
  weights <- fit$study$weights %||% rep(1, length(fit$rows))
  list(
    probabilities = table[, 1L], auxiliaries = table[, -(1:3), drop = FALSE],
    weights = weights[fit$study$subset], total = sum(weights)
  )
}

# What raking multiplies the engine's subset weights by. The cohort enters through its totals alone,
# so survey is spared the other rows.
raking_factors <- function(handle, fit) {
  raking <- raking_inputs(handle, fit)
  design <- rake_design(two_phase_design(fit, raking, whole = FALSE), raking)
  unequal <- !is.null(fit$study$probabilities) || !is.null(fit$study$strata)
  as.vector((if (unequal) raking$probabilities else 1) / design$phase2$prob)
}

# Built on a frame of its own, so that no name or type among the user's columns can get in the way.
two_phase_design <- function(fit, raking, whole) {
  study <- fit$study
  count <- length(fit$rows)
  frame <- list(
    unit = seq_len(count), selected = seq_len(count) %in% study$subset,
    first = 1 / (study$weights %||% rep(1, count)),
    second = replace(rep(1, count), study$subset, raking$probabilities)
  )
  if (!whole) {
    frame <- lapply(frame, `[`, study$subset)
    frame$size <- rep(count, length(study$subset))
    return(survey::twophase(
      list(~1, ~1), probs = list(~first, ~second), fpc = list(NULL, ~size), subset = frame$selected,
      data = as_frame(frame, length(study$subset)), method = "approx"
    ))
  }
  frame$cluster <- study$clusters %||% fit$design$cluster[fit$rows, 1L]
  frame$band <- if (isTRUE(fit$design$has.strata)) fit$design$strata[fit$rows, 1L]
  frame$stratum <- study$strata
  frame$size <- if (is.null(study$strata)) rep(count, count) else tabulate(study$strata)[study$strata]
  clustered <- anyDuplicated(frame$cluster) > 0L
  as_survey_error(survey::twophase(
    list(if (clustered) ~cluster else ~1, ~1),
    strata = list(if (!is.null(frame$band)) ~band, if (!is.null(frame$stratum)) ~stratum),
    probs = list(~first, ~second), fpc = list(NULL, ~size), subset = frame$selected,
    data = as_frame(frame, count),
    # The approximation is exact for a simple or stratified subset of independent people.
    method = if (clustered || !is.null(study$probabilities)) "full" else "approx"
  ))
}

rake_design <- function(design, raking) {
  # survey rakes the second phase without the first phase's weights. Putting them into the
  # auxiliaries, and dividing them out of the exponent with `variance`, brings them back. Adding 1
  # makes every total 1, which suits survey's absolute tolerance.
  share <- raking$weights / raking$total
  own <- design$phase1$sample$variables
  design$phase1$sample$variables$auxiliary <- share * cbind(1, 1 + raking$auxiliaries)
  design <- tryCatch(
    suppressWarnings(survey::calibrate(
      design, ~ auxiliary - 1, phase = 2, calfun = "raking", variance = share, epsilon = 1e-11,
      population = rep(1, ncol(raking$auxiliaries) + 1L), maxit = 200
    )),
    error = function(cause) stop_raking("some term")
  )
  design$phase1$sample$variables <- own
  design
}
