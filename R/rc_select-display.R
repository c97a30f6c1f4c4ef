selection_columns <- c("selected", "prob")

# Of a variable with more groups than this, only the most and the least favoured are shown.
most_shown_groups <- 8L

#' @rdname rc_select
#' @export
print.rc_select <- function(x, digits = 3, ...) {
  if (!is_whole_selection(x)) {
    return(NextMethod())
  }
  print_report(selection_report(x, check_digits(digits)))
  invisible(x)
}

# Some of its rows, as from head(), print as rows. A stripped selection is whole with none.
is_whole_selection <- function(x) {
  !is.null(attr(x, "description")) && all(selection_columns %in% names(x)) &&
    nrow(x) == attr(x, "rows")
}

describe_wave <- function(audit, wave, terms, excluded, seed) {
  pilot <- audit$pilot
  model <- if (is_cox(audit)) "Cox" else sub(".*poisson", "Poisson", audit$family)
  dropped <- nrow(audit$data) - length(audit$rows)
  people <- function(records) length(unique(audit$last[records]))
  left_out <- c(
    if (dropped > 0L) paste(count_of(dropped, "row"), "not in the fit"),
    if (length(excluded) > 0L) paste(count_records(people(excluded), audit), "in `exclude`")
  )
  c(
    Chosen = paste0(
      format_count(length(wave$selected)), " of ", count_records(people(TRUE), audit),
      ", with seed ", seed
    ),
    Earlier = if (!is.null(pilot)) {
      paste(format_count(people(pilot$records)), "audited,", describe_earlier(pilot$error))
    },
    For = paste(toString(terms), "in a", model, "model with error in", toString(audit$doubted)),
    Method = if (!is.null(pilot)) method_label(pilot$method),
    `Left out` = if (length(left_out) > 0L) toString(left_out)
  )
}

describe_earlier <- function(error) {
  if (!is.null(error$prob)) {
    paste("with the probabilities in", enumerate(error$prob))
  } else if (!is.null(error$strata)) {
    paste("at random within", deparse1(error$strata[[2L]]))
  } else {
    "taken to be a simple random sample"
  }
}

wave_notes <- function(audit, wave, groups) {
  audited <- length(unique(audit$last[audit$pilot$records]))
  proved <- names(groups)[wave$predictive]
  unproved <- names(groups)[!wave$predictive & vapply(groups, `[[`, NA, "named")]
  unreached <- sum(wave$prob == 0)
  why <- c(
    "A record has a higher chance when an error in it would move the estimate more.",
    if (audited == 0L) {
      "Nothing is known of the errors yet, so the standard errors assume moderate ones."
    },
    if (audited > 0L && !has_found_errors(audit)) {
      "The audit has found no error yet, so the standard errors allow for none."
    },
    if (length(proved) > 0L) {
      paste0("So far the size of the errors varies with ", enumerate(proved), ".")
    },
    if (audited > 0L && length(unproved) > 0L) {
      paste0("It is not yet clear that errors vary with ", enumerate(unproved, last = "or"), ".")
    },
    if (audited > 0L && audited < 10L * length(audit$naive) + 20L) {
      "With so few audited, the standard errors are rough and probably too small."
    }
  )
  c(
    paste(why, collapse = " "),
    if (unreached > 0L) {
      paste(
        count_of(unreached, "excluded record"), "had no chance of an audit. The final fit will",
        "assume that they follow the same regression, and have the same errors, as the rest."
      )
    },
    paste(
      "Audit the records where `selected` is TRUE, then refit with `prob` as `.prob`. If a chart",
      "cannot be found, leave it NA: see ?rc_select."
    )
  )
}

has_found_errors <- function(audit) {
  first <- lapply(audit$columns[audit$prone], `[`, audit$pilot$records)
  any(unlist(first, use.names = FALSE) != audit$pilot$second, na.rm = TRUE)
}

selection_report <- function(x, digits) {
  precision <- attr(x, "precision")
  errors <- as.matrix(precision[c("std.error", "random", "floor")])
  dimnames(errors) <- list(precision$term, c("This choice", "Random wave", "All audited"))
  tables <- list(
    `Expected standard error` = cbind(
      format_by_row(errors, digits),
      `Variance ratio` = format_fixed((precision$std.error / precision$random)^2, 2L)
    ),
    `Who is audited` = if (nrow(x) > 0L) groups_table(notable_groups(attr(x, "groups")), digits)
  )
  new_report(attr(x, "description"), tables, attr(x, "notes"))
}

