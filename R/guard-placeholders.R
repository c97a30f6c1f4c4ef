# A file that has no blanks may have filled the missing second measures with a code such as -9, or
# with the first reading. Then everyone seems to be in the subset.
warn_about_placeholders <- function(fit, columns) {
  members <- fit$study$subset
  warn_about_copies(fit, columns)
  if (!is.null(fit$error$external) || length(members) < max(50, 0.95 * length(fit$rows))) {
    return(invisible())
  }
  # An even spread of rows tells as much as all of them.
  rows <- unique(round(seq(1, length(members), length.out = 2000L)))
  for (v in seq_along(fit$layout$prone)) {
    first <- columns[[fit$layout$prone[v]]][members[rows]]
    second <- fit$study$second[(v - 1) * length(members) + rows]
    filler <- find_filler(first, second, !design_has(fit$error, "true_values"))
    if (!is.null(filler)) {
      warn_corrcal(
        "placeholder", "The second measure of ", enumerate(prone_names(fit)[v]), " ", filler,
        " of rows. If that stands for no second measure, set it to NA. If those are real ",
        "readings, or at a limit of detection, keep them: leaving them out would bias the estimate."
      )
      return(invisible())
    }
  }
}

# Only a `noisy` second measure has no cause to equal the first.
find_filler <- function(first, second, noisy) {
  share <- function(found) paste0(" in ", round(100 * mean(found, na.rm = TRUE)), "%")
  commonest <- second[which.max(tabulate(match(second, second, incomparables = NA)))]
  coded <- second %in% commonest
  # Values that agree only by chance, for comparison.
  copied <- mean(second == first, na.rm = TRUE) - 10 * mean(second == rev(first), na.rm = TRUE)
  if (mean(coded) > 0.3 && !commonest %in% first && length(unique(second)) > most_codes) {
    paste0("is ", format(commonest), share(coded))
  } else if (noisy && isTRUE(copied > 0.25) && any(second != first, na.rm = TRUE)) {
    paste0("equals the first", share(second == first))
  }
}

# An audit may find every record right, but a second noisy reading does not agree to the last digit.
warn_about_copies <- function(fit, columns) {
  if (is.null(fit$study$subset) || design_has(fit$error, "true_values") ||
        !is.null(fit$error$external)) {
    return(invisible())
  }
  first <- unlist(lapply(columns[fit$layout$prone], `[`, fit$study$subset), use.names = FALSE)
  if (all(fit$study$second == first, na.rm = TRUE) && length(unique(first)) > most_codes) {
    warn_corrcal(
      "placeholder", "Every value in ", enumerate(unlist(fit$error$measures)), " equals its first ",
      "measure, so no error shows and nothing is corrected. Was the column copied?"
    )
  }
}
