# The error-prone variables behind a model's regressors, and whether they can be integrated over.

most_integrated <- 2L
most_likelihood_columns <- 200L
most_likelihood_strata <- 100L
fewest_per_stratum <- 30L
fewest_exposure_values <- 6L

# Their expressions, under their names in `error`. One of me_known() may be a call, such as log(x).
exposure_expressions <- function(fit) {
  map <- fit$layout$frame_sources
  names <- colnames(map)[colSums(map[in_terms(fit$terms), , drop = FALSE]) > 0]
  lapply(stats::setNames(nm = names), function(name) {
    if (design_has(fit$error, "subset")) as.name(name) else known_expression(name, fit$terms)
  })
}

# The expression with each exposure as a plain name.
with_named_exposures <- function(expression, exposures) {
  replace_parts(expression, exposures, lapply(names(exposures), as.name))
}

first_readings <- function(exposures, variables, terms) {
  lapply(exposures, eval, variables, environment(terms))
}

# The positions in the model frame of the regressors that have error.
prone_regressors <- function(fit) {
  which(any_in_row(fit$layout$frame_sources) & in_terms(fit$terms))
}

# What method "likelihood" needs and this model lacks, or NULL. `variables` are the rows in use.
likelihood_obstacle <- function(fit, variables) {
  exposures <- exposure_expressions(fit)
  if (!is.null(fit$error[["only"]])) {
    return("a first measure of every variable: with `.only`, use \"adaptive\"")
  }
  if (length(exposures) == 0L || length(exposures) > most_integrated) {
    return(paste("one or two exposures with error, and this model has", length(exposures)))
  }
  exposure_obstacle(fit, exposures, variables) %||% outcome_obstacle(fit) %||%
    if (length(fit$layout$names) > most_likelihood_columns) {
      paste("a model of at most", most_likelihood_columns, "columns")
    }
}

exposure_obstacle <- function(fit, exposures, variables) {
  varied <- function(values) length(unique(values)) >= fewest_exposure_values
  is_continuous <- function(x) is_plain_number(x) && (varied(utils::head(x, 100L)) || varied(x))
  continuous <- vapply(first_readings(exposures, variables, fit$terms), is_continuous, NA)
  if (!all(continuous)) {
    return(paste0("continuous exposures, which ", enumerate(names(exposures)[!continuous][1L]),
                  " is not"))
  }
  written <- lapply(term_variables(fit$terms), with_named_exposures, exposures)
  inside <- intersect(unlist(lapply(Filter(is.call, exposures), all.vars)), names(variables))
  outside <- intersect(unlist(lapply(written[in_terms(fit$terms)], all.vars)), inside)
  both <- rowSums(fit$layout$frame_sources[, names(exposures), drop = FALSE]) > 1L
  if (length(outside) > 0L) {
    paste(enumerate(outside), "to enter only on the scale on which `me_known()` gives its error")
  } else if (!all(each_column(fit$model[both & in_terms(fit$terms)], is.numeric))) {
    "categories that are made from one exposure at a time"
  }
}

outcome_obstacle <- function(fit) {
  strata <- if (is_survival(fit)) max(stratum_numbers(fit$model, fit$model), 0) + 1 else 1
  if (is_linear(fit)) {
    NULL
  } else if (any(fit$layout$frame_sources[!in_terms(fit$terms), ])) {
    "an outcome, times, strata and offset without error in this model"
  } else if (fit$study$family == "logistic" && !is_indicator(outcome_column(fit$model))) {
    "an outcome of 0 or 1 in a logistic model, not proportions"
  } else if (strata > max(1, min(most_likelihood_strata, nrow(fit$model) / fewest_per_stratum))) {
    paste(
      "at most", most_likelihood_strata, "strata, of", fewest_per_stratum, "rows or more on",
      "average. In smaller ones, such as matched sets, it would be biased"
    )
  }
}

# The same for the second measures.
design_obstacle <- function(fit) {
  # Only a likelihood of the outcome allows for selection by it.
  by_outcome <- !is_linear(fit) && fit$ratio %in% c("odds", "hazard")
  modelled <- term_variables(fit$terms)[if (by_outcome) TRUE else -1L]
  outside <- setdiff(all.vars(fit$error$strata), unlist(lapply(modelled, all.vars)))
  if (isTRUE(fit$study$partial)) {
    "every error-prone variable to be remeasured together: leave out `.partial = TRUE`"
  } else if (length(fit$study$lacking) > 0L) {
    "the exact covariates in the external study `.data`"
  } else if (length(outside) > 0L || !is.null(fit$error$prob) && !by_outcome) {
    paste0(
      "a subset that was chosen by the model's ", if (by_outcome) "variables" else "regressors",
      " alone, and not by ", enumerate(c(outside, fit$error$prob)), ", since it does not weight ",
      "the subset"
    )
  }
}
