# Groups of records, within which rc_select() looks for errors and by which it reports its choice.

# A numeric variable with more values than this is cut at these quantiles.
most_numeric_groups <- 12L
group_quantiles <- c(0.1, 0.3, 0.7, 0.9)

# A named list of list(values, suspected, named), where `values` is a factor. Before any audit there
# is nothing to learn from, and only the named predictors matter.
error_groups <- function(predictors, audit, caller) {
  named <- named_predictors(predictors, audit, caller)
  others <- if (!is.null(audit$pilot)) {
    variables <- Filter(function(column) is.null(dim(column)), unclass(audit$frame)[-1L])
    # A person is audited whole, so their own errors predict nobody else's.
    same <- anyDuplicated(audit$people) && max(audit$clusters) == length(unique(audit$people))
    clusters <- if (!same) audit$clusters
    c(variables, if (!is.null(clusters)) list(cluster = factor(clusters)))
  }
  group <- function(values, suspected, named = FALSE) {
    list(values = as_groups(values), suspected = suspected, named = named)
  }
  c(
    lapply(named, group, TRUE, named = TRUE), lapply(recorded_event(audit), group, TRUE),
    lapply(others[!names(others) %in% names(named)], group, FALSE)
  )
}

# The binary outcome or event, if there is one, as a named list.
recorded_event <- function(audit) {
  if (is_cox(audit) || audit$family == "logistic") {
    name <- if (is_cox(audit)) "event" else names(audit$frame)[1L]
    stats::setNames(audit$columns[length(audit$naive)], name)
  }
}

named_predictors <- function(predictors, audit, caller) {
  if (is.null(predictors)) {
    return(list())
  }
  if (is.character(predictors) && !anyNA(predictors)) {
    expressions <- lapply(unique(predictors), as.name)
    values <- take_columns(audit$data, unique(predictors))
  } else if (is_one_sided(predictors)) {
    expressions <- term_variables(as_formula_error(stats::terms(predictors)))
    env <- environment(predictors) %||% caller
    values <- lapply(expressions, row_argument, "predictors", audit$data, env, env)
    names(values) <- vapply(expressions, deparse1, "")
  } else {
    stop_argument("predictors", "column names, a one-sided formula or NULL", predictors)
  }
  used <- unlist(lapply(expressions, all.vars))
  for (name in intersect(used, unlist(audit$pilot$error$measures))) {
    stop_corrcal(
      "argument", "`predictors` uses ", enumerate(name), ", which is a second measure. Use only ",
      "what is known of every record."
    )
  }
  for (name in names(Filter(function(column) NCOL(column) != 1L, values))) {
    stop_corrcal("type", "The predictor ", enumerate(name), " must be one column.")
  }
  lapply(values, `[`, audit$rows)
}

# A factor without NA, whose levels read on from the variable's name.
as_groups <- function(values) {
  if (is_categorical(values) || is.logical(values)) {
    values <- as.factor(values)
    codes <- as.integer(values)
    labels <- paste("=", levels(values))
  } else {
    # Enough to place the cuts.
    some <- sort(values[seq.int(1L, length(values), by = 1L + length(values) %/% 20000L)])
    distinct <- if (length(unique(some)) <= most_numeric_groups) sort(unique(values))
    if (length(some) == 0L || length(distinct) %in% seq_len(most_numeric_groups)) {
      codes <- match(values, distinct)
      labels <- sprintf("= %s", format_cuts(distinct))
    } else {
      cuts <- unique(some[ceiling(group_quantiles * length(some))])
      codes <- findInterval(unclass(values), unclass(cuts), left.open = TRUE) + 1L
      shown <- format_cuts(cuts)
      last <- length(cuts)
      labels <- c(paste(c("up", shown[-last]), "to", shown), paste("over", shown[last]))
    }
  }
  if (anyNA(codes)) {
    labels <- c(labels, "missing")
    codes[is.na(codes)] <- length(labels)
  }
  structure(codes, levels = labels, class = "factor")
}

# With as few digits as tell them apart.
format_cuts <- function(values) {
  if (is.object(values)) {
    return(format(values))
  }
  for (digits in c(3L, 6L, 15L)) {
    text <- formatC(as.double(values), digits, width = 1L, format = "fg")
    if (!anyDuplicated(text)) break
  }
  text
}

# The factors that explain the choice: the outcome or its residual, the regressors of the first few
# terms, and the predictors that were named or proved to matter.
shown_groups <- function(audit, wave, positions, groups) {
  slopes <- utils::head(positions[positions > 1L], 3L)
  variables <- c(
    recorded_event(audit) %||% list(residual = wave$residuals),
    stats::setNames(audit$columns[slopes - 1L], audit$terms[slopes - is_cox(audit)])
  )
  telling <- groups[wave$predictive | vapply(groups, `[[`, NA, "named")]
  shown <- c(lapply(variables, as_groups), lapply(telling, `[[`, "values"))
  shown[!duplicated(names(shown))]
}

# A row for each group: its records, those audited and those now chosen, and their mean chance.
tally_groups <- function(shown, audit, wave) {
  people <- unique(audit$last)
  parts <- Map(function(values, name) {
    count <- function(records) tabulate(values[unique(audit$last[records])], nlevels(values))
    size <- count(people)
    present <- size > 0L
    list(
      variable = rep(name, sum(present)), group = levels(values)[present], records = size[present],
      audited = count(audit$pilot$records)[present], selected = count(wave$selected)[present],
      prob = as.vector(rowsum(wave$prob[people], as.integer(values)[people])) / size[present]
    )
  }, shown, names(shown))
  columns <- do.call(Map, c(list(c), unname(parts)))
  as_frame(columns, length(columns$group))
}
