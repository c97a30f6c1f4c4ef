#' Remove everything about individuals from a result
#'
#' A fit holds its `data` whole: every column, names and dates of birth included, and the rows
#' outside `subset`. It also holds any external study or survey design and, through its formula,
#' the variables of the function that made it. A summary holds its fit, and a diagnosis holds the
#' subset's measures and row names. [saveRDS()], `save()` and knitr's cache write all of that.
#' `rc_strip()` leaves a few kilobytes of estimates, fit to be shared.
#'
#' A stripped fit prints, and works with `summary()`, `coef()`, `vcov()`, `sigma()`, `tidy()`,
#' `glance()`, `anova()` of its own terms, `confint()`, and `predict()` for new true values, all
#' without Java. A Cox model's survival curves are not among them, because they hold the times of
#' events.
#'
#' Its intervals are Wald's and, after a bootstrap, percentile ones at the levels 0.8,
#' 0.9, 0.95 and 0.99. Anything that needs rows stops with an error of class
#' `corrcal_error_stripped`.
#'
#' @section What remains:
#' The estimates and their covariance; counts of rows; the red flags, without row names; the names
#' of the model's variables and the levels of its factors; and the constants that prediction needs,
#' such as a spline's knots or the means of a Cox model's strata, if each has 5 people or more.
#' Of the call's `data`, `subset`, `weights`, `cluster` and `id` only a plain
#' name is kept. This is not formal disclosure control: a level with one member has that person's
#' own coefficient, and a spline's boundary knots are by default the smallest and largest value.
#'
#' @param x A fit, its summary, another result of the package, or a plain list of those.
#' @return An object of the same class. A result that has nothing but a row for each person, such
#'   as that of [rc_calibrated()], is refused. That of [rc_select()] loses its rows and its
#'   table of groups, and keeps its expected standard errors.
#' @examples
#' fit <- rclm(sqrt(cd4) ~ log10(vl) + sex, clinic_audit,
#'   error = me_validation(cd4 = "cd4_val", vl = "vl_val"), method = "adaptive"
#' )
#' shared <- rc_strip(fit)
#' length(serialize(shared, NULL))
#' summary(shared)
#' predict(shared, data.frame(vl = 1000, sex = "female"), interval = "confidence")
#' @export
rc_strip <- function(x) {
  if (inherits(x, c("rcfit", "rclm"))) {
    strip_fit(check_fit(x, "x", rows = FALSE))
  } else if (inherits(x, c("summary.rcfit", "summary.rclm"))) {
    strip_summary(x)
  } else if (inherits(x, "rc_diagnose")) {
    strip_diagnosis(x)
  } else if (inherits(x, "rc_select") && is_whole_selection(x)) {
    strip_selection(x)
  } else if (inherits(x, impersonal_results)) {
    structure(x, replicates = NULL)
  } else if (is.list(x) && !is.object(x)) {
    lapply(x, rc_strip)
  } else {
    stop_argument("x", "a fit or a result of corrcal that is more than a row for each person", x)
  }
}

impersonal_results <- c(
  "anova", "rc_compare", "rc_mean", "rc_paper_table", "rc_plan", "rc_scenario", "rc_sensitivity",
  "rc_study"
)

# Each result keeps the elements that are listed for it, so that a new one is private until it is
# known to be safe.
only <- function(x, elements) {
  structure(.subset(x, intersect(elements, names(x))), class = oldClass(x))
}

impersonal_fields <- c(
  "format_version", "method", "variance", "control", "counts", "assign", "layout", "contrasts",
  "coefficients", "naive", "strength", "definite", "vcov", "df", "df_joint", "ties",
  "ratio", "events", "means", "likelihood", "constants"
)

strip_fit <- function(fit) {
  if (is_stripped(fit)) {
    return(fit)
  }
  variables <- fit_variables(check_rows(fit))
  stripped <- only(fit, impersonal_fields)
  stripped$call <- strip_call(fit)
  stripped$terms <- strip_terms(fit, variables)
  stripped$model <- as_frame(lapply(unclass(fit$model), take_rows, 0L), 0L)
  attr(stripped$model, "terms") <- stripped$terms
  stripped$data <- lapply(variables, strip_variable)
  stripped$error <- only(fit$error, c("design", "measures", "independent", "vcov", "only"))
  stripped$error$by_row <- if (length(fit$error$by_row) > 0L) lapply(fit$error$by_row, deparse1)
  # A formula would bring its environment.
  stripped$control$error_groups <- NULL
  stripped$study <- only(fit$study, c("prone", "lacks_outcome", "family"))
  stripped$bootstrap <- fit$bootstrap[c("failed", "wild")]
  stripped$family <- if (!is.null(fit$family)) strip_family(fit$family)
  stripped$stripped <- answers_from_rows(fit)
  if (length(strata_positions(fit$terms)) > 0L) strip_strata(stripped, fit) else stripped
}

