# The engine's checks of a fit.

# The tables that ?rc_diagnose describes, and whether the calibration is `definite`.
engine_diagnosis <- function(handle, fit, level) {
  found <- engine_findings(handle, fit, level)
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
    drift = table("drift", about),
    agreement = table("agreement", function(rows) {
      list(statistic = rows$statistic, df = rows$subject, p.value = rows$p.value, flag = rows$flag)
    }),
    records = table("record", function(rows) read_records(rows, fit, names)),
    definite = !"not_definite" %in% found$kind
  )
}

# A vector for each field of the engine's findings.
engine_findings <- function(handle, fit, level) {
  fields <- c(
    "kind", "subject", "other", "estimate", "conf.low", "conf.high", "statistic", "p.value", "flag"
  )
  flat <- matrix(nan_as_na(call_engine("diagnose", "[D", handle, fit$method, level)), 9L)
  found <- lapply(stats::setNames(seq_along(fields), fields), function(field) flat[field, ])
  found$kind <- finding_kinds[found$kind + 1L]
  found$flag <- found$flag == 1
  # The engine was given a constant in place of an outcome that the external study lacks.
  invented <- isTRUE(fit$study$lacks_outcome) & startsWith(found$kind, "subset_") &
    found$subject == length(fit$assign)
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
