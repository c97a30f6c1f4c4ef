# A fit in plain words, shared by every printout and report.

# A named character vector, an element for each line.
describe_fit <- function(fit) {
  if (is_stripped(fit)) {
    return(fit$stripped$description)
  }
  c(
    Model = describe_model(fit), Method = method_label(fit$method), describe_data(fit),
    describe_likelihood(fit),
    Variance = paste0(
      describe_variance(fit, fit$variance, fit$bootstrap$failed),
      if (!is.null(fit[["df"]])) paste0("; t on ", format_fixed(fit$df, 1L), " degrees of freedom")
    )
  )
}

# NULL for a linear model.
describe_model <- function(fit) {
  if (is_linear(fit)) {
    return(NULL)
  }
  name <- switch(fit$study$family,
    logistic = "logistic regression",
    efron = "Cox regression, Efron's rule for ties",
    breslow = "Cox regression, Breslow's rule for ties",
    "Poisson regression"
  )
  events <- vapply(fit$events, `[[`, 0L, "with")
  paste0(
    name, "; ", count_of(events[["cohort"]], "row"), " with an event",
    if (fit$layout$prone_outcome) " as recorded",
    if (length(events) > 1L) paste0(", ", format_count(events[["subset"]]), " in the subset")
  )
}

describe_data <- function(fit) {
  counts <- fit$counts
  prone <- column_names(fit)[setdiff(fit$layout$prone, fit$layout$unrecorded)]
  c(
    Design = paste0(
      describe_design(fit$error), if (length(prone) > 0L) "; error in ", toString(prone)
    ),
    Rows = paste0(
      format_count(counts$cohort), " in the cohort",
      if (counts$subset > 0L) paste0(", ", format_count(counts$subset), " in the "),
      if (counts$subset > 0L) if (is.null(fit$error$external)) "subset" else "external study",
      if (counts$partial > 0L && !isTRUE(fit$error$partial)) {
        paste0("; ", format_count(counts$partial), " with a partial second measure, not used")
      }
    ),
    People = if (!is.null(counts[["people"]])) describe_people(fit),
    Unreached = if (!is.null(counts$no_chance)) {
      paste(count_of(counts$no_chance, "row"), "had no chance of selection")
    },
    Merged = if (!is.null(fit[["merged"]])) {
      paste("never true, so the first measure counts", toString(fit$merged))
    },
    Remeasured = if (isTRUE(fit$study$partial)) describe_substudies(fit),
    fit[["shape"]]$notes,
    Predictors = if (!is.null(fit$error$predictors)) {
      paste0(
        deparse1(fit$error$predictors[[2L]]), if (!uses_predictors(fit)) ", not used by this method"
      )
    },
    Dropped = describe_dropped(fit)
  )
}

describe_dropped <- function(fit) {
  reasons <- c(
    missing = "with missing values", excluded = "outside `subset`",
    zero_weight = "with zero weight",
    external_unused = "incomplete in the external study"
  )
  left_out <- unlist(fit$counts[names(reasons)])
  lost <- fit[["shape"]]$lost[["audited"]] %||% 0
  if (lost > 0) {
    reasons[["missing"]] <- paste0(reasons[["missing"]], " (", format_count(lost), " audited)")
  }
  if (any(left_out > 0L)) {
    toString(paste(vapply(left_out, count_of, "", "row"), reasons)[left_out > 0L])
  } else {
    "none"
  }
}

describe_variance <- function(fit, variance, failed = NULL) {
  if (variance$se == "none") {
    return("not computed")
  }
  if (inherits(fit$design, "svyrep.design")) {
    return(paste("survey design,", fit$design$type, "replicate weights"))
  }
  kind <- variance$se
  if (kind == "bootstrap") {
    kind <- paste0(
      "bootstrap, ", count_of(variance$B, "replicate"),
      if (isTRUE(failed > 0L)) paste0(" (", format_count(failed), " failed)")
    )
  }
  paste0(
    if (!is.null(fit$design)) "survey design, ", kind,
    if (is.null(fit$design) && !is.null(fit$study$weights)) ", sampling weights",
    if (!is.null(fit$study$clusters)) paste0(", ", count_of(max(fit$study$clusters), "cluster"))
  )
}
