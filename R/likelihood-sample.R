# A fit's data as method "likelihood" takes them. People come in sets: the cohort, an external
# study, and new rows to predict. A set has their model `frame`, the formula's `variables`, their
# model `columns`, and the `rows` of the `data` that they came from.

likelihood_sets <- function(fit, columns, new = NULL) {
  sets <- list(cohort = list(
    frame = fit$model, variables = used_variables(fit), columns = columns, data = fit$data,
    rows = fit$rows
  ))
  frame <- fit$study$external_frame
  if (!is.null(frame)) {
    data <- fit$error$external
    rows <- match(row.names(frame), row.names(data))
    taken <- take_columns(data, intersect(names(sets$cohort$variables), names(data)), ".data")
    sets$external <- list(
      frame = frame, variables = keep_rows(as_frame(taken, nrow(data)), rows),
      columns = model_columns(frame, fit$contrasts), data = data, rows = rows
    )
  }
  sets$new <- new
  sets
}

set_sizes <- function(sets) {
  vapply(sets, function(set) length(set$rows), 0L)
}

# One vector for everyone, from a function of a set.
over_sets <- function(sets, values_of) {
  if (length(sets) == 1L) values_of(sets[[1L]]) else unlist(lapply(sets, values_of), FALSE, FALSE)
}

# The cohort's values, then `fill` for everyone else.
padded <- function(values, sets, fill = 0) {
  others <- sum(set_sizes(sets)[-1L])
  if (is.null(values) || others == 0L) values else c(values, rep(fill, others))
}

likelihood_sample <- function(fit, sets) {
  exposures <- exposure_expressions(fit)
  sizes <- set_sizes(sets)
  seconds <- if (design_has(fit$error, "subset")) recorded_seconds(fit, sets)
  measured <- lapply(stats::setNames(nm = names(exposures)), function(name) {
    first <- over_sets(sets, function(set) {
      as.double(first_readings(exposures[name], set$variables, fit$terms)[[1L]])
    })
    list(
      readings = with_seconds(first, seconds[[name]], fit),
      variances = if (is.null(seconds)) known_row_variances(fit, name, sets)
    )
  })
  groups <- error_size_groups(fit, sets)
  biasing <- c(exact_covariates(fit, sets), indicators(groups))
  list(
    weights = c(
      fit$study$weights %||% rep(1, sizes[[1L]]),
      rep(as.double(names(sizes)[-1L] == "external"), sizes[-1L])
    ),
    cohort = sizes[[1L]], systematic = design_has(fit$error, "two_phases"),
    true_values = design_has(fit$error, "true_values"), exposures = measured,
    correlation = known_correlation(fit$error$vcov, names(exposures)), groups = groups,
    covariates = c(biasing, sampling_covariates(fit, sets, measured)), biasing = length(biasing)
  )
}

# For each error-prone variable and occasion, the second measures of those who have any.
recorded_seconds <- function(fit, sets) {
  readings <- fit[["shape"]]$readings
  if (is.null(readings)) {
    set <- sets$external %||% sets$cohort
    rows <- if (is.null(sets$external)) set$rows[fit$study$subset] else set$rows
    measured <- list(data = set$data, variables = set$variables, source = "data")
    readings <- lapply(second_readings(measured, fit$error), lapply, `[`, rows)
  }
  if (!design_has(fit$error, "repeats")) {
    return(readings)
  }
  whole <- lapply(presence(readings, fit$error)$known, any_in_row)
  lapply(readings, function(own) Map(replace, own, lapply(whole[seq_along(own)], `!`), NA))
}

# The first measure and then each occasion of the second, for everyone, with NA for none.
with_seconds <- function(first, seconds, fit) {
  members <- if (is.null(fit$study$external_frame)) {
    fit$study$subset
  } else {
    length(fit$rows) + seq_len(nrow(fit$study$external_frame))
  }
  spread <- function(values) replace(rep(NA_real_, length(first)), members, as.double(values))
  c(first, unlist(lapply(seconds, spread), use.names = FALSE))
}

known_row_variances <- function(fit, name, sets) {
  formula <- fit$error$by_row[[name]]
  if (is.null(formula)) {
    return(rep(fit$error$vcov[name, name], sum(set_sizes(sets))))
  }
  over_sets(sets, function(set) {
    values <- formula_values(formula, set, paste0("me_known(", name, ")"))
    bad <- if (is.numeric(values)) which(!is.finite(values) | values < 0) else 1L
    if (length(bad) > 0L) {
      stop_corrcal(
        "argument", "The error variance of ", enumerate(name), ", ",
        enumerate(deparse1(formula[[2L]])), ", is ", format(values[bad[1L]]), " in ",
        describe_rows(set$data, set$rows[bad]), ". It must be a number, zero or more."
      )
    }
    as.double(values)
  })
}

formula_values <- function(formula, set, name) {
  env <- environment(formula)
  row_argument(formula[[2L]], name, set$data, env, env)[set$rows]
}

