measure_labels <- c(
  pct_bias = "Bias (%)", bias = "Bias", pct_median_bias = "Median bias (%)",
  median_bias = "Median bias", se = "Empirical SE", ase = "Mean estimated SE", mse = "MSE",
  coverage = "Coverage"
)

# Each method keeps its look from one plot to the next. Okabe and Ito's colours.
study_styles <- data.frame(
  colour = c("#000000", "#D55E00", "#999999", "#E69F00", "#CC79A7", "#56B4E9", "#0072B2", "#009E73"),
  symbol = c(1, 4, 2, 17, 6, 18, 16, 15),
  row.names = c(
    "true", "naive", "subset_naive", "subset", "raking", "moments", "calibration", "efficient"
  )
)

#' @rdname print.rc_study
#' @export
plot.rc_study <- function(x, terms = NULL, measures = c("pct_bias", "mse", "coverage"), ...) {
  if (!can_show(x, "scenario")) {
    stop_argument("x", "a study with some rows and all its columns", x)
  }
  terms <- if (is.null(terms)) chosen_terms(x, NULL)[1L] else chosen_terms(x, terms)
  rows <- as.data.frame(x)[x$term %in% terms, ]
  if (missing(measures) && any(rows$truth == 0)) {
    measures[1L] <- "bias"
  }
  if (!are_names(measures)) {
    stop_argument("measures", "a character vector", measures)
  }
  measures <- vapply(measures, check_choice, "", names(measure_labels), "measures")
  scenarios <- unique(rows$scenario)
  methods <- unique(rows$method)
  rows$height <- -match(rows$scenario, scenarios) -
    0.7 * ((match(rows$method, methods) - 0.5) / length(methods) - 0.5)
  old <- graphics::par(c("mfrow", "cex", "mar", "oma", "mgp"))
  on.exit(graphics::par(old))
  graphics::par(mfrow = c(length(terms), length(measures)), cex = 0.8, mgp = c(2.2, 0.7, 0))
  labels <- wrap_labels(scenarios, graphics::par("din")[1L] / 4)
  margin <- max(graphics::strwidth(labels, "inches")) / graphics::par("csi") + 1.5
  graphics::par(mar = c(3.5, 0.6, 1.6, 0.8), oma = c(0, margin, 1 + (length(methods) > 4L), 0))
  for (term in terms) {
    for (measure in measures) {
      first <- measure == measures[1L]
      plot_measure(rows[rows$term == term, ], measure, length(scenarios), attr(x, "level"))
      if (first) {
        graphics::axis(2L, -seq_along(labels), labels, las = 1, tick = FALSE, gap.axis = -1)
        graphics::mtext(paste("Coefficient of", term), adj = 0, line = 0.3, cex = 0.8)
      }
    }
  }
  legend_on_top(methods, study_styles[methods, "colour"], study_styles[methods, "symbol"])
  invisible(x)
}

# Breaks labels into lines of about this many inches.
wrap_labels <- function(labels, inches) {
  width <- max(8, floor(inches / graphics::strwidth("n", "inches")))
  vapply(strsplit(labels, ", ", fixed = TRUE), function(parts) {
    parts <- strtrim(parts, 1.5 * width)
    lines <- split(parts, (cumsum(nchar(parts) + 2) - 3) %/% width)
    paste(vapply(lines, toString, ""), collapse = ",\n")
  }, "")
}

