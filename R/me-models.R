#' Say which variables have error, and what is known about it
#'
#' These build the `error` argument of [rclm()], [rcglm()] and [rccox()]. Each pairs an error-prone
#' variable of the formula with the columns that hold its second measure. A row is in the subset
#' where those columns are not `NA`. A model may leave out some of the variables. Write products and
#' cut points of one in the formula, as `x:z` or `I(x > 0)`: a column made
#' beforehand counts as exact.
#'
#' * `me_reliability()`: repeats of the same measure. Errors must have mean zero and be independent
#'   of the truth, of the covariates and between occasions; on one occasion they may be correlated.
#'   The first column named for each variable is one occasion, the second another, and so on. An
#'   occasion counts for a row only if every variable was measured on it, unless `.partial = TRUE`.
#' * `me_validation()`: the true values, as from an audit. Errors may be systematic, and the
#'   variables may be misclassified factors or enter through polynomials and splines.
#' * `me_biomarker()`: a measure that is unbiased, with error independent of everything else. The
#'   first measure's errors may be systematic. Further columns are repeats of the biomarker; a row's
#'   first biomarker is the first that is not `NA`.
#' * `me_known()`: no subset, but the covariance of the errors from elsewhere, taken as exact. Try
#'   other values with [rc_sensitivity()].
#'
#' Except under `me_validation()`, error must be additive in each column of the model, on the scale
#' that the formula uses: `log(x)` suits an error that multiplies, while powers, caps and scores for
#' quartiles do not qualify. A variable may interact with exact covariates (`x:z`), but
#' `x + I(x^2)`, splines, `cut(x, ...)` and `x1:x2` need `method = "likelihood"`, which is then the
#' default: see [corrcal-likelihood]. Error-prone factors are refused.
#'
#' With repeats or known error, do not choose rows by an error-prone value, as by leaving out
#' implausible intakes. That cuts off the first measure's error but not the repeat's: dropping the
#' outer 5% can make a slope 10% too large. A fit warns of such a `subset`, but cannot see rows that
#' were removed from `data`.
#'
#' @section Long form:
#' With `.id`, `data` has a row for each visit and a person counts once. Their first measure is
#' their earliest row that has every error-prone variable. Under `me_reliability()` their other rows
#' are repeats; under `me_biomarker()` each of their rows may hold a biomarker. Covariates, weights
#' and clusters come from the earliest row that has them, and the summary names any that change.
#' `subset` and zero weights leave out visits.
#'
#' Results such as [fitted()] have a value for each person, named after that first row. Under
#' `na.action = na.exclude` they have one for each row of `data`, `NA` at the other visits.
#'
#' @section Another table:
#' Each row of `.from` belongs to the row of `data` with the same key, or to all such rows of a
#' person whom the fit names in `id`. Several rows for a key are
#' repeats, except under `me_validation()`, where they are an error. Keys that match nothing draw a
#' warning that shows them.
#'
#' A key may be a number in one table and text in the other, and spaces around it do not matter.
#' Keys that differ only in case or leading zeros match with a warning, unless two keys of `data`
#' would do. Keys of more than 15 digits must be text or `integer64`.
#'
#' @section Different rows for different variables:
#' With `.partial = TRUE` each variable is corrected from the rows that have it. Which variables a
#' row has must be a matter of chance, within the strata of `.prob` if there are any.
#'
#' | Design | Needs no row with two variables | Needs some rows with each two |
#' | --- | --- | --- |
#' | biomarker | `"calibration"`, `"efficient"`, `"adaptive"` | |
#' | validation | `"calibration"` | `"moments"`, `"efficient"`, `"adaptive"`, `.independent` |
#' | reliability | | every method, with the two measured on one occasion |
#'
#' `"subset"`, `"subset_naive"` and `"raking"` need one subset with everything, and are refused.
#'
#' @section A variable measured in the subset alone:
#' A biomarker may be assayed only in a case-cohort sample, or a confounder read only from the
#' audited charts. Name it in `.only`, as in `me_validation(.only = "stage", .prob = ~event)`, with
#' or without error-prone variables beside it. Rows where it is `NA` stay in the cohort.
#' `"adaptive"`, the default, and `"raking"` use them to sharpen the other coefficients, and
#' `"subset"` is the weighted fit to the subset. The summary's naive coefficients are those of the
#' model without it.
#'
#' @section Other columns that predict the truth:
#' `.predictors` names columns outside the model that are known for the cohort and say something of
#' the true values: a second proxy, a classifier's score, a site. `"adaptive"`, `"efficient"` and
#' `"raking"` then use a prediction of the truth as each first measure. It may be curved, is shrunk
#' so that useless predictors cost little, and never uses a record's own audit. With true values the
#' estimate stays consistent whatever the predictors are, `"adaptive"` becomes the default, and the
#' other methods ignore them. A missing predictor drops no row. A variable that enters the model
#' through a function, as in `I(bmi >= 30)`, is a predictor too: `.predictors = ~1` asks for that
#' alone.
#'
#' With biomarkers, `"calibration"` also adds the predictors to its calibration equation, as diet
#' studies do with body mass. Every method that uses them then assumes that they say nothing of the
#' outcome beyond the true exposures and the covariates. If a predictor may affect the outcome
#' itself, put it in the formula instead.
#'
#' @param ... Pairs `variable = columns`, with columns as a character vector or as bare names:
#'   `x = "x2"`, `x = x2`, `x = c(x2, x3)`. A bare name that is not a column may be a variable
#'   holding column names. A variable stands alone if its repeats are in other rows (`.id`), or if
#'   `.from` has its second measure under the same name. For `me_known()`, the pairs are
#'   `variable = variance`: a number, or a one-sided formula for each row's, such as `~ se^2`.
#' @param .independent `TRUE` or `FALSE`: whether to assume that errors are independent of the true
#'   exposures and the covariates, which makes `method = "calibration"` less variable.
#' @param .prob For a subset that is not a simple random sample: the name of a numeric column of
#'   known selection probabilities, quoted or bare, or a one-sided formula of sampling strata, such
#'   as `~ site + flagged`, within which selection was at random. Outside the subset a probability
#'   may be 0.
#' @param .data A data frame holding an external study, with the formula's variables and the second
#'   measures. Its people must be others than the cohort's, from a population like it. It may lack
#'   the outcome if that has no error, except for `method = "efficient"`. For `method = "moments"`
#'   it may also lack the exact covariates.
#' @param .id The columns, quoted or bare, that say whose each row is, when `data` is in long form.
#' @param .order The columns that order a person's rows, in `data` or in `.from`: numbers, dates, a
#'   factor, or labels such as `"V2"`, `"Day -7"` and `"week_2_arm_1"`. A base row, which has none,
#'   comes first. Without it the rows' own order is used.
#' @param .from A data frame with the second measures of the cohort's own people. It may also hold
#'   the column of `.audited`, and that of known probabilities; strata must be in `data`.
#' @param .by The key of `.from`: one or more columns, quoted or bare. Where the names differ, the
#'   one in `data` comes first: `c(id = "patient")`. It defaults to `.id`, or the fit's `id`.
#' @param .audited For an audit that records only corrections: the column that marks the audited
#'   rows, as `TRUE`, 1 or `"yes"`; or `TRUE`, if every row (of `.from`, if given) was audited. In
#'   those rows `NA` means that the first measure was right. The other rows may all hold one value,
#'   such as a checkbox's 0.
#' @param .partial `TRUE` or `FALSE`: whether to use rows where only some variables were remeasured.
#'   Otherwise their second measures are counted and left out, with a warning.
#' @param .only The variables of the model, quoted or bare, that were measured in the subset alone.
#'   They may be columns of `data` or of `.from`.
#' @param .predictors Columns of `data` that predict the true values: a one-sided formula, or their
#'   names, quoted or bare.
#' @param vcov A symmetric numeric matrix of the errors' covariances, or a numeric vector of the
#'   variances of uncorrelated errors. It is named as the variables are written in the formula:
#'   `"log(x)"` if the model has `log(x)`.
#'
#' @return An object of class `"rc_error"`.
#' @seealso `vignette("data", package = "corrcal")` shows each shape of data.
#' @examples
#' me_reliability(fat = "fat2", grains = "grains2")
#' me_validation(cd4 = cd4_val, vl = vl_val, .prob = ~site)
#' me_biomarker(energy = "energy_bm", protein = c("protein_bm", "protein_bm2"))
#' me_known(protein = 0.0125)
#'
#' me_reliability(fat, fibre, .id = id, .order = visit)
#' audit <- data.frame(patient = c(3, 8), cd4_chart = c(410, 275))
#' me_validation(cd4 = "cd4_chart", .from = audit, .by = c(id = "patient"))
#' me_validation(cd4 = "cd4_fixed", .audited = "was_audited")
#' me_biomarker(energy = "water", protein = "nitrogen", .partial = TRUE)
#' @name error-models
NULL

