# Makes other values of a variable like the cohort's first measure of it.

# Gives `value` the levels and contrasts of the first measure's column. `what` starts the message.
conform <- function(value, first, what, allow_missing = FALSE) {
  if (is.factor(first)) {
    text <- as.character(value)
    value <- match(text, levels(first))
    unknown <- text[is.na(value) & !(allow_missing & is.na(text))]
    if (length(unknown) > 0L) {
      stop_corrcal(
        "level", what, " has the value ", encodeString(unknown[1L], quote = "\""),
        ", which is not among the cohort's levels, ", enumerate(levels(first), "\""), "."
      )
    }
    attributes(value) <- attributes(first)[setdiff(names(attributes(first)), "names")]
  } else if (is_categorical(value)) {
    stop_corrcal("type", what, " is text or a factor, where the cohort has numbers.")
  } else if (anyNA(value)) {
    stop_corrcal("missing_value", what, " is NA in a row where it was measured. Check the formula.")
  }
  value
}

like_fitted <- function(value, fitted, name, source = "newdata") {
  what <- paste0("In `", source, "`, ", enumerate(name))
  if (is.factor(fitted)) {
    return(conform(value, fitted, what, allow_missing = TRUE))
  }
  value <- like_time(value, fitted)
  alike <- NCOL(value) == NCOL(fitted) && time_unit(value) == time_unit(fitted)
  if (is_categorical(value) || !alike) {
    stop_corrcal("type", what, " is not of the same type, or unit of time, as in the cohort.")
  }
  if (is.logical(value)) value + 0 else value
}
