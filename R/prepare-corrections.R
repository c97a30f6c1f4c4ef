# An audit that records a value only where the first measure was wrong.

# `found` is list(members, readings) of the corrections. Returns the same for every audited row,
# with the first measure wherever it stood.
with_unchanged <- function(found, measured, error) {
  audited <- which(audited_rows(measured, error)[measured$rows])
  found <- without_fillers(found, audited, length(measured$rows))
  stray <- setdiff(found$members, audited)
  if (length(stray) > 0L) {
    stop_corrcal(
      "audited", "There is a correction for ", describe_rows(measured$data, measured$rows[stray]),
      ", which ", enumerate(error$audited), " does not mark as audited. If it was audited, mark ",
      "it. If it was put right outside the audit, correct the first measure itself."
    )
  }
  if (length(audited) == 0L) {
    stop_corrcal("subset", "The subset is empty: `.audited` marks none of the rows used.")
  }
  places <- match(found$members, audited)
  readings <- lapply(stats::setNames(nm = names(found$readings)), function(variable) {
    values <- .subset2(measured$variables, variable)[measured$rows[audited]]
    values <- if (is.factor(values)) as.character(values) else values
    corrections <- found$readings[[variable]][[1L]]
    values[places[!is.na(corrections)]] <- corrections[!is.na(corrections)]
    list(values)
  })
  list(members = audited, readings = readings)
}

# A checkbox, or a file without blanks, gives the rows that were not audited one and the same value.
without_fillers <- function(found, audited, rows) {
  outside <- !found$members %in% audited
  filler <- vapply(found$readings, function(columns) {
    values <- columns[[1L]][outside]
    length(unique(values[!is.na(values)])) <= 1L
  }, NA)
  if (!all(filler) || sum(outside) < max(least_constant, 0.9 * (rows - length(audited)))) {
    return(found)
  }
  list(members = found$members[!outside], readings = lapply(found$readings, lapply, `[`, !outside))
}

# TRUE or FALSE for each row of the data. The mark may be in `.from`, whose rows TRUE stands for.
audited_rows <- function(measured, error) {
  stack <- measured$stack
  count <- nrow(measured$data)
  name <- error$audited
  if (isTRUE(name)) {
    return(replace(logical(count), stack$owner %||% TRUE, TRUE))
  }
  if (is.null(stack) || name %in% names(measured$data)) {
    return(audit_marks(measured$data, name, measured$source))
  }
  if (!name %in% names(stack$table)) {
    stop_missing_column(name, names(stack$table), ".from", " Nor is it in `data`.")
  }
  replace(logical(count), stack$owner[audit_marks(stack$table, name, ".from")[stack$rows]], TRUE)
}

audit_marks <- function(table, name, source) {
  column <- take_columns(table, name, source)[[1L]]
  marks <- read_marks(column)
  unclear <- which(is.na(marks))
  if (length(unclear) > 0L) {
    stop_corrcal(
      "audited", "`.audited` is ", enumerate(name), ", which is ",
      encodeString(as.character(column[unclear[1L]]), quote = "\""), " in ",
      describe_rows(table, unclear), ". It must be TRUE or FALSE, 1 or 0, or yes or no."
    )
  }
  marks
}

# An empty cell means no; NA is for what means neither.
read_marks <- function(column) {
  values <- unique(column)
  text <- tolower(trim_key(readable_text(as.character(values))))
  marks <- rep(NA, length(values))
  marks[text %in% c("true", "t", "1", "yes", "y")] <- TRUE
  marks[is_blank(text) | text %in% c("false", "f", "0", "no", "n")] <- FALSE
  marks[match(column, values)]
}
