# A fit shares its columns with the user's data, so that it takes no more memory. data.table changes
# columns in place, under the fit, so a few sums are kept by which to tell.

# Refuses a fit whose rows are gone or changed.
check_rows <- function(fit) {
  if (is_stripped(fit)) {
    stop_stripped("This")
  }
  if (has_changed(fit)) {
    stop_corrcal(
      "data_changed", "The data have changed in place since this model was fitted, as by ",
      "data.table's `setkey()`, `setorder()` or `:=`, and the fit shares their columns. Its ",
      "coefficients and variance still hold. For anything that needs the rows, fit it again."
    )
  }
  fit
}

is_stripped <- function(fit) {
  !is.null(fit[["stripped"]])
}

stop_stripped <- function(what, ...) {
  stop_corrcal(
    "stripped", what, " needs the fit's rows, which `rc_strip()` removed. ", ...,
    "Use the fit as it was before stripping."
  )
}

# Fits saved in format 1 have no fingerprint, and share nothing once they are read.
has_changed <- function(fit) {
  then <- fit[["fingerprint"]]
  !is.null(then) && !isTRUE(all(abs(fingerprint(fit) - then) <= 1e-11 * then[c(1L, 1L, 1L), ]))
}

# `fit$fingerprint` may hold the means of some of the model frame's columns, and NA for the others.
with_fingerprint <- function(fit) {
  # A list of its own, because the user's names and class can also be set in place.
  own <- .subset(fit$data, TRUE)
  kept <- list(names = names(own), row.names = .row_names_info(fit$data, 0L))
  attributes(own) <- replace(attributes(fit$data), names(kept), kept)
  fit$data <- own
  fit$fingerprint <- fingerprint(fit, fit$fingerprint %||% NA)
  fit
}

# Sorting moves every column of the data, so those of the formula speak for the rest.
fingerprint <- function(fit, means = NA) {
  named <- .subset(fit$data, intersect(all.vars(fit$terms), names(fit$data)))
  cbind(
    mapply(column_sums, unclass(fit$model), means, USE.NAMES = FALSE),
    vapply(named, column_sums, numeric(3L), mean = 0, USE.NAMES = FALSE)
  )
}

most_probes <- 4096

# The column's size, against which rounding on another computer is judged; a mean of evenly spaced
# values that depends on their order; and the `mean` of all, if that is given as NA.
column_sums <- function(column, mean) {
  if (!typeof(column) %in% c("double", "integer", "logical")) {
    return(numeric(3L))
  }
  count <- length(unclass(column))
  probes <- as.double(.subset(column, seq.int(1L, count, by = ceiling(count / most_probes))))
  probes[!is.finite(probes)] <- 0
  mean <- if (is.na(mean)) column_mean(column) else mean
  # A variable that the subset alone has is NA elsewhere.
  mean <- if (is.na(mean)) base::mean(as.double(column), na.rm = TRUE) else mean
  c(max(abs(probes), abs(mean)), sum(probes * (seq_along(probes) / length(probes)^2)), mean)
}

# Whether `data` differs from the fit's own in a column that the fit used.
is_other_data <- function(fit, data) {
  used <- c(all.vars(fit$terms), unlist(fit$error$measures))
  used <- used[used %in% names(fit$data) & used %in% names(data)]
  same <- function(name) {
    pair <- lapply(list(fit$data, data), function(frame) as.vector(.subset2(frame, name)))
    identical(pair[[1L]], pair[[2L]])
  }
  has_changed(fit) || !all(vapply(used, same, NA))
}
