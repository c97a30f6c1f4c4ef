# The panels of a fit by method "likelihood", and of its diagnosis.

# The true exposure's density over the histogram of its first measure.
plot_true_exposure <- function(fit, name, given) {
  recorded <- first_readings(exposure_expressions(fit)[name], used_variables(fit), fit$terms)[[1L]]
  true <- fit$likelihood$exposures[[name]]$percentiles
  span <- range(true, stats::quantile(recorded, c(0.0025, 0.9975)))
  breaks <- seq(span[1L], span[2L], length.out = 41L)
  weights <- rep_len(fit$study$weights %||% 1, length(recorded))
  bins <- cut(recorded, breaks, include.lowest = TRUE)
  heights <- tapply(weights / sum(weights), bins, sum, default = 0) / diff(breaks)
  # The same bins serve both, so that a mass at zero is drawn to scale.
  below <- stats::approx(true, true_percents / 100, breaks[-1L], rule = 2L, ties = max)$y
  inside <- breaks[-1L] <= max(true) & (breaks[-41L] >= min(true) | min(true) == span[1L])
  density <- replace(diff(c(0, below)) / diff(breaks), !inside, NA)
  middles <- breaks[-1L] - diff(breaks) / 2
  scatter_panel(
    middles, heights, given, type = "n", span = c(0, heights, density), xlab = panel_title(name),
    ylab = "Density", main = "Distribution"
  )
  graphics::rect(breaks[-41L], 0, breaks[-1L], heights, col = "grey85", border = "white")
  graphics::lines(middles, density, col = plot_colours[["main"]], lwd = 2)
  graphics::legend(
    "topleft", c("Recorded", "True"), col = c("grey85", plot_colours[["main"]]), lwd = c(8, 2),
    bty = "n", cex = 0.85
  )
}

# The mean recorded and predicted second measure in each band, with limits of two standard errors.
draw_compared_seconds <- function(x, variable) {
  own <- x$seconds[x$seconds$variable == variable, ]
  margin <- 2 * own$sd / sqrt(own$n)
  colours <- flag_colours(own$mean_flag | own$sd_flag)
  graphics::plot(
    own$mean_predicted, own$mean, ylim = range(own$mean - margin, own$mean + margin), pch = 19L,
    col = colours, main = panel_title(variable), xlab = "Predicted from the first measure",
    ylab = paste("Mean", design_of(x)$second_measure)
  )
  graphics::segments(own$mean_predicted, own$mean - margin, y1 = own$mean + margin, col = colours)
  graphics::abline(0, 1, lty = 3L)
}

plot_likelihood_diagnosis <- function(x) {
  variables <- unique(x$seconds$variable)
  if (length(variables) == 0L) {
    stop_corrcal("argument", "With no second measures to compare there is nothing to plot.")
  }
  draw_panels(length(variables), function(i) draw_compared_seconds(x, variables[i]))
  invisible(x)
}
