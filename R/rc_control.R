#' Settings and limits
#'
#' Settings that change how corrcal works, and the sizes past which it refuses.
#'
#' @param threads Whole number of threads, or `NULL` for the option `corrcal.threads` or, without
#'   that, every core. At most 2 are used under `R CMD check`. Results are the same, bit for bit,
#'   on any number.
#' @param progress `TRUE` or `FALSE`: whether long runs draw a progress bar. `NULL` uses the option
#'   `corrcal.progress` or, without that, draws one in an interactive session outside knitr.
#' @param small_sample `TRUE` or `FALSE`: whether the `"efficient"` and `"adaptive"` methods make
#'   their small-sample corrections, described in [rclm()].
#' @param tails A string: what the `"adaptive"` method makes of records that lie far out. With
#'   `"audit"` they count as far as the subset shows such records to be right. `"trim"` discounts
#'   all that lie beyond the subset's own. That is biased on a real long tail, and is there to
#'   reproduce the numbers of version 0.2.0, whose saved fits keep it.
#' @param error_model String, for `method = "likelihood"`: the error adds and is `"normal"`, adds
#'   and has the heavy tails of `"t"` on 5 degrees of freedom, or multiplies and is `"lognormal"`.
#'   `"auto"` takes the one that fits the readings best. See [corrcal-likelihood].
#' @param error_groups One-sided formula or `NULL`, for `method = "likelihood"`: groups, such as
#'   `~ sex`, in which the first measure's error differs in size.
#' @param nodes Number from 1 to 16, for `method = "likelihood"`: it multiplies the number of values
#'   of each true exposure that are summed over. Use 2 to check that the default is enough.
#'
#' @section Limits:
#' A model may have 1,000 columns and a bootstrap 1,000,000 replicates. The number of rows is
#' limited by memory alone: the engine holds one copy of the model's columns, and may use half the
#' computer's memory. To change that, set `options(java.parameters = "-Xmx8g")` before the first
#' fit.
#'
#' @return A list of class `"rc_control"`.
#' @examples
#' rclm(energy ~ protein + bmi, whi_sim,
#'   error = me_biomarker(energy = "energy_bm", protein = "protein_bm"),
#'   control = rc_control(threads = 1)
#' )
#' @export
rc_control <- function(threads = NULL, progress = NULL, small_sample = TRUE,
                       tails = c("audit", "trim"),
                       error_model = c("auto", "normal", "t", "lognormal"), error_groups = NULL,
                       nodes = 1) {
  control <- list(
    threads = if (!is.null(threads)) check_count(threads, "threads", most = most_threads),
    progress = if (!is.null(progress)) check_flag(progress, "progress"),
    small_sample = check_flag(small_sample, "small_sample"),
    tails = check_choice(tails, c("audit", "trim"), "tails")
  )
  control <- c(control, likelihood_control(error_model, error_groups, nodes))
  class(control) <- "rc_control"
  control
}

# In the order of the engine's ErrorLaw, whose own names these are.
error_laws <- c(normal = "normal", t = "student", lognormal = "lognormal")

# Only what differs from the defaults, which a fit saved before there were these also has.
likelihood_control <- function(error_model, error_groups, nodes) {
  error_model <- check_choice(error_model, c("auto", names(error_laws)), "error_model")
  names_groups <- is_one_sided(error_groups) && length(all.vars(error_groups)) > 0L
  if (!is.null(error_groups) && !names_groups) {
    stop_argument("error_groups", "a one-sided formula, such as `~ sex`, or NULL", error_groups)
  }
  if (!is_number(nodes) || nodes < 1 || nodes > 16) {
    stop_argument("nodes", "a number from 1 to 16", nodes)
  }
  Filter(length, list(
    error_model = setdiff(error_model, "auto"), error_groups = error_groups,
    nodes = setdiff(nodes, 1)
  ))
}

most_columns <- 1000L
most_replicates <- 1e6
most_threads <- 1024L

check_control <- function(control) {
  check_class(control, "rc_control", "control", "`rc_control()`")
  # Settings that were saved by version 0.2.0 lack it.
  control$tails <- control$tails %||% "audit"
  control
}

shows_progress <- function(control) {
  chosen <- control$progress %||% getOption("corrcal.progress")
  if (is.null(chosen)) {
    return(interactive() && !isTRUE(getOption("knitr.in.progress")))
  }
  check_flag(chosen, "corrcal.progress")
}
