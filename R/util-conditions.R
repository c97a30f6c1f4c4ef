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

format_count <- function(n) {
  formatC(n, format = "f", digits = 0, big.mark = ",", decimal.mark = ".")
}

# "1 row", "1,200 rows".
count_of <- function(n, noun) {
  paste0(format_count(n), " ", noun, if (n != 1) "s")
}
