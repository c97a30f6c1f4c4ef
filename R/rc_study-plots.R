measure_labels <- c(
  pct_bias = "Bias (%)", bias = "Bias", pct_median_bias = "Median bias (%)",
  median_bias = "Median bias", se = "Empirical SE", ase = "Mean estimated SE", mse = "MSE",
  coverage = "Coverage"
)

# Each method keeps its look from one plot to the next. Okabe and Ito's colours, then Tol's.
study_styles <- function(methods) {
  colours <- c(
    "black", "#D55E00", "#999999", "#E69F00", "#CC79A7", "#56B4E9", "#0072B2", "#009E73", "#882255",
    "#332288"
  )
  symbols <- c(1, 4, 2, 17, 6, 18, 16, 15, 8, 0)
  known <- union(c("true", method_names("rclm")), names(method_table))
  place <- (match(methods, known) - 1L) %% length(colours) + 1L
  list(colour = colours[place], symbol = symbols[place])
}

#' @rdname print.rc_study
#' @export
plot.rc_study <- function(x, term = NULL, measures = c("pct_bias", "mse", "coverage"), ...) {
  refuse_ignored(...)
  check_whole_result(x, study_columns(), "`rc_study()`")
  if (length(term) > 1L) {
    stop_argument("term", "one coefficient", term)
  }
  term <- study_terms(x, term, "term")[1L]
  rows <- as.data.frame(x)[x$term == term, ]
  if (missing(measures) && any(rows$truth == 0)) {
    measures[1L] <- "bias"
  }
  if (!are_names(measures)) {
    stop_argument("measures", "a character vector", measures)
  }
  measures <- unique(vapply(measures, check_choice, "", names(measure_labels), "measures"))
  scenarios <- unique(rows$scenario)
  methods <- unique(rows$method)
  rows$height <- -match(rows$scenario, scenarios) -
    0.7 * ((match(rows$method, methods) - 0.5) / length(methods) - 0.5)
  size <- graphics::par("cex")
  on.exit(graphics::par(cex = size))
  labels <- NULL
  styles <- study_styles(methods)
  draw_panels(
    length(measures), margins = c(4.1, 0.8, 2.1, 1),
    legend = legend_below(methods, styles$colour, styles$symbol),
    panel = function(i) {
      if (i == 1L) {
        graphics::par(cex = 0.85)
        labels <<- fit_labels(scenarios)
        graphics::par(omi = replace(graphics::par("omi"), 2L, labels$inches + 0.2))
      }
      plot_measure(rows, measures[i], length(scenarios), attr(x, "level"))
      if (graphics::par("mfg")[2L] == 1L) {
        edge <- graphics::grconvertX(0, "npc", "inches") - 0.08
        graphics::text(
          graphics::grconvertX(edge, "inches"), -seq_along(scenarios), labels$text,
          adj = c(1, 0.5), cex = labels$size, xpd = NA
        )
      }
      if (i == 1L) {
        graphics::mtext(paste("Coefficient of", term), adj = 0, line = 0.5, cex = 0.9)
      }
    }
  )
  invisible(x)
}

# The labels in the largest type at which each fits its row and a third of the page's width.
fit_labels <- function(labels) {
  row <- graphics::par("pin")[2L] / length(labels)
  for (size in seq(1, 0.3, by = -0.05)) {
    letter <- graphics::strwidth("e", "inches", cex = size)
    text <- wrap_labels(labels, max(8, floor(graphics::par("din")[1L] / 3 / letter)))
    if (max(graphics::strheight(text, "inches", cex = size)) < 0.7 * row) break
  }
  list(text = text, size = size, inches = max(graphics::strwidth(text, "inches", cex = size)))
}

wrap_labels <- function(labels, width) {
  append_part <- function(label, part) {
    fits <- nchar(sub(".*\n", "", label)) + 2L + nchar(part) <= width
    paste0(label, if (fits) ", " else ",\n", part)
  }
  vapply(strsplit(labels, ", ", fixed = TRUE), function(parts) {
    Reduce(append_part, wrap_names(parts, width + 8L, 2L))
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
    type = "n", log = if (logged) "x" else "", xaxt = "n", yaxt = "n", yaxs = "i", ylab = "",
    xlab = paste0(measure_labels[[measure]], if (logged) ", log scale")
  )
  ticks <- graphics::axTicks(1L)
  graphics::axis(1L, ticks, format_digits(ticks, 6L, pad = FALSE))
  graphics::abline(h = -seq_len(scenarios - 1L) - 0.5, col = "grey88")
  graphics::abline(v = target, lty = 3)
  style <- study_styles(rows$method)
  graphics::segments(low, rows$height, high, rows$height, col = style$colour)
  graphics::points(value, rows$height, col = style$colour, pch = style$symbol)
}
