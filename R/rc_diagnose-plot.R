#' @rdname rc_diagnose
#' @export
plot.rc_diagnose <- function(x, ...) {
  refuse_ignored(...)
  if (integrates(x$method)) {
    return(plot_likelihood_diagnosis(x))
  }
  panels <- c(
    lapply(unique(x$measures$variable), function(variable) function() draw_measures(x, variable)),
    if (nrow(x$calibration) > 0L) function() draw_attenuation(x$calibration),
    if (nrow(x$resemblance) > 0L) function() draw_resemblance(x$resemblance),
    if (any(!is.na(x$records$change))) function() draw_records(x$records)
  )
  if (length(panels) == 0L) {
    stop_corrcal("argument", "With known error in the outcome alone there is nothing to plot.")
  }
  margins <- c(4.1, 4.1, 2.6, 1.1)
  flagged <- any(x$calibration$flag, x$resemblance$flag, x$records$flag, na.rm = TRUE)
  key <- if (flagged) legend_below("red flag", plot_colours[["alert"]], 19L)
  draw_panels(length(panels), margins = margins, legend = key, function(i) {
    graphics::par(mar = margins)
    panels[[i]]()
  })
  invisible(x)
}

draw_measures <- function(x, variable) {
  pairs <- x$measures[x$measures$variable == variable, ]
  second <- capitalised(design_of(x)$second_measure)
  values <- unique(c(pairs$first, pairs$second))
  categorical <- length(values) <= 4L
  limits <- if (categorical) grDevices::extendrange(values, f = 0.1)
  graphics::plot(
    pairs$first, pairs$second, main = panel_title(variable), xlab = "First measure", ylab = second,
    pch = if (nrow(pairs) > 2000L) "." else 1L, cex = 0.7, col = plot_colours[["muted"]],
    xlim = limits, ylim = limits
  )
  if (categorical) {
    count_overlaid(pairs$first, pairs$second)
  } else {
    graphics::abline(0, 1, lty = 2L)
  }
  marked <- pairs[pairs$row %in% x$records$row[x$records$flag], ]
  if (nrow(marked) > 0L) {
    graphics::points(marked$first, marked$second, pch = 19L, col = plot_colours[["alert"]])
    label_points(marked$first, marked$second, marked$row, plot_colours[["alert"]], 1)
  }
}

# A category's pairs fall on a few points, so each is labelled with its number of rows.
count_overlaid <- function(first, second) {
  cells <- stats::aggregate(list(rows = first), list(first = first, second = second), length)
  label_points(cells$first, cells$second, paste("n =", cells$rows), cex = 1)
}

draw_attenuation <- function(check) {
  draw_intervals(
    check$estimate, check$conf.low, check$conf.high, wrap_names(check$variable, 14L),
    flag_colours(check$flag), c(0, 1), TRUE, main = "Attenuation", xlab = "True per measured unit"
  )
}

draw_resemblance <- function(check) {
  flagged <- check$variable[check$flag]
  check <- check[check$measure == "mean", ]
  check <- check[sort(utils::head(order(check$p.value), 15L)), ]
  draw_intervals(
    check$estimate, check$conf.low, check$conf.high, wrap_names(check$variable, 14L),
    flag_colours(check$variable %in% flagged), 0, TRUE,
    main = "Subset minus cohort", xlab = "Standard deviations"
  )
}

draw_records <- function(records) {
  draw_intervals(
    records$cook, numeric(nrow(records)), records$cook,
    wrap_names(paste("row", records$row), 14L), flag_colours(records$flag), 1, TRUE,
    main = "Influential rows", xlab = "Cook's distance"
  )
}
