# The engine's checks of a fit.

# The tables that ?rc_diagnose describes, and whether the calibration is `definite`.
engine_diagnosis <- function(handle, fit, level) {
  checks <- read_checks(call_engine("diagnose", "[D", handle, fit$method, level), fit)
  c(checks, list(unchecked = engine_defeats(handle, fit)))
}

# The table of systematic errors alone, flagged as for a method that assumes there are none.
engine_systematic_error <- function(handle, fit) {
  flat <- call_bridge("Checks", "systematicError", "[D", handle, design_clusters_array(fit), 0.95)
  read_checks(flat, fit)$systematic
}

# How far the subset's recorded outcomes lie from what their regressors predict, in residual
# standard deviations; 0 if that may be chance.
engine_outcome_selection <- function(handle, fit) {
  call_bridge("Checks", "outcomeSelection", "D", handle, design_clusters_array(fit))
}

# For such a subset: a `flag` if that biases the fit's method and, where repeats show it, the `term`
# that shifts most and its value, `unselected`, from first readings alone.
engine_selected_repeats <- function(handle, fit) {
  clusters <- design_clusters_array(fit)
  flat <- call_bridge("Checks", "selectedRepeats", "[D", handle, clusters, fit$method)
  list(term = names(fit$coefficients)[flat[1L] + 1], unselected = flat[2L], flag = flat[3L] == 1)
}

# A row for each exposure that true values can test: the `correlation` of its error with the true
# outcome, its `p.value`, and a `flag` if that would bias calibration.
engine_differential_errors <- function(handle, fit) {
  flat <- call_bridge("Checks", "differentialErrors", "[D", handle, design_clusters_array(fit))
  flat <- matrix(flat, 4L)
  as_frame(list(
    variable = column_names(fit)[flat[1L, ]], correlation = flat[2L, ], p.value = flat[3L, ],
    flag = flat[4L, ] == 1
  ), ncol(flat))
}

# For each exposure, the rank `correlation` of the size of a change between repeats with their mean,
# and a `flag` if that matters to its slope.
engine_growing_errors <- function(handle, fit, slopes) {
  clusters <- design_clusters_array(fit)
  flat <- call_bridge("Checks", "growingErrors", "[D", handle, clusters, as_array(unname(slopes)))
  list(correlation = flat[c(TRUE, FALSE)], flag = flat[c(FALSE, TRUE)] == 1)
}

# The effective `units` behind the sandwich of the fit's method, and a `flag` if unequal weights
# leave too few.
engine_uneven_weights <- function(handle, fit) {
  rows <- as.integer(least_substudy(fit))
  flat <- call_bridge("Checks", "unevenWeights", "[D", handle, fit$method, rows)
  list(units = flat[1L], flag = flat[2L] == 1)
}

design_clusters_array <- function(fit) {
  clusters <- if (!is.null(fit$design)) with_design_clusters(fit)$study$clusters
  as_array(clusters - 1L)
}

# Each `check` that the last diagnosis could not make, and the `reason`.
engine_defeats <- function(handle, fit) {
  defeats <- matrix(call_bridge("Checks", "defeats", "[S", handle), 5L)
  reasons <- vapply(seq_len(ncol(defeats)), function(i) {
    where <- list(stage = defeats[4L, i], columns = as.integer(strsplit(defeats[5L, i], " ")[[1L]]))
    raise <- function() stop_corrcal(defeats[2L, i], defeats[3L, i], fields = where)
    tryCatch(explaining_faults(raise(), fit, column_names(fit)), corrcal_error = conditionMessage)
  }, "")
  as_frame(list(check = defeats[1L, ], reason = reasons), length(reasons))
}

read_checks <- function(flat, fit) {
  found <- read_findings(flat, fit)
  names <- c("(Intercept)", column_names(fit))
  # `columns` makes the table's columns from the findings of these kinds.
  table <- function(kinds, columns) {
    rows <- lapply(found, `[`, found$kind %in% kinds)
    as_frame(columns(rows), length(rows$kind))
  }
  interval <- c("estimate", "conf.low", "conf.high")
  about <- function(rows, ..., fields = c(interval, "p.value", "flag")) {
    c(list(variable = names[rows$subject + 1L], ...), rows[fields])
  }
  list(
    calibration = table("attenuation", function(rows) {
      c(about(rows, fields = interval), list(strength = rows$statistic, flag = rows$flag))
    }),
    error_variance = table(c("error_variance", "difference_variance"), function(rows) {
      c(about(rows, fields = interval), list(includes_biomarker = rows$kind != "error_variance"))
    }),
    error_correlation = table("error_correlation", function(rows) {
      about(rows, outcome = names[rows$other + 1L], fields = c(interval, "p.value"))
    }),
    systematic = table("systematic_error", function(rows) {
      about(rows, covariate = names[rows$other + 1L])
    }),
    resemblance = table(c("subset_mean", "subset_spread"), function(rows) {
      about(rows, measure = sub("subset_", "", rows$kind, fixed = TRUE))
    }),
    drift = table("drift", function(rows) {
      replace(about(rows), "variable", list(repeated_names(fit, rows$subject)))
    }),
    agreement = table("agreement", function(rows) {
      list(statistic = rows$statistic, df = rows$subject, p.value = rows$p.value, flag = rows$flag)
    }),
    records = table("record", function(rows) read_records(rows, fit, names)),
    definite = !"not_definite" %in% found$kind
  )
}

# A vector for each field of the engine's findings.
read_findings <- function(flat, fit) {
  fields <- c(
    "kind", "subject", "other", "estimate", "conf.low", "conf.high", "statistic", "p.value", "flag"
  )
  flat <- matrix(nan_as_na(flat), 9L)
  found <- lapply(stats::setNames(seq_along(fields), fields), function(field) flat[field, ])
  found$kind <- finding_kinds[found$kind + 1L]
  found$flag <- found$flag == 1
  # The engine was given a constant in place of an outcome that the external study lacks.
  invented <- isTRUE(fit$study$lacks_outcome) & startsWith(found$kind, "subset_") &
    found$subject > regressor_count(fit)
  lapply(found, `[`, !invented)
}

# The most influential first. The engine sends Cook's distance where other findings have a p-value.
read_records <- function(rows, fit, names) {
  records <- list(
    row = subset_names(fit)[rows$subject + 1L], cook = rows$p.value, term = names[rows$other + 1L],
    estimate = rows$estimate, change = rows$statistic, flag = rows$flag
  )
  lapply(records, `[`, order(-records$cook, na.last = FALSE))
}

# Whether the second measure looks to be in other units: a row for each error-prone column of the
# model, and a column for each occasion.
engine_unit_flags <- function(handle, fit) {
  matrix(call_engine("unitMismatches", "[D", handle) == 1, length(fit$study$prone))
}

# What was measured repeatedly for these columns of the model: under me_biomarker(), the biomarker.
repeated_names <- function(fit, columns) {
  names <- column_names(fit)[columns]
  if (fit$error$design != "biomarker") {
    return(names)
  }
  map <- column_error_map(fit$terms, fit$assign, error_map(fit$terms, fit$error))
  vapply(seq_along(columns), function(i) {
    measures <- fit$error$measures[map[columns[i], ]]
    biomarkers <- toString(vapply(measures, `[`, "", 1L))
    if (identical(names(measures), names[i])) biomarkers else paste(biomarkers, "in", names[i])
  }, "")
}
