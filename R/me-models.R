#' Say which variables have error, and what is known about it
#'
#' These build the `error` argument of [rclm()]. Each pairs an error-prone variable of the formula
#' with the columns that hold its second measure. A row is in the subset where those columns are
#' not `NA`.
#'
#' * `me_reliability()`: repeats of the same measure. Errors must have mean zero and be independent
#'   of the truth, of the covariates and between occasions; on one occasion they may be correlated.
#'   The first column named for each variable is one occasion, the second another, and so on. An
#'   occasion counts for a row only if every variable was measured on it.
#' * `me_validation()`: the true values, as from an audit. Errors may be systematic, and the
#'   variables may be misclassified factors or enter through polynomials and splines.
#' * `me_biomarker()`: a measure that is unbiased, with error independent of everything else. The
#'   first measure's errors may be systematic. Further columns are repeats of the biomarker; a row's
#'   first biomarker is the first that is not `NA`.
#' * `me_known()`: no subset, but the covariance of the errors from elsewhere, taken as exact. Try
#'   other values with [rc_sensitivity()].
#'
#' Except under `me_validation()`, error must be additive in each column of the model. So a variable
#' may be transformed once (`log(x)`) and may interact with exact covariates (`x:z`), but
#' `x + I(x^2)`, `x1:x2` and error-prone factors are refused.
#'
#' @param ... Pairs `variable = columns`, with columns as a character vector or as bare names:
#'   `x = "x2"`, `x = x2`, `x = c(x2, x3)`. A bare name that is not a column may be a variable
#'   holding column names.
#' @param .independent `TRUE` or `FALSE`: whether to assume that errors are independent of the true
#'   exposures and the covariates, which makes `method = "calibration"` less variable.
#' @param .prob For a subset that is not a simple random sample: the name of a numeric column of
#'   known selection probabilities, quoted or bare, or a one-sided formula of sampling strata, such
#'   as `~ site + flagged`, within which selection was at random.
#' @param .data A data frame holding an external study, with the formula's variables and the second
#'   measures. Its people must be others than the cohort's, from a population like it. It may lack
#'   the outcome if that has no error, except for `method = "efficient"`.
#' @param vcov A symmetric numeric matrix of the errors' covariances, or a numeric vector of the
#'   variances of uncorrelated errors. It is named as the variables are written in the formula:
#'   `"log(x)"` if the model has `log(x)`.
#'
#' @return An object of class `"rc_error"`.
#' @examples
#' me_reliability(fat = "fat2", grains = "grains2")
#' me_validation(cd4 = cd4_val, vl = vl_val, .prob = ~site)
#' me_biomarker(energy = "energy_bm", protein = c("protein_bm", "protein_bm2"))
#' me_known(c(protein = 0.0125))
#' @name error-models
NULL

#' @rdname error-models
#' @export
me_reliability <- function(...) {
  new_error_model("reliability", as.list(substitute(list(...)))[-1L], parent.frame(), ...)
}

#' @rdname error-models
#' @export
me_validation <- function(..., .independent = FALSE, .prob = NULL, .data = NULL) {
  error <- new_error_model("validation", as.list(substitute(list(...)))[-1L], parent.frame(), ...)
  error$independent <- check_flag(.independent, ".independent")
  add_selection(error, column_spec(substitute(.prob), parent.frame(), .prob), .data)
}

#' @rdname error-models
#' @export
me_biomarker <- function(..., .prob = NULL, .data = NULL) {
  error <- new_error_model("biomarker", as.list(substitute(list(...)))[-1L], parent.frame(), ...)
  add_selection(error, column_spec(substitute(.prob), parent.frame(), .prob), .data)
}

#' @rdname error-models
#' @export
me_known <- function(vcov) {
  if (missing(vcov) || !is.numeric(vcov) || length(vcov) == 0L || !all(is.finite(vcov))) {
    stop_corrcal("argument", "`vcov` must be a named numeric vector or matrix, without NA.")
  }
  if (!is.matrix(vcov)) {
    vcov <- structure(diag(as.vector(vcov), length(vcov)), dimnames = rep(list(names(vcov)), 2L))
  }
  structure(list(design = "known", vcov = check_covariance(vcov)), class = "rc_error")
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
  variables <- names(...expressions)
  check_variable_names(variables, paste0(
    "Pair each error-prone variable with its second measure, as in `me_", ...design,
    "(x = \"x2\")`."
  ))
  options <- intersect(variables, c(".prob", ".data", ".independent"))
  if (length(options) > 0L) {
    stop_corrcal(
      "argument", enumerate(options), " needs a validation or biomarker subset. Repeats estimate ",
      "the errors' covariance only if those remeasured were chosen without regard to their ",
      "measures."
    )
  }
  measures <- lapply(seq_along(variables), function(i) {
    spec <- column_spec(...expressions[[i]], ...env, ...elt(i))
    if (!is.list(spec)) {
      stop_argument(variables[i], "column names, quoted or bare", spec)
    }
    spec
  })
  error <- list(
    design = ...design,
    measures = stats::setNames(lapply(measures, `[[`, "names"), variables),
    held = unlist(lapply(measures, `[[`, "held"), recursive = FALSE)
  )
  class(error) <- "rc_error"
  error
}

add_selection <- function(error, prob, external) {
  if (inherits(prob, "formula") && length(prob) == 2L) {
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
  if (x$design == "known") {
    print(x$vcov, ...)
  }
  for (variable in names(x$measures)) {
    cat("  ", variable, ": ", toString(x$measures[[variable]]), "\n", sep = "")
  }
  invisible(x)
}

describe_design <- function(error) {
  paste0(
    if (error$design == "known") {
      "known error covariance"
    } else if (is.null(error$external)) {
      paste(error$design, "subset")
    } else {
      paste("external", error$design, "study")
    },
    if (isTRUE(error$independent)) ", independent errors",
    if (!is.null(error$prob)) paste0(", selected with probability ", error$prob),
    if (!is.null(error$strata)) paste(", selected within strata of", deparse1(error$strata[[2L]]))
  )
}
