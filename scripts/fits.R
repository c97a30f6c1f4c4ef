# Fits a study from one of the settings files, by the names of its columns.
fit_setting <- function(data, design, method, ...) {
  exposures <- grep("^x[0-9]*$", names(data), value = TRUE)
  formula <- stats::reformulate(c(exposures, grep("^z", names(data), value = TRUE)), "y")
  measures <- lapply(stats::setNames(nm = c(exposures, "y")), function(name) {
    intersect(paste0(name, c("t", "u")), names(data))
  })
  options <- if (!is.null(data[["p"]])) list(.prob = "p")
  error <- do.call(paste0("me_", design), c(measures, options), envir = asNamespace("corrcal"))
  site <- data[["site"]]
  noting_warnings(corrcal::rclm(formula, data, error, method, cluster = site, ...))
}

# Muffles a fit's warnings. Its attribute "warned" says whether there were any.
noting_warnings <- function(fitting) {
  warned <- FALSE
  fit <- withCallingHandlers(
    fitting,
    corrcal_warning = function(cause) {
      warned <<- TRUE
      invokeRestart("muffleWarning")
    }
  )
  structure(fit, warned = warned)
}

# What rc_compare() gives, NA where a method fails, without the cost of survey's raking weights.
rival_slopes <- function(fit, methods) {
  corrcal:::with_analysis(fit, function(handle) {
    corrcal:::engine_refits(handle, fit, methods, matrix(1, nobs(fit)))[1L, 2L, ]
  })
}
