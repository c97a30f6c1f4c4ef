# Checks how the files of R/ call one another. Returns its findings, as text.
layer_findings <- function() {
  files <- list.files("R", "\\.R$")
  definitions <- lapply(stats::setNames(file.path("R", files), files), function(file) {
    Filter(function(code) inherits(code, "<-") && is.name(code[[2L]]), as.list(parse(file)))
  })
  defined <- lapply(definitions, vapply, function(code) as.character(code[[2L]]), "")
  used <- lapply(definitions, function(codes) {
    unlist(lapply(codes, function(code) codetools::findGlobals(as.function(list(code[[3L]])))))
  })
  # Row i says which files file i calls.
  calls <- t(sapply(used, function(names) vapply(defined, function(own) any(own %in% names), NA)))
  diag(calls) <- FALSE
  reaches <- calls
  for (via in files) {
    reaches <- reaches | outer(reaches[, via], reaches[via, ])
  }
  circular <- which(calls & t(reaches), arr.ind = TRUE)
  through <- function(from, to) toString(intersect(used[[from]], defined[[to]]))
  bridge <- c("call_engine", "call_bridge", "call_static", "as_array", "cut_flat", "run_job")
  decoding <- files[vapply(used, function(names) any(bridge %in% names), NA)]
  all_names <- unlist(defined)
  c(
    # R lets a later file replace a function without a word.
    sprintf("Defined twice: %s", all_names[duplicated(all_names)]),
    sprintf(
      "In a circle: %s calls %s (%s)", files[circular[, 1L]], files[circular[, 2L]],
      as.character(Map(through, circular[, 1L], circular[, 2L]))
    ),
    sprintf("Only engine-* files use the bridge: %s", decoding[!startsWith(decoding, "engine-")])
  )
}
