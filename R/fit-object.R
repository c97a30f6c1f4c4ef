# What a fit is. Every fit has class "rcfit", after that of its outcome model, such as "rclm".

# Raise this when the layout of a fit changes, and migrate older fits in check_fit().
fit_format <- 3L

# The outcome model, by the name of the function that fits it.
fit_model <- function(fit) {
  class(fit)[match("rcfit", class(fit)) - 1L]
}

new_fit <- function(fields, class) {
  fields$format_version <- fit_format
  structure(fields, class = c(class, "rcfit"))
}

# The fit in the present format. Whatever takes a fit from the user starts here, and says so if
# it needs no `rows`.
check_fit <- function(fit, name = "fit", rows = TRUE) {
  check_class(fit, c("rcfit", "rclm"), name, "`rclm()`, `rcglm()` or `rccox()`")
  if (!isTRUE(fit$format_version <= fit_format)) {
    stop_corrcal("version", "This fit was saved by a newer version of corrcal. Update the package.")
  }
  if (fit$format_version < 3L) {
    # Whatever is computed from an older fit keeps the numbers that it had.
    fit$control$tails <- "trim"
    fit <- new_fit(fit, setdiff(class(fit), "rcfit"))
  }
  if (is.null(fit[["layout"]])) {
    fit$layout <- rebuilt_layout(fit)
  }
  if (rows) check_rows(fit) else fit
}

# Fits and summaries saved in format 1 lack the parent class, so each of its methods is registered
# for "rclm" too, unless that has one of its own. Delayed registrations stay delayed.
register_for_format_1 <- function(libname, pkgname) {
  declared <- parseNamespaceFile(basename(getNamespaceInfo(pkgname, "path")), libname)$S3methods
  shared <- declared[endsWith(declared[, 2L], "rcfit"), , drop = FALSE]
  shared[, 3L] <- paste0(shared[, 1L], ".", shared[, 2L])
  shared[, 2L] <- sub("rcfit$", "rclm", shared[, 2L])
  own <- paste(shared[, 1L], shared[, 2L]) %in% paste(declared[, 1L], declared[, 2L])
  registerS3methods(shared[!own, , drop = FALSE], pkgname, asNamespace(pkgname))
}

exposure_positions <- function(fit) {
  fit$layout$exposures
}

main_terms <- function(fit) {
  term_labels(fit)[chosen_positions(fit, NULL)]
}

# The row names of the cohort and then of an external study, as the engine numbers people.
person_names <- function(fit) {
  c(row.names(fit$model), sprintf("external %s", row.names(fit$study$external_frame)))
}

subset_names <- function(fit) {
  if (is.null(fit$study$external_frame)) {
    as.character(attr(fit$model, "row.names")[fit$study$subset])
  } else {
    sprintf("%s of .data", row.names(fit$study$external_frame))
  }
}

# The coefficients' names, told apart where two are the same.
term_labels <- function(fit) {
  make.unique(names(fit$coefficients))
}

# The positions of the `chosen` coefficients, by default those that a correction is mostly for.
chosen_positions <- function(fit, chosen, name) {
  if (!is.null(chosen)) {
    labels <- if (all(chosen %in% names(fit$coefficients))) names(fit$coefficients)
    return(unique(term_positions(chosen, labels %||% term_labels(fit), name)))
  }
  exposures <- exposure_positions(fit)
  slopes <- fit$layout$slopes
  if (length(exposures) > 0L) exposures else which(slopes | !any(slopes))
}
