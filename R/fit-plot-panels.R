# What the panels of every model's plot share.

row_colour <- "#8C8C8C66"

drawn_rows <- function(count) {
  unique(round(seq(1, count, length.out = min(count, 5000L))))
}

# Leaves room for a legend at the top. The user's parameters, `given`, win over the defaults.
scatter_panel <- function(x, y, given, ..., span = y) {
  span <- range(span, finite = TRUE)
  defaults <- list(
    pch = 16, cex = 0.6, col = row_colour, ylim = span + c(0, 0.25 * diff(span))
  )
  parameters <- Reduce(utils::modifyList, list(defaults, list(...), given))
  do.call(graphics::plot, c(list(quote(x), quote(y)), parameters))
}

# The naive and the corrected curve, the latter with its band, and their legend.
draw_correction <- function(fit, at, naive, corrected, band) {
  graphics::polygon(c(at, rev(at)), c(band[, 1L], rev(band[, 2L])),
    col = grDevices::adjustcolor(plot_colours[["main"]], 0.25), border = NA
  )
  graphics::lines(at, naive, col = plot_colours[["alert"]], lty = 2, lwd = 2)
  shown <- if (!corrects(fit$method)) 1L else 1:2
  if (corrects(fit$method)) {
    graphics::lines(at, corrected, col = plot_colours[["main"]], lwd = 2)
  }
  graphics::legend("topleft", c("Naive", "Corrected")[shown],
    col = plot_colours[c("alert", "main")], lty = 2:1, lwd = 2, bty = "n",
    cex = 0.85
  )
}
