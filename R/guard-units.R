# Warnings that two measures of one variable look to be in different units.

# The second-measure columns, on some occasions, of the variables behind those flags.
measures_on <- function(fit, flags, occasions) {
  measures <- measures_behind(fit, fit$layout$prone[any_in_row(flags)])
  unique(unlist(lapply(measures, measure_label, occasions)))
}

warn_about_units <- function(handle, fit) {
  flags <- engine_unit_flags(handle, fit)
  if (any(flags)) {
    columns <- measures_on(fit, flags, which(colSums(flags) > 0))
    warn_corrcal(
      "units", "The second measure of ", enumerate(prone_names(fit)[any_in_row(flags)]), " (from ",
      enumerate(columns, last = "or"),
      ") differs so much from the first in mean or spread that it may be in other units, such as ",
      "kg and lb, or logged and raw. This analysis assumes no such systematic error: convert one ",
      "of them."
    )
  }
}

# A biomarker may be in other units than the first measure, but not than its own repeats.
warn_about_biomarker_units <- function(handle, fit) {
  if (!design_has(fit$error, "biomarkers") || dim(second_array(fit))[3L] == 1L) {
    return(invisible())
  }
  flags <- engine_unit_flags(handle, fit)
  differing <- prone_names(fit)[any_in_row(flags)]
  if (length(differing) > 0L) {
    repeats <- measures_on(fit, flags, seq_len(ncol(flags))[-1L])
    warn_corrcal(
      "units", "The repeats of the biomarker for ", enumerate(differing), " (from ",
      enumerate(repeats, last = "or"), ") differ so much from its first reading in mean or spread ",
      "that they may be in other units. They are taken to be alike: convert one of them."
    )
  }
}
