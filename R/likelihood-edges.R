# Finds where a formula is defined, and where it jumps or has a kink, by evaluating it densely.

scan_points <- 1024L

# For one exposure: the lower limit, the breaks and the upper limit. `scan` gives its possible
# values, smoothly spaced.
formula_edges <- function(form, exposure, scan) {
  if (all(vapply(form$calls, is.name, NA))) {
    return(c(-Inf, Inf))
  }
  along <- function(values) along_exposure(form, exposure, values)
  x <- scan(scan_points)
  functions <- along(x)
  defined <- which(is.finite(rowSums(functions)))
  if (length(defined) < 8L || any(diff(defined) > 1L)) {
    stop_corrcal(
      "formula", "The formula has no value for some true values of ",
      enumerate(names(form$recorded)[exposure]), " that lie among the recorded ones."
    )
  }
  sizes <- apply(abs(functions[defined, , drop = FALSE]), 2L, max) + .Machine$double.xmin
  narrow <- function(from, to) narrow_down(function(x) t(t(along(x)) / sizes), from, to)
  spikes <- defined[find_spikes(t(t(functions[defined, , drop = FALSE]) / sizes))]
  ends <- range(defined)
  c(
    if (ends[1L] > 1L) narrow(x[ends[1L] - 1L], x[ends[1L]])$to else -Inf,
    if (length(spikes) > 0L) narrow(x[spikes - 1L], x[spikes + 1L])$from,
    if (ends[2L] < length(x)) narrow(x[ends[2L]], x[ends[2L] + 1L])$from else Inf
  )
}

# The functions along one exposure, side by side for a low and a high value of any other.
along_exposure <- function(form, exposure, values) {
  held <- if (length(form$recorded) > 1L) c(0.1, 0.9) else 0
  do.call(cbind, lapply(held, function(probability) {
    functions_at(form, lapply(seq_along(form$recorded), function(a) {
      if (a == exposure) {
        return(values)
      }
      rep(stats::quantile(form$recorded[[a]], probability, names = FALSE), length(values))
    }))
  }))
}

# The rows at which some column's second difference stands far above those three rows away.
find_spikes <- function(functions) {
  bends <- rbind(0, abs(diff(functions, differences = 2L)), 0)
  inner <- seq.int(5L, length.out = max(0L, nrow(bends) - 8L))
  shifted <- function(by) bends[inner + by, , drop = FALSE]
  sharp <- shifted(0L) > 1e-10 + 5 * pmax(shifted(-3L), shifted(3L)) &
    shifted(0L) >= pmax(shifted(-1L), shifted(1L))
  found <- inner[any_in_row(sharp)]
  found[c(TRUE, diff(found) > 1L)[seq_along(found)]]
}

# Narrows each interval to the part where `along` jumps most, or stops being defined.
narrow_down <- function(along, from, to, parts = 256L) {
  for (round in 1:3) {
    x <- outer(seq(0, 1, length.out = parts + 1L), to - from) + rep(from, each = parts + 1L)
    functions <- along(c(x))
    for (i in seq_along(from)) {
      own <- functions[(i - 1L) * (parts + 1L) + seq_len(parts + 1L), , drop = FALSE]
      defined <- is.finite(rowSums(own))
      change <- if (all(defined)) rowSums(abs(diff(own))) else abs(diff(defined))
      from[i] <- x[which.max(change), i]
      to[i] <- x[which.max(change) + 1L, i]
    }
  }
  list(from = from, to = to)
}
