# Warnings that two measures of one variable look to be in different units.

warn_about_units <- function(handle, fit) {
  flags <- matrix(call_engine("unitMismatches", "[D", handle) == 1, length(fit$study$prone))
  if (any(flags)) {
    occasions <- which(colSums(flags) > 0)
    warn_corrcal(
      "units", "The second measure of ", enumerate(prone_names(fit)[rowSums(flags) > 0]), " (from ",
      enumerate(unlist(lapply(fit$error$measures, `[`, occasions)), last = "or"),
      ") differs so much from the first in mean or spread that it may be in other units, such as ",
      "kg and lb, or logged and raw. This analysis assumes no such systematic error: convert one ",
      "of them."
    )
  }
}

# A biomarker may be in other units than the first measure, but not than its own repeats.
warn_about_biomarker_units <- function(handle, fit) {
  repeats <- unlist(lapply(fit$error$measures, `[`, -1L))
  if (fit$error$design != "biomarker" || length(repeats) == 0L) {
    return(invisible())
  }
  flags <- call_engine("unitMismatches", "[D", handle) == 1
  differing <- prone_names(fit)[any_in_row(matrix(flags, length(fit$study$prone)))]
  if (length(differing) > 0L) {
    warn_corrcal(
      "units", "The repeats of the biomarker for ", enumerate(differing), " (from ",
      enumerate(repeats, last = "or"), ") differ so much from its first reading in mean or spread ",
      "that they may be in other units. They are taken to be alike: convert one of them."
    )
  }
}
