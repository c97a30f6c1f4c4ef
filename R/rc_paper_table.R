#' Reproduce the paper's tables
#'
#' Reruns a simulation of Shaw, He and Shepherd (2018) from its scenario file, and sets the
#' published figures beside the results. `rc_paper_table("Figure S1")` draws that figure: the
#' densities of the standardised errors of Tables 3 and S5.
#'
#' | `table` | Setting |
#' | --- | --- |
#' | `"1"`, `"2"` | Repeats; one exposure, with slope 1 and 5. |
#' | `"3"` | Repeats; an exposure and a covariate. |
#' | `"S1"` to `"S4"` | Table 3 with less error, larger N, negative correlation, larger slopes. |
#' | `"S5"` | Mixture and log-normal errors. |
#' | `"S6a"`, `"S6b"` | An audit, without and with a covariate. |
#' | `"S7"` | Table 3, with moment correction. |
#' | `"4"`, `"S8"` | The WHI biomarker study. Their bootstraps take minutes. |
#'
#' Where the paper's settings are wrong or missing, each file's `description` says what stands in
#' their place. The files are in `system.file("paper", package = "corrcal")`. Table S6a prints one
#' estimator twice, and it is given once here.
#'
#' Percent bias follows each table's own convention. Tables 3, S1 to S4 and S7 divide the bias by
#' the absolute value of the coefficient, so for the negative `beta_z` its sign is opposite to that
#' of [rc_study()].
#'
#' @section Agreement:
#' A row agrees if its bias is within 3 combined Monte Carlo errors of the published one; its `se`
#' within 12% (15% in Tables 4 and S6 to S8) plus half the last printed digit; and its coverage,
#' where printed, within 0.035 (0.07 for naive rows).
#'
#' A few wild estimates rule the moments of rows with `n` of 50 or less, and of log-normal rows up
#' to 200. Only their coverage is compared, within 0.04. With fewer than 1,000 replications the
#' limits widen with the combined Monte Carlo error.
#'
#' @param table String: a table's name. `rc_paper_table()` also takes several, and then runs what
#'   they share only once.
#' @param published `TRUE` or `FALSE`: whether to add the published figures.
#' @inheritParams rc_study
#' @return `rc_paper_table()` returns a data frame of class `"rc_paper_table"`, with a row for each
#'   published cell and coefficient.
#'   * `table`, `N`, `beta_x`, `beta_z`, `sigma_t` (the SD of the exposure's error), `rho_xz`,
#'     `rho_t` (the correlation of the errors) and `errors`: the setting.
#'   * `method`; `n`, which is `NA` for true and naive fits; `term`; and the kind of `variance`.
#'   * The measures of [rc_study()], none of them scaled by a power of ten.
#'   * With `published`: `published_pct_bias`, `published_se`, `published_ase`, `published_mse` and
#'     `published_coverage`; `agrees`, which is `NA` if nothing can be compared; and `differs`, the
#'     measures that do not agree.
#'
#'   For the figure it returns, invisibly, a data frame of `errors`, `value` and `density`.
#'   `rc_paper_scenarios()` returns a list of scenarios.
#' @references Shaw PA, He J, Shepherd BE (2018). Regression calibration to correct correlated
#'   errors in outcome and exposure. \doi{10.48550/arXiv.1811.10147}
#' @seealso [print.rc_paper_table()].
#' @examples
#' rc_paper_table("S6a", reps = 200, seed = 1)
#' rc_paper_table("Figure S1")
#'
#' # Another method in the paper's settings.
#' rc_study(rc_paper_scenarios("S6a"), "efficient", reps = 200, seed = 1)
#' @export
rc_paper_table <- function(table, reps = 1000, seed = NULL, published = TRUE,
                           B = 500, control = rc_control()) { # nolint: object_name_linter.
  if (identical(table, "Figure S1")) {
    return(invisible(plot_error_densities()))
  }
  tables <- check_tables(table)
  published <- check_flag(published, "published")
  run <- run_settings(reps, seed, B, 0.95, FALSE, control)
  rows <- published_figures(tables)
  listed <- lapply(stats::setNames(nm = tables), rc_paper_scenarios)
  scenarios <- unname(Map(function(table, i) listed[[table]][[i]], rows$table, rows$scenario))
  distinct <- unique(scenarios)
  cell <- match(vapply(scenarios, to_json, ""), vapply(distinct, to_json, ""))
  cells <- lapply(seq_along(distinct), function(i) {
    wanted <- unique(rows[cell == i, c("method", "variance")])
    new_cell(distinct[[i]], wanted$method, wanted$variance, "wald")
  })
  results <- lapply(run_cells(cells, run), `[[`, "performance")
  found <- do.call(rbind, Map(cbind, cell = seq_along(results), results))
  key <- function(cell, rows) paste(cell, rows$method, rows$variance, rows$term)
  found <- found[match(key(cell, rows), key(found$cell, found)), ]
  settings <- do.call(rbind, lapply(distinct, paper_keys))[cell, ]
  result <- data.frame(
    table = rows$table, settings[names(settings) != "n"], method = rows$method,
    n = replace(settings$n, rows$method %in% c("true", "naive"), NA), term = rows$term,
    found[!names(found) %in% c("cell", "method", "term")], row.names = NULL
  )
  signed <- c("pct_bias", "pct_median_bias")
  result[signed] <- result[signed] * ifelse(has_reversed_sign(result), -1, 1)
  structure(
    if (published) beside_published(result, rows) else result,
    class = c("rc_paper_table", "data.frame"), seed = run$seed,
    description = c(
      Tables = paste(toString(tables), "of Shaw, He and Shepherd (2018)"),
      describe_run(run, "sandwich", "wald")[c("Simulation", "Intervals")]
    )
  )
}