#' @rdname error-models
#' @export
me_reliability <- function(..., .id = NULL, .order = NULL, .from = NULL, .by = NULL,
                           .partial = FALSE) {
  error <- new_error_model("reliability", as.list(substitute(list(...)))[-1L], parent.frame(), ...)
  add_shape(error, environment(), parent.frame())
}

#' @rdname error-models
#' @export
me_validation <- function(..., .independent = FALSE, .prob = NULL, .data = NULL, .from = NULL,
                          .by = NULL, .audited = NULL, .partial = FALSE, .only = NULL,
                          .predictors = NULL) {
  only <- column_spec(substitute(.only), parent.frame(), .only)
  error <- if (...length() == 0L && !is.null(only)) {
    structure(list(design = "validation", measures = list()), class = "rc_error")
  } else {
    new_error_model("validation", as.list(substitute(list(...)))[-1L], parent.frame(), ...)
  }
  error$independent <- check_flag(.independent, ".independent")
  error <- add_selection(error, column_spec(substitute(.prob), parent.frame(), .prob), .data)
  error <- add_predictors(error, column_spec(substitute(.predictors), parent.frame(), .predictors))
  add_phase_two(add_shape(error, environment(), parent.frame()), only)
}

#' @rdname error-models
#' @export
me_biomarker <- function(..., .prob = NULL, .data = NULL, .id = NULL, .order = NULL, .from = NULL,
                         .by = NULL, .partial = FALSE, .predictors = NULL) {
  error <- new_error_model("biomarker", as.list(substitute(list(...)))[-1L], parent.frame(), ...)
  error <- add_selection(error, column_spec(substitute(.prob), parent.frame(), .prob), .data)
  error <- add_predictors(error, column_spec(substitute(.predictors), parent.frame(), .predictors))
  add_shape(error, environment(), parent.frame())
}

