# The order of each person's rows, from `.order`.

# Each row's place when sorted by the named columns. `owner` says whose each row is, or is NA, and
# `measures` names the columns with readings.
row_ranks <- function(table, names, owner, source, measures) {
  columns <- Map(sortable, take_columns(table, names, source), names)
  shared <- !is.na(owner) & owner %in% owner[duplicated(owner)]
  for (name in names) {
    unplaced <- which(shared & is.na(columns[[name]]))
    # An export may give everyone a base row that is no visit, and that comes first.
    blank <- owner[is.na(columns[[name]]) & !is.na(owner)]
    if (!anyDuplicated(blank) && all(owner %in% c(blank, NA))) {
      next
    }
    unplaced <- unplaced[!are_empty(table, measures, unplaced)]
    if (length(unplaced) > 0L) {
      stop_corrcal(
        "order", "`.order` is ", enumerate(name), ", which is missing in ",
        describe_rows(table, unplaced), " of `", source, "`. Each of a person's rows needs a place."
      )
    }
  }
  sorted <- do.call(order, c(list(owner), unname(columns), na.last = FALSE))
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

# Whether each of these rows is blank in all of the named columns that the table has.
are_empty <- function(table, names, rows) {
  blank <- function(column) is_blank(take_rows(column, rows))[seq_along(rows)]
  Reduce(`&`, lapply(.subset(table, intersect(names, names(table))), blank), !logical(length(rows)))
}

# Numbers that sort as the column should. Text must carry its order: "V2" comes before "V10".
sortable <- function(column, name) {
  if (!is.character(column) && !has_alphabetical_numbers(column)) {
    return(as.double(xtfrm(column)))
  }
  column <- trim_key(as.character(column))
  values <- unique(column[!is_blank(column)])
  places <- text_places(values)
  shown <- enumerate(encodeString(values, quote = "\""), "", most = 4L)
  advice <- "Make it a number, a date, or a factor with its levels in order."
  if (is.null(places)) {
    stop_corrcal(
      "order", "`.order` is ", enumerate(name), ", whose text (", shown, ") does not say which ",
      "comes first. ", advice
    )
  }
  if (all(grepl("^(hour|day|week|month|year)-[0-9]+$", values, ignore.case = TRUE))) {
    warn_corrcal(
      "order", "`.order` is ", enumerate(name), ", whose text (", shown, ") is read with a hyphen ",
      "and not a minus sign. ", advice
    )
  }
  places[match(column, values)]
}

# factor() puts "V10" before "V2", and January 2021 before December 2020, which nobody means.
has_alphabetical_numbers <- function(column) {
  values <- if (is.factor(column) && !is.unsorted(levels(column))) levels(column)
  values <- readable_text(as.character(values[!is_blank(values)]))
  length(values) > 0L && (!is.null(text_places(values)) || length(date_orders(values)) > 0L)
}

# For numbers, dates in an order that is beyond doubt, or numbers with one label; otherwise NULL.
text_places <- function(values) {
  values <- readable_text(values)
  if (all(reads_as_number(values))) {
    return(as.numeric(values))
  }
  if (all(grepl("^[0-9]{4}-[0-9]{2}-[0-9]{2}([ T][0-9]{2}:[0-9:.]+Z?)?$", values))) {
    return(as.double(match(values, sort(values, method = "radix"))))
  }
  orders <- date_orders(values)
  if (length(orders) == 1L) orders[[1L]] else if (length(orders) == 0L) label_places(values)
}

# The different orders that these have as dates, with the day, the month or the year first.
date_orders <- function(values) {
  values <- tolower(values)
  for (month in seq_along(month.abb)) {
    values <- sub(paste0(tolower(month.abb[month]), "[a-z]*"), paste0(" ", month, " "), values)
  }
  values <- trimws(gsub("[-/., ]+", " ", values))
  if (all(grepl("^[0-9]+ [0-9]+ [0-9]+( [0-9]+:[0-9:]+)?$", values))) {
    year <- if (any(grepl("[0-9]{4}", values))) "%Y" else "%y"
    clock <- if (all(grepl(":", values, fixed = TRUE))) " %H:%M"
    formats <- paste0(sub("y", year, c("%d %m y", "%m %d y", "y %m %d"), fixed = TRUE), clock, "$")
    formats <- formats[year == "%y" | grepl("^[0-9]{4}", values[1L]) == c(FALSE, FALSE, TRUE)]
    values <- paste0(sub("(:[0-9]+):[0-9]+$", "\\1", values), "$")
    times <- lapply(formats, function(format) as.POSIXct(values, "UTC", format = format))
    unique(lapply(Filter(Negate(anyNA), times), rank, ties.method = "min"))
  }
}

# For labels such as "V2", "Day -7" and REDCap's "baseline_arm_1", "week_2_arm_1", "month_3_arm_1".
label_places <- function(values) {
  values <- sub("_arm_[0-9]+$", "", tolower(values))
  opening <- match(sub("^enrol+ment$", "enrol", values), c("screening", "enrol", "baseline"))
  pattern <- "^([^0-9]*?)((?<![a-z])-|minus[ _]?|)([0-9]+(?:\\.[0-9]+)?)([^0-9]*)$"
  # Beside "day0", the hyphen of "day-7" is a sign.
  if (any(grepl("[a-z][0-9]", values))) values <- sub("([a-z])-([0-9])", "\\1 -\\2", values)
  values <- sub("[ _]+-([0-9])", "_-\\1", values)[is.na(opening)]
  part <- function(replacement) sub(pattern, replacement, values, perl = TRUE)
  labels <- gsub("[ _+]|(?<=day|week|month|year)s", "", part("\\1#\\4"), perl = TRUE)
  days <- c(day = 1, week = 7, month = 30.4, year = 365)[sub("#", "", labels, fixed = TRUE)]
  if (all(grepl(pattern, values, perl = TRUE)) && (all(labels == labels[1L]) || !anyNA(days))) {
    before <- nzchar(part("\\2")) | grepl("before|prior|ago$", labels)
    places <- as.numeric(part("\\3")) * ifelse(before, -1, 1) * replace(days, is.na(days), 1)
    # A baseline need not come before a negative time.
    if (all(places >= 0) || all(is.na(opening))) replace(opening - 4, is.na(opening), places)
  }
}
