comparison_columns <- c("method", "term", "estimate", "std.error", "conf.low", "conf.high")

#' @rdname rc_compare
#' @export
print.rc_compare <- function(x, digits = NULL, ...) {
  refuse_ignored(...)
  if (!is_whole_result(x, comparison_columns)) {
    return(NextMethod())
  }
  print_report(comparison_report(x, check_digits(digits)))
  invisible(x)
}

comparison_report <- function(x, digits) {
  x$term <- compared_terms(x)
  terms <- unique(x$term)
  terms <- terms[order(!terms %in% attr(x, "main_terms"), terms == "(Intercept)")]
  notes <- attr(x, "notes")
  tables <- lapply(terms, function(term) {
    rows <- x$term == term
    table <- matrix(
      format_alike(unlist(lapply(unclass(x)[comparison_columns[-(1:2)]], `[`, rows)), digits),
      sum(rows),
      dimnames = list(x$method[rows], c("Estimate", "Std. Error", limit_labels(attr(x, "level"))))
    )
    noted <- x$method[rows] %in% names(notes)
    cbind(table, Note = if (any(noted)) ifelse(noted, "see below", ""))
  })
  by_reason <- split(as.character(names(notes)), factor(notes, unique(notes)))
  new_report(
    attr(x, "description"), stats::setNames(tables, terms),
    unlist(Map(describe_note, by_reason, names(by_reason)))
  )
}

describe_note <- function(methods, note) {
  needs <- sub("^left out\\. It needs ", "", note)
  if (needs == note) {
    return(paste0(toString(methods), ": ", note))
  }
  verb <- if (length(methods) == 1L) "needs" else "need"
  paste0("Left out: ", enumerate(methods, "", most = Inf), ", which ", verb, " ", needs)
}

#' @rdname rc_compare
#' @export
plot.rc_compare <- function(x, terms = NULL, ...) {
  check_whole_result(x, comparison_columns, "`rc_compare()`")
  labels <- compared_terms(x)
  available <- unique(labels)
  slopes <- setdiff(available, if (length(available) > 1L) "(Intercept)")
  if (length(slopes) > 3L && any(attr(x, "main_terms") %in% slopes)) {
    slopes <- intersect(slopes, attr(x, "main_terms"))
  }
  terms <- check_terms(terms %||% slopes, available, "terms")
  label <- paste0("Estimate (", format(100 * attr(x, "level")), "% CI)")
  draw_panels(length(terms), function(i) {
    rows <- which(labels == terms[i])
    uncorrected <- vapply(as.character(x$method[rows]), method_has, NA, "uncorrected")
    draw_with(draw_intervals, list(
      x$estimate[rows], x$conf.low[rows], x$conf.high[rows], x$method[rows],
      plot_colours[ifelse(uncorrected, "muted", "main")], main = panel_title(terms[i]), xlab = label
    ), list(...), i)
  })
  invisible(x)
}

# Tells apart two coefficients of one name.
compared_terms <- function(x) {
  stats::ave(as.character(x$term), x$method, FUN = make.unique)
}
