explaining_faults <- function(code, fit) {
  withCallingHandlers(code, corrcal_error = function(fault) explain_fault(fault, fit))
}

# The same as text, for a list of the `fault`'s code, `message`, `stage` and `columns`.
fault_reason <- function(found, fit) {
  where <- found[c("stage", "columns")]
  raise <- function() stop_corrcal(found$fault, found$message, fields = where)
  tryCatch(explaining_faults(raise(), fit), corrcal_error = conditionMessage)
}

# Returns if there is nothing to add.
explain_fault <- function(fault, fit) {
  if (is.null(fault$stage)) {
    return(invisible())
  }
  columns <- column_names(fit)
  exposures <- exposure_names(fit)
  labels <- c(
    "the intercept", paste0("`", columns, "`"),
    paste0("the second measure of `", c(exposures, columns[length(columns)]), "`")
  )
  named <- labels[fault$columns + 1L]
  kind <- sub("corrcal_error_", "", class(fault)[1L], fixed = TRUE)
  largest <- if (kind %in% c("collinear", "infinite", "unidentified")) largest_measure(fit, columns)
  switch(if (is.null(largest)) kind else "infinite",
    collinear = stop_collinear(named, fault$stage, fit),
    infinite = stop_corrcal(
      "infinite", "The values of ", largest %||% named, " are too large to square. Rescale them."
    ),
    subset = stop_corrcal(
      "subset", conditionMessage(fault), " The second measures are in ",
      enumerate(unlist(fit$error$measures)),
      if (isTRUE(fit$study$partial)) paste0(" (", describe_substudies(fit), ")"),
      ". Simplify the model or measure more people."
    ),
    method = if (length(named) > 0L) stop_overlap(fault, unique(named), fit),
    unidentified = stop_corrcal(
      "unidentified", "The data hold no information on the true value of ",
      enumerate(exposures, last = "or"), " beyond the covariates, so no correction exists. ",
      "Check that each second measure is the right column, in the right rows."
    ),
    raking = stop_raking(named),
    separation = stop_separation(named, fault$stage, fit),
    convergence = stop_corrcal(
      "convergence", "The model did not converge in ", stage_words(fault$stage, fit), ". Look ",
      "for a wild value in a regressor, such as a code for missing."
    ),
    offset = stop_corrcal(
      "convergence", "The model did not converge, and its offset varies vastly. An offset is on ",
      "the scale of the link: for time at risk, write `offset(log(time))`."
    ),
    score = stop_corrcal(
      "convergence", "Method \"score\" did not converge: its equations have no solution near the ",
      "calibration estimate. That happens when the error is large, for the number of events, or ",
      "far from normal. Use `method = \"calibration\"`."
    ),
    invisible()
  )
}

stage_words <- function(stage, fit) {
  switch(stage, cohort = "the rows used", subset = subset_word(fit), "the rows with repeats")
}

stop_separation <- function(named, stage, fit) {
  outcome <- enumerate(names(fit$model)[1L])
  if (identical(named, "the intercept")) {
    stop_corrcal(
      c("few_events", "separation"), "In ", stage_words(stage, fit), ", ", outcome,
      if (is_survival(fit)) " has no event." else " does not vary."
    )
  }
  stop_corrcal(
    "separation", "There is separation in ", stage_words(stage, fit), ": ", enumerate(named, ""),
    if (length(named) > 1L) " together tell" else " tells", " for certain, in some rows, whether ",
    outcome, " happens, as when a category has no events. The coefficient is infinite. Merge ",
    "categories or remove the term", if (stage != "cohort") ", or audit more such people", "."
  )
}

stop_collinear <- function(named, stage, fit) {
  where <- stage_words(stage, fit)
  if (stage != "cohort") {
    stop_if_level_absent(fit)
  }
  partners <- setdiff(named[-1L], "the intercept")
  stop_corrcal(
    "collinear", "In ", where, ", ", named[1L],
    if (length(partners) == 0L) " is constant" else " is collinear, or very nearly, with ",
    if (length(partners) == 0L && is_survival(fit)) " among those at risk in each stratum",
    if (length(partners) > 0L) enumerate(partners, ""), ". Remove it from the formula",
    if (stage != "cohort") ", or measure people who differ in it",
    if (length(partners) > 0L) "; for powers of a variable, use `poly()`", "."
  )
}

stop_raking <- function(term) {
  stop_corrcal(
    "raking", "Raking did not converge: no positive weights make the subset match the cohort on ",
    "the auxiliary for ", term, ". That happens when few subset rows inform a term, or when their ",
    "residuals all have one sign. Merge rare levels, simplify the model, or use ",
    "`method = \"adaptive\"`, which does without them."
  )
}

stop_overlap <- function(fault, named, fit) {
  repeats <- design_has(fit$error, "repeats")
  stop_method(fault$method %||% "calibration", paste0(
    "an overlap: ", enumerate(named, ""), " in ", fault$needs %||% conditionMessage(fault),
    if (repeats) ", on the same occasion",
    if (length(named) > 1L) ", to tell how their errors vary together",
    if (!repeats && length(named) > 1L) {
      paste(
        ". Without one, only \"calibration\" (and no `.independent`) works, by assuming that the",
        "exposures' errors say nothing of the true outcome"
      )
    }
  ))
}

stop_method <- function(method, needs, fields = list()) {
  fields <- c(list(method = method, needs = needs), fields)
  stop_corrcal("method", "Method \"", method, "\" needs ", needs, ".", fields = fields)
}

# The engine says only what a method needs.
naming_method <- function(method, code) {
  withCallingHandlers(code, corrcal_error_method = function(fault) {
    stop_method(method, conditionMessage(fault), list(stage = fault$stage, columns = fault$columns))
  })
}

# The engine pools a variable's measures, and then cannot say which of them overflowed. Describes
# the second measure that dwarfs its first, if there is one.
largest_measure <- function(fit, columns) {
  prone <- fit$layout$prone
  if (is.null(fit$study[["second"]])) {
    return(NULL)
  }
  size <- function(values) max(abs(values), 0, na.rm = TRUE)
  second <- apply(matrix(fit$study$second, length(fit$study$subset)), 2L, size)
  first <- vapply(model_columns(fit$model, fit$contrasts)[prone], size, 0)
  ratios <- matrix(second / first, length(prone))
  if (any(ratios > 1e50, na.rm = TRUE)) {
    worst <- arrayInd(which.max(ratios), dim(ratios))
    sources <- vapply(measures_behind(fit, prone[worst[1L]]), `[`, "", worst[2L])
    paste0(
      "the ", if (design_has(fit$error, "repeats")) "repeat" else "second measure", " of ",
      enumerate(columns[prone[worst[1L]]]), ", in ", enumerate(sources, last = "or"), ","
    )
  }
}
