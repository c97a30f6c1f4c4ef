#' Choose which records to audit
#'
#' Picks the records whose audit will do most for a coefficient's precision, and gives the
#' probabilities that the final fit needs. Audit in waves: a first from the naive fit, and then
#' one or more from a corrected fit to the records audited so far. A third of the budget is a good
#' first wave.
#'
#' A record is worth auditing when its true values could move the estimate far from where its
#' recorded values would put it. The first wave assumes moderate error in every `prone` variable.
#' Later waves learn from the audit how large the errors are and where they lie, as far as its size
#' warrants, and are planned for the `method` of `fit`. In every wave each record has at least a
#' quarter of the chance that a random wave would give it.
#'
#' @section After each wave:
#' Store `prob` in the data, over the last wave's, and name that column as `.prob` in
#' [me_validation()]. It covers all waves so far. A fit without it is biased. If the audit is
#' still too small to fit, as when a category has no events yet, fit with `method = "naive"`: that
#' is enough to choose the next wave.
#'
#' @section Charts that cannot be found:
#' Leave their second measures `NA`, and use `prob` as it is. That assumes they were lost at random.
#' If losses differ by something on record, such as the site, multiply `prob` for the final fit by
#' the share of that site's chosen charts that were found. Nothing corrects for losses that depend
#' on the errors themselves. Put lost charts in `exclude`, so that no later wave asks for them.
#'
#' @section Records that cannot be audited:
#' Records in `exclude` stay in the cohort but are not chosen. If they never had a chance of an
#' audit, the others must stand for them: the final fit then assumes that they follow the same
#' regression and have the same errors. If that is doubtful, leave them out of the fit as well.
#'
#' @param fit For the first wave, a fit to the recorded values from [lm()], [glm()] (logistic,
#'   Poisson or linear) or [survival::coxph()]; its weights count as sampling weights. For a later
#'   wave, a corrcal fit with an internal validation or biomarker subset.
#' @param n Whole number of records to audit now, on top of those audited already.
#' @param term Coefficients, as a character vector of names or a numeric vector of positions. By
#'   default the error-prone exposures or, if there are none, the other slopes. Several count
#'   equally, whatever their units.
#' @param seed Whole number that fixes the choice and leaves R's generator alone, or `NULL` to draw
#'   one from that generator.
#' @param prone For the first wave, a character vector naming the variables that may be wrong.
#' @param predictors Columns that may predict error, such as the site: a character vector of names,
#'   a one-sided formula, or `NULL`. Each wave is spread evenly over them, and later waves favour
#'   the groups with larger errors. The model's variables and clusters are examined too, but need
#'   stronger evidence. Numbers with over 12 values are cut into five ranges, so write
#'   `~ factor(site)` for codes. Use only what was known before any audit.
#' @param exclude Logical vector that marks the records that cannot be audited, evaluated in the
#'   data, or `NULL`.
#' @param data For the first wave, the data frame of `fit`, or `NULL` to look it up by name. It
#'   may have been sorted since the fit.
#' @param id The column that says whose each row is, quoted or bare, or `NULL` for the fit's own
#'   `id`, if it has one. People are then chosen with all their rows, and `n` counts people. The
#'   result starts with a column that is named here.
#' @param x A selection.
#' @param digits Whole number of significant digits.
#' @param ... For `plot()`, arguments of [plot.default()] such as `main`.
#' @return A data frame of class `"rc_select"`, with a row for each row of the data, in its order:
#'   * `selected`: `TRUE` for the `n` records to audit now.
#'   * `prob`: the chance of an audit in this wave or an earlier one. It is `NA` for rows that the
#'     fit left out, and for excluded rows that never had a chance.
#'   * `audited`: `TRUE` for the records that `fit` has in its subset.
#'
#'   Its attribute `"precision"` is a data frame with, for each `term`, the `std.error` to expect,
#'   that after a `random` wave of the same size, and the `floor`, with every record audited. Their
#'   ratios are more reliable than their level. Before any audit they rest on assumed errors.
#' @seealso [rc_plan()] for how many to audit, and `vignette("planning", "corrcal")`.
#' @examples
#' # 250 records were audited at random. Which 100 should be next?
#' pilot <- rclm(sqrt(cd4) ~ log10(vl) + sex, clinic_audit,
#'   error = me_validation(cd4 = "cd4_val", vl = "vl_val"), method = "adaptive"
#' )
#' wave <- rc_select(pilot, 100, seed = 1)
#' wave
#' plot(wave)
#' head(clinic_audit[wave$selected, ])
#'
#' # Had none been audited yet:
#' naive <- lm(sqrt(cd4) ~ log10(vl) + sex, clinic_audit)
#' head(rc_select(naive, 100, seed = 1, prone = c("cd4", "vl"), exclude = age > 70))
#' @export
rc_select <- function(fit, n, term = NULL, seed = NULL, prone = NULL, predictors = NULL,
                      exclude = NULL, data = NULL, id = NULL) {
  absent <- c(fit = missing(fit), n = missing(n))
  if (any(absent)) {
    stop_corrcal("argument", "`rc_select()` needs ", enumerate(names(which(absent))), ".")
  }
  caller <- parent.frame()
  n <- check_count(n, "n")
  audit <- if (inherits(fit, c("rcfit", "rclm"))) {
    pilot_audit(check_fit(fit), prone, data)
  } else {
    naive_audit(fit, prone, data, caller)
  }
  audit <- needing_data(audit, with_people(audit, as_written(match.call()$id, caller), caller))
  positions <- chosen_terms(term, audit)
  written <- as_written(match.call()$exclude, caller)
  excluded <- needing_data(audit, excluded_records(written, audit, caller))
  check_wave_size(n, audit, excluded)
  groups <- needing_data(audit, error_groups(predictors, audit, caller))
  seed <- resolve_seed(seed)
  wave <- engine_wave(audit, n, positions, groups, excluded, seed)
  new_selection(audit, wave, positions, groups, excluded, seed)
}

