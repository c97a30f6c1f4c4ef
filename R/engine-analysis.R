# Hands a fit's data to the engine for the length of one piece of work.

# Columns cross in groups of about this many numbers: few calls when small, no copy when large.
numbers_per_call <- 1e5

# rJava copies through a buffer, and past 32 MB the system must map that afresh for every call.
rows_per_piece <- 1e6

# Calls `work` with the engine's handle for the fit's data, and frees the data however it ends.
with_analysis <- function(fit, work, columns = model_columns(fit$model, fit$contrasts)) {
  study <- fit$study
  rows <- length(fit$rows)
  make_room(8 * (rows * (length(columns) + 1) + 3 * length(study[["second"]])))
  handle <- call_engine(
    "open", "I", engine_design(fit$error), rows, as_array(study$prone - 1L),
    engine_threads(fit$control), fit$control$small_sample
  )
  on.exit(call_engine("close", "I", handle))
  explaining_faults(fit = fit, columns = names(columns), {
    send_columns(handle, columns, rows)
    send_design(handle, study)
    work(handle)
  })
}

engine_design <- function(error) {
  if (isTRUE(error$independent)) "validation_independent" else error$design
}

send_columns <- function(handle, columns, rows) {
  if (rows > 4 * rows_per_piece) {
    return(send_pieces(handle, columns, rows))
  }
  size <- max(1, numbers_per_call %/% rows)
  for (first in seq.int(1L, length(columns), by = size)) {
    group <- first:min(first + size - 1L, length(columns))
    values <- if (size == 1) columns[[first]] else unlist(columns[group], use.names = FALSE)
    call_engine("addColumns", "I", handle, as_array(values))
  }
}

send_pieces <- function(handle, columns, rows, size = rows_per_piece) {
  pieces <- lapply(seq.int(1, rows, by = size), function(first) first:min(first + size - 1, rows))
  for (column in columns) {
    for (piece in pieces) {
      call_engine("addPiece", "I", handle, as_array(column[piece]))
    }
  }
}

send_design <- function(handle, study) {
  send <- function(method, values) {
    if (length(values) > 0L) call_engine(method, "I", handle, as_array(values))
  }
  send("setExternal", study[["external"]])
  if (!is.null(study$subset)) {
    call_engine("setSubset", "I", handle, as_array(study$subset - 1L), as_array(study$second))
  }
  send("setErrorCovariance", study$error_covariance)
  send("setWeights", study$weights)
  send("setClusters", study$clusters - 1L)
  send("setProbabilities", study$probabilities)
  send("setStrata", study$strata - 1L)
  send("setRakingFactors", study$raking_factors)
}

# The engine's influence values as a matrix, a row for each person, an external study's last.
engine_influence <- function(handle, fit, method) {
  count <- length(fit$assign)
  people <- length(fit$rows) + NROW(fit$study$external_frame)
  require_heap(8 * people * (3 * count + 2))
  influence <- call_engine("influence", "[D", handle, method)
  dim(influence) <- c(people, count)
  influence
}

# The names of model_columns().
column_names <- function(fit) {
  c(names(fit$coefficients)[-1L], names(fit$model)[1L])
}

# The names of the error-prone columns of the model, the outcome last if it is one.
prone_names <- function(fit) {
  column_names(fit)[fit$study$prone]
}

# The names of the error-prone regressors.
exposure_names <- function(fit) {
  prone_names(fit)[fit$study$prone < length(fit$assign)]
}
