# Scenarios cross the bridge as JSON.

# JSON for the engine, which checks it and lays it out for people.
to_json <- function(value) {
  if (is.null(value)) {
    return("null")
  }
  if (is.matrix(value)) {
    value <- lapply(seq_len(nrow(value)), function(i) as.list(value[i, ]))
  }
  items <- switch(typeof(value),
    list = vapply(value, to_json, ""),
    character = json_string(value),
    logical = ifelse(value, "true", "false"),
    sprintf("%.17g", value)
  )
  if (!is.null(names(value))) {
    paste0("{", paste0(json_string(names(value)), ":", items, collapse = ","), "}")
  } else if (is.list(value) || length(value) != 1L) {
    paste0("[", paste(items, collapse = ","), "]")
  } else {
    items
  }
}

json_string <- function(text) {
  # In a C locale enc2utf8() would spell out the bytes of text that is already UTF-8.
  Encoding(text)[is.na(iconv(text, "", "UTF-8")) & validUTF8(text)] <- "UTF-8"
  text <- gsub("([\"\\\\])", "\\\\\\1", enc2utf8(text))
  for (code in if (any(grepl("[\001-\037]", text, useBytes = TRUE))) 1:31) {
    text <- gsub(intToUtf8(code), sprintf("\\u%04x", code), text, fixed = TRUE)
  }
  paste0("\"", text, "\"")
}

# The scenarios as lists of fields, from the engine's (key, type, value) for each node of the JSON.
from_nodes <- function(nodes) {
  dim(nodes) <- c(3L, length(nodes) / 3L)
  cursor <- new.env()
  cursor$at <- 0L
  read <- function(depth) {
    at <- cursor$at <- cursor$at + 1L
    value <- nodes[3L, at]
    if (!nodes[2L, at] %in% c("object", "array")) {
      return(switch(nodes[2L, at],
        number = as.numeric(value), boolean = value == "true", string = value, null = NULL
      ))
    }
    children <- vector("list", as.integer(value))
    keys <- character(length(children))
    for (i in seq_along(children)) {
      keys[i] <- nodes[1L, cursor$at + 1L]
      children[i] <- list(read(depth + 1L))
    }
    names(children) <- if (nodes[2L, at] == "object") keys
    if (depth < 2L) children else simplify_numbers(children)
  }
  read(0L)
}

simplify_numbers <- function(items) {
  is_row <- function(item) is.numeric(item) && is.null(attributes(item))
  if (!all(vapply(items, is_row, NA))) {
    items
  } else if (all(lengths(items) == 1L)) {
    unlist(items)
  } else if (is.null(names(items)) && all(lengths(items) == length(items))) {
    do.call(rbind, items)
  } else {
    items
  }
}