# Positions in `audit$naive`, which starts with an intercept even if the model has none.
chosen_terms <- function(term, audit) {
  slopes <- seq_along(audit$naive)[-1L]
  if (!is.null(term)) {
    return(unique(term_positions(term, audit$terms, "term")) + is_cox(audit))
  }
  exposures <- intersect(audit$prone + 1L, slopes)
  if (length(exposures) > 0L) exposures else if (length(slopes) > 0L) slopes else 1L
}

# Positions in the cohort. `written` comes from as_written().
excluded_records <- function(written, audit, caller) {
  env <- written$env %||% caller
  marks <- row_argument(written$expression, "exclude", audit$data, env, env)
  if (is.null(marks)) {
    return(integer())
  }
  if (!is.logical(marks)) {
    stop_argument("exclude", "TRUE or FALSE for each row", marks)
  }
  marks <- marks[audit$rows]
  if (anyNA(marks)) {
    stop_corrcal(
      "argument", "`exclude` is NA in ", describe_rows(audit$data, audit$rows[is.na(marks)]),
      ". Make it TRUE or FALSE in every row."
    )
  }
  # Their probabilities would leave out this wave, although their like are in it.
  if (!is.null(audit$pilot) && all(marks[audit$pilot$records])) {
    stop_corrcal(
      "argument", "`exclude` marks every audited record. Those are never chosen twice: mark only ",
      "the records that cannot be audited."
    )
  }
  which(audit$last %in% audit$last[marks])
}

check_wave_size <- function(n, audit, excluded) {
  total <- length(unique(audit$last))
  left <- total - length(unique(audit$last[c(audit$pilot$records, excluded)]))
  if (n > left) {
    stop_corrcal(
      "argument", "`n` is ", format_count(n), ", but only ", count_records(left, audit), " of the ",
      format_count(total), " in the fit can still be audited."
    )
  }
}

new_selection <- function(audit, wave, positions, groups, excluded, seed) {
  total <- nrow(audit$data)
  marked <- function(records) replace(logical(total), audit$rows[records], TRUE)
  prob <- replace(rep(NA_real_, total), audit$rows, replace(wave$prob, wave$prob == 0, NA))
  terms <- audit$terms[positions - is_cox(audit)]
  columns <- list(
    selected = marked(audit$last %in% wave$selected), prob = prob,
    audited = marked(audit$pilot$records)
  )
  columns <- c(audit$key[!names(audit$key) %in% names(columns)], columns)
  structure(
    as_frame(columns, total, .row_names_info(audit$data, 0L)),
    class = c("rc_select", "data.frame"), rows = total, seed = seed,
    description = describe_wave(audit, wave, terms, excluded, seed),
    precision = as_frame(c(list(term = terms), as.data.frame(wave$errors)), length(terms)),
    groups = tally_groups(shown_groups(audit, wave, positions, groups), audit, wave),
    notes = wave_notes(audit, wave, groups)
  )
}
