# Levels of a factor that the subset lacks, or nearly.

# For each factor of the model, how many subset rows have each level.
subset_level_counts <- function(fit) {
  frame <- fit$study$external_frame %||% fit$model
  lapply(.subset(frame, each_column(frame, is.factor)), function(column) {
    rows <- if (is.null(fit$study$external_frame)) column[fit$study$subset] else column
    stats::setNames(tabulate(rows, nlevels(column)), levels(column))
  })
}

stop_if_level_absent <- function(fit, among = names(fit$model)) {
  counts <- subset_level_counts(fit)
  for (name in intersect(names(counts), among)) {
    absent <- names(which(counts[[name]] == 0L))
    if (length(absent) > 0L) {
      stop_corrcal(
        "level", "No row of the subset has ", enumerate(name), " equal to ",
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
        "level", "No row of the subset has ", enumerate(name), " equal to ",
        enumerate(absent, "\"", "or"), ". The errors there are taken to be like the others."
      )
    }
  }
}
