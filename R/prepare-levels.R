# Makes other values of a variable like the cohort's first measure of it.

# Gives `value` the levels and contrasts of the first measure's column. `what` starts the message.
conform <- function(value, first, what, allow_missing = FALSE) {
  if (is.factor(first)) {
    text <- as.character(value)
    value <- match(text, levels(first))
    unknown <- text[is.na(value) & !(allow_missing & is.na(text))]
    if (length(unknown) > 0L) {
      stop_corrcal(
        "level", what, " has the value ", encodeString(unknown[1L], quote = "\""),
        ", which is not among the cohort's levels, ", enumerate(levels(first), "\""), "."
      )
    }
    attributes(value) <- attributes(first)[setdiff(names(attributes(first)), "names")]
  } else if (is_categorical(value)) {
    stop_corrcal("type", what, " is text or a factor, where the cohort has numbers.")
  } else if (anyNA(value)) {
    stop_corrcal("missing_value", what, " is NA in a row where it was measured. Check the formula.")
  }
  value
}

# A date, a time or a duration as the same kind as `first`, and in its unit.
like_time <- function(value, first) {
  if (inherits(value, "POSIXt") && inherits(first, "Date")) {
    as.Date(as.POSIXlt(value))
  } else if (inherits(value, "Date") && inherits(first, "POSIXt")) {
    as.POSIXct(format(value), c(attr(first, "tzone"), "")[1L])
  } else if (inherits(value, "difftime") && inherits(first, "difftime")) {
    `units<-`(value, units(first))
  } else {
    value
  }
}

# A recorded level that is never true, such as a classifier's "unclear", joins the level that it
# most often proves to be. Any first measure will do beside true values. `fit` is choose_rows()'s.
without_untrue_levels <- function(fit, cohort, error) {
  terms <- attr(fit$model, "terms")
  factors <- which(each_column(fit$model, is.factor) & in_terms(terms))
  uses <- lapply(term_variables(terms)[factors], intersect_variables, names(error$measures))
  if (length(unlist(uses)) == 0L || !is.null(error$external)) {
    return(fit)
  }
  found <- gather_readings(c(cohort, list(rows = fit$rows, source = "data")), error)
  variables <- keep_rows(cohort$variables, fit$rows)
  for (j in factors[lengths(uses) == 1L & vapply(fit$model[factors], nlevels, 0L) > 2L]) {
    name <- uses[[match(j, factors)]]
    first <- as.vector(variables[[name]])
    true <- as.vector(found$readings[[name]][[1L]])
    recorded <- first[found$members][!is.na(true)]
    true <- true[!is.na(true)]
    for (level in if (length(unique(first)) == nlevels(fit$model[[j]])) setdiff(recorded, true)) {
      proved <- true[recorded == level & true %in% first]
      if (length(proved) >= least_constant) {
        into <- proved[which.max(tabulate(match(proved, proved)))]
        merged <- list(bquote(replace(.(as.name(name)), .(as.name(name)) %in% .(level), .(into))))
        calls <- attr(terms, "predvars")
        calls[[j + 1L]] <- do.call(substitute, list(calls[[j + 1L]], stats::setNames(merged, name)))
        attr(terms, "predvars") <- calls
        fit$model[[j]] <- droplevels(as.factor(evaluate_variable(j, terms, variables)))
        fit$merged <- c(fit$merged, sprintf("%s \"%s\" as \"%s\"", name, level, into))
      }
    }
  }
  attr(fit$model, "terms") <- terms
  fit
}

intersect_variables <- function(expression, names) {
  intersect(free_variables(expression), names)
}

like_fitted <- function(value, fitted, name, source = "newdata") {
  what <- paste0("In `", source, "`, ", enumerate(name))
  if (is.factor(fitted)) {
    return(conform(value, fitted, what, allow_missing = TRUE))
  }
  value <- like_time(value, fitted)
  alike <- NCOL(value) == NCOL(fitted) && time_unit(value) == time_unit(fitted)
  if (is_categorical(value) || !alike) {
    stop_corrcal("type", what, " is not of the same type, or unit of time, as in the cohort.")
  }
  if (is.logical(value)) value + 0 else value
}
