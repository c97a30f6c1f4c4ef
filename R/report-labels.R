# Text in plots: names of any length, and labels that do not collide.

# Breaks names over at most `lines` lines of about `width` characters, at punctuation where there is
# any. Only one too long for that loses its middle; its end tells a factor's levels apart.
wrap_names <- function(names, width, lines = 3L) {
  vapply(readable_text(as.character(names)), function(name) {
    kept <- min(nchar(name), width * lines)
    repeat {
      wrapped <- break_name(shorten_name(name, kept), width)
      if (length(wrapped) <= lines) {
        return(paste(wrapped, collapse = "\n"))
      }
      kept <- kept - 1L
    }
  }, "", USE.NAMES = FALSE)
}

shorten_name <- function(name, size) {
  if (nchar(name) <= size) {
    return(name)
  }
  end <- (size - 2L) %/% 2L
  paste0(substr(name, 1L, end), "..", substring(name, nchar(name) - end + 1L))
}

# The lines of a name.
break_name <- function(name, width) {
  pieces <- regmatches(name, gregexpr(sprintf("[^ _.:(,]{0,%d}.", width - 1L), name))[[1L]]
  Reduce(function(lines, piece) {
    last <- length(lines)
    joined <- paste0(lines[last], piece)
    if (nchar(joined) <= width + 1L) replace(lines, last, joined) else c(lines, piece)
  }, pieces, "")
}

# A title of at most two lines that fits the next panel.
panel_title <- function(text) {
  letter <- graphics::strwidth("n", "inches", cex = graphics::par("cex.main"))
  wrap_names(text, max(12L, floor((graphics::par("fin")[1L] - 0.6) / letter)), 2L)
}

# Labels each point on the first side where that is clear of the others and their labels.
label_points <- function(x, y, labels, colour = "black", cex = 0.75) {
  edges <- graphics::par("usr")
  height <- 1.3 * graphics::strheight("0", cex = cex)
  gap <- graphics::strwidth("0", cex = cex)
  taken <- cbind(x, y, 0)
  for (i in seq_along(labels)) {
    half <- graphics::strwidth(labels[i], cex = cex) / 2
    across <- x[i] + c(half + gap, -half - gap, 0, 0)
    up <- y[i] + c(0, 0, height, -height)
    free <- vapply(1:4, function(side) {
      !any(abs(taken[, 1L] - across[side]) < taken[, 3L] + half + gap / 2 &
             abs(taken[, 2L] - up[side]) < 0.99 * height)
    }, NA)
    side <- which(free & across - half > edges[1L] & across + half < edges[2L])[1L]
    if (!is.na(side)) {
      graphics::text(across[side], up[side], labels[i], cex = cex, col = colour, xpd = TRUE)
      taken <- rbind(taken, c(across[side], up[side], half))
    }
  }
}
