# Recorded against true levels, for the error-prone variables that are categories.

# list(confusion, classification), the data frames that ?rc_diagnose describes, or NULL.
classify_errors <- function(fit, columns, level) {
  pairs <- if (design_has(fit$error, "true_values")) category_pairs(fit, columns)
  if (length(pairs) == 0L) {
    return(NULL)
  }
  found <- with_analysis(with_design_clusters(fit), columns = columns, function(handle) {
    lapply(pairs, function(pair) engine_classification(handle, pair$recorded, pair$true, level))
  })
  tables <- Map(function(variable, pair, found) {
    levels <- levels(pair$recorded)
    rates <- data.frame(
      variable, level = rep(levels, each = length(classification_measures)),
      measure = classification_measures, estimate = found$rates[, 1L],
      conf.low = found$rates[, 2L], conf.high = found$rates[, 3L]
    )
    counts <- as.data.frame(table(pair), responseName = "audited", stringsAsFactors = FALSE)
    # Of two levels, the first's rates are the second's under other names.
    shown <- length(levels) > 2L | rates$level == levels[2L]
    list(data.frame(variable, counts, share = c(found$shares)), rates[shown, ])
  }, names(pairs), pairs, found)
  stack <- function(part) {
    do.call(rbind, c(lapply(unname(tables), `[[`, part), make.row.names = FALSE))
  }
  list(confusion = stack(1L), classification = stack(2L))
}

# For each such variable that is a term of its own or the outcome, the subset's two factors. A true
# level is known by the model columns that it gives.
category_pairs <- function(fit, columns) {
  layout <- fit$layout
  frame <- fit$study$external_frame %||% keep_rows(fit$model, fit$study$subset)
  first <- model_columns(frame, fit$contrasts)
  terms <- c(attr(fit$terms, "term.labels")[layout$term[layout$slopes]], names(fit$model)[1L])
  key <- function(columns) do.call(paste, unname(as.list(columns)))
  prone <- setdiff(layout$prone, layout$unrecorded)
  pairs <- lapply(split(prone, factor(terms[prone], unique(terms[prone]))), function(own) {
    name <- match(terms[own[1L]], c(rownames(term_factors(fit$terms)), names(fit$model)[1L]))
    values <- if (!is.na(name)) fit$model[[if (name > ncol(fit$model)) 1L else name]]
    values <- if (inherits(values, "Surv")) outcome_values(values) else values
    values <- if (is.logical(values)) factor(values) else values
    if (is.factor(values) || is_plain_number(values) && count_if_few(values, 2L) == 2L) {
      values <- as.factor(values)
      rows <- match(levels(values), values)
      keys <- key(lapply(columns[own], `[`, rows))
      level_of <- function(found) values[rows][match(key(found), keys)]
      second <- second_array(fit)[, match(own, layout$prone), 1L]
      list(recorded = level_of(first[own]), true = level_of(as.data.frame(second)))
    }
  })
  # True values in other codes than the recorded ones have no level.
  Filter(function(pair) any(!is.na(pair$true)), pairs)
}

classification_tables <- function(x, digits) {
  variables <- unique(x$confusion$variable)
  tables <- lapply(variables, function(variable) {
    cells <- x$confusion[x$confusion$variable == variable, ]
    levels <- unique(cells$recorded)
    shown <- sprintf("%s (%s%%)", format_count(cells$audited), format_fixed(100 * cells$share, 1L))
    rates <- x$classification[x$classification$variable == variable, ]
    accuracy <- format_fixed(as.matrix(rates[c("estimate", "conf.low", "conf.high")]), digits)
    labels <- c(ppv = "positive predictive value", npv = "negative predictive value")[rates$measure]
    labels <- paste(ifelse(is.na(labels), rates$measure, labels), "for", rates$level)
    stats::setNames(list(
      matrix(shown, length(levels), dimnames = lapply(c("recorded", "true"), paste, levels)),
      matrix(accuracy, nrow(rates), dimnames = list(labels, c("Estimate", limit_labels(x$level))))
    ), paste0(c("Audited rows (weighted share) of ", "Accuracy of recorded "), variable))
  })
  unlist(tables, recursive = FALSE)
}
