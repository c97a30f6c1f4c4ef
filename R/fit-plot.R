#' Plot a corrected regression
#'
#' * `"effect"`: for each error-prone column, the recorded outcome against it, both as first
#'   measured, with the naive line and the corrected line and its confidence band. The model's other
#'   columns are held at their means. The corrected line is that of the true values, so it need not
#'   pass through the points.
#' * `"residuals"`: the calibrated residuals (see [residuals.rclm()]) against the line, with a
#'   smooth, to show curvature or changing spread.
#' * `"influence"`: how far each row moves a coefficient, in standard errors, with the subset marked
#'   and the three largest named.
#' * `"exposure"`, for `method = "likelihood"`: the distribution of each true exposure, over the
#'   histogram of its first measure. Such a fit shows this in place of `"influence"` unless asked,
#'   and `"effect"` only if each exposure has one column.
#'
#' For [rcglm()] and [rccox()], `"effect"` shows the probability, the rate at an offset of zero, or
#' the hazard ratio against the mean. `"residuals"` shows the mean response or martingale residual
#' in groups of like linear predictor, between limits of two standard errors. If the outcome has
#' error there are no limits: its errors can put a trend in the residuals of a true model.
#'
#' Of a large cohort, 5,000 evenly spaced rows are drawn, and always the most influential.
#'
#' @param x A fit from [rclm()], [rcglm()] or [rccox()].
#' @param which Character vector: the plots to draw. Several share a page.
#' @param terms Coefficients for `"effect"` and `"influence"`, by name or position. By default the
#'   first two error-prone ones or, if only the outcome has error, the first two slopes.
#' @param level Number between 0 and 1: the level of the band.
#' @param ... Graphical parameters for [plot.default()], such as `main` or `xlab`.
#' @return `x`, invisibly.
#' @examples
#' fit <- rclm(fat ~ fibre + age + sex, diet_repeats,
#'   error = me_reliability(fat = "fat2", fibre = "fibre2")
#' )
#' plot(fit)
#' plot(fit, "effect", xlab = "Fibre (g a day)")
#' @name plot.rclm
#' @export
plot.rcfit <- function(x, which = c("effect", "residuals", "influence", "exposure"), terms = NULL,
                       level = 0.95, ...) {
  fit <- check_fit(x, "x")
  level <- check_level(level)
  if (!is.null(fit$error$only) && missing(which)) {
    which <- "influence"
  } else if (!identical(which, "influence")) {
    require_first_measures(fit, "This panel", "Use `which = \"influence\"`.")
  }
  if (!are_names(which)) {
    stop_argument("which", "a character vector", which)
  }
  which <- if (missing(which)) usual_panels(fit) else check_panels(which, fit)
  names <- term_labels(fit)
  intercept <- names[!fit$layout$slopes]
  chosen <- names[chosen_positions(fit, terms, "terms")]
  terms <- if (is.null(terms)) utils::head(setdiff(chosen, intercept), 2L) else chosen
  effects <- if ("effect" %in% which) setdiff(terms, intercept)
  influences <- if ("influence" %in% which) terms
  influence <- if (length(influences) > 0L) rc_influence(fit)
  given <- list(...)
  draw_effect <- if (is_linear(fit)) plot_effect else plot_outcome_effect
  draw_residuals <- if (is_linear(fit)) plot_residuals else plot_pooled_residuals
  panels <- c(
    lapply(effects, function(term) function() draw_effect(fit, term, level, given)),
    lapply(if ("exposure" %in% which) names(fit$likelihood$exposures), function(name) {
      function() plot_true_exposure(fit, name, given)
    }),
    if ("residuals" %in% which) function() draw_residuals(fit, given),
    lapply(influences, function(term) {
      function() plot_influence(fit, influence[, names == term], term, given)
    })
  )
  draw_panels(length(panels), function(i) panels[[i]](), main = length(effects) == 1L)
  invisible(x)
}

# A column of a curve, drawn as if it were an exposure, would mislead.
usual_panels <- function(fit) {
  if (!integrates(fit$method)) {
    return(c("effect", "residuals", "influence"))
  }
  straight <- length(fit$layout$exposures) == length(fit$likelihood$exposures)
  c(if (straight) "effect", "exposure", "residuals")
}

check_panels <- function(which, fit) {
  known <- c("effect", "residuals", "influence", if (integrates(fit$method)) "exposure")
  vapply(which, check_choice, "", known, "which")
}

plot_effect <- function(fit, term, level, given) {
  design <- frame_matrix(fit, fit$model)
  means <- colMeans(design)
  j <- match(term, term_labels(fit))
  rows <- drawn_rows(nrow(design))
  others <- sweep(design[rows, -j, drop = FALSE], 2L, means[-j]) %*% fit$naive[-j]
  outcome <- outcome_column(fit$model)[rows] - drop(others)
  grid <- matrix(means, 50L, length(means), byrow = TRUE)
  grid[, j] <- at <- seq(min(design[, j]), max(design[, j]), length.out = nrow(grid))
  line <- line_for(fit, fit$method, grid, se = TRUE)
  corrected <- drop(line$design %*% line$coefficients)
  band <- wald_limits(corrected, sqrt(line$variance), level, fit_freedom(fit))
  scatter_panel(
    design[rows, j], outcome, given, span = c(outcome, corrected, band), xlab = panel_title(term),
    ylab = paste0(names(fit$model)[1L], if (length(means) > 2L) ", adjusted"), main = "Effect"
  )
  draw_correction(fit, at, grid %*% fit$naive, corrected, band)
}

plot_residuals <- function(fit, given) {
  stage <- lapply(calibrated_stage(fit), `[`, drawn_rows(length(fit$rows)))
  scatter_panel(
    stage$fitted, stage$residuals, given, xlab = "Fitted value", main = "Residuals",
    ylab = if (!corrects(fit$method)) "Residual" else "Calibrated residual"
  )
  graphics::abline(h = 0, lty = 3)
  graphics::lines(stats::lowess(stage$fitted, stage$residuals),
    col = plot_colours[["main"]], lwd = 2
  )
}

plot_influence <- function(fit, influence, term, given) {
  se <- sqrt(diag(fit$vcov)[[match(term, term_labels(fit))]])
  shift <- influence / if (is.na(se)) sqrt(sum(influence^2)) else se
  ranked <- order(abs(shift), decreasing = TRUE)
  rows <- union(drawn_rows(length(shift)), utils::head(ranked, 500L))
  external <- !is.null(fit$error$external)
  second <- if (external) rows > length(fit$rows) else rows %in% fit$study$subset
  rows <- rows[order(second)]
  second <- sort(second)
  colours <- c(row_colour, plot_colours[["main"]])
  scatter_panel(
    rows, shift[rows], given, span = 1.1 * c(0, shift), col = colours[second + 1L],
    pch = c(16, 17)[second + 1L], xlab = "Row", ylab = "Influence (SE units)",
    main = panel_title(term)
  )
  graphics::abline(h = 0, lty = 3)
  top <- utils::head(ranked, 3L)
  label_points(top, shift[top], names(shift)[top])
  if (any(second)) {
    graphics::legend("topleft", c("Cohort", if (external) "External" else "Subset"),
      col = colours, pch = 16:17, bty = "n", cex = 0.85, horiz = TRUE
    )
  }
}
