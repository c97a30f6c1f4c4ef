# From a fit_request() to the part of a fit that describes its data. Returns list(fit, columns).
prepare_model <- function(request) {
  arguments <- request$arguments
  caller <- request$caller
  design <- if (is_survey_design(request$data)) check_survey_design(request$data, arguments)
  data <- if (is.null(design)) request$data else design$variables
  if (!is.data.frame(data)) {
    stop_argument("data", "a data frame or a survey design", data)
  }
  if (inherits(data, "data.table")) {
    # It can be changed in place, which would change the fit's data with it.
    data <- as_frame(unshared(as.list(data)), nrow(data))
  }
  written <- Filter(length, arguments)
  labels <- Map(argument_label, written, names(written))
  error <- resolve_columns(request$error, names(data), labels[["id"]])
  data <- with_phase_two_columns(
    data, error, row_values(request, data, error, request$formula)$person
  )
  terms <- model_terms(request$formula, data, error, caller, request$outcome)
  variables <- formula_variables(terms, data)
  attr(terms, "predvars") <- request$predvars
  error <- error_in_use(error, terms, data)
  map <- error_map(terms, error)
  error <- without_unusable_partial(error, request, any(map[outcome_positions(terms), ]))
  cohort <- c(list(data = data, variables = variables), row_values(request, data, error, terms))
  if (!is.null(design)) {
    cohort$given$weights <- design_weights(design)
  }
  cohort <- shape_cohort(cohort, error, terms, !is.null(design))
  variables <- cohort$variables
  frame <- evaluate_frame(terms, variables)
  people <- if (!is.null(cohort$given$id)) people_of(cohort$person, .subset2(frame, 1L))
  spared <- phase_two_positions(terms, map, error)
  fit <- choose_rows(frame, variables, cohort$given, request$na_action, spared)
  lost <- fit$lost
  fit$lost <- NULL
  fit <- without_untrue_levels(fit, cohort, error, request$method)
  refuse_matched_sets(fit$model)
  width <- count_model_columns(fit$model)
  check_model_width(width)
  require_heap(8 * nrow(fit$model) * width)
  columns <- model_columns(fit$model, request$contrasts)
  assign <- attr(columns, "assign")
  assign <- assign[assign > 0L | outcome_kind(terms) != "survival"]
  layout <- model_layout(terms, map, assign, names(columns), error$only)
  fit <- c(fit, list(
    terms = attr(fit$model, "terms"), assign = assign, layout = layout,
    contrasts = attr(columns, "contrasts"), error = error, design = design,
    data = cohort$data, study = list(prone = layout$prone)
  ))
  fit <- add_outcome_model(fit, request$settings)
  fit$study$nonadditive <- if (needs_integration(fit, request, variables)) TRUE
  if (!integrates(request$method) && is.null(fit$study$nonadditive)) {
    warn_coarsened(fit, variables)
  }
  warn_truncated(fit, arguments$subset$expression)
  measured <- list(
    data = cohort$data, variables = variables, frame = fit$model, rows = fit$rows, source = "data",
    stack = cohort$stack, people = people
  )
  # The likelihood reads the second measures as recorded. They need not fit the formula unless
  # another method could use them, and cannot while its constants are still to come.
  unused <- isTRUE(fit$study$nonadditive) || awaits_constants(fit, request)
  measured$unswapped <- if (unused) prone_regressors(fit)
  fit <- add_error_information(fit, measured, request$method)
  fit <- note_lost_rows(fit, measured, lost, frame)
  check_both_kinds_audited(fit, variables, request$method)
  fit <- add_sampling(fit, cohort$given, labels, people$person)
  fit$means <- if (is_survival(fit)) reference_means(columns, fit$study$weights)
  fit <- record_shape(fit, cohort, data, request$na_action)
  fit$study$predictors <- if (!is.null(error$predictors)) predictor_columns(fit)
  list(fit = fit, columns = columns)
}

# The request's row arguments, as `given`, and each row's `person` if `id` or `.id` names one.
row_values <- function(request, data, error, terms) {
  arguments <- Filter(length, request$arguments)
  used <- c(all.vars(terms), unlist(error$measures))
  person <- if (!is.null(error$id)) {
    person_numbers(key_columns(data, error$id, "data"), data, used, ".id")
  }
  given <- Map(function(written, name) {
    if (name == "subset" && !is.null(person)) {
      shared <- setdiff(all.vars(written$expression), unlist(error$measures))
      data <- with_base_values(data, shared, person)
    }
    envs <- list(written$env %||% environment(terms), written$env %||% request$caller)
    row_argument(written$expression, name, data, envs[[1L]], envs[[2L]])
  }, arguments, names(arguments))
  if (!is.null(given$id)) {
    if (!is.null(person)) {
      stop_corrcal("argument", "`.id` makes one row of each person's visits, so leave out `id`.")
    }
    person <- named_people(given$id, argument_label(arguments$id, "id"), data, used)
  }
  list(given = Filter(Negate(is.null), given), person = person)
}

