#' Describe a study to simulate
#'
#' A scenario is a regression model for the true values, a model for their errors and a design.
#' [rc_simulate()] draws one cohort from it, and [rc_study()] compares methods over many.
#'
#' The true exposures and covariates are jointly normal, and so is the residual. A reading is the
#' true value plus its systematic `bias` plus a random error. The subset is a simple random sample.
#' An outcome with no error of any kind has no second measure.
#'
#' An argument that takes a number for each of several variables also takes one number for all, or
#' a vector named by them. One that takes a correlation matrix also takes one number for all pairs.
#'
#' @section Shapes of error:
#' Errors are linear blends of independent draws of the chosen shape, standardised, so they have
#' mean zero and exactly the SDs and correlations asked for. The first exposure's error has the
#' shape itself; an error correlated with an earlier one, or with the residual, is nearer normal.
#'
#' | `errors` | Draw, before standardising | `error_shape` | Default |
#' | --- | --- | --- | --- |
#' | `"normal"` | N(0, 1) | | |
#' | `"mixture"` | N(m, s^2) with probability p, otherwise N(0, 1) | `c(p, m, s)` | `c(0.3, 3, 1)` |
#' | `"lognormal"` | exp(N(0, s^2)) | `s` | `1` |
#'
#' For a point mass at zero, as when most audited records are right, set `error_prob` below 1.
#'
#' @section Binary, count and survival outcomes:
#' | `model` | Fitted by | `intercept` and the slopes give |
#' | --- | --- | --- |
#' | `"logistic"` | [rcglm()] | the log odds of an event |
#' | `"poisson"` | [rcglm()] with [poisson()] | the log of the mean count |
#' | `"cox"` | [rccox()] | the log of a constant hazard. The times are in the column `time`. |
#'
#' Errors in these outcomes need a validation subset.
#' * Events are missed and invented according to `sensitivity` and `specificity`. The outcome's
#'   `bias` is added to the log odds of recording one, which makes the misclassification
#'   differential. With `error_prob` below 1, only the readings that have random errors can be
#'   misclassified, so the errors go together.
#' * A time has its errors on the log scale: `error_sd_time`, and the `bias` of `time`. It takes the
#'   outcome's place in `error_cor`, which in the other two models is for the exposures alone.
#'
#' `residual_sd`, `residual_cor_x` and the arguments that end in `_y` are for the linear model. For
#' differential error in an exposure, give it a `bias` that depends on the outcome.
#'
#' @param design String: what the subset has. Repeats of the error-prone measure, the true values,
#'   or biomarkers.
#' @param N,n Whole numbers: the sizes of the cohort and of the subset.
#' @param n_repeat Whole numbers, or `NULL`: how many of the subset have its measure a second time,
#'   a third time, and so on. Not for a validation subset.
#' @param beta_x,beta_z Numeric vectors, or `NULL`: the coefficients of the error-prone exposures
#'   and of the exact covariates. Their names name the columns; the defaults are `x` and `z`, or
#'   `x1`, `x2`, ...
#' @param intercept,residual_sd Numbers: the rest of the true regression.
#' @param mean,sd Numeric: the mean and SD of each true exposure and then each covariate.
#' @param cor Their correlation matrix.
#' @param error_sd_x,error_sd_y Numeric: the SD of each exposure's random error, and the outcome's.
#' @param error_cor The correlation matrix of those errors, the outcome's last.
#' @param errors String: the shape of those errors.
#' @param error_shape Numeric, or `NULL` for the default: the parameters of that shape.
#' @param error_prob Number: the probability that a reading has random errors at all. The SDs and
#'   correlations describe the readings that do.
#' @param extra_prob_y,extra_sd_y Numbers: the probability and SD of a further normal error in the
#'   outcome alone, independent of the others.
#' @param bias List, or `NULL`: the systematic error of each variable that has one, as coefficients
#'   of `intercept` and of any true variables. `list(x = c(intercept = 1, x = -0.2, z = 0.5))` makes
#'   the mean reading of `x` equal to 1 + 0.8 x + 0.5 z.
#' @param residual_cor_x,residual_cor_y Numeric: the correlation with the regression's residual of
#'   each exposure's random error, and of the outcome's. Anything but 0 is differential error.
#' @param biomarker_sd_x,biomarker_sd_y Numeric: the SD of the independent normal error in each
#'   exposure's biomarker, and in the outcome's.
#' @param independent `TRUE` or `FALSE`: the `.independent` with which [me_validation()] analyses
#'   the data. It does not change the data.
#' @param outcome String: the name of the outcome's column.
#' @param name String, or `NULL`: a label for results.
#' @param model String: the model of the true outcome.
#' @param sensitivity,specificity Numbers: the probability that each true event is recorded, and
#'   that a person without events is recorded so, rather than with one.
#' @param follow_up Number: survival is censored at a time that is uniform between 0 and this.
#' @param error_sd_time Number: the SD of the random error in the logarithm of a survival time.
#' @param object,x A scenario.
#' @param ... For `update()`, the arguments to change. Otherwise ignored.
#' @return A list of the arguments, of class `"rc_scenario"`.
#' @seealso [rc_save_scenario()], and [rc_paper_scenarios()] for the paper's own.
#' @examples
#' diet <- rc_scenario("biomarker",
#'   N = 5000, n = 400, n_repeat = 100,
#'   beta_x = c(protein = -0.2), beta_z = c(bmi = 0.013), residual_sd = 0.2, outcome = "energy",
#'   mean = c(protein = 2.6, bmi = 28), sd = c(protein = 0.2, bmi = 5.5),
#'   error_sd_x = 0.11, error_sd_y = 0.3, error_cor = -0.1,
#'   bias = list(energy = c(bmi = -0.011)), biomarker_sd_x = 0.19, biomarker_sd_y = 0.08
#' )
#' diet
#'
#' # A grid is a list of scenarios.
#' grid <- lapply(c(200, 400, 800), function(size) update(diet, n = size))
#'
#' # Health records with errors in the exposure, the time and the event.
#' rc_scenario("validation",
#'   model = "cox", N = 2000, n = 400, beta_x = log(1.5), intercept = log(0.1), follow_up = 6,
#'   error_sd_x = 0.7, error_sd_time = 0.3, error_cor = 0.5, sensitivity = 0.9, specificity = 0.95
#' )
#' @export
rc_scenario <- function(design = c("reliability", "validation", "biomarker"),
                        N = 1000, n = 100, n_repeat = NULL, # nolint: object_name_linter.
                        beta_x = 1, beta_z = NULL, intercept = 0, residual_sd = 1,
                        mean = 0, sd = 1, cor = 0,
                        error_sd_x = 1, error_sd_y = 1, error_cor = 0,
                        errors = c("normal", "mixture", "lognormal"), error_shape = NULL,
                        error_prob = 1, extra_prob_y = 0, extra_sd_y = 0, bias = NULL,
                        residual_cor_x = 0, residual_cor_y = 0,
                        biomarker_sd_x = 0, biomarker_sd_y = 0,
                        independent = FALSE, outcome = "y", name = NULL,
                        model = c("linear", "logistic", "poisson", "cox"),
                        sensitivity = 1, specificity = 1, follow_up = 1, error_sd_time = 0) {
  choices <- formals(rc_scenario)
  design <- check_choice(design, eval(choices$design), "design")
  errors <- check_choice(errors, eval(choices$errors), "errors")
  model <- check_choice(model, eval(choices$model), "model")
  new_scenario(lapply(stats::setNames(nm = names(choices)), get, envir = environment()))
}

