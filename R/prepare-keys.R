# Matches the rows of two tables by their keys, however each table's file spelt them.

# A list of the named columns as identifiers, with blank text missing.
key_columns <- function(data, names, source) {
  take_columns(data, unname(names), source, function(column, name) {
    column <- as_identifier(column, name)
    if (is.character(column)) {
      column[!nzchar(column)] <- NA
    } else if (is.double(column) && !is.object(column)) {
      check_exact(column, name, source)
    }
    column
  })
}

check_exact <- function(column, name, source) {
  if (max(0, column, -min(0, column, na.rm = TRUE), na.rm = TRUE) >= largest_exact) {
    stop_corrcal(
      "key", "The identifier ", enumerate(name), " in `", source, "` was read as a number, and is ",
      "too long for one: its last digits are lost. Read it again as text (`colClasses`, or ",
      "`col_types`) or as an integer64."
    )
  }
}

# For each row of `keys`, the first row of `table` with the same values; NA if one is missing.
match_keys <- function(keys, table) {
  found <- own <- NULL
  for (j in seq_along(keys)) {
    pair <- alike_keys(keys[[j]], table[[j]])
    rows <- replace(match_identifiers(pair[[1L]], pair[[2L]]), is.na(pair[[1L]]), NA)
    if (length(keys) == 1L) {
      return(rows)
    }
    own_rows <- match_identifiers(pair[[2L]], pair[[2L]])
    if (j > 1L) {
      size <- as.double(length(own))
      combined <- own * size + own_rows
      rows <- match(found * size + rows, combined)
      own_rows <- match(combined, combined)
    }
    found <- rows
    own <- own_rows
  }
  found
}

# Two identifier columns in one type. A number has lost its leading zeros, so text gives way to it.
alike_keys <- function(first, second) {
  pair <- list(first, second)
  long <- each_column(pair, is.object)
  text <- each_column(pair, is.character)
  if (any(long)) {
    pair[!long] <- lapply(pair[!long], as_long_integer)
  } else if (!all(text)) {
    pair[text] <- lapply(pair[text], function(column) {
      number <- suppressWarnings(as.numeric(replace(column, !validEnc(column), NA)))
      unread <- which(is.na(number) & !is.na(column))
      replace(number, unread, suppressWarnings(as.numeric(trim_key(column[unread]))))
    })
  }
  pair
}

as_long_integer <- function(column) {
  if (!is.character(column)) {
    return(bit64::as.integer64(replace(column, which(column != round(column)), NA)))
  }
  digits <- sub("\\.0*$", "", trim_key(column))
  whole <- which(grepl("^[-+]?0*[0-9]{1,19}$", digits))
  long <- bit64::as.integer64(rep(NA, length(column)))
  long[whole] <- bit64::as.integer64(sub("^([-+]?)0+(?=[0-9])", "\\1", digits[whole], perl = TRUE))
  long
}

# Applies `change` to the few values that match `pattern`, which spares the cost of new strings.
change_where <- function(text, pattern, change) {
  some <- which(grepl(pattern, text, perl = TRUE, useBytes = TRUE))
  replace(text, some, change(readable_text(text[some])))
}

trim_key <- function(text) {
  change_where(text, "^[^!-~]|[^!-~]$", function(some) {
    trimws(some, whitespace = "[\\s\u00a0\u202f\u200b\ufeff]")
  })
}

# The ways in which two spellings of one key may differ, each with what removes it.
key_spellings <- list(
  spaces = trim_key,
  case = function(text) change_where(text, "[A-Z\\x80-\\xFF]", tolower),
  `leading zeros` = function(text) {
    zeros <- "(?<![0-9.])0+(?=[0-9])"
    change_where(text, zeros, function(some) gsub(zeros, "", some, perl = TRUE))
  },
  `a decimal point` = function(text) {
    change_where(text, "^[0-9]+\\.0*$", function(some) sub("\\.0*$", "", some))
  }
)

plain_spelling <- function(keys, spellings = key_spellings) {
  lapply(keys, function(key) {
    if (is.character(key)) Reduce(function(text, fold) fold(text), spellings, key) else key
  })
}

# The positions of the `keys` that may be spellings of the `wanted`. Respelling a million keys takes
# seconds, so they are sifted by their endings, of which few are distinct.
could_be_spelt <- function(keys, wanted, width = 4L) {
  bare <- function(text) tolower(gsub("[^1-9A-Za-z]", "", text, perl = TRUE, useBytes = TRUE))
  ending <- function(text, size) substring(text, nchar(text, "bytes") - size + 1L)
  endings <- ending(readable_text(keys), width)
  distinct <- unique(endings)
  possible <- unlist(lapply(0:width, ending, text = bare(wanted)))
  which(endings %in% distinct[bare(distinct) %in% possible])
}

# Names the spellings in which two sets of keys differ, row for row.
spelling_differences <- function(first, second) {
  text <- each_column(first, is.character) & each_column(second, is.character)
  matters <- vapply(seq_along(key_spellings), function(j) {
    folded <- lapply(list(first, second), function(keys) {
      unlist(plain_spelling(keys[text], key_spellings[-j]), use.names = FALSE)
    })
    any(folded[[1L]] != folded[[2L]], na.rm = TRUE)
  }, NA)
  enumerate(names(key_spellings)[matters], "")
}

keys_at <- function(keys, rows) {
  lapply(keys, `[`, rows)
}

# `"A1"`, or `("north", 12)`, for each of the rows.
key_labels <- function(keys, rows) {
  labels <- do.call(paste, c(unname(lapply(keys_at(keys, rows), identifier_text)), sep = ", "))
  if (length(keys) > 1L) paste0("(", labels, ")") else labels
}

# The first few of them, and how many more there are.
describe_keys <- function(keys, rows, most = 5L) {
  shown <- key_labels(keys, utils::head(rows, most))
  more <- if (length(rows) > most) paste(format_count(length(rows) - most), "more")
  enumerate(c(shown, more), "", most = most + 1L)
}

any_key_missing <- function(keys) {
  Reduce(`|`, lapply(keys, is.na))
}
