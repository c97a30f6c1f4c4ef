plan_columns <- c("term", "n", "std.error", "floor", "target")

#' @rdname rc_plan
#' @export
print.rc_plan <- function(x, digits = 3, ...) {
  refuse_ignored(...)
  if (!is_whole_result(x, plan_columns)) {
    return(NextMethod())
  }
  print_report(plan_report(x, check_digits(digits)))
  invisible(x)
}

plan_report <- function(x, digits) {
  terms <- unique(x$term)
  tables <- lapply(terms, function(term) {
    rows <- which(x$term == term)
    n <- x$n[rows]
    errors <- format_alike(c(x$std.error[rows], x$floor[rows[1L]]), digits)
    labels <- paste0("n = ", format_count(n), ifelse(n == attr(x, "pilot"), " (pilot)", ""))
    shown <- cbind(
      Target = if (any(!is.na(x$target))) c(format_alike(x$target[rows], digits), ""),
      `Std. Error` = errors
    )
    rownames(shown) <- c(ifelse(is.na(n), "out of reach", labels), "floor")
    shown
  })
  new_report(attr(x, "description"), stats::setNames(tables, terms), c(
    "The floor is the standard error that no subset can beat with this cohort and method.",
    if (attr(x, "weak")) "The pilot's calibration is weak, so these predictions are rough.",
    if (any(x$n < 50, na.rm = TRUE)) "Below about 50 people, expect a larger error than predicted."
  ))
}

#' @rdname rc_plan
#' @export
plot.rc_plan <- function(x, ...) {
  check_whole_result(x, plan_columns, "`rc_plan()`")
  terms <- unique(x$term)
  curve <- attr(x, "curve")
  last <- length(curve$n)
  draw_panels(length(terms), function(i) {
    errors <- curve$std.error[terms[i], ]
    draw_with(graphics::plot, list(
      curve$n[-last], errors[-last], type = "l", log = "x", lwd = 2, col = plot_colours[["main"]],
      ylim = c(0, max(errors)), main = panel_title(terms[i]), xlab = "Subset size (log scale)",
      ylab = "Standard error"
    ), list(...), i)
    graphics::abline(h = errors[last], lty = 2L, col = plot_colours[["muted"]])
    rows <- x$term == terms[i]
    graphics::points(x$n[rows], x$std.error[rows], pch = 19L, col = plot_colours[["main"]])
    pilot <- match(attr(x, "pilot"), curve$n)
    graphics::points(
      curve$n[pilot], errors[pilot], pch = 17L, cex = 1.4, col = plot_colours[["alert"]]
    )
    graphics::legend(
      if (errors[last] > max(errors) / 2) "bottomleft" else "topright",
      c("predicted", "pilot", "floor"), lty = c(1L, 0L, 2L), pch = c(19L, 17L, NA),
      col = plot_colours[c("main", "alert", "muted")], bty = "n"
    )
  })
  invisible(x)
}