plot_measure <- function(rows, measure, scenarios, level) {
  value <- rows[[measure]]
  reach <- stats::qnorm(0.975) * (rows[[paste0(measure, "_mcse")]] %||% 0)
  logged <- measure %in% c("se", "ase", "mse")
  target <- if (measure == "coverage") level else if (!logged) 0
  # On a log scale the bars are those of the logarithm, so they stay positive.
  low <- if (logged) value * exp(-reach / value) else value - reach
  high <- if (logged) value * exp(reach / value) else value + reach
  span <- c(value, low, high, target)
  span <- span[is.finite(span) & (!logged | span > 0)]
  graphics::plot(
    if (length(span) > 0L) range(span) else c(1, 1), c(-scenarios - 0.5, -0.5),
    type = "n", log = if (logged) "x" else "", yaxt = "n", yaxs = "i", ylab = "",
    xlab = paste0(measure_labels[[measure]], if (logged) ", log scale")
  )
  graphics::abline(h = -seq_len(scenarios - 1L) - 0.5, col = "grey88")
  graphics::abline(v = target, lty = 3)
  style <- study_styles[rows$method, ]
  graphics::segments(low, rows$height, high, rows$height, col = style$colour)
  graphics::points(value, rows$height, col = style$colour, pch = style$symbol)
}

legend_on_top <- function(labels, colours, symbols) {
  graphics::legend(
    graphics::grconvertX(0.5, "ndc"), graphics::grconvertY(1, "ndc"), labels,
    col = colours, pch = symbols, xjust = 0.5, ncol = min(4L, length(labels)), bty = "n", xpd = NA,
    text.width = max(graphics::strwidth(paste0(labels, "mm")))
  )
}

#' @rdname print.rc_study
#' @export
plot.rc_paper_table <- function(x, ...) {
  if (!can_show(x, c(paper_settings, "n")) || !has_published(x)) {
    stop_argument("x", "a table with some rows and the published figures", x)
  }
  rows <- as.data.frame(x)
  unstable <- is_unstable(rows)
  shown <- list(pct_bias = !unstable, se = !unstable, coverage = !is.na(rows$published_coverage))
  shown <- Filter(any, shown)
  faults <- c(pct_bias = "bias", se = "SE", coverage = "coverage")
  colours <- study_styles[c("calibration", "naive"), "colour"]
  old <- graphics::par(c("mfrow", "cex", "mar", "oma", "mgp", "pty"))
  on.exit(graphics::par(old))
  graphics::par(
    mfrow = c(1L, max(1L, length(shown))), cex = 0.8, mar = c(3.5, 3.5, 2, 0.8),
    oma = c(0, 0, 1.5, 0), mgp = c(2.2, 0.7, 0), pty = "s"
  )
  for (measure in names(shown)) {
    kept <- rows[shown[[measure]], ]
    theirs <- kept[[paste0("published_", measure)]]
    kind <- 1L + grepl(faults[[measure]], kept$differs, fixed = TRUE)
    span <- range(theirs, kept[[measure]], finite = TRUE)
    graphics::plot(
      theirs, kept[[measure]], xlim = span, ylim = span, log = if (measure == "se") "xy" else "",
      col = colours[kind], pch = c(1, 17)[kind], xlab = "Published", ylab = "corrcal",
      main = measure_labels[[measure]], font.main = 1, cex.main = 1
    )
    graphics::abline(0, 1, lty = 3)
  }
  if (length(shown) > 0L) {
    legend_on_top(c("Agrees", "Differs"), colours, c(1, 17))
  }
  invisible(x)
}

# The paper's Figure S1.
plot_error_densities <- function() {
  shapes <- c(normal = "Normal", mixture = "Mixture of normals", lognormal = "Log-normal")
  value <- seq(-4, 4, by = 0.005)
  densities <- vapply(names(shapes), function(shape) {
    call_engine("errorDensity", "[D", to_json(rc_scenario(errors = shape)), value)
  }, value)
  colours <- study_styles[c("true", "calibration", "naive"), "colour"]
  graphics::matplot(
    value, densities, type = "l", col = colours, lty = c(1, 2, 4), lwd = 2, las = 1,
    xlab = "Error, standardised", ylab = "Density"
  )
  graphics::legend("topright", shapes, col = colours, lty = c(1, 2, 4), lwd = 2, bty = "n")
  data.frame(errors = rep(names(shapes), each = length(value)), value, density = c(densities))
}
