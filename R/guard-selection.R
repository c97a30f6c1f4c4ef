# Rows that were chosen by their values, where the method takes them to be chosen at random.

# Cutting off a first measure cuts off its error, but not that of a repeat or a known variance.
# `expression` is the argument `subset`.
warn_truncated <- function(fit, map, expression) {
  if (fit$counts$excluded == 0L || !fit$error$design %in% c("reliability", "known")) {
    return(invisible())
  }
  prone <- if (fit$error$design == "known") {
    unlist(lapply(term_variables(fit$terms)[any_in_row(map)], free_variables))
  } else {
    c(colnames(map), measure_columns(fit$error))
  }
  used <- intersect(compared_variables(expression), prone)
  if (length(used) > 0L) {
    warn_corrcal(
      "truncated", "`subset` chooses rows by the error-prone ", enumerate(used), ". Their errors ",
      "are then not those that this design assumes, and the correction is biased, usually away ",
      "from zero. Keep those rows, or leave out only values that are impossible."
    )
  }
}

# The variables whose values an expression looks at, beyond whether they are there.
compared_variables <- function(expression) {
  if (!is.call(expression)) {
    return(all.vars(expression))
  }
  if (!called_name(expression) %in% c("is.na", "is.finite", "complete.cases")) {
    unlist(lapply(as.list(expression)[-1L], compared_variables))
  }
}

warn_outcome_selection <- function(handle, fit) {
  error <- fit$error
  at_random <- error$design != "known" &&
    is.null(error$prob %||% error$strata %||% error$external)
  shift <- if (at_random) engine_outcome_selection(handle, fit) else 0
  harm <- if (shift != 0) engine_selected_repeats(handle, fit)
  if (isTRUE(harm$flag)) {
    more <- if (has_intercept(fit)) c("lower", "higher") else c("rarer", "commoner")
    compared <- length(harm$term) > 0L
    warn_corrcal(
      "not_random", "The subset is not a random sample: ", enumerate(names(fit$model)[1L]), " is ",
      more[1L + (shift > 0)], " in it than in the cohort, far beyond chance. ",
      if (compared) {
        paste0(
          "That biases method \"", fit$method, "\": corrected from first readings alone, the ",
          "coefficient of ", enumerate(harm$term), " is ", format(harm$unselected, digits = 3), ". "
        )
      } else {
        "That can bias the estimate. "
      },
      if (error$design == "reliability") {
        paste0(
          "Keep the repeats of a random sample of the cohort, and set the others to NA",
          if (compared) "; or give `me_known()` the error variance that `rc_diagnose()` shows", "."
        )
      } else {
        "Give `.prob`: the chances of selection, or its strata, as in `.prob = ~case`."
      }
    )
  }
}
