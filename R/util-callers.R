# The frame of the innermost running call to one of a package's `functions`, or NULL. Some packages
# call a generic with an assumption of their own, and offer no other way to answer it.
calling_frame <- function(package, functions) {
  if (!isNamespaceLoaded(package)) {
    return(NULL)
  }
  wanted <- mget(functions, asNamespace(package), ifnotfound = list(NULL))
  for (frame in rev(seq_len(sys.nframe()))) {
    if (any(vapply(wanted, identical, NA, sys.function(frame)))) {
      return(sys.frame(frame))
    }
  }
  NULL
}