# Scenario files may leave fields out, so these are part of the file format.
scenario_defaults <- function() {
  lapply(formals(rc_scenario), function(default) eval(default, baseenv())[1L])
}

essential_fields <- c("design", "N", "n", "beta_x")

# Fills in defaults and names; the engine checks the rest.
new_scenario <- function(fields) {
  absent <- setdiff(essential_fields, names(fields))
  if (length(absent) > 0L) {
    stop_corrcal(c("scenario", "argument"), enumerate(absent[1L]), " is missing.")
  }
  scenario <- scenario_defaults()
  scenario[names(fields)] <- Map(plain_field, fields, names(fields))
  scenario["beta_x"] <- list(name_coefficients(scenario$beta_x, "x"))
  scenario["beta_z"] <- list(name_coefficients(scenario$beta_z, "z"))
  scenario["cor"] <- list(in_order(scenario$cor, regressor_names(scenario), "cor"))
  measured <- c(names(scenario$beta_x), if (is_linear_scenario(scenario)) scenario$outcome)
  measured <- c(measured, time_name(scenario))
  scenario["error_cor"] <- list(in_order(scenario$error_cor, measured, "error_cor"))
  class(scenario) <- "rc_scenario"
  withCallingHandlers(engine_outcome_is_prone(scenario), corrcal_error_scenario = function(fault) {
    stop_corrcal(c("scenario", "argument"), conditionMessage(fault))
  })
  scenario
}

# Names mean something only in these; elsewhere they are an accident, as of `coef(fit)[1]`.
named_fields <- c(
  "beta_x", "beta_z", "mean", "sd", "cor", "error_sd_x", "error_cor", "bias", "residual_cor_x",
  "biomarker_sd_x"
)

