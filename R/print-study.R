#' Print and plot simulation results
#'
#' A study plots as a panel for each measure, with a row for each scenario and bars of 1.96 Monte
#' Carlo errors. A reproduced table plots its results against the published ones. Both are data
#' frames: take rows to show fewer, and use `as.data.frame()` to see every column.
#'
#' @param x The result of [rc_study()] or [rc_paper_table()].
#' @param digits Whole number of significant digits for standard errors and MSE.
#' @param terms Character vector of coefficients. By default the printout has all but the
#'   intercept, and the plot the first of those.
#' @param measures Character vector of the columns to plot, among `"pct_bias"`, `"bias"`,
#'   `"pct_median_bias"`, `"median_bias"`, `"se"`, `"ase"`, `"mse"` and `"coverage"`.
#' @param ... Ignored.
#' @return `x`, invisibly.
#' @examples
#' study <- rc_study(rc_paper_scenarios("S6b")[1:4], reps = 100, seed = 1)
#' print(study, terms = "z")
#' plot(study, measures = c("pct_median_bias", "coverage"))
#' plot(rc_paper_table("S6b", reps = 100, seed = 1))
#' @export
print.rc_study <- function(x, digits = 3L, terms = NULL, ...) {
  print_results(x, study_table(x, digits, terms))
}

#' @rdname print.rc_study
#' @export
print.rc_paper_table <- function(x, digits = 3L, ...) {
  print_results(x, paper_table(x, digits))
}

# The table's first column becomes a heading over each run of rows.
print_results <- function(x, shown) {
  if (is.null(shown)) {
    print(as.data.frame(x))
    return(invisible(x))
  }
  cat(shown$title, "\n", sep = "")
  if (length(shown$description) > 0L) {
    print_description(shown$description)
  }
  cells <- rbind(colnames(shown$table), shown$table)[, -1L, drop = FALSE]
  for (j in seq_len(ncol(cells))) {
    left <- colnames(cells)[j] %in% c("Method", "Term", "Source", "Differs")
    cells[, j] <- format(cells[, j], justify = if (left) "left" else "right")
  }
  lines <- trimws(paste0("  ", apply(cells, 1L, paste, collapse = "  ")), "right")
  runs <- rle(unname(shown$table[, 1L]))
  groups <- split(lines[-1L], rep(seq_along(runs$values), runs$lengths))
  for (i in seq_along(groups)) {
    writeLines(c("", strwrap(runs$values[i], exdent = 4L), lines[1L], groups[[i]]))
  }
  writeLines(c("", strwrap(shown$notes, exdent = 2L)))
  invisible(x)
}

# Subsetting keeps the class of a data frame, but not always what a display needs.
can_show <- function(x, keys) {
  needed <- c(keys, "method", "term", "truth", "pct_bias", "pct_bias_mcse", "pct_median_bias", "reps")
  nrow(x) > 0L && all(c(needed, engine_measures) %in% names(x))
}

chosen_terms <- function(x, terms) {
  present <- unique(x$term)
  slopes <- setdiff(present, "(Intercept)")
  if (is.null(terms) && length(slopes) > 0L) slopes else check_terms(terms %||% present, present, "terms")
}

# What print() shows: `title`, a named `description`, the character matrix `table`, and `notes`.
# NULL if `x` has lost columns.
study_table <- function(x, digits = 3L, terms = NULL) {
  digits <- check_count(digits, "digits", most = 15)
  if (!can_show(x, "scenario")) {
    return(NULL)
  }
  rows <- as.data.frame(x)[x$term %in% chosen_terms(x, terms), ]
  # A percentage of zero means nothing.
  relative <- all(rows$truth != 0)
  bias <- if (relative) {
    cbind(
      `% bias` = with_error(fixed(rows$pct_bias, 1L), fixed(rows$pct_bias_mcse, 1L)),
      Median = fixed(rows$pct_median_bias, 1L)
    )
  } else {
    cbind(
      Bias = with_error(significant(rows$bias, digits), significant(rows$bias_mcse, 2L)),
      Median = significant(rows$median_bias, digits)
    )
  }
  table <- cbind(
    Scenario = rows$scenario, Method = rows$method, Term = rows$term, bias,
    SE = significant(rows$se, digits), ASE = significant(rows$ase, digits),
    MSE = significant(rows$mse, digits),
    Coverage = with_error(fixed(rows$coverage, 3L), fixed(rows$coverage_mcse, 3L)),
    Unbounded = if (any(rows$unbounded > 0, na.rm = TRUE)) fixed(rows$unbounded, 3L),
    Failed = if (any(rows$failed > 0L)) format_count(rows$failed)
  )
  notes <- c(
    paste(
      "Monte Carlo errors are in brackets; the `_mcse` columns have the rest. Median: median bias.",
      spread_note
    ),
    failure_notes(rows)
  )
  list(title = "Simulation study", description = attr(x, "description"), table = table, notes = notes)
}

