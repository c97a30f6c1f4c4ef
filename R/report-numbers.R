# Numbers as text, for every report.

default_digits <- function() {
  max(3L, getOption("digits") - 3L)
}

check_digits <- function(digits) {
  check_count(digits %||% default_digits(), "digits", most = 22)
}

# Numbers that share their units, and so their decimals.
format_alike <- function(values, digits) {
  size <- stats::median(abs(values[is.finite(values) & values != 0]))
  decimals <- if (is.na(size)) 0 else max(0, digits - 1 - floor(log10(size)))
  if (decimals > 8 && size < 1e-4 || isTRUE(size >= 1e10)) {
    format_fixed(values, digits - 1L, "e")
  } else {
    format_fixed(values, decimals)
  }
}

format_fixed <- function(values, decimals, format = "f") {
  values <- as.double(values)
  # Nothing prints as -0.0.
  values[which(format == "f" & round(values, decimals) == 0)] <- 0
  replace(formatC(values, digits = decimals, width = 1L, format = format), is.na(values), "")
}

# The numbers in one row share their units; rows need not.
format_by_row <- function(table, digits) {
  shown <- array("", dim(table), dimnames(table))
  for (i in seq_len(nrow(table))) {
    shown[i, ] <- format_alike(table[i, ], digits)
  }
  shown
}

format_p <- function(p) {
  paste0(ifelse(p < 1e-4 & !is.na(p), "<", ""), format_fixed(pmax(p, 1e-4), 4L))
}

# "2.5 %" and "97.5 %".
limit_labels <- function(level) {
  paste(format(100 * c(1 - level, 1 + level) / 2, trim = TRUE, scientific = FALSE, digits = 3), "%")
}

# Each to its own significant digits: one wild MSE may stand beside small ones.
format_digits <- function(values, digits, pad = TRUE) {
  text <- formatC(as.double(values), digits, width = 1L, format = "g", flag = if (pad) "#" else "")
  ifelse(is.na(values), "", sub("[.,]$", "", text))
}

format_setting <- function(value) {
  if (length(value) == 0L) {
    return("none")
  }
  if (is.matrix(value)) {
    return(paste(apply(value, 1L, format_setting), collapse = "; "))
  }
  if (is.list(value)) {
    return(paste0(names(value), ": ", vapply(value, format_setting, ""), collapse = "; "))
  }
  text <- if (is.numeric(value)) sprintf("%.10g", value) else as.character(value)
  toString(if (is.null(names(value))) text else paste(names(value), "=", text))
}