#' @rdname error-models
#' @export
me_known <- function(vcov, ...) {
  # As written, because R takes a variable called `v` to be short for `vcov`.
  written <- names(match.call(function(...) NULL, sys.call(), envir = parent.frame()))
  short <- setdiff(intersect(written, c("v", "vc", "vco")), ...names())
  given <- if (!missing(vcov)) list(vcov)
  pairs <- list(...)
  if (length(short) > 0L && inherits(vcov, "formula")) {
    pairs <- c(stats::setNames(given, short), pairs)
    given <- short <- NULL
  }
  by_row <- Filter(is_one_sided, pairs)
  vcov <- known_variances(given, replace(pairs, names(by_row), list(1)), short)
  if (!is.numeric(vcov) || length(vcov) == 0L || !all(is.finite(vcov))) {
    stop_corrcal("argument", "`vcov` must be a named numeric vector or matrix, without NA.")
  }
  if (!is.matrix(vcov)) {
    vcov <- structure(diag(as.vector(vcov), length(vcov)), dimnames = rep(list(names(vcov)), 2L))
  }
  error <- list(design = "known", vcov = check_covariance(vcov))
  diag(error$vcov)[rownames(error$vcov) %in% names(by_row)] <- NA
  error$by_row <- if (length(by_row) > 0L) by_row
  structure(error, class = "rc_error")
}

# `vcov` is a list of what matched that argument, if anything did, under the name `short`.
known_variances <- function(vcov, pairs, short) {
  if (length(short) > 0L && is.null(attributes(vcov[[1L]]))) {
    pairs <- c(stats::setNames(vcov, short), pairs)
  } else if (length(pairs) == 0L) {
    return(vcov[[1L]])
  } else if (length(vcov) > 0L) {
    stop_corrcal("argument", "Give `me_known()` one matrix or vector, or a variance for each name.")
  }
  for (name in names(pairs)[lengths(pairs) != 1L | !each_column(pairs, is.numeric)]) {
    stop_corrcal(
      "argument", enumerate(name), " must be one number, the variance of its error, or a formula ",
      "for each row's, such as `~ se^2`. For a column ",
      "of second measures use `me_reliability()`, `me_validation()` or `me_biomarker()`."
    )
  }
  vapply(pairs, as.double, 0)
}