plain_field <- function(value, field) {
  if (length(value) == 0L) {
    return(NULL)
  }
  if (!is_plain(value)) {
    stop_argument(field, "plain finite numbers, text or a list of them", value)
  }
  if (is.list(value)) {
    value[] <- lapply(value, plain_field, field)
  } else if (is.numeric(value)) {
    storage.mode(value) <- "double"
  }
  if (field %in% named_fields) value else unname(value)
}

# What JSON can hold.
is_plain <- function(value) {
  if (is.object(value) || !mode(value) %in% c("numeric", "character", "logical", "list")) {
    return(FALSE)
  }
  if (is.numeric(value)) all(is.finite(value)) else !anyNA(value)
}

name_coefficients <- function(values, stem) {
  if (is.numeric(values) && is.null(names(values))) {
    names(values) <- if (length(values) == 1L) stem else paste0(stem, seq_along(values))
  }
  values
}

# A matrix with names is put in the order that one without them is taken to have.
in_order <- function(matrix, variables, field) {
  labels <- Filter(Negate(is.null), dimnames(matrix))
  if (!is.matrix(matrix) || length(labels) == 0L) {
    return(unname(matrix))
  }
  order <- match(variables, labels[[1L]])
  if (anyNA(order) || any(dim(matrix) != length(order)) || length(unique(labels)) > 1L) {
    stop_corrcal(
      c("scenario", "argument"), "The rows and columns of `", field, "` must be ",
      enumerate(variables), "."
    )
  }
  unname(matrix[order, order, drop = FALSE])
}

# Checked afresh, since a list can be edited.
check_scenario <- function(scenario, name = "scenario") {
  new_scenario(unclass(check_class(scenario, "rc_scenario", name, "`rc_scenario()`")))
}

# One scenario or a list of them, as a list. The list's names become theirs.
check_scenarios <- function(scenarios, name = "scenarios") {
  if (inherits(scenarios, "rc_scenario")) {
    scenarios <- list(scenarios)
  }
  if (!is.list(scenarios) || length(scenarios) == 0L ||
        !all(vapply(scenarios, inherits, NA, "rc_scenario"))) {
    stop_argument(name, "the result of `rc_scenario()`, or a list of them", scenarios)
  }
  for (i in which(!is.na(names(scenarios)) & nzchar(names(scenarios)))) {
    scenarios[[i]]$name <- names(scenarios)[i]
  }
  unname(lapply(scenarios, check_scenario))
}

regressor_names <- function(scenario) {
  c(names(scenario$beta_x), names(scenario$beta_z))
}

is_linear_scenario <- function(scenario) {
  identical(scenario$model %||% "linear", "linear")
}

# NULL unless the outcome is a survival time.
time_name <- function(scenario) {
  if (identical(scenario$model, "cox")) "time"
}

true_coefficients <- function(scenario) {
  intercept <- if (is.null(time_name(scenario))) scenario$intercept
  c(`(Intercept)` = intercept, unlist(scenario$beta_x), unlist(scenario$beta_z))
}

#' @rdname rc_scenario
#' @export
update.rc_scenario <- function(object, ...) {
  changes <- list(...)
  if (length(changes) > 0L && (!are_names(names(changes)) || anyDuplicated(names(changes)))) {
    stop_corrcal("argument", "Name each change once, as in `update(scenario, n = 50)`.")
  }
  fields <- unclass(object)
  fields[names(changes)] <- changes
  slopes <- c("beta_x", "beta_z")
  fields[slopes] <- Map(inherit_names, fields[slopes], unclass(object)[slopes])
  new_scenario(fields)
}

inherit_names <- function(new, old) {
  if (is.numeric(new) && is.null(names(new)) && length(new) == length(old)) {
    names(new) <- names(old)
  }
  new
}

#' @rdname rc_scenario
#' @export
print.rc_scenario <- function(x, ...) {
  print_report(scenario_report(x))
  invisible(x)
}

scenario_report <- function(x) {
  changed <- !mapply(identical, x, scenario_defaults()[names(x)])
  always <- c(essential_fields, "error_sd_x", if (is_linear_scenario(x)) {
    c("residual_sd", "error_sd_y", "error_cor")
  } else {
    c("intercept", "sensitivity", "specificity")
  }, if (!is.null(time_name(x))) c("follow_up", "error_sd_time"))
  fields <- setdiff(names(x)[changed | names(x) %in% always], "name")
  fields <- fields[order(fields != "model")]
  new_report(
    c(Scenario = x$name %||% "unnamed", vapply(x[fields], format_setting, "")), list(),
    "Other settings have the defaults of rc_scenario()."
  )
}

# A generous estimate of what the engine holds while it draws and fits one cohort.
cohort_bytes <- function(scenario) {
  width <- length(regressor_names(scenario)) + 2
  copies <- if (is_linear_scenario(scenario)) 4 else 10
  8 * width * (copies * scenario$N + 3 * scenario$n * (1 + length(scenario$n_repeat)))
}
