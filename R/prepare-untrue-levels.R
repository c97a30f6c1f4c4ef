# A recorded level that is never true, such as a classifier's "unclear", joins the level that it
# most often proves to be. Beside true values, any first measure will do.

# `fit` is from choose_rows(). The change goes into its terms, so that new rows get it too.
without_untrue_levels <- function(fit, cohort, error, method) {
  if (!design_has(error, "true_values") || !corrects(method)) {
    return(fit)
  }
  terms <- attr(fit$model, "terms")
  uses <- lapply(term_variables(terms), function(call) {
    intersect(free_variables(call), names(error$measures))
  })
  factors <- which(vapply(fit$model, nlevels, 0L) > 2L & in_terms(terms) & lengths(uses) == 1L)
  if (length(factors) == 0L) {
    return(fit)
  }
  variables <- keep_rows(cohort$variables, fit$rows)
  study <- c(cohort, list(rows = fit$rows, source = "data"))
  if (!is.null(error$external)) {
    data <- error$external
    study <- list(data = data, rows = seq_len(nrow(data)), source = ".data")
    study$variables <- take_columns(data, names(error$measures), ".data")
  }
  found <- gather_readings(study, error)
  for (j in factors) {
    name <- uses[[j]]
    first <- as.vector(variables[[name]])
    merges <- if (length(unique(first)) == nlevels(fit$model[[j]])) {
      recorded <- as.vector(study$variables[[name]])[study$rows[found$members]]
      untrue_levels(first, recorded, as.vector(found$readings[[name]][[1L]]))
    }
    for (merge in merges) {
      variable <- as.name(name)
      merged <- list(bquote(replace(.(variable), .(variable) %in% .(merge[1L]), .(merge[2L]))))
      call <- attr(terms, "predvars")[[j + 1L]]
      attr(terms, "predvars")[[j + 1L]] <- do.call(substitute, list(call, `names<-`(merged, name)))
      fit$model[[j]] <- droplevels(as.factor(evaluate_variable(j, terms, variables)))
      fit$merged <- c(fit$merged, sprintf("%s \"%s\" as \"%s\"", name, merge[1L], merge[2L]))
    }
  }
  attr(fit$model, "terms") <- terms
  fit
}

# A list of pairs: such a level, and the one that it joins. `recorded` and `true` are the subset's.
untrue_levels <- function(first, recorded, true) {
  Filter(length, lapply(setdiff(recorded, true), function(level) {
    proved <- true[recorded %in% level & true %in% first]
    if (length(proved) >= least_constant) {
      c(level, proved[which.max(tabulate(match(proved, proved)))])
    }
  }))
}
