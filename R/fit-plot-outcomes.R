# The panels of a logistic, Poisson or Cox fit. Single outcomes show little, so rows are pooled.

# Numbers for up to `count` groups of like size, in order of `values`; one for each value if few.
pooled_groups <- function(values, count) {
  distinct <- sort(unique(values))
  if (length(distinct) <= count) {
    return(match(values, distinct))
  }
  breaks <- unique(stats::quantile(values, seq_len(count - 1L) / count))
  findInterval(values, breaks, left.open = TRUE)
}

# The standard error of each group's weighted mean of `residuals`, which should be zero.
pooled_errors <- function(fit, residuals, groups) {
  weights <- rep_len(fit$study$weights %||% 1, length(groups))
  cells <- groups + (max(groups) + 1) * (cohort_clusters(fit) %||% seq_along(groups))
  totals <- rowsum(weights * residuals, cells, reorder = FALSE)
  as.vector(sqrt(rowsum(totals^2, groups[!duplicated(cells)])) / rowsum(weights, groups))
}

# The regressors at their means, but for the one in position `j`, which spans most of its range.
effect_grid <- function(design, j) {
  span <- stats::quantile(design[, j], c(0.005, 0.995), names = FALSE)
  span <- if (span[1L] < span[2L]) span else range(design[, j])
  grid <- matrix(colMeans(design), 50L, ncol(design), byrow = TRUE)
  grid[, j] <- seq(span[1L], span[2L], length.out = nrow(grid))
  grid
}

# The mean, or the hazard ratio, along one regressor.
plot_outcome_effect <- function(fit, term, level, given) {
  j <- match(term, term_labels(fit))
  design <- frame_matrix(fit, fit$model)
  grid <- effect_grid(design, j)
  at <- grid[, j]
  if (is_survival(fit)) {
    grid <- grid - rep(colMeans(design), each = nrow(grid))
  }
  line <- line_for(fit, fit$method, grid, se = TRUE)
  corrected <- drop(line$design %*% line$coefficients)
  curves <- cbind(
    drop(grid %*% fit$naive), corrected,
    wald_limits(corrected, sqrt(line$variance), level, fit_freedom(fit))
  )
  known <- !is.na(curves)
  curves[known] <- (fit$family$linkinv %||% exp)(curves[known])
  label <- switch(fit$ratio, odds = "Probability", hazard = "Hazard ratio", risk = "Risk", "Rate")
  scatter_panel(
    at, curves[, 2L], given, type = "n", xlab = panel_title(term), ylab = label,
    main = "Effect", span = curves
  )
  draw_correction(fit, at, curves[, 1L], curves[, 2L], curves[, 3:4])
}

# Mean residuals in groups of like linear predictor, between limits of two standard errors. An
# outcome with error has no limits, because a true model need not fit what was recorded.
plot_pooled_residuals <- function(fit, given) {
  predictor <- own_predictors(fit)
  residuals <- recorded_residuals(fit)
  residuals[is.na(residuals)] <- 0
  groups <- pooled_groups(predictor, min(40L, ceiling(sqrt(length(predictor)))))
  means <- pooled_means(fit, cbind(predictor, residuals), groups)
  exact <- !fit$layout$prone_outcome
  limit <- if (exact) 2 * pooled_errors(fit, residuals, groups) else numeric()
  scatter_panel(
    means[, 1L], means[, 2L], given, span = c(means[, 2L], limit, -limit), cex = 0.9,
    col = plot_colours[["main"]], xlab = "Linear predictor", ylab = "Mean recorded residual",
    main = if (exact) "Residuals" else "Residuals, with the\noutcome's errors"
  )
  graphics::abline(h = 0, lty = 3)
  if (exact) {
    graphics::matlines(means[, 1L], cbind(limit, -limit), lty = 2, col = plot_colours[["muted"]])
  }
}
