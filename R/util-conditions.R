# Every error and warning of the package is raised here, so that each carries its classes.

# `fields` is a named list that handlers can read from the condition.
stop_corrcal <- function(kind, ..., fields = list()) {
  classes <- c(paste0("corrcal_error_", kind), "corrcal_error")
  condition <- errorCondition(paste0(...), class = classes, call = NULL)
  condition[names(fields)] <- fields
  stop(condition)
}

warn_corrcal <- function(kind, ...) {
  classes <- c(paste0("corrcal_warning_", kind), "corrcal_warning")
  warning(warningCondition(paste0(...), class = classes, call = NULL))
}

# Runs code that reads the table `source`, whose columns have the names of the cohort's.
naming_table <- function(code, source) {
  withCallingHandlers(code, corrcal_error = function(cause) {
    if (!grepl(source, conditionMessage(cause), fixed = TRUE)) {
      cause$message <- paste0("In `", source, "`: ", conditionMessage(cause))
      stop(cause)
    }
  })
}

# "`a`, `b` and `c`", cut short so that a wide model still gives a readable message.
enumerate <- function(items, quote = "`", last = "and", most = 6L) {
  items <- paste0(quote, items, quote)
  if (length(items) > most) {
    items <- c(items[seq_len(most - 1L)], paste(length(items) - most + 1L, "more"))
  }
  if (length(items) == 1L) {
    return(items)
  }
  paste(paste(items[-length(items)], collapse = ", "), last, items[length(items)])
}

capitalised <- function(text) {
  sub("^(.)", "\\U\\1", text, perl = TRUE)
}

format_count <- function(n) {
  formatC(n, format = "f", digits = 0, big.mark = ",", decimal.mark = ".")
}

# "1 row", "1,200 rows".
count_of <- function(n, noun) {
  paste0(format_count(n), " ", noun, if (n != 1) "s")
}

`%||%` <- function(value, otherwise) {
  if (is.null(value)) otherwise else value
}

first_line <- function(condition) {
  strtrim(sub("\n.*", "", conditionMessage(condition)), 200L)
}

# " Did you mean `bmi`?", or NULL if no name is near.
suggest_name <- function(name, available) {
  name <- readable_text(name)
  available <- readable_text(available)
  # What a file's byte-order mark leaves before its first name.
  unmarked <- sub("^(X\\.U\\.FEFF\\.|X\\.{3}|\u00ef\\.\\.|\ufeff)", "", available)
  distance <- utils::adist(name, unmarked, ignore.case = TRUE)[1L, ]
  near <- available[which(distance == min(distance, max(1, nchar(name) %/% 3L), na.rm = TRUE))]
  if (length(near) > 0L) paste0(" Did you mean ", enumerate(near, last = "or", most = 4L), "?")
}

# UTF-8 that R's text functions accept. Bytes that are not valid are most likely Latin-1.
readable_text <- function(text) {
  invalid <- !validEnc(text)
  text[invalid] <- iconv(text[invalid], "latin1", "UTF-8")
  enc2utf8(text)
}
