# What a survey design given as `data` says about its rows.

is_survey_design <- function(data) {
  inherits(data, c("survey.design", "svyrep.design"))
}

check_survey_design <- function(design, arguments) {
  if (!inherits(design, c("survey.design2", "svyrep.design")) || !is.data.frame(design$variables)) {
    stop_corrcal(
      "design", "`data` is a ", class(design)[1L], " design. Give one from `svydesign()` or ",
      "`svrepdesign()` that holds the whole cohort in memory; describe the subset with `.prob`.",
      if (inherits(design, "pps")) " For sampling without replacement, use `pps = \"brewer\"`."
    )
  }
  for (name in intersect(c("weights", "cluster"), names(Filter(Negate(is.null), arguments)))) {
    stop_corrcal("design", "`", name, "` cannot go with a survey design, which has its own.")
  }
  design
}

# `type` "analysis" gives a replicate design's matrix of replicate weights.
design_weights <- function(design, type = "sampling") {
  # For its weights() methods.
  loadNamespace("survey")
  weights <- stats::weights(design, type = type)
  if (type == "sampling") as.double(unlist(weights, use.names = FALSE)) else as.matrix(weights)
}

# The first-stage cluster of each row in use. A replicate design does not tell.
design_units <- function(fit) {
  fit$design$cluster[fit$rows, 1L]
}

# The engine knows weights and clusters, which is most of a survey design.
with_design_clusters <- function(fit) {
  units <- design_units(fit)
  if (anyDuplicated(units)) {
    fit$study$clusters <- match(units, unique(units))
  }
  fit
}

# The cluster of each row in use, whether from `cluster` or a survey design; or NULL.
cohort_clusters <- function(fit) {
  (if (is.null(fit$design)) fit else with_design_clusters(fit))$study$clusters
}

as_survey_error <- function(code) {
  withCallingHandlers(code, error = function(cause) {
    stop_corrcal("design", "The survey package could not use the design: ", conditionMessage(cause))
  })
}

# The first-stage `stratum` and `unit` of each row, and then of each unit that subset() left without
# rows. Those are still part of the sample, and a domain's size varies with them.
sampled_units <- function(design) {
  stratum <- as.character(design$strata[, 1L])
  unit <- match(design$cluster[, 1L], unique(design$cluster[, 1L]))
  first <- which(!duplicated(stratum))
  present <- tabulate(match(stratum[!duplicated(unit)], stratum[first]), length(first))
  emptied <- rep(stratum[first], pmax(design$fpc$sampsize[first, 1L] - present, 0L))
  list(stratum = c(stratum, emptied), unit = c(unit, max(unit) + seq_along(emptied)))
}

# The degrees of freedom of the strata in use: the same for a domain, however it was chosen.
design_freedom <- function(fit) {
  if (inherits(fit$design, "svyrep.design")) {
    return(survey::degf(fit$design))
  }
  sampled <- sampled_units(fit$design)
  strata <- unique(sampled$stratum[fit$rows])
  length(unique(sampled$unit[sampled$stratum %in% strata])) - length(strata)
}
