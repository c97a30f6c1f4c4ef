# What a fit by method "likelihood" says of its errors and of the true exposures. It reads only
# `fit$likelihood`, which holds nothing about any one person.

# Lines for describe_fit().
describe_likelihood <- function(fit) {
  record <- fit$likelihood
  c(
    Errors = if (!is.null(record)) describe_errors(record, fit$control, fit$error),
    `From the truth` = if (length(fit$constants) > 0L) paste(fit$constants, collapse = "; "),
    Categories = if (isTRUE(record$projected)) "averaged over a curve that may vary within them"
  )
}

law_labels <- c(
  normal = "additive and normal", t = "additive, with heavy tails (t on 5 degrees of freedom)",
  lognormal = "multiplicative (log-normal)"
)

describe_errors <- function(record, control, error) {
  if (record$errorless) {
    return("too small to matter, so the readings are taken as true")
  }
  sizes <- vapply(names(record$exposures), function(name) {
    own <- record$exposures[[name]]
    paste0(
      if (!is.null(error$by_row[[name]])) "typical ", "SD ",
      if (record$law == "lognormal") "of its logarithm ",
      enumerate(paste0(
        format(own$sd, digits = 3L), if (length(own$sd) > 1L) paste0(" (", record$groups, ")")
      ), "", most = Inf), " in ", name,
      if (design_has(error, "two_phases")) {
        paste0(", about a line of slope ", format(own$slope, digits = 3L), " on the truth")
      },
      if (!is.na(own$correlation)) paste0("; correlation ", format_fixed(own$correlation, 2L))
    )
  }, "")
  chosen <- if (!is.null(control$error_model)) {
    ", as asked"
  } else if (design_has(error, "subset")) {
    ", chosen by fit"
  }
  paste(c(paste0(law_labels[[record$law]], chosen), sizes), collapse = "; ")
}

# The names of the exposures whose second measures the model does not predict, and of the weak ones.
misfit_exposures <- function(record) {
  misfit <- function(own) any(own$seconds$mean_flag, own$seconds$sd_flag, na.rm = TRUE)
  names(Filter(misfit, record$exposures))
}

weak_exposures <- function(record) {
  names(Filter(function(own) own$strength < weak_strength, record$exposures))
}

likelihood_flags <- function(record) {
  as.character(c(
    sprintf("weak calibration of %s", weak_exposures(record)),
    sprintf("the second measures of %s are not as the model predicts", misfit_exposures(record))
  ))
}

guard_likelihood <- function(record) {
  for (name in weak_exposures(record)) {
    warn_corrcal(
      "weak", "The two measures of ", enumerate(name), " are barely related, given the ",
      "covariates (strength ", format(record$exposures[[name]]$strength, digits = 2L), "; ",
      weak_strength, " or more is adequate). The estimate is unstable and its interval may be too ",
      "narrow."
    )
  }
  for (name in misfit_exposures(record)) {
    warn_corrcal(
      "error_model", "The second measures of ", enumerate(name), " are not as method ",
      "\"likelihood\" predicts from the first, so its model of the error is in doubt, and the ",
      "estimate with it. `rc_diagnose()` shows where. Look for a drift or a change of unit, and ",
      "for a code that stands for no reading."
    )
  }
}

# What rc_error_model() gives for a fit.
fitted_error_model <- function(fit) {
  record <- fit$likelihood
  if (is.null(record)) {
    stop_corrcal(
      "argument", "Only a fit with `method = \"likelihood\"` has a model of its errors. For the ",
      "size of any other's, see `rc_diagnose()`."
    )
  }
  percents <- c(1, 2.5, 5, 10, 25, 50, 75, 90, 95, 97.5, 99)
  part <- function(name) do.call(cbind, lapply(record$exposures, `[[`, name))
  structure(class = "rc_error_model", list(
    error_model = record$law,
    sd = structure(part("sd"), dimnames = list(record$groups, names(record$exposures))),
    slope = part("slope")[1L, ], correlation = utils::tail(c(part("correlation")), 1L),
    percentiles = structure(
      part("percentiles")[match(percents, true_percents), , drop = FALSE],
      dimnames = list(paste0(percents, "%"), names(record$exposures))
    ),
    description = describe_likelihood(fit)["Errors"]
  ))
}

#' @export
print.rc_error_model <- function(x, digits = 3, ...) {
  refuse_ignored(...)
  table <- t(apply(x$percentiles, 2L, format, digits = check_digits(digits)))
  print_report(new_report(x$description, list(`Percentiles of the true exposure` = table)))
  invisible(x)
}
