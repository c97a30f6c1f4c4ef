# Finds the rows of a fit by lm(), glm() or coxph() in its data. Such a fit may know its data by
# name alone, and the name may since have come to mean other rows.

# list(data, frame, rows): the data, the model frame, and where its rows are in the data.
locate_rows <- function(fit, data, caller) {
  if (!is.null(data) && !is.data.frame(data)) {
    stop_argument("data", "a data frame or NULL", data)
  }
  named <- if (is.null(data)) named_data(fit, caller) else list(data)
  kept <- if (is.null(data)) Filter(is.data.frame, list(fit[["data"]], fit$survey.design$variables))
  candidates <- c(named, kept)
  for (i in seq_along(candidates)) {
    found <- rows_in(fit, candidates[[i]]) %||% if (!is.null(data)) rows_in(fit, data, TRUE)
    if (!is.null(found)) {
      if (i > length(named) && length(named) > 0L) warn_old_order(fit)
      return(found)
    }
  }
  rows_without_data(fit, given = !is.null(data), changed = length(candidates) > 0L)
}

warn_old_order <- function(fit) {
  warn_corrcal(
    "data", enumerate(deparse1(fit$call$data)), " has changed since `fit` was made. The result ",
    "has the rows that were fitted, in their order then. If it was only sorted, give it as `data`."
  )
}

# Without `subset`, a fit knows how many rows there were and which it dropped.
rows_without_data <- function(fit, given, changed) {
  frame <- if (!given && is.null(fit$call$subset)) naive_frame(fit)
  if (is.null(frame)) {
    problem <- if (changed) "differ from those it was fitted to" else "cannot be found"
    stop_corrcal("data", "The data of `fit` ", problem, ". Give them as `data`.")
  }
  if (changed) {
    warn_old_order(fit)
  }
  total <- nrow(frame) + length(fit$na.action)
  rows <- setdiff(seq_len(total), fit$na.action)
  list(data = as_frame(stats::setNames(list(), character()), total), frame = frame, rows = rows)
}

# Runs code that may look for columns of an audit's data, which need not be at hand.
needing_data <- function(audit, code) {
  withCallingHandlers(code, corrcal_error_missing_column = function(cause) {
    if (length(audit$data) == 0L) {
      stop_corrcal(
        "data", "`predictors`, `exclude` or `id` names a column, but the data of `fit` cannot be ",
        "found. Give them as `data`."
      )
    }
  })
}

# An expression for the data is not evaluated again: it may read a file or draw random numbers.
named_data <- function(fit, caller) {
  name <- fit$call$data
  named <- if (is.name(name)) {
    lapply(c(environment(fit$terms), caller), function(env) get0(as.character(name), env))
  }
  Filter(is.data.frame, as.list(named))
}

# NULL unless these are the fit's data, which may have been `sorted` since.
rows_in <- function(fit, data, sorted = FALSE) {
  frame <- naive_frame(fit, data = data, sorted = sorted)
  if (is.null(frame)) {
    return(NULL)
  }
  names <- attr(frame, "row.names")
  all_names <- attr(data, "row.names")
  rows <- if (identical(names, all_names)) seq_along(names) else match(names, all_names)
  complete <- !is.null(fit$call$subset) || nrow(data) == nrow(frame) + length(fit$na.action)
  if (complete && !anyNA(rows) && has_same_values(frame, data, rows)) {
    list(data = data, frame = frame, rows = rows)
  }
}

# Compares the outcome, and the numeric columns that the model uses as they stand.
has_same_values <- function(frame, data, rows) {
  terms <- attr(frame, "terms")
  outcome <- tryCatch(
    take_rows(eval(term_variables(terms)[[1L]], data, environment(terms)), rows),
    error = function(cause) NULL
  )
  plain <- intersect(names(frame)[each_column(frame, is_plain_number)], names(data))
  same <- function(now, then) isTRUE(all(as.vector(now) == as.vector(then)))
  NROW(outcome) == length(rows) && same(outcome, .subset2(frame, 1L)) &&
    all(vapply(plain, function(name) same(data[[name]][rows], frame[[name]]), NA))
}

# The fit's model frame, or NULL if it has to be rebuilt and that does not give the fit's values.
naive_frame <- function(fit, ..., sorted = FALSE) {
  if (!is.null(fit[["model"]]) && !sorted) {
    return(fit[["model"]])
  }
  tryCatch(
    {
      frame <- stats::model.frame(fit, ...)
      rebuilt <- as.vector(naive_matrix(fit, frame) %*% fit$coefficients) +
        (stats::model.offset(frame) %||% 0)
      fitted <- fit$linear.predictors %||% fit$fitted.values
      if (sorted) {
        # The same outcomes and weights must go with the same predictors.
        then <- fit[["model"]] %||% list(fit$y, `(weights)` = fit$weights)
        marks <- function(frame) outcome_values(frame[[1L]]) + 3 * (frame[["(weights)"]] %||% 1)
        spread <- 2 * diff(range(fitted))
        rebuilt <- sort(rebuilt + spread * marks(frame))
        fitted <- sort(fitted + spread * marks(then))
      }
      # coxph() centres its predictors.
      if (length(rebuilt) == length(fitted) &&
            diff(range(rebuilt - fitted)) <= 1e-6 * max(1, abs(rebuilt))) frame
    },
    error = function(cause) NULL
  )
}

naive_matrix <- function(fit, frame) {
  if (inherits(fit, "coxph")) {
    stats::model.matrix(fit, data = frame)
  } else {
    stats::model.matrix(attr(frame, "terms"), frame, fit$contrasts)
  }
}
