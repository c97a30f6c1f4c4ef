paper_settings <- c("N", "beta_x", "beta_z", "sigma_t", "rho_xz", "rho_t", "errors")

paper_columns <- function() {
  c("table", paper_settings, "n", "variance", study_columns()[-1L])
}

#' @rdname print.rc_study
#' @export
print.rc_paper_table <- function(x, digits = 3L, ...) {
  refuse_ignored(...)
  if (!is_whole_result(x, paper_columns())) {
    print(as.data.frame(x), digits = digits, ...)
  } else {
    print_report(paper_report(x, digits))
  }
  invisible(x)
}

# A table for each setting, with each published row under ours.
paper_report <- function(x, digits = 3L) {
  digits <- check_digits(digits)
  rows <- as.data.frame(x)
  resampled <- rows$variance == "bootstrap"
  table <- cbind(
    n = format_fixed(rows$n, 0L), Term = rows$term, paper_figures(rows, "", digits),
    Failed = if (any(rows$failed > 0L)) format_count(rows$failed)
  )
  rownames(table) <- paste0(rows$method, ifelse(resampled, "*", ""))
  headings <- paste0("Table ", rows$table, "; ", describe_settings(rows))
  notes <- paste(c(
    spread_note, if (any(resampled)) "* With bootstrap standard errors.",
    if (any(has_reversed_sign(rows))) "As in the paper, the % bias of z is relative to |beta_z|.",
    failure_note(rows)
  ), collapse = " ")
  if (has_published(rows)) {
    theirs <- array("", dim(table), list(rep("(published)", nrow(table)), colnames(table)))
    figures <- paper_figures(rows, "published_", digits)
    theirs[, colnames(figures)] <- figures
    differs <- if (any(nzchar(rows$differs))) c(character(nrow(rows)), rows$differs)
    table <- cbind(rbind(table, theirs), Differs = differs)[order(rep(seq_len(nrow(rows)), 2L)), ]
    headings <- rep(headings, each = 2L)
    notes <- c(notes, paste(
      "Rows that agree with the paper, by the rules in ?rc_paper_table:",
      sum(rows$agrees, na.rm = TRUE), "of", sum(!is.na(rows$agrees)), "compared."
    ))
  }
  new_report(attr(x, "description"), split_table(table, headings), notes)
}

# Ours, or with a prefix the published ones, which have fewer digits and must not gain zeros.
paper_figures <- function(rows, prefix, digits) {
  column <- function(measure) rows[[paste0(prefix, measure)]]
  shown <- function(measure) format_digits(column(measure), digits, pad = !nzchar(prefix))
  cbind(
    `% bias` = format_fixed(column("pct_bias"), 2L), SE = shown("se"), ASE = shown("ase"),
    MSE = shown("mse"),
    Coverage = if (nzchar(prefix)) shown("coverage") else format_fixed(rows$coverage, 3L)
  )
}

has_published <- function(x) {
  all(c(paste0("published_", published_measures), "agrees", "differs") %in% names(x))
}

describe_settings <- function(rows, fields = paper_settings) {
  vapply(seq_len(nrow(rows)), function(i) {
    values <- lapply(rows[fields], `[`, i)
    values <- Filter(function(value) !is.na(value) && value != "normal", values)
    toString(paste(names(values), "=", vapply(values, format_setting, "")))
  }, "")
}

#' @rdname print.rc_study
#' @export
plot.rc_paper_table <- function(x, ...) {
  refuse_ignored(...)
  check_whole_result(x, paper_columns(), "`rc_paper_table()`")
  if (!has_published(x) || all(is.na(x$agrees))) {
    stop_corrcal("argument", "`x` has no published figures that can be compared with its own.")
  }
  rows <- as.data.frame(x)
  stable <- !is_unstable(rows)
  shown <- list(pct_bias = stable, se = stable, coverage = !is.na(rows$published_coverage))
  shown <- Filter(any, shown)
  faults <- c(pct_bias = "bias", se = "SE", coverage = "coverage")
  colours <- plot_colours[c("main", "alert")]
  symbols <- c(1, 17)
  legend <- legend_below(c("Agrees", "Differs"), colours, symbols)
  shape <- graphics::par(pty = "s")
  on.exit(graphics::par(shape))
  draw_panels(length(shown), legend = legend, panel = function(i) {
    measure <- names(shown)[i]
    kept <- rows[shown[[i]], ]
    theirs <- kept[[paste0("published_", measure)]]
    kind <- 1L + grepl(faults[[measure]], kept$differs, fixed = TRUE)
    span <- range(theirs, kept[[measure]], finite = TRUE)
    graphics::plot(
      theirs, kept[[measure]], xlim = span, ylim = span, log = if (measure == "se") "xy" else "",
      col = colours[kind], pch = symbols[kind], xlab = "Published", ylab = "corrcal",
      main = measure_labels[[measure]]
    )
    graphics::abline(0, 1, lty = 3L, col = plot_colours[["muted"]])
  })
  invisible(x)
}