# A family's own functions are large, and can hold the frame in which it was written.
strip_family <- function(family) {
  link <- stats::make.link(family$link)[c("linkfun", "linkinv", "mu.eta")]
  structure(c(only(family, c("family", "link")), link), class = "family")
}

# A Cox model's strata may be matched sets, whose names and means are people's.
strip_strata <- function(stripped, fit) {
  strata <- stratum_means(fit)
  if (are_impersonal(strata$size)) {
    attr(strata$frame, "terms") <- stripped$terms
    stripped$stripped$strata <- strata
    return(stripped)
  }
  for (j in strata_positions(fit$terms)) {
    numbered <- call("as.double", attr(stripped$terms, "predvars")[[j + 1L]])
    attr(stripped$terms, "predvars")[[j + 1L]] <- numbered
    stripped$model[[j]] <- double()
    stripped$contrasts[[names(fit$model)[j]]] <- NULL
  }
  stripped
}

# Whether groups of these sizes are few and large enough to single nobody out.
are_impersonal <- function(sizes) {
  length(sizes) <= 100L && all(sizes >= 5L)
}

# What a stripped fit must still be able to say.
answers_from_rows <- function(fit) {
  replicates <- fit$bootstrap$replicates
  levels <- if (!is.null(replicates)) kept_levels
  linear <- inherits(fit, "rclm")
  centre <- if (linear) t(colMeans(frame_matrix(fit, fit$model), na.rm = TRUE))
  list(
    description = c(describe_fit(fit), Stripped = stripped_note),
    flags = without_row_names(red_flags(fit)),
    percentiles = lapply(levels, engine_percentile, replicates = replicates),
    residual_variance = if (linear) residual_variance(fit, fit$method),
    centred = if (linear && can_centre(fit) && loses_digits(centre, fit$vcov)) {
      centred_fit(fit, fit$method)
    }
  )
}

stripped_note <- "holds no rows of data"

without_row_names <- function(flags) {
  sub("^(the estimate hinges on) .*", "\\1 a likely slip", flags)
}

# The variable's type, and its categories unless they single anyone out.
strip_variable <- function(column) {
  counts <- if (is_categorical(column)) table(column)
  if (is.null(counts)) {
    take_rows(column, 0L)
  } else if (!are_impersonal(counts)) {
    character()
  } else if (is.factor(column)) {
    column[0L]
  } else {
    names(counts)
  }
}

strip_summary <- function(x) {
  fit <- rc_strip(x$fit)
  x <- only(x, c("method", "coefficients", "naive", "conf.int", "counts", "type", "ratios"))
  x[c("call", "description", "fit")] <- list(fit$call, describe_fit(fit), fit)
  x
}

strip_diagnosis <- function(x) {
  stripped <- only(x, c(
    "classification", "calibration",
    "error_variance", "error_correlation", "systematic", "resemblance", "drift",
    "agreement", "gross_errors", "unchecked", "definite", "method", "design", "level", "adaptable",
    "times", "seconds", "differential", "cautions"
  ))
  stripped$flags <- without_row_names(x$flags)
  stripped$description <- replace(x$description, "Stripped", stripped_note)
  for (by_person in c("records", "measures")) {
    stripped[[by_person]] <- as_frame(lapply(x[[by_person]], `[`, 0L), 0L)
  }
  stripped
}

# Its groups go too: one may have a single member, and each cut between them is someone's value.
strip_selection <- function(x) {
  structure(
    as_frame(lapply(x[selection_columns], `[`, 0L), 0L), class = oldClass(x), rows = 0L,
    description = replace(attr(x, "description"), "Stripped", stripped_note),
    precision = attr(x, "precision"), notes = attr(x, "notes")
  )
}
