# An external study's people are taken to be others than the cohort's. Its rows may match the
# cohort's by chance, as often as the cohort's match one another.
warn_if_cohort_rows <- function(cohort, external) {
  shared <- names(external)[each_column(external, function(column) is.null(dim(column)))]
  shared <- intersect(shared, names(cohort))
  # Rounded, to see through a trip to a text file.
  comparable <- function(column) {
    if (is_categorical(column)) as.character(column) else signif(as.double(column), 7L)
  }
  theirs <- lapply(.subset(external, shared), comparable)
  candidates <- seq_len(nrow(cohort))
  for (name in shared) {
    candidates <- candidates[comparable(cohort[[name]][candidates]) %in% theirs[[name]]]
  }
  if (length(shared) == 0L || length(candidates) == 0L) {
    return(invisible())
  }
  keys <- row_keys(Map(c, lapply(.subset(cohort, shared), comparable), theirs))
  ours <- keys[seq_len(nrow(cohort))]
  found <- sum(keys[-seq_along(ours)] %in% ours)
  chance <- mean(tabulate(ours)[ours] > 1L)
  spread <- sqrt(chance * (1 - chance) * nrow(external) * (1 + 2 * nrow(external) / length(ours)))
  if (found > (chance + 0.02) * nrow(external) + 4 * spread + 3) {
    warn_corrcal(
      "overlap", format_count(found), " of the ", count_of(nrow(external), "row"), " of `.data` ",
      "are also in the cohort. `.data` is for a study of other people, so these count twice and ",
      "the standard errors are wrong. For second measures of the cohort's own people in another ",
      "table, use `.from` and `.by`."
    )
  }
}
