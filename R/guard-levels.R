# Levels of a factor that the subset lacks, or nearly.

# For each factor of the model, how many subset rows have each level. Where variables were
# remeasured in different rows, it is the fewest that any of them has.
subset_level_counts <- function(fit) {
  frame <- fit$study$external_frame %||% fit$model
  factors <- each_column(frame, is.factor) & !names(frame) %in% fit$study$lacking
  # A stratum has no coefficient, and an outcome's levels are its events.
  factors <- factors & in_terms(fit$terms)
  lapply(.subset(frame, factors), function(column) {
    rows <- if (is.null(fit$study$external_frame)) column[fit$study$subset] else column
    counts <- lapply(substudy_members(fit), function(own) tabulate(rows[own], nlevels(column)))
    stats::setNames(do.call(pmin, counts), levels(column))
  })
}

stop_if_level_absent <- function(fit, among = names(fit$model)) {
  counts <- subset_level_counts(fit)
  for (name in intersect(names(counts), among)) {
    absent <- names(which(counts[[name]] == 0L))
    if (length(absent) > 0L) {
      stop_corrcal(
        "level", "No row of ", subset_word(fit), " has ", enumerate(name), " equal to ",
        enumerate(absent, "\"", "or"), ", so the calibration cannot be estimated there. ",
        "Merge levels, or leave those rows out."
      )
    }
  }
}

warn_about_levels <- function(fit) {
  counts <- subset_level_counts(fit)
  for (name in names(counts)) {
    absent <- names(which(counts[[name]] == 0L))
    if (length(absent) > 0L) {
      warn_corrcal(
        "level", "No row of ", subset_word(fit), " has ", enumerate(name), " equal to ",
        enumerate(absent, "\"", "or"), ". The errors there are taken to be like the others."
      )
    }
  }
}
