# The engine's checks of a fit.

# The tables that ?rc_diagnose describes, and whether the calibration is `definite`.
engine_diagnosis <- function(handle, fit, level) {
  checks <- read_checks(call_engine("diagnose", "[D", handle, fit$method, level), fit)
  c(checks, list(unchecked = engine_unchecked(handle, fit)))
}

# Each `check` that the last diagnosis could not make, and the `reason`.
engine_unchecked <- function(handle, fit) {
  faults <- matrix(call_bridge("Checks", "defeats", "[S", handle), 5L)
  reasons <- vapply(seq_len(ncol(faults)), function(i) {
    fault <- list(fault = faults[2L, i], message = faults[3L, i], stage = faults[4L, i])
    fault_reason(c(fault, list(columns = as.integer(strsplit(faults[5L, i], " ")[[1L]]))), fit)
  }, "")
  as_frame(list(check = faults[1L, ], reason = reasons), length(reasons))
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

# What was measured repeatedly for these columns of the model: under me_biomarker(), the biomarker.
repeated_names <- function(fit, columns) {
  names <- column_names(fit)[columns]
  for (i in if (design_has(fit$error, "biomarkers")) seq_along(columns)) {
    measures <- measures_behind(fit, columns[i])
    within <- if (!identical(names(measures), names[i])) paste(" in", names[i])
    names[i] <- paste0(toString(vapply(measures, `[`, "", 1L)), within)
  }
  names
}

# The weight that the fit's method gives each row's first measure.
engine_trust <- function(handle, fit) {
  call_bridge("Assurance", "trust", "[D", handle, fit$method)
}
