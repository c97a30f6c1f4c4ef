#' How a conclusion depends on assumed measurement error
#'
#' Corrects a regression under each of a grid of assumed reliabilities and error correlations, for
#' when there is no second measure or you doubt the one you have. It marks where a coefficient's
#' sign or significance differs from the naive fit's, and where the assumption is impossible.
#'
#' A reliability is the true value's share of a variable's variance, so the error variance is
#' `1 - reliability` times the observed one. Each estimate is that of [me_known()] with those
#' variances. Its standard error, from the sandwich or the survey design, holds the reliabilities
#' fixed rather than the variances, so it differs a little.
#'
#' An assumption is impossible if it leaves the true exposures and outcome, given the covariates,
#' with no positive definite covariance: the errors would vary, or vary together, more than the
#' data do.
#'
#' @param object A fit from [rclm()], whose rows, weights and clusters are used but not its second
#'   measures; or a model formula.
#' @param data With a formula: a data frame or a survey design.
#' @param reliability A named list of numeric vectors, above 0 and at most 1, of which every
#'   combination is tried. The names are the variables as the formula writes them. With a fit, an
#'   unnamed numeric vector gives all its error-prone variables each value in turn.
#' @param correlation Numeric vector of correlations, each taken between every two errors. By
#'   default -0.5, 0 and 0.5, or 0 alone if one variable has error.
#' @param term Coefficients, as a character vector of names or a numeric vector of positions. By
#'   default the error-prone exposures or, if there are none, the other slopes. `plot()` shows one:
#'   by default the first.
#' @param level Number between 0 and 1: the level of the intervals and of significance.
#' @param ... With a formula: `subset`, `na.action`, `weights`, `cluster`, `contrasts` or `control`,
#'   as in [rclm()]. For `plot()`, arguments of [plot.default()] such as `main`.
#' @param x The result of `rc_sensitivity()`.
#' @param digits Whole number of significant digits, or `NULL` for the default.
#' @return A data frame of class `"rc_sensitivity"` with a row for each assumption and coefficient.
#'   It has a column `reliability.<variable>` for each variable, then `correlation`, `term`,
#'   `estimate`, `std.error`, `conf.low`, `conf.high`, and the logical `possible`, `sign_changed`
#'   and `significance_changed`. Results are `NA` where the assumption is impossible. From a
#'   corrected fit, the attribute `"fitted"` has its own estimates, which the plot marks.
#' @examples
#' sweep <- rc_sensitivity(fat ~ fibre + age + sex, diet_repeats,
#'   reliability = list(fibre = seq(0.3, 1, by = 0.05), fat = 0.5),
#'   correlation = c(-0.4, 0, 0.4)
#' )
#' sweep
#' plot(sweep)
#' @export
rc_sensitivity <- function(object, data, reliability = seq(0.3, 1, by = 0.05), correlation = NULL,
                           term = NULL, level = 0.95, ...) {
  level <- check_level(level)
  if (inherits(object, "formula")) {
    grid <- assumption_grid(reliability, NULL, correlation)
    fit <- naive_fit(match.call(), grid$variables, parent.frame())
  } else {
    fit <- check_class(object, c("rcfit", "rclm"), "object", "`rclm()`, or a formula")
    fit <- check_fit(fit, "object")
    require_linear(fit, "`rc_sensitivity()`")
    require_first_measures(fit, "`rc_sensitivity()`")
    refuse_nonadditive(fit, "`rc_sensitivity()`")
    if (!missing(data) || ...length() > 0L) {
      stop_corrcal("argument", "A fit brings its own data. Name `reliability` and what follows.")
    }
    grid <- assumption_grid(reliability, prone_variables(fit), correlation)
  }
  known <- with_known_error(fit, grid$variables)
  terms <- term_labels(fit)
  chosen <- terms[chosen_positions(known$fit, term, "term")]
  estimates <- with_analysis(known$fit, function(handle) {
    if (!inherits(object, "formula")) {
      describe_for_checks(handle, known$fit)
      guard(handle, known$fit, "data")
    }
    methods <- vapply(seq_along(grid$correlation), function(i) {
      engine_assume(handle, grid$reliability[i, known$order], grid$correlation[i])
    }, "")
    fitted <- c("naive", methods[nzchar(methods)])
    estimates <- lapply(stats::setNames(nm = fitted), function(method) {
      estimate_method(handle, known$fit, method, terms)
    })
    add_variances(estimates, handle, known$fit, known$fit$variance)[c("naive", methods)]
  })
  table <- sensitivity_table(estimates, grid, chosen, level, known$fit)
  structure(table, fitted = if (corrects(fit$method)) fit$coefficients[chosen])
}

most_assumptions <- 10000L

no_error <- function(variables) {
  me_known(stats::setNames(numeric(length(variables)), variables))
}

naive_fit <- function(call, variables, caller) {
  call <- call[!names(call) %in% c("reliability", "correlation", "term", "level")]
  names(call)[names(call) == "object"] <- "formula"
  passed <- c(
    "", "formula", "data", "subset", "na.action", "weights", "cluster", "id", "contrasts", "control"
  )
  for (name in setdiff(names(call), passed)) {
    stop_corrcal("argument", "`rc_sensitivity()` has no argument ", enumerate(name), ".")
  }
  call[[1L]] <- rclm
  call[c("error", "method", "se")] <- list(no_error(variables), "naive", "none")
  eval(call, caller)
}