spread_note <- "SE: the SD of the estimates. ASE: their mean estimated standard error."

failure_notes <- function(rows) {
  c(
    if (any(rows$failed > 0L)) "Failed fits are left out of every measure." else "No fit failed.",
    if (any(rows$failed_resamples > 0)) "Some bootstrap replicates failed: see `failed_resamples`."
  )
}

paper_settings <- c("N", "beta_x", "beta_z", "sigma_t", "rho_xz", "rho_t", "errors")

# The same for a reproduced table, each published row under ours.
paper_table <- function(x, digits = 3L) {
  digits <- check_count(digits, "digits", most = 15)
  if (!can_show(x, c("table", paper_settings, "n", "variance"))) {
    return(NULL)
  }
  rows <- as.data.frame(x)
  figures <- function(prefix) {
    column <- function(measure) rows[[paste0(prefix, measure)]]
    # The published figures have fewer digits, and must not gain zeros.
    shown <- function(measure) significant(column(measure), digits, pad = !nzchar(prefix))
    cbind(
      `% bias` = fixed(column("pct_bias"), 2L), SE = shown("se"), ASE = shown("ase"),
      MSE = shown("mse"), Coverage = if (nzchar(prefix)) shown("coverage") else fixed(rows$coverage, 3L)
    )
  }
  booted <- rows$variance == "bootstrap"
  table <- cbind(
    Setting = paste0("Table ", rows$table, ": ", describe_settings(rows)),
    Method = paste0(rows$method, ifelse(booted, "*", "")), n = fixed(rows$n, 0L), Term = rows$term,
    figures(""), Failed = if (any(rows$failed > 0L)) format_count(rows$failed)
  )
  notes <- c(
    spread_note, if (any(booted)) "* With bootstrap standard errors.",
    if (any(has_reversed_sign(rows))) "As in the paper, % bias of z is relative to |beta_z|.",
    failure_notes(rows)
  )
  if (has_published(rows)) {
    theirs <- array("", dim(table), dimnames(table))
    theirs[, "Setting"] <- table[, "Setting"]
    theirs[, "Method"] <- "(published)"
    theirs[, colnames(figures(""))] <- figures("published_")
    differs <- if (any(nzchar(rows$differs))) c(character(nrow(rows)), rows$differs)
    table <- cbind(rbind(table, theirs), Differs = differs)[order(rep(seq_len(nrow(rows)), 2L)), ]
    notes <- c(notes, paste(
      sum(rows$agrees, na.rm = TRUE), "of", count_of(sum(!is.na(rows$agrees)), "comparable row"),
      "agree with the paper, by the rules in ?rc_paper_table."
    ))
  }
  list(
    title = "Simulations of Shaw, He and Shepherd (2018)", description = attr(x, "description"),
    table = table, notes = notes
  )
}

has_published <- function(x) {
  all(c(paste0("published_", published_measures), "agrees", "differs") %in% names(x))
}

describe_settings <- function(rows, fields = paper_settings) {
  vapply(seq_len(nrow(rows)), function(i) {
    values <- Filter(function(value) !is.na(value) && value != "normal", lapply(rows[fields], `[`, i))
    toString(paste(names(values), "=", vapply(values, format_setting, "")))
  }, "")
}

fixed <- function(values, decimals) {
  ifelse(is.na(values), "", formatC(as.double(values), decimals, width = 1L, format = "f"))
}

significant <- function(values, digits, pad = TRUE) {
  text <- formatC(as.double(values), digits, width = 1L, format = "g", flag = if (pad) "#" else "")
  ifelse(is.na(values), "", sub("[.,]$", "", text))
}

with_error <- function(value, error) {
  ifelse(nzchar(error), paste0(value, " (", error, ")"), value)
}