# Missing values drop no row in the columns at `spared`.
choose_rows <- function(frame, variables, given, na_action, spared) {
  selected <- select_rows(given$subset, variables)
  rows <- selected
  if (is.numeric(given$weights) || is.logical(given$weights)) {
    rows <- selected[!given$weights[selected] %in% 0]
  }
  complete <- if (length(rows) < length(selected)) {
    stats::complete.cases(frame[!seq_along(frame) %in% spared])[selected]
  }
  frame <- keep_rows(frame, rows)
  # One pass clears most columns, and serves the fingerprint too. Summing an NA is slow.
  means <- vapply(unclass(frame), USE.NAMES = FALSE, function(column) {
    if (is.double(column) && !anyNA(unclass(column))) column_mean(column) else NA_real_
  }, 0)
  check_frame_finite(frame, variables, rows, which(!is.finite(means)))
  check_outcome(.subset2(frame, 1L), attr(frame, "terms"), variables, rows, true = FALSE)
  frame <- drop_incomplete_but(frame, spared, na_action, is.na(means))
  omitted <- attr(frame, "na.action")
  if (nrow(frame) == 0L) {
    stop_corrcal(
      "rows", "No rows are left: of ", format_count(nrow(variables)), " in `data`, ",
      format_count(length(omitted)), " have missing values and ",
      format_count(nrow(variables) - length(rows)), " are outside `subset` or have zero weight."
    )
  }
  list(
    model = settle_factors(frame), na.action = omitted, fingerprint = if (is.null(omitted)) means,
    rows = if (length(omitted) > 0L) rows[-omitted] else rows, lost = rows[omitted],
    zero_weights = if (!is.null(complete)) list(zero = !selected %in% rows, complete = complete),
    counts = list(
      cohort = nrow(frame), subset = 0L, missing = length(omitted),
      excluded = if (is.null(given$subset)) 0L else nrow(variables) - length(unique(selected)),
      zero_weight = length(selected) - length(rows), partial = 0L, external_unused = 0L
    )
  )
}

add_error_information <- function(fit, measured, method = NULL) {
  error <- fit$error
  if (design_has(error, "given_covariance")) {
    order <- known_error_order(fit)
    fit$study$error_covariance <- as.vector(error$vcov[order, order])
    # No column of such a model has the error that was given, and no method that asks is open to it.
    fit$study$error_covariance[isTRUE(fit$study$nonadditive)] <- 0
  }
  if (!design_has(error, "subset")) {
    return(fit)
  }
  if (!is.null(error$external)) {
    measured <- naming_table(
      external_study(error, measured, fit$layout$frame_sources, method), ".data"
    )
    fit$study$external <- unlist(model_columns(measured$frame, fit$contrasts), use.names = FALSE)
    fit$study$lacks_outcome <- measured$lacks_outcome
    fit$study$absent <- absent_columns(fit, measured$lacking)
    fit$study$lacking <- names(fit$model)[measured$lacking]
  }
  check_outcome_coding(measured, error)
  drop_garbage(length(measured$rows))
  second <- second_measure(measured, error, fit$layout, fit$contrasts)
  fit$study$subset <- second$rows
  fit$study$second <- second$values
  fit <- add_true_outcomes(fit, second$frame)
  fit$counts$subset <- length(second$rows)
  fit$counts$partial <- second$partial
  fit$study$partial <- if (isTRUE(error$partial) && second$partial > 0L) TRUE
  if (!is.null(measured$stack) || !is.null(error$audited)) {
    fit$shape <- list(readings = second$readings)
  }
  if (!is.null(error$external)) {
    fit$study$external_frame <- keep_rows(measured$frame, second$rows)
    fit$counts$external_unused <- nrow(error$external) - length(second$rows)
  }
  fit
}

add_sampling <- function(fit, given, labels, person) {
  rows <- fit$rows
  internal <- if (is.null(fit$error$external)) fit$study$subset
  if (!is.null(given$weights)) {
    fit$study$weights <- check_weights(given$weights, rows, fit$data, labels$weights)
    if (is.null(fit$design)) warn_if_counts(given$weights, fit$data, labels$weights)
  }
  if (!is.null(given$cluster)) {
    fit$study$clusters <- check_clusters(given$cluster, rows, fit$data, labels$cluster, internal)
  } else if (!is.null(person) && is.null(fit$design)) {
    fit$study$clusters <- check_clusters(person, rows, fit$data, labels$id, internal)
  }
  if (!is.null(person)) {
    fit <- add_people(fit, person)
  }
  if (!is.null(fit$error$prob)) {
    where <- list(cohort = rows, subset = rows[internal])
    column <- take_columns(fit$data, fit$error$prob)[[1L]]
    fit$study$probabilities <- selection_probabilities(column, fit$error$prob, where, fit$data)
    fit$counts$no_chance <- if (any(column[rows] %in% 0)) sum(column[rows] %in% 0)
    warn_impossible_chances(column[rows], fit)
  }
  if (!is.null(fit$error$strata)) {
    person <- sampled_people(fit)
    fit$study$strata <- selection_strata(fit$error$strata, rows, fit$data, internal, person)
  }
  fit
}
