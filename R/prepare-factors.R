# Makes every categorical regressor a factor of the levels in use.
settle_factors <- function(frame) {
  terms <- attr(frame, "terms")
  plain_strata <- strata_positions(terms)
  plain_strata <- plain_strata[!in_terms(terms)[plain_strata]]
  if (nlevels(.subset2(frame, 1L)) > 2L) {
    frame[[1L]] <- droplevels(frame[[1L]])
  }
  # A single stratum is no fault, but model.matrix() refuses any factor of one level.
  for (j in plain_strata[vapply(.subset(frame, plain_strata), nlevels, 0L) == 1L]) {
    levels(frame[[j]])[2L] <- "(none)"
  }
  for (j in which(!replace(each_column(frame, is.numeric), c(1L, plain_strata), TRUE))) {
    column <- .subset2(frame, j)
    if (is_categorical(column) || is.logical(column)) {
      frame[[j]] <- settle_regressor(column, names(frame)[j])
    }
  }
  frame
}

settle_regressor <- function(column, name) {
  rows <- if (is.character(column)) length(column) else Inf
  if (!is.factor(column) || any(tabulate(column, nlevels(column)) == 0L)) {
    warn_lost_contrasts(column, name)
    column <- factor(column, exclude = if (anyNA(column)) NA)
  }
  check_levels(levels(column), name, rows)
  column
}

# `rows` is the length of a column of text, or Inf for a factor that the user made.
check_levels <- function(levels, name, rows) {
  if (length(levels) < 2L) {
    stop_corrcal(
      "collinear", enumerate(name), " has the single value ", enumerate(levels, "\""),
      " in the rows used. Remove it from the formula."
    )
  }
  if (length(levels) > max(50, rows / 5)) {
    stop_corrcal(
      c("type", if (length(levels) > most_columns) "limit"),
      "Column ", enumerate(name), " holds text with ", format_count(length(levels)),
      " different values, such as ", encodeString(levels[1L], quote = "\""), ". If it is a date ",
      "or a number, convert it. If its values are categories, write `factor(", name, ")`."
    )
  }
  # Short codes, such as genotypes, may differ in case alone.
  tidy <- gsub("^\\s+|\\s+$", "", levels, useBytes = TRUE)
  words <- grepl("^[A-Za-z ]{3,}$", tidy, useBytes = TRUE)
  tidy[words] <- tolower(tidy[words])
  odd <- levels[!nzchar(tidy) | tidy %in% tidy[duplicated(tidy)]]
  if (length(odd) > 0L) {
    warn_corrcal(
      "levels", "In ", enumerate(name), ", text that is blank, padded or in another case is a ",
      "category of its own: ", enumerate(encodeString(odd), "\""), ". Set blanks to NA; ",
      "`trimws()` and `tolower()` mend the rest."
    )
  }
}

# In lm()'s words, which people search for.
warn_lost_contrasts <- function(column, name) {
  if (!is.null(attr(column, "contrasts"))) {
    warn_corrcal(
      "contrasts", "contrasts dropped from factor ", name, " due to missing levels: the default ",
      "coding is used. Call `droplevels()` on the rows in use, and then set the contrasts."
    )
  }
}