#' @rdname rc_paper_table
#' @export
rc_paper_scenarios <- function(table) {
  if (length(table) != 1L) {
    stop_argument("table", "the name of one table", table)
  }
  read_scenarios(paper_file(paste0("table-", check_tables(table), ".json")))
}

paper_tables <- c("1", "2", "3", "4", "S1", "S2", "S3", "S4", "S5", "S6a", "S6b", "S7", "S8")

check_tables <- function(table) {
  wanted <- paste("among", enumerate(paper_tables, "\"", most = Inf))
  if (length(table) == 0L || !(is.character(table) || is.numeric(table))) {
    stop_argument("table", wanted, table)
  }
  if (!all(table %in% paper_tables)) {
    stop_argument("table", wanted, setdiff(table, paper_tables)[1L])
  }
  unique(as.character(table))
}

paper_file <- function(name) {
  system.file("paper", name, package = "corrcal", mustWork = TRUE)
}

published_figures <- function(tables) {
  rows <- utils::read.csv(
    paper_file("published.csv"), comment.char = "#", colClasses = c(table = "character")
  )
  rows[order(match(rows$table, tables), na.last = NA), ]
}

# A scenario in the paper's notation.
paper_keys <- function(scenario) {
  data.frame(
    N = as.integer(scenario$N), beta_x = unname(scenario$beta_x),
    beta_z = unname(scenario$beta_z %||% NA_real_), sigma_t = scenario$error_sd_x,
    rho_xz = if (is.null(scenario$beta_z)) NA_real_ else scenario$cor, rho_t = scenario$error_cor,
    errors = scenario$errors, n = as.integer(scenario$n)
  )
}

# The paper's Figure S1.
plot_error_densities <- function() {
  shapes <- c(normal = "Normal", mixture = "Mixture of normals", lognormal = "Log-normal")
  scenarios <- c(rc_paper_scenarios("3")[1L], rc_paper_scenarios("S5"))
  scenarios <- scenarios[match(names(shapes), vapply(scenarios, `[[`, "", "errors"))]
  value <- seq(-4, 4, by = 0.005)
  densities <- vapply(scenarios, engine_error_density, value, value)
  style <- list(col = plot_colours[c("muted", "main", "alert")], lty = c(1L, 2L, 4L), lwd = 2)
  draw_panels(1L, function(i) {
    axes <- list(type = "l", las = 1L, xlab = "Error, standardised", ylab = "Density")
    do.call(graphics::matplot, c(list(value, densities), axes, style))
    do.call(graphics::legend, c(list("topright", legend = shapes, bty = "n"), style))
  })
  data.frame(errors = rep(names(shapes), each = length(value)), value, density = c(densities))
}
