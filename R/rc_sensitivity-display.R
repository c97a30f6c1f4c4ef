sensitivity_columns <- c(
  "correlation", "term", "estimate", "conf.low", "conf.high", "possible", "sign_changed",
  "significance_changed"
)

#' @rdname rc_sensitivity
#' @export
print.rc_sensitivity <- function(x, digits = 3, ...) {
  refuse_ignored(...)
  if (!is_whole_result(x, sensitivity_columns)) {
    return(NextMethod())
  }
  print_report(sensitivity_report(x, check_digits(digits)))
  invisible(x)
}

# How a sweep is laid out: the `values` and `label` of the assumption along the axis, and for each
# row the `setting` of the other assumptions.
sweep_layout <- function(x) {
  assumed <- unclass(x)[seq_len(match("correlation", names(x)))]
  variables <- sub("^reliability\\.", "", utils::head(names(assumed), -1L))
  # Variables that share their reliability are one assumption.
  first <- c(match(assumed[seq_along(variables)], assumed), length(assumed))
  labels <- vapply(unique(first), function(j) {
    sharing <- toString(variables[which(first == j)])
    if (j == length(assumed)) "error correlation" else paste("reliability of", sharing)
  }, "")
  assumed <- assumed[unique(first)]
  along <- which.max(vapply(assumed, function(values) length(unique(values)) > 1L, NA))
  others <- setdiff(seq_along(assumed), c(along, if (length(variables) == 1L) length(assumed)))
  settings <- lapply(others, function(j) paste(labels[j], vapply(assumed[[j]], format, "")))
  setting <- if (length(others) > 0L) do.call(paste, c(settings, sep = "\n")) else ""
  list(values = assumed[[along]], label = labels[along], setting = rep_len(setting, nrow(x)))
}

sensitivity_report <- function(x, digits) {
  layout <- sweep_layout(x)
  titles <- paste0(
    x$term, ifelse(nzchar(layout$setting), ", with ", ""), gsub("\n", " and ", layout$setting)
  )
  change <- c("", "sign", "significance", "sign, significance")
  change <- change[1L + x$sign_changed + 2L * x$significance_changed]
  tables <- lapply(split(seq_len(nrow(x)), factor(titles, unique(titles))), function(rows) {
    numbers <- format_alike(c(x$estimate[rows], x$conf.low[rows], x$conf.high[rows]), digits)
    matrix(
      c(numbers, ifelse(x$possible[rows], change[rows], "impossible")), length(rows),
      dimnames = list(
        format(layout$values[rows]), c("Estimate", limit_labels(attr(x, "level")), "Change")
      )
    )
  })
  naive <- attr(x, "naive")
  limits <- format_by_row(as.matrix(naive[c("estimate", "conf.low", "conf.high")]), digits)
  naive <- sprintf("%s %s (%s to %s)", naive$term, limits[, 1L], limits[, 2L], limits[, 3L])
  own <- attr(x, "fitted")
  new_report(
    c(attr(x, "description"), Sweep = paste("rows are the", layout$label)), tables,
    paste(collapse = " ", c(
      paste0("Changes are from the naive fit: ", paste(naive, collapse = "; "), "."),
      sprintf("The fit's own estimate of %s is %s.", names(own), format_digits(own, digits)),
      if (!all(x$possible)) "An impossible assumption asks for more error than the data can hold."
    ))
  )
}

#' @rdname rc_sensitivity
#' @export
plot.rc_sensitivity <- function(x, term = NULL, ...) {
  check_whole_result(x, sensitivity_columns, "`rc_sensitivity()`")
  term <- check_terms(term %||% x$term[1L], unique(x$term), "term")[1L]
  shown <- x[x$term == term, ]
  naive <- attr(x, "naive")[attr(x, "naive")$term == term, ]
  layout <- sweep_layout(shown)
  settings <- unique(layout$setting)
  # Intervals explode at the edge of the possible, and would flatten everything else.
  widths <- shown$conf.high - shown$estimate
  usual <- which(widths <= 5 * stats::median(widths, na.rm = TRUE))
  own <- attr(x, "fitted")[term]
  limits <- range(0, naive$estimate, own, shown$conf.low[usual], shown$conf.high[usual])
  margins <- c(4.1, 4.1, 1.1 + max(lengths(strsplit(settings, "\n", fixed = TRUE))), 1.1)
  key <- sweep_key(shown, !is.null(own), attr(x, "level"))
  draw_panels(length(settings), margins = margins, legend = key, function(i) {
    rows <- intersect(order(layout$values), which(layout$setting == settings[i]))
    draw_with(graphics::plot, list(
      range(layout$values), limits, type = "n", main = settings[i], cex.main = 1,
      xlab = capitalised(layout$label), ylab = paste("Coefficient of", term)
    ), list(...), i)
    draw_sweep(shown[rows, ], layout$values[rows], naive$estimate, own)
  })
  invisible(x)
}

draw_sweep <- function(rows, at, naive, own) {
  edges <- graphics::par("usr")
  between <- c(edges[1L], (at[-1L] + at[-length(at)]) / 2, edges[2L])
  out <- which(!rows$possible)
  if (length(out) > 0L) {
    graphics::rect(
      between[out], edges[3L], between[out + 1L], edges[4L], col = "grey88", border = NA
    )
  }
  for (run in split(which(rows$possible), cumsum(!rows$possible)[rows$possible])) {
    graphics::polygon(
      c(at[run], rev(at[run])), c(rows$conf.low[run], rev(rows$conf.high[run])),
      col = plot_colours[["band"]], border = plot_colours[["band"]]
    )
  }
  graphics::abline(h = c(0, naive), lty = c(1L, 2L), col = plot_colours[["muted"]])
  graphics::abline(h = own, lty = 4L, lwd = 2, col = plot_colours[["own"]])
  graphics::lines(at, rows$estimate, col = plot_colours[["main"]])
  graphics::points(
    at, rows$estimate, pch = ifelse(rows$sign_changed, 24L, 21L),
    col = flag_colours(rows$sign_changed | rows$significance_changed),
    bg = ifelse(rows$significance_changed, "white", flag_colours(rows$sign_changed))
  )
  graphics::box()
}

# Draws a legend of everything in these rows' panels.
sweep_key <- function(rows, has_own, level) {
  changes <- 1L + rows$significance_changed + 2L * rows$sign_changed
  key <- data.frame(
    label = c(
      "as naive", "significance changes", "sign changes", "both change", "naive estimate",
      "fit's estimate", paste0(format(100 * level), "% interval"), "impossible"
    ),
    pch = c(19L, 1L, 17L, 2L, NA, NA, 15L, 15L), size = rep(1:2, c(6L, 2L)),
    lty = c(0L, 0L, 0L, 0L, 2L, 4L, 0L, 0L), lwd = c(1, 1, 1, 1, 1, 2, 1, 1),
    colour = c(plot_colours[c("main", rep("alert", 3L), "muted", "own", "band")], "grey88"),
    row.names = NULL
  )
  key <- key[c(1:4 %in% changes, TRUE, has_own, TRUE, !all(rows$possible)), ]
  function(x, y) {
    size <- 0.7 / graphics::par("cex")
    graphics::legend(
      x, y, key$label, xjust = 0.5, yjust = 0, ncol = min(4L, nrow(key)), xpd = NA, bty = "n",
      lty = key$lty, lwd = key$lwd, pch = key$pch, pt.cex = key$size, col = key$colour, cex = size,
      text.width = max(graphics::strwidth(paste0(key$label, "mm"), cex = size))
    )
  }
}