groups_table <- function(groups, digits) {
  shown <- cbind(
    Records = format_count(groups$records),
    Earlier = if (any(groups$audited > 0L)) format_count(groups$audited),
    Chosen = format_count(groups$selected),
    Chance = paste0(format_alike(100 * groups$prob, max(1L, digits - 1L)), "%")
  )
  rownames(shown) <- paste(groups$variable, groups$group)
  shown
}

# Pools the middle of each variable that has many groups.
notable_groups <- function(groups) {
  parts <- lapply(split(groups, factor(groups$variable, unique(groups$variable))), function(part) {
    if (nrow(part) <= most_shown_groups) {
      return(part)
    }
    part <- part[order(-part$prob), ]
    middle <- seq.int(5L, nrow(part) - 2L)
    pooled <- part[5L, ]
    pooled$group <- paste0("(", count_of(length(middle), "other group"), ")")
    counts <- c("records", "audited", "selected")
    pooled[counts] <- as.list(colSums(part[middle, counts]))
    pooled$prob <- stats::weighted.mean(part$prob[middle], part$records[middle])
    rbind(part[1:4, ], pooled, utils::tail(part, 2L))
  })
  do.call(rbind, unname(parts))
}

#' @rdname rc_select
#' @export
plot.rc_select <- function(x, ...) {
  if (!is_whole_selection(x)) {
    stop_corrcal("argument", "`x` must have all the rows and columns that `rc_select()` gave it.")
  }
  panels <- c(if (nrow(x) > 0L) draw_chances, draw_precision)
  draw_panels(length(panels), legend = draw_selection_key, function(i) {
    # The groups' labels would crowd out their panel.
    if (length(panels) > 1L) {
      graphics::par(cex = 0.75)
      # Until a frame is begun, margins are measured in the old size.
      graphics::plot.new()
      graphics::par(new = TRUE)
    }
    panels[[i]](x, list(...), i)
  })
  invisible(x)
}

draw_selection_key <- function(x, y) {
  graphics::legend(
    x, y, c("this choice", "a random wave", "all audited"), pch = c(19L, NA, 124L),
    lty = c(0L, 3L, 0L), col = plot_colours[c("main", "muted", "alert")], horiz = TRUE, bty = "n",
    xjust = 0.5, yjust = 0, xpd = NA, text.width = graphics::strwidth("a random wave    ")
  )
}

draw_chances <- function(x, chosen, i) {
  groups <- notable_groups(attr(x, "groups"))
  percent <- 100 * groups$prob
  # After an earlier wave, a random one would not leave every group with the same chance.
  first <- sum(groups$audited) == 0L
  labels <- paste(wrap_names(groups$variable, 16L, 1L), wrap_names(groups$group, 26L, 1L))
  draw_with(draw_intervals, list(
    percent, 0, percent, labels, plot_colours[["main"]],
    reference = if (first) stats::weighted.mean(percent, groups$records),
    main = "Who is audited", xlab = if (first) "Chance (%)" else "Total chance (%)"
  ), chosen, i)
  between <- which(diff(as.integer(factor(rev(groups$variable)))) != 0L)
  graphics::abline(h = between + 0.5, col = plot_colours[["band"]])
}

draw_precision <- function(x, chosen, i) {
  precision <- attr(x, "precision")
  relative <- 100 * precision$std.error / precision$random
  draw_with(draw_intervals, list(
    relative, 0, relative, wrap_names(precision$term, 14L), plot_colours[["main"]], reference = 100,
    reach = TRUE, main = "Expected standard error", xlab = "% of a random wave's"
  ), chosen, i)
  at <- rev(seq_along(relative))
  graphics::points(
    100 * precision$floor / precision$random, at, pch = 124L, col = plot_colours[["alert"]]
  )
  errors <- lapply(precision[c("std.error", "random")], format_digits, 3L)
  graphics::text(50, at, paste(errors$std.error, "against", errors$random), pos = 3L, offset = 0.8)
}