check_covariance <- function(vcov) {
  variables <- rownames(vcov) %||% colnames(vcov)
  if (nrow(vcov) != ncol(vcov) || !identical(variables, colnames(vcov) %||% variables)) {
    stop_corrcal("argument", "`vcov` must be square, with the same names on rows and columns.")
  }
  check_variable_names(variables, "`vcov` must be named, as in `me_known(c(x = 0.25))`.")
  # On the correlation scale, so that the tolerance does not depend on units.
  spread <- sqrt(abs(diag(vcov)))
  scaled <- unname(vcov / tcrossprod(ifelse(spread > 0, spread, .Machine$double.xmin^0.25)))
  if (!isSymmetric(scaled) || min(eigen(scaled, TRUE, only.values = TRUE)$values) < -1e-8) {
    stop_corrcal(
      "argument", "`vcov` is not a covariance matrix for ", enumerate(variables), ": it must be ",
      "symmetric, with no negative variance and no correlation beyond what is possible."
    )
  }
  matrix(as.double(vcov), nrow(vcov), dimnames = list(variables, variables))
}

# The first three arguments have dotted names so that no user's variable can match them.
new_error_model <- function(...design, ...expressions, ...env, ...) {
  variables <- names(...expressions) %||% character(length(...expressions))
  refuse_options(variables, ...design)
  specs <- lapply(seq_along(variables), function(i) {
    spec <- column_spec(...expressions[[i]], ...env, ...elt(i))
    if (!is.list(spec) && nzchar(variables[i])) {
      stop_not_columns(variables[i], spec)
    }
    if (is.list(spec)) spec else stop_unpaired(...design)
  })
  if (length(specs) == 0L) {
    stop_unpaired(...design)
  }
  measures <- stats::setNames(lapply(specs, `[[`, "names"), variables)
  error <- list(design = ...design, measures = name_alone(measures, !nzchar(variables)))
  error$held <- unlist(lapply(specs, `[[`, "held"), recursive = FALSE)
  error$unnamed <- unlist(measures[!nzchar(variables)], use.names = FALSE)
  class(error) <- "rc_error"
  error
}

add_selection <- function(error, prob, external) {
  if (is_one_sided(prob)) {
    error$strata <- prob
  } else if (is.list(prob) && length(prob$names) == 1L) {
    error$prob <- prob$names
    error$held <- c(error$held, prob$held)
  } else if (!is.null(prob)) {
    stop_argument(".prob", "one column name or a one-sided formula", prob)
  }
  if (!is.null(external)) {
    if (!is.data.frame(external)) {
      stop_argument(".data", "a data frame", external)
    }
    if (!is.null(prob)) {
      stop_corrcal(
        "argument", "`.prob` describes a subset of the cohort, so it cannot go with `.data`."
      )
    }
    error$external <- external
  }
  error
}

#' @export
print.rc_error <- function(x, ...) {
  cat("Measurement error: ", describe_design(x), "\n", sep = "")
  if (design_has(x, "given_covariance")) {
    print(x$vcov, ...)
  }
  for (variable in names(x$by_row)) {
    cat("  ", variable, ": variance ", deparse1(x$by_row[[variable]][[2L]]), "\n", sep = "")
  }
  for (variable in setdiff(names(x$measures), x$only)) {
    columns <- if (repeats_in_rows(x)) "its later rows" else toString(x$measures[[variable]])
    cat("  ", variable, ": ", columns, if (!is.null(x$from)) " in .from", "\n", sep = "")
  }
  invisible(x)
}

describe_design <- function(error) {
  paste0(
    if (!design_has(error, "subset")) {
      design_of(error)$label
    } else if (is.null(error$external)) {
      paste(design_of(error)$label, "subset")
    } else {
      paste("external", design_of(error)$label, "study")
    },
    if (!is.null(error$id)) " in long form",
    if (!is.null(error$audited)) ", corrections only",
    if (!is.null(error$only)) paste0(", which alone has ", toString(error$only)),
    if (isTRUE(error$independent)) ", independent errors",
    if (!is.null(error$prob)) paste0(", selected with probability ", error$prob),
    if (!is.null(error$strata)) paste(", selected within strata of", deparse1(error$strata[[2L]]))
  )
}