# The error-prone variables as the formula writes them.
prone_variables <- function(fit) {
  written_variables(fit$terms)[any_in_row(fit$layout$frame_sources)]
}

# The fit with error in these variables and no second measure, and for each error-prone column of
# its model the variable's position.
with_known_error <- function(fit, variables) {
  as_fitted <- !is.null(fit$error$measures) && setequal(variables, prone_variables(fit))
  candidates <- if (as_fitted) names(fit$error$measures) else c(names(fit$data), names(fit$model))
  fit$error <- no_error(variables)
  fit$layout <- rebuilt_layout(fit)
  check_additive(fit$model, fit$layout$frame_sources, fit$error, candidates)
  fit$study <- c(
    list(prone = fit$layout$prone),
    fit$study[intersect(c("weights", "clusters"), names(fit$study))]
  )
  fit <- add_error_information(fit, NULL)
  fit$counts[c("subset", "partial", "external_unused", "subset_people")] <- 0L
  fit$variance$se <- "sandwich"
  list(fit = fit, order = known_error_order(fit))
}

# `shared` names the variables that an unnamed `reliability` applies to.
assumption_grid <- function(reliability, shared, correlation) {
  named <- !is.null(names(reliability)) || is.list(reliability) || is.null(shared)
  if (named) {
    check_variable_names(names(reliability), paste(
      "`reliability` must name its variables, as in `list(x = c(0.6, 0.8), y = 0.7)`."
    ))
  }
  variables <- if (named) names(reliability) else shared
  values <- if (named) as.list(reliability) else list(reliability)
  correlation <- correlation %||% if (length(variables) > 1L) c(-0.5, 0, 0.5) else 0
  check_assumptions(values, correlation, variables)
  grid <- as.matrix(expand.grid(lapply(c(unname(values), list(correlation)), function(assumed) {
    sort(unique(as.double(assumed)))
  })))
  columns <- if (named) seq_along(values) else rep(1L, length(variables))
  list(
    variables = variables, reliability = unname(grid[, columns, drop = FALSE]),
    correlation = unname(grid[, ncol(grid)])
  )
}

are_numbers <- function(value) {
  is.numeric(value) && length(value) > 0L && !anyNA(value)
}

check_assumptions <- function(values, correlation, variables) {
  for (value in values) {
    if (!are_numbers(value) || any(value <= 0 | value > 1)) {
      stop_argument("reliability", "numbers above 0 and at most 1", value)
    }
  }
  if (!are_numbers(correlation) || any(abs(correlation) > 1)) {
    stop_argument("correlation", "numbers from -1 to 1", correlation)
  }
  if (length(variables) == 1L && any(correlation != 0)) {
    stop_corrcal(
      "argument", "Only ", enumerate(variables), " has error, so there is no correlation to ",
      "assume. Give the outcome a reliability too."
    )
  }
  count <- prod(lengths(values), length(correlation))
  if (count > most_assumptions) {
    stop_corrcal(
      "limit", "That is ", count_of(count, "assumption"), ", and the limit is ",
      format_count(most_assumptions), "."
    )
  }
}

# `estimates` has the naive fit, then one for each assumption, NULL where that is impossible.
sensitivity_table <- function(estimates, grid, terms, level, fit) {
  gather <- function(part) {
    values <- vapply(estimates, function(estimate) {
      if (is.null(estimate)) rep(NA_real_, length(terms)) else part(estimate)[terms]
    }, numeric(length(terms)), USE.NAMES = FALSE)
    as.vector(t(matrix(values, length(terms))))
  }
  estimate <- gather(function(e) e$coefficients)
  se <- gather(function(e) sqrt(diag(e$vcov)))
  limits <- wald_limits(estimate, se, level)
  significant <- limits[, 1L] > 0 | limits[, 2L] < 0
  naive <- rep((seq_along(terms) - 1L) * length(estimates) + 1L, each = length(estimates))
  assumed <- lapply(seq_along(grid$variables), function(j) c(1, grid$reliability[, j]))
  assumed <- c(assumed, list(c(0, grid$correlation)))
  names(assumed) <- c(paste0("reliability.", grid$variables), "correlation")
  table <- as_frame(c(lapply(assumed, rep, length(terms)), list(
    term = rep(terms, each = length(estimates)), estimate = estimate, std.error = se,
    conf.low = limits[, 1L], conf.high = limits[, 2L], possible = !is.na(estimate),
    sign_changed = sign(estimate) != sign(estimate[naive]),
    significance_changed = significant != significant[naive]
  )), length(estimate))
  structure(
    keep_rows(table, seq_along(naive)[-naive]),
    row.names = .set_row_names(length(naive) - length(terms)),
    class = c("rc_sensitivity", "data.frame"), level = level, naive = table[unique(naive), ],
    description = c(
      Assumed = paste("error in", toString(grid$variables)), describe_data(fit)[-1L],
      Variance = describe_variance(fit, fit$variance)
    )
  )
}
