# What rc_select() needs of a fit, whoever made it. An audit is a list of:
#   family    the engine's name for the outcome model
#   data      the data frame, with no columns if it is not at hand
#   rows      where the cohort is in `data`; the rest has a value for each of these, or is NULL
#   frame     the model frame
#   columns   the regressors, the outcome or event, and then companion_columns()
#   prone     which of those have error, and `doubted`, the variables that carry it
#   terms     the coefficients' names
#   naive     the naive intercept (0 for Cox's model) and slopes
#   weights, clusters, people
#   last      from with_people(): the record that stands for each record's person
#   pilot     the earlier waves, from pilot_audit()

is_cox <- function(audit) {
  audit$family %in% c("efron", "breslow")
}

# From a corrcal fit.
pilot_audit <- function(fit, prone, data) {
  check_pilot(fit, prone, data)
  study <- with_design_clusters(fit)$study
  columns <- model_columns(fit$model, fit$contrasts)
  naive <- fit$naive
  if (uses_predictors(fit) && method_has(fit$method, "predictors")) {
    predicted <- with_analysis(fit, function(handle) engine_predicted_columns(handle, fit), columns)
    columns <- predicted$columns
    naive <- predicted$naive
  }
  first_occasion <- seq_len(length(study$subset) * length(fit$layout$prone))
  # A linear model's offset is in its outcome column already.
  companions <- if (!is_linear(fit)) companion_columns(fit$model)
  truths <- study$true_companions
  with_intercept <- function(values) unname(c(if (!has_intercept(fit)) 0, values))
  list(
    family = study$family %||% "linear", data = fit$data, rows = fit$rows, frame = fit$model,
    columns = c(columns, companions),
    prone = c(fit$layout$prone, length(columns) + match(names(truths), names(companions))),
    doubted = names(fit$error$measures), terms = names(fit$coefficients),
    naive = with_intercept(naive), weights = study$weights, clusters = study$clusters,
    people = study[["people"]],
    pilot = list(
      records = study$subset,
      second = c(study$second[first_occasion], unlist(truths, use.names = FALSE)),
      chances = earlier_chances(fit), coefficients = with_intercept(fit$coefficients),
      use = first_measure_use(fit), method = fit$method, error = fit$error
    )
  )
}

# `written` is rc_select()'s own `id`, from as_written(). Its column is the audit's `key`.
with_people <- function(audit, written, caller) {
  env <- written$env %||% caller
  id <- row_argument(written$expression, "id", audit$data, env, env)
  if (!is.null(id)) {
    label <- argument_label(written, "id")
    audit$key <- stats::setNames(list(.subset2(audit$data, label) %||% id), label)
    audit$people <- named_people(id[audit$rows], label, audit$frame, names(audit$frame))
  }
  audit$last <- seq_along(audit$rows)
  if (anyDuplicated(audit$people)) {
    audit$last <- people_of(audit$people, .subset2(audit$frame, 1L))$last
    audit$clusters <- audit$clusters %||% match(audit$people, unique(audit$people))
  } else if (is.null(audit$people) && is_cox(audit)) {
    warn_if_split(audit$columns[["entry"]], audit$columns[["exit"]])
  }
  audit
}

warn_if_split <- function(entries, exits) {
  late <- which(entries[-1L] > min(entries, Inf))
  if (length(late) >= 20L && mean(entries[late + 1L] == exits[late]) > 0.9) {
    warn_corrcal(
      "unclustered", "People seem to have several rows, which are chosen one by one. To choose ",
      "people, name them in `id`."
    )
  }
}

count_records <- function(count, audit) {
  people <- anyDuplicated(audit$people) > 0L
  sub("persons", "people", count_of(count, if (people) "person" else "record"), fixed = TRUE)
}

check_pilot <- function(fit, prone, data) {
  require_first_measures(fit, "Choosing records", "Choose them for the model without it.")
  if (!design_has(fit$error, "two_phases") || !is.null(fit$error$external)) {
    stop_corrcal(
      "design", "Choosing records needs a pilot from the cohort itself, under `me_validation()` ",
      "or `me_biomarker()` without `.data`. For a first wave, give the naive fit and `prone`."
    )
  }
  if (isTRUE(fit$study$partial)) {
    stop_corrcal(
      "design", "A record has one chance of being audited, so the pilot must be one subset. Fit ",
      "without `.partial = TRUE`, or to one substudy's variables."
    )
  }
  measured <- names(fit$error$measures)
  if (!is.null(prone) && !setequal(prone, measured)) {
    stop_corrcal(
      "argument", "`prone` is for a first wave. This fit has error in ", enumerate(measured), "."
    )
  }
  if (!is.null(data)) {
    stop_corrcal("argument", "`data` is for a first wave. A corrcal fit holds its own.")
  }
  if (anyDuplicated(fit$rows)) {
    stop_corrcal("rows", "The fit's `subset` repeats rows, and a record can be audited only once.")
  }
}

# One of the engine's Pilot.Use.
first_measure_use <- function(fit) {
  if (method_has(fit$method, "subset_only")) {
    "none"
  } else if (is_linear(fit) && method_has(fit$method, "calibrated_values") &&
               !design_has(fit$error, "independent_errors")) {
    "difference"
  } else if (design_has(fit$error, "biomarkers")) {
    "instrument"
  } else {
    "prediction"
  }
}

# Each record's chance of being in the subset, whether it is or not.
earlier_chances <- function(fit) {
  subset <- fit$study$subset
  if (is.null(fit$error$prob)) {
    strata <- fit$study$strata %||% rep(1L, length(fit$rows))
    counted <- replace(strata, duplicated(sampled_people(fit)), NA)
    return((tabulate(counted[subset], max(strata)) / tabulate(counted))[strata])
  }
  # The column may have come with the second measures, from another table.
  column <- take_columns(fit$data, intersect(fit$error$prob, names(fit$data)))
  chances <- as.double(unlist(column, use.names = FALSE))[fit$rows]
  chances[subset] <- fit$study$probabilities
  if (all(is.na(chances[-subset])) && all(chances[subset] == chances[subset[1L]])) {
    chances[] <- chances[subset[1L]]
  }
  check_earlier_chances(chances, subset, fit$error$prob)
  # Earlier waves left NA for the records that they excluded.
  replace(chances, is.na(chances), 0)
}

check_earlier_chances <- function(chances, subset, name) {
  too_few <- falls_short(sum(chances, na.rm = TRUE), length(subset))
  if (anyNA(chances) && (too_few || all(is.na(chances[-subset])))) {
    stop_corrcal(
      "prob", "The selection probability ", enumerate(name), " is missing in ",
      count_of(sum(is.na(chances)), "row"), ". A further wave needs, in `data`, the chance that ",
      "each record had, audited or not."
    )
  }
}