known_correlation <- function(vcov, names) {
  if (is.null(vcov) || length(names) < 2L || vcov[names[1L], names[2L]] == 0) {
    return(0)
  }
  stats::cov2cor(vcov[names, names])[1L, 2L]
}

# A factor of the groups whose errors differ in size, or NULL.
error_size_groups <- function(fit, sets) {
  formula <- fit$control$error_groups
  if (is.null(formula) || !design_has(fit$error, "subset")) {
    return(NULL)
  }
  variables <- term_variables(as_formula_error(stats::terms(formula)))
  labels <- over_sets(sets, function(set) {
    do.call(paste, c(sep = ", ", lapply(variables, function(variable) {
      values <- formula_values(replace(formula, 2L, list(variable)), set, "error_groups")
      label <- deparse1(variable)
      group_numbers(values, seq_along(values), keep_rows(set$data, set$rows), label, "argument")
      paste(label, "=", values)
    })))
  })
  groups <- factor(labels)
  if (nlevels(groups) > most_error_groups) {
    stop_corrcal(
      "limit", "`error_groups` makes ", count_of(nlevels(groups), "group"), ", and the limit is ",
      most_error_groups, ". Use `cut()` on a continuous variable."
    )
  }
  groups
}

most_error_groups <- 50L

indicators <- function(groups) {
  codes <- if (!is.null(groups)) as.integer(as.factor(groups))
  lapply(seq_len(max(codes, 0L))[-1L], function(code) as.double(codes == code))
}

# The model's exact columns, in order; variables that enter only beside an exposure; and strata.
exact_covariates <- function(fit, sets) {
  exact <- setdiff(seq_len(regressor_count(fit)), fit$layout$prone)
  factors <- term_factors(fit$terms)
  prone <- any_in_row(fit$layout$frame_sources)
  beside <- colSums(factors[prone, , drop = FALSE]) > 0
  names_in <- function(terms) {
    unlist(lapply(term_variables(fit$terms)[any_in_row(factors[, terms, drop = FALSE])], all.vars))
  }
  known <- c(names_in(!beside), unlist(lapply(exposure_expressions(fit), all.vars)))
  others <- setdiff(intersect(names_in(beside), names(sets$cohort$variables)), known)
  c(
    lapply(exact, function(j) over_sets(sets, function(set) set$columns[[j]])),
    unlist(lapply(others, plain_covariates, sets), recursive = FALSE),
    indicators(over_sets(sets, function(set) stratum_numbers(set$frame, fit$model)))
  )
}

plain_covariates <- function(name, sets) {
  plain <- if (is_categorical(sets$cohort$variables[[name]])) as.character else as.double
  values <- over_sets(sets, function(set) plain(set$variables[[name]]))
  if (is.character(values)) {
    return(indicators(addNA(values, ifany = TRUE)))
  }
  # The formula made something of a missing value, or its row would have been dropped.
  c(list(replace(values, is.na(values), 0)), if (anyNA(values)) list(as.double(is.na(values))))
}

# What else the true exposure may vary with: an offset, the size of a row's own error, and the time
# of entry, since only survivors enter. Outside the cohort the first and last are its means.
sampling_covariates <- function(fit, sets, measured) {
  companions <- if (!is_linear(fit)) companion_columns(fit$model)
  by_row <- measured[intersect(names(measured), names(fit$error$by_row))]
  c(
    lapply(companions[intersect(c("offset", "entry"), names(companions))], function(values) {
      padded(values, sets, mean(values))
    }),
    lapply(by_row, function(exposure) sqrt(exposure$variances))
  )
}

likelihood_outcome <- function(fit, sets) {
  last <- length(fit$layout$columns)
  recorded <- unlist(lapply(names(sets), function(name) {
    if (name == "new") numeric(length(sets$new$rows)) else sets[[name]]$columns[[last]]
  }))
  if (is_linear(fit)) {
    return(c(list(kind = "linear"), linear_outcome_error(fit, recorded)))
  }
  outcome <- companion_columns(fit$model)
  if (!is.null(outcome$offset)) {
    outcome$offset <- over_sets(sets, function(set) frame_offset(set$frame))
  }
  c(outcome, list(kind = sub("quasi_", "", fit$study$family, fixed = TRUE), readings = recorded))
}

linear_outcome_error <- function(fit, recorded) {
  if (!fit$layout$prone_outcome) {
    return(list(readings = recorded))
  }
  if (!design_has(fit$error, "subset")) {
    own <- colnames(fit$layout$sources)[fit$layout$sources[length(fit$layout$columns), ]][1L]
    covariances <- fit$error$vcov[own, names(exposure_expressions(fit))]
    return(list(readings = recorded, known_error = c(covariances, fit$error$vcov[own, own])))
  }
  seconds <- matrix(fit$study$second, length(fit$study$subset))
  own <- seq_len(ncol(seconds)) %% length(fit$layout$prone) == 0L
  list(readings = with_seconds(recorded, asplit(seconds[, own, drop = FALSE], 2L), fit))
}
