# The order of each person's rows, from `.order`.

# Each row's place when sorted by the named columns. `owner` says whose each row is, or is NA.
row_ranks <- function(table, names, owner, source) {
  columns <- Map(sortable, take_columns(table, names, source), names)
  shared <- !is.na(owner) & owner %in% owner[duplicated(owner)]
  for (name in names) {
    unplaced <- which(shared & is.na(columns[[name]]))
    if (length(unplaced) > 0L) {
      stop_corrcal(
        "order", "`.order` is ", enumerate(name), ", which is missing in ",
        describe_rows(table, unplaced), " of `", source, "`. Each of a person's rows needs a place."
      )
    }
  }
  sorted <- do.call(order, c(list(owner), unname(columns)))
  same <- function(values) values[sorted[-1L]] == values[sorted[-length(sorted)]]
  tied <- which(Reduce(`&`, lapply(c(list(owner), columns), same)))
  if (length(tied) > 0L) {
    stop_corrcal(
      "order", "Rows ", enumerate(attr(table, "row.names")[sorted[tied[1L] + 0:1]], ""), " of `",
      source, "` are the same person's, with the same ", enumerate(names), ". Remove one if it is ",
      "a duplicate. If they are two readings, add what tells them apart to `.order`."
    )
  }
  replace(integer(length(sorted)), sorted, seq_along(sorted))
}

# Numbers that sort as the column should. Text must carry its order: "V2" comes before "V10".
sortable <- function(column, name) {
  if (!is.character(column) && !has_alphabetical_numbers(column)) {
    return(as.double(xtfrm(column)))
  }
  column <- trim_key(as.character(column))
  values <- unique(column[!is_blank(column)])
  places <- text_places(values)
  if (is.null(places)) {
    stop_corrcal(
      "order", "`.order` is ", enumerate(name), ", whose text (",
      enumerate(encodeString(values, quote = "\""), "", most = 4L), ") does not say which comes ",
      "first. Make it a number, a date, or a factor with its levels in order."
    )
  }
  places[match(column, values)]
}

# factor() puts "V10" before "V2", which nobody means.
has_alphabetical_numbers <- function(column) {
  is.factor(column) && !is.unsorted(levels(column)) && !is.null(text_places(levels(column)))
}

# For numbers, ISO dates and times, or numbers with one label; otherwise NULL.
text_places <- function(values) {
  values <- readable_text(values)
  if (all(reads_as_number(values))) {
    return(as.numeric(values))
  }
  if (all(grepl("^[0-9]{4}-[0-9]{2}-[0-9]{2}([ T][0-9]{2}:[0-9:.]+Z?)?$", values))) {
    return(as.double(match(values, sort(values, method = "radix"))))
  }
  labelled <- "^([^0-9]*)([0-9]+)([^0-9]*)$"
  labels <- tolower(sub(labelled, "\\1#\\3", values))
  if (all(grepl(labelled, values)) && all(labels == labels[1L])) {
    as.numeric(sub(labelled, "\\2", values))
  }
}
