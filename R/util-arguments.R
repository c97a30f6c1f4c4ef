# Checks of single arguments. Each returns the value, normalised.

stop_argument <- function(name, wanted, value) {
  stop_corrcal("argument", "`", name, "` must be ", wanted, ", not ", describe_value(value), ".")
}

describe_value <- function(value) {
  if (is.null(value)) {
    "NULL"
  } else if (!is.atomic(value) || is.object(value) || length(value) != 1L) {
    paste0("a ", class(value)[1L], " of length ", length(value))
  } else if (is.character(value)) {
    encodeString(value, quote = "\"")
  } else {
    format(value)
  }
}

# Like match.arg(), with a classed error.
check_choice <- function(value, choices, name) {
  # A caller may hold the default of an earlier release, which lacks the later choices.
  if (length(value) > 1L && identical(value, choices[seq_along(value)])) {
    return(choices[1L])
  }
  found <- if (is_string(value)) pmatch(value, choices) else NA
  if (is.na(found)) {
    stop_argument(name, paste("one of", enumerate(choices, "\"", "or", most = Inf)), value)
  }
  choices[found]
}

check_flag <- function(value, name) {
  if (!isTRUE(value) && !isFALSE(value)) {
    stop_argument(name, "TRUE or FALSE", value)
  }
  as.vector(value)
}

check_count <- function(value, name, least = 1, most = .Machine$integer.max) {
  if (!is_number(value) || value != round(value) || value < least) {
    stop_argument(name, paste("a whole number of at least", format_count(least)), value)
  }
  if (value > most) {
    stop_corrcal(
      c("limit", "argument"), "`", name, "` is ", format_count(value), ", and the limit is ",
      format_count(most), "."
    )
  }
  as.integer(value)
}

check_level <- function(value, name = "level") {
  if (!is_number(value) || value <= 0 || value >= 1) {
    stop_argument(name, "a number between 0 and 1", value)
  }
  as.double(value)
}

# `maker` names the function that makes such an object.
check_class <- function(value, class, name, maker) {
  if (!inherits(value, class)) {
    stop_argument(name, paste("the result of", maker), value)
  }
  value
}

is_string <- function(value) {
  is.character(value) && length(value) == 1L && !is.na(value)
}

is_one_sided <- function(value) {
  inherits(value, "formula") && length(value) == 2L
}

is_number <- function(value) {
  is.numeric(value) && length(value) == 1L && is.finite(value)
}

are_names <- function(value) {
  is.character(value) && length(value) > 0L && !anyNA(value) && all(nzchar(value))
}

are_positions <- function(value) {
  is.numeric(value) && !anyNA(value) && (all(value >= 0) || all(value <= 0))
}

# Coefficients' names, from names or positions.
check_terms <- function(chosen, terms, name) {
  found <- if (are_positions(chosen)) terms[chosen] else chosen
  if (!is.character(found) || length(found) == 0L || !all(found %in% terms)) {
    stop_argument(name, paste("among the coefficients", enumerate(terms)), chosen)
  }
  found
}

# Their positions. Two coefficients can have one name, as do level 2 of `g` and a column `g2`: that
# name means both.
term_positions <- function(chosen, terms, name) {
  found <- check_terms(chosen, terms, name)
  if (are_positions(chosen)) {
    return(seq_along(terms)[chosen])
  }
  unlist(lapply(found, function(term) which(terms == term)), use.names = FALSE)
}

check_variable_names <- function(variables, if_unnamed) {
  if (length(variables) == 0L || anyNA(variables) || !all(nzchar(variables))) {
    stop_corrcal("argument", if_unnamed)
  }
  if (anyDuplicated(variables)) {
    stop_corrcal("argument", enumerate(variables[anyDuplicated(variables)]), " is named twice.")
  }
}
