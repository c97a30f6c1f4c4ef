#' Save and load scenarios
#'
#' Scenario files are JSON, for sharing, version control and editing by hand. Later releases open
#' the files of earlier ones.
#'
#' A file is an object with `"format": "corrcal-scenarios"`, `"format_version"` and
#' `"scenarios"`, an array of objects whose fields are the arguments of [rc_scenario()]. Named
#' vectors and lists are objects, and matrices are arrays of rows. An optional object `"shared"` has
#' fields for every scenario that does not set them, and `"description"` is free text. `design`,
#' `N`, `n` and `beta_x` must be given; the other fields have their usual defaults.
#'
#' Version 2 has `model` and the arguments after it. Linear scenarios alone are saved as version 1,
#' which every release reads.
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
  text <- engine_write_scenarios(scenarios)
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
  listed <- locating(quoted, engine_read_scenarios(read_text(file)))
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
