# Runs the engine's checks of a fit, and raises what they find.

# Call it once for a handle, before its first check.
describe_for_checks <- function(handle, fit) {
  layout <- fit$layout
  terms <- layout$term[layout$slopes]
  orders <- attr(fit$terms, "order")[terms]
  levels <- unlist(subset_level_counts(fit), use.names = FALSE)
  surveyed <- !is.null(fit$design)
  error <- fit$error
  engine_describe(handle, c(measures_as_given(fit), list(
    names_people = !is.null(fit$study[["people"]]),
    unordered_rows = is.null(error$order) && !is.null(error$id %||% error$from),
    terms = terms, orders = orders, multiplied = multiplied_columns(fit, terms, orders),
    categorical = categorical_measures(fit), rarest_level = min(levels[levels > 0L], Inf),
    marks_audited = !is.null(fit$error$audited), listed_rows = fit[["shape"]]$listed,
    joined = !is.null(fit$error$from), lost_rows = fit[["shape"]]$lost[-1L],
    lacks_second_columns = isTRUE(fit$study$nonadditive),
    survey_clusters = if (surveyed) cohort_clusters(fit) - 1L,
    survey_freedom = if (surveyed) design_freedom(fit)
  )))
}

# The error-prone variables that enter products or powers, each by its plainest column, because a
# square's mean error is never zero.
multiplied_columns <- function(fit, terms, orders) {
  sources <- fit$layout$sources[seq_along(terms), , drop = FALSE]
  unlist(lapply(which(colSums(sources * orders) > 1), function(variable) {
    own <- which(sources[, variable] & orders == 1L)
    written <- lapply(attr(fit$terms, "term.labels")[terms[own]], str2lang)
    own[which.min(lengths(lapply(written, all.names)))]
  }))
}

# `stages` are named as for org.corrcal's Checks.run().
guard <- function(handle, fit, stages) {
  for (found in engine_findings(handle, fit, stages)) {
    check_messages[[found$code]]$raise(word_finding(found$code, found, fit), fit)
  }
}

# Every guard of the fit's method once it has an estimate.
guard_estimate <- function(handle, fit) {
  guard_levels(fit)
  guard(handle, fit, "estimate subset")
  if (integrates(fit$method)) {
    guard_likelihood(fit$likelihood)
  }
}

# Fills in each `{figure}` or `{figure|format}` of a message. A figure that is itself a code stands
# for that phrase, and one that is absent for nothing. Only the table's own text is searched.
word_finding <- function(code, found, fit) {
  text <- check_messages[[code]]$text %||% check_phrases[[code]] %||% code
  pieces <- strsplit(text, "[{}]")[[1L]]
  slots <- seq_along(pieces) %% 2L == 0L
  pieces[slots] <- vapply(strsplit(pieces[slots], "|", fixed = TRUE), function(slot) {
    value <- found[[slot[1L]]]
    format <- figure_formats[[slot[length(slot)]]]
    if (!is.null(format)) {
      format(value, fit, found)
    } else if (is.numeric(value)) {
      count_of(value, slot[2L])
    } else {
      if (is.null(value)) "" else word_finding(value, found, fit)
    }
  }, "")
  paste(pieces, collapse = "")
}

# How figures are written. Any other format is a noun to count with. The first few take no figure.
figure_formats <- list(
  method = function(value, ...) paste0("\"", value, "\""),
  outcome = function(value, fit, ...) enumerate(names(fit$model)[1L]),
  exposures = function(value, fit, ...) enumerate(exposure_names(fit)),
  measures = function(value, fit, ...) enumerate(unlist(fit$error$measures)),
  scale = function(value, fit, ...) fit$ratio,
  reason = function(value, fit, found) fault_reason(found, fit),
  whole = function(value, ...) format_count(value),
  rough = function(value, ...) format(value, digits = 2L),
  exact = function(value, ...) format(value, digits = 3L),
  full = function(value, ...) format(value),
  percent = function(value, ...) paste0(round(100 * value), "%"),
  and = function(value, fit, ...) enumerate(c("(Intercept)", column_names(fit))[value + 1L]),
  or = function(value, fit, ...) enumerate(column_names(fit)[value], last = "or"),
  written = function(value, fit, ...) enumerate(names(fit$model)[value]),
  term = function(value, fit, ...) {
    enumerate(attr(fit$terms, "term.labels")[fit$layout$term[fit$layout$slopes][value]])
  },
  sources = function(value, fit, found) {
    columns <- lapply(measures_behind(fit, value), measure_label, found$occasions)
    enumerate(unique(unlist(columns)), last = "or")
  },
  name = function(value, fit, ...) enumerate(doubted_variables(fit)[value]),
  predictor = function(value, fit, ...) enumerate(names(fit$study$predictors)[value + 1L]),
  second = function(value, fit, ...) {
    columns <- fit$error$measures[[value]]
    enumerate(vapply(columns, table_label, "", fit$error, fit$data), last = "or")
  },
  levels = function(value, fit, ...) describe_rare_levels(fit, value)
)
