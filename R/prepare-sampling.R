# How the rows in use were sampled: their weights, clusters, and chances of a second measure.

check_weights <- function(weights, rows, data, label) {
  if (is_categorical(weights)) {
    stop_text_column(weights, label, data)
  }
  weights <- as.double(weights[rows])
  bad <- which(!is.finite(weights) | weights < 0)
  if (length(bad) > 0L) {
    stop_corrcal(
      "weights", "The weight ", enumerate(label), " is ", format(weights[bad[1L]]), " in ",
      describe_rows(data, rows[bad]), ". Weights must be zero or more, and none may be missing."
    )
  }
  weights
}

# A table of counts has most combinations of its other columns, and none twice.
warn_if_counts <- function(weights, data, label) {
  if (nrow(data) > 1e4 || !isTRUE(all(weights == round(weights))) || mean(weights) < 2) {
    return(invisible())
  }
  others <- Filter(function(column) !identical(as.vector(column), weights), unclass(data))
  cells <- prod(vapply(others, function(column) NROW(unique(column)), 0))
  if (cells <= 4 * nrow(data) && length(others) > 1L && !anyDuplicated(row_keys(others))) {
    warn_corrcal(
      "weights", "`data` looks like a table with counts in ", enumerate(label), ", but `weights` ",
      "are sampling weights, so the standard errors are far too large. Give each person a row: ",
      "`data[rep(seq_len(nrow(data)), data$", label, "), ]`."
    )
  }
}

# Numbers from 1 for the groups that `values` define among the rows in use.
group_numbers <- function(values, rows, data, label, kind) {
  values <- values[rows]
  if (anyNA(values)) {
    stop_corrcal(
      kind, enumerate(label), " is missing in ", describe_rows(data, rows[is.na(values)]),
      ". Every row in use needs a value."
    )
  }
  match(values, unique(values))
}

check_clusters <- function(cluster, rows, data, label, subset_rows) {
  numbers <- group_numbers(cluster, rows, data, label, "cluster")
  in_subset <- if (is.null(subset_rows)) Inf else length(unique(numbers[subset_rows]))
  fewest <- min(max(numbers), in_subset)
  check_cluster_count(fewest, enumerate(label), if (fewest < max(numbers)) " in the subset")
  numbers
}

check_cluster_count <- function(count, owner, where) {
  if (count < 2L) {
    stop_corrcal(
      "cluster", owner, " has ", count_of(count, "cluster"), where,
      ", from which no variance can be estimated."
    )
  }
}

selection_probabilities <- function(column, name, rows, data) {
  if (is_categorical(column)) {
    stop_corrcal(
      "prob", "Column ", enumerate(name), " must hold probabilities. If it holds sampling strata, ",
      "write `.prob = ~ ", name, "`."
    )
  }
  values <- as.double(column[rows$subset])
  bad <- c(
    rows$subset[is.na(values) | values == 0],
    rows$cohort[which(column[rows$cohort] < 0 | column[rows$cohort] > 1)]
  )
  if (length(bad) > 0L) {
    stop_corrcal(
      "prob", "The selection probability ", enumerate(name), " is ", format(column[bad[1L]]),
      " in ", describe_rows(data, bad),
      ". It must be from 0 to 1, and known and above 0 for the whole subset."
    )
  }
  values
}

# `chances` are the cohort's, as far as they are known. A subset's weights sum to about its size.
warn_impossible_chances <- function(chances, fit) {
  # Of a person who was selected whole, one row counts.
  counted <- !duplicated(sampled_people(fit) %||% seq_along(chances))
  subset <- fit$study$subset[counted[fit$study$subset]]
  clusters <- cohort_clusters(fit)
  weights <- 1 / chances[subset]
  chances <- chances[counted]
  noise <- sqrt(weights * (weights - 1))
  # A cluster may have been selected whole.
  noise <- sqrt(sum((if (is.null(clusters)) noise else rowsum(noise, clusters[subset]))^2))
  found <- if (isTRUE(falls_short(sum(chances), length(subset)))) {
    paste0(
      "sum to ", format_count(sum(chances)), ", but the subset has ", format_count(length(subset))
    )
  } else if (sum(weights) > length(chances) + 3 * noise) {
    paste0(
      "make the subset stand for ", format_count(sum(weights)), ", but the cohort has ",
      format_count(length(chances))
    )
  }
  if (!is.null(found)) {
    warn_corrcal(
      "prob", "The selection probabilities ", enumerate(fit$error$prob), " ", found, ". If any ",
      "are an earlier wave's the estimate is biased: use the latest wave's `prob` for all."
    )
  }
}

# A cohort's probabilities sum to about the number selected, or to more if charts were lost.
falls_short <- function(total, selected) {
  total < selected - 4 * sqrt(selected)
}

selection_strata <- function(formula, rows, data, subset_rows, person = NULL) {
  if ("." %in% all.vars(formula)) {
    stop_corrcal("prob", "`.prob` must name its sampling strata, as in `~ site + flagged`.")
  }
  terms <- as_formula_error(stats::terms(formula))
  variables <- lapply(term_variables(terms), function(expression) {
    values <- row_argument(expression, ".prob", data, environment(formula), environment(formula))
    group_numbers(values, rows, data, deparse1(expression), "prob")
    values <- person_stratum(values[rows], person, deparse1(expression))
    stats::setNames(list(values), deparse1(expression))
  })
  variables <- unlist(variables, recursive = FALSE)
  key <- rep_len(row_keys(variables), length(rows))
  count <- function(rows) {
    tabulate(key[if (is.null(person)) rows else rows[!duplicated(person[rows])]], max(key))
  }
  sampled <- count(subset_rows)
  describe <- function(stratum) {
    row <- match(stratum, key)
    toString(paste(names(variables), "=", vapply(variables, function(v) format(v[row]), "")))
  }
  if (any(sampled == 0L)) {
    stop_corrcal(
      "prob", "Nobody from the sampling stratum ", describe(which(sampled == 0L)[1L]), " is in ",
      "the subset, so nothing stands for its rows. Merge it with a stratum like it.",
      if (length(variables) == 1L && is.double(variables[[1L]])) {
        paste0(" If ", enumerate(names(variables)), " holds probabilities, leave out the `~`.")
      }
    )
  }
  lonely <- which(sampled == 1L & count(seq_along(key)) > 1L)
  if (length(lonely) > 0L) {
    warn_corrcal(
      "small_subset", "The sampling stratum ", describe(lonely[1L]), " has one row in the subset, ",
      "so its variance is left out of the standard errors. Merge it with a stratum like it."
    )
  }
  key
}
