# Systematic error, under a method that assumes there is none. The fit warns of just what
# rc_diagnose() flags and, where there are products or powers, of a mean error too.
warn_dependent_errors <- function(handle, fit, method) {
  assumed <- method_assumes(method, "independent_errors", fit$error)
  if (!assumed || fit$error$design != "validation") {
    return(invisible())
  }
  found <- tryCatch(
    explaining_faults(engine_systematic_error(handle, fit), fit, column_names(fit)),
    corrcal_error = identity
  )
  if (inherits(found, "condition")) {
    warn_corrcal(
      "unchecked", "Method \"", method, "\" assumes no systematic error, which was not checked. ",
      conditionMessage(found)
    )
    return(invisible())
  }
  products <- multiplied(fit)
  shifted <- which(
    found$covariate == "(Intercept)" & found$p.value < 0.01 & found$variable %in% products
  )
  suspects <- unique(found$variable[c(which(found$flag), shifted)])
  if (length(suspects) > 0L) {
    plain <- length(products) == 0L && all(attr(fit$terms, "order") == 1L)
    warn_corrcal(
      "dependent_error", "There is systematic error in ", enumerate(suspects), ". ",
      if (any(found$flag)) {
        paste0("It depends on ", enumerate(unique(found$covariate[found$flag])), ". ")
      },
      if (plain) "That" else "In a model with products or powers, even a mean error",
      " biases method \"", method, "\". Use \"adaptive\", or \"calibration\" without ",
      "`.independent`."
    )
  }
}

# The error-prone variables that enter products or powers, each by its plainest column, because a
# square's mean error is never zero.
multiplied <- function(fit) {
  labels <- names(fit$coefficients)[fit$assign > 0L]
  order <- attr(fit$terms, "order")[fit$assign[-1L]]
  map <- column_error_map(fit$terms, fit$assign, error_map(fit$terms, fit$error))
  map <- map[seq_along(labels), , drop = FALSE]
  unlist(lapply(which(colSums(map * order) > 1), function(v) {
    main_effects <- labels[map[, v] & order == 1L]
    main_effects[which.min(nchar(main_effects))]
  }))
}
