# The engine's checks of a fit, which return coded findings. guard-messages.R words them.

# Tells the engine what the columns do not show: a named list, as org.corrcal's Description has it.
engine_describe <- function(handle, facts) {
  values <- as.double(unlist(facts, use.names = FALSE))
  call_bridge("Checks", "describe", "I", handle, names(facts), lengths(facts), as_array(values))
}

# A list of findings, each a list of its `code` and its figures. `stages` are Check.Stage's.
engine_findings <- function(handle, fit, stages) {
  cells <- call_bridge("Checks", "run", "[S", handle, stages, fit$method, fit$variance$se)
  if (length(cells) == 0L) {
    return(list())
  }
  cells <- matrix(cells, 3L)
  figures <- stats::setNames(as.list(cells[3L, ]), cells[1L, ])
  numbers <- cells[2L, ] == "number"
  figures[numbers] <- lapply(strsplit(cells[3L, numbers], " ", fixed = TRUE), as.double)
  stats::setNames(split(figures, cumsum(cells[1L, ] == "code")), figures[names(figures) == "code"])
}

engine_can_use <- function(handle, method) {
  call_bridge("Checks", "canUse", "Z", handle, method)
}
