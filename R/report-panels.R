# What the package's plots share.

plot_colours <- c(
  main = "#0072B2", alert = "#D55E00", muted = "grey45", band = "#CCE3F0", own = "#009E73"
)

most_panels <- 12L

# Draws panel(1), ..., panel(count), at most `most_panels` to a page, and restores the device. A
# single panel joins the user's own layout. `legend`, if given, draws in a strip below each page.
# If the first of three is the `main` one, it has half the page.
draw_panels <- function(count, panel, margins = c(4.1, 4.1, 2.6, 1.1), legend = NULL,
                        main = FALSE) {
  settings <- list(mar = margins, mgp = c(2.6, 0.7, 0), tcl = -0.3, font.main = 1, cex.main = 1.1)
  settings <- c(panel_grid(count), settings)
  if (!is.null(legend)) {
    settings$oma <- c(max(3, 1.3 + attr(legend, "rows")), 0, 0, 0)
  }
  saved <- graphics::par(settings)
  on.exit(graphics::par(saved))
  if (main && count == 3L) {
    graphics::layout(matrix(c(1L, 1L, 2L, 3L), 2L))
  }
  asking <- grDevices::devAskNewPage(count > most_panels && grDevices::dev.interactive())
  on.exit(grDevices::devAskNewPage(asking), add = TRUE)
  for (i in seq_len(count)) {
    panel(i)
    if (!is.null(legend) && i %in% c(count, most_panels * seq_len(count))) {
      legend(graphics::grconvertX(0.5, "ndc"), graphics::grconvertY(0, "ndc"))
    }
  }
}

# A `legend` for draw_panels(), four symbols to a row.
legend_below <- function(labels, colours, symbols) {
  structure(rows = ceiling(length(labels) / 4), function(x, y) {
    graphics::legend(
      x, y, labels, col = colours, pch = symbols, xjust = 0.5, yjust = 0, bty = "n", xpd = NA,
      ncol = min(4L, length(labels)), text.width = max(graphics::strwidth(paste0(labels, "mm")))
    )
  })
}

panel_grid <- function(count) {
  shown <- min(count, most_panels)
  columns <- if (shown <= 3L) shown else ceiling(sqrt(shown))
  if (count > 1L) list(mfrow = c(ceiling(shown / columns), columns))
}

# Estimates with their intervals, from the top down, in the next panel. The axis reaches the
# `reference` lines only if `reach` is TRUE.
draw_intervals <- function(estimate, low, high, labels, colours, reference = 0, reach = FALSE,
                           xlim = NULL, ylab = "", ...) {
  at <- rev(seq_along(estimate))
  graphics::par(mar = replace(graphics::par("mar"), 2L, label_margin(labels)))
  graphics::plot(
    estimate, at, type = "n", yaxt = "n", ylab = ylab, ylim = c(0.5, length(at) + 0.5),
    xlim = xlim %||% range(estimate, low, high, if (reach) reference, finite = TRUE), ...
  )
  # axis() would leave out labels that touch.
  lines <- max(1L, lengths(strsplit(labels, "\n", fixed = TRUE)))
  gap <- if (lines > 1L) 1.2 else 1
  size <- min(1, graphics::par("pin")[2L] / length(at) / graphics::par("csi") / lines / gap)
  graphics::axis(2L, at, labels, las = 1L, tick = FALSE, cex.axis = size, gap.axis = -1)
  graphics::abline(v = reference, lty = 3L, col = plot_colours[["muted"]])
  graphics::segments(low, at, high, at, col = colours, lwd = 2)
  graphics::points(estimate, at, pch = 19L, col = colours)
}

# Lines of margin that hold these labels.
label_margin <- function(labels) {
  1.5 + max(graphics::strwidth(labels, "inches")) / graphics::par("csi")
}

# Calls `draw` for panel i, with the user's `chosen` arguments in place of the `defaults`. The user
# may give a title for each panel.
draw_with <- function(draw, defaults, chosen, i) {
  if (length(chosen$main) > 1L) {
    chosen$main <- rep_len(chosen$main, i)[i]
  }
  do.call(draw, c(defaults[!nzchar(names(defaults)) | !names(defaults) %in% names(chosen)], chosen),
    quote = TRUE
  )
}

flag_colours <- function(flag) {
  plot_colours[ifelse(flag, "alert", "main")]
}
