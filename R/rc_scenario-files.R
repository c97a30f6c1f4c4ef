#' Save and load scenarios
#'
#' Scenario files are JSON, for sharing, version control and editing by hand. Later releases open
#' the files of earlier ones.
#'
#' A file is an object with `"format": "corrcal-scenarios"`, `"format_version": 1` and
#' `"scenarios"`, an array of objects whose fields are the arguments of [rc_scenario()]. Named
#' vectors and lists are objects, and matrices are arrays of rows. An optional object `"shared"` has
#' fields for every scenario that does not set them, and `"description"` is free text. `design`,
#' `N`, `n` and `beta_x` must be given; the other fields have their usual defaults.
#'
#' @param scenarios A scenario from [rc_scenario()], or a list of them. The list's names are saved
#'   as theirs.
#' @param file String: the file's path. Saving replaces a file that is there.
#' @return `rc_load_scenario()` returns a scenario, or a list if the file has several.
#'   `rc_save_scenario()` returns `file`, invisibly.
#' @examples
#' file <- tempfile(fileext = ".json")
#' rc_save_scenario(rc_scenario("validation", N = 2000, n = 150, error_prob = 0.3), file)
#' rc_load_scenario(file)
#' @export
rc_save_scenario <- function(scenarios, file) {
  scenarios <- check_scenarios(scenarios)
  check_path(file)
  text <- call_engine("writeScenarios", "S", as_array(vapply(scenarios, to_json, "")))
  accessing_file(file, "written", writeBin(charToRaw(enc2utf8(paste0(text, "\n"))), file))
  invisible(file)
}

#' @rdname rc_save_scenario
#' @export
rc_load_scenario <- function(file) {
  scenarios <- read_scenarios(check_path(file))
  if (length(scenarios) == 1L) scenarios[[1L]] else scenarios
}

read_scenarios <- function(file) {
  locating <- function(where, code) {
    withCallingHandlers(code, corrcal_error = function(fault) {
      if (inherits(fault, c("corrcal_error_scenario", "corrcal_error_argument"))) {
        stop_corrcal("scenario", "In ", where, ": ", conditionMessage(fault))
      }
    })
  }
  quoted <- encodeString(file, quote = "\"")
  listed <- locating(quoted, from_nodes(call_engine("readScenarios", "[S", read_text(file))))
  lapply(seq_along(listed), function(i) {
    locating(paste("scenario", i, "of", quoted), new_scenario(listed[[i]]))
  })
}

check_path <- function(file) {
  if (!is_string(file) || !nzchar(file)) {
    stop_argument("file", "the path of a file", file)
  }
  file
}

accessing_file <- function(file, verb, code) {
  refuse <- function(cause) {
    stop_corrcal(
      "file", encodeString(file, quote = "\""), " cannot be ", verb, ": ", first_line(cause), "."
    )
  }
  result <- tryCatch(code, warning = identity, error = identity)
  if (inherits(result, "condition")) refuse(result) else result
}

largest_scenario_file <- 1e8

read_text <- function(file) {
  bytes <- accessing_file(file, "read", {
    if (!utils::file_test("-f", file)) stop("there is no such file")
    if (file.size(file) > largest_scenario_file) stop("it is over 100 MB")
    readBin(file, "raw", file.size(file))
  })
  if (any(bytes == 0L) || !validUTF8(rawToChar(bytes))) {
    stop_corrcal("scenario", "The file is not UTF-8 text.")
  }
  text <- rawToChar(bytes)
  Encoding(text) <- "UTF-8"
  text
}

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
