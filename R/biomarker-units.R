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
