# Knots, cut points and other constants that a formula leaves to the data, taken from the true
# exposures instead of the recorded ones.

most_stand_ins <- 20001L

# Returns the terms' `predvars` with those constants, and `notes` that say what they are. `truth` is
# a function of a count that gives so many values with each exposure's distribution.
true_predvars <- function(fit, truth) {
  exposures <- exposure_expressions(fit)
  predvars <- attr(fit$terms, "predvars")
  counting <- any(c("sum", "length", "NROW") %in% all.names(attr(fit$terms, "variables")))
  scope <- list(
    truth = truth(if (counting) length(fit$rows) else min(length(fit$rows), most_stand_ins)),
    exact = setdiff(names(fit_variables(fit)), names(exposures)), env = environment(fit$terms)
  )
  notes <- character()
  for (j in prone_regressors(fit)) {
    written <- with_named_exposures(term_variables(fit$terms)[[j]], exposures)
    if (any(all.vars(written) %in% scope$exact)) {
      written <- with_named_exposures(predvars[[j + 1L]], exposures)
    }
    frozen <- freeze(written, scope)
    predvars[[j + 1L]] <- replace_parts(frozen$call, lapply(names(exposures), as.name), exposures)
    notes <- c(notes, if (length(frozen$notes) > 0L) {
      paste0(names(fit$model)[j], ": ", toString(frozen$notes))
    })
  }
  terms <- without_repeated_scales(structure(fit$terms, predvars = predvars))
  list(predvars = attr(terms, "predvars"), notes = notes)
}

# Whether the formula may take a constant from the true exposures, and has not yet been given them.
# A false alarm costs only time.
awaits_constants <- function(fit, request) {
  if (!is.null(request$predvars) || !integrates(request$method) && is.null(fit$study$nonadditive)) {
    return(FALSE)
  }
  prone <- term_variables(fit$terms)[prone_regressors(fit)]
  called <- setdiff(unlist(lapply(prone, all.names)), unlist(lapply(prone, all.vars)))
  !all(called %in% c(rowwise_functions, "<", ">", "<=", ">=", "pmin", "pmax", "exp", "abs"))
}

# list(call, notes): the call with each summary of the exposures replaced by its value.
freeze <- function(call, scope) {
  if (called_name(call) %in% c("", "function") || !any(all.vars(call) %in% names(scope$truth))) {
    return(list(call = call))
  }
  value <- if (!any(all.vars(call) %in% scope$exact)) {
    tryCatch(suppressWarnings(eval(call, scope$truth, scope$env)), error = function(cause) NULL)
  }
  if (is_constant_of(value, length(scope$truth[[1L]]))) {
    return(list(call = value, notes = paste(deparse1(call), "=", format_constants(value))))
  }
  given <- call
  notes <- character()
  for (i in setdiff(which(vapply(as.list(call), is.call, NA)), 1L)) {
    frozen <- freeze(call[[i]], scope)
    call[[i]] <- frozen$call
    notes <- c(notes, frozen$notes)
  }
  if (is.null(value)) {
    list(call = call, notes = notes)
  } else if (called_name(call) == "cut") {
    freeze_cut(call, given, notes, scope)
  } else {
    learnt <- stats::makepredictcall(value, call)
    list(call = learnt, notes = if (identical(learnt, call)) notes else describe_basis(value))
  }
}

# Outer breaks that came from the data become infinite, since readings reach past the truth.
freeze_cut <- function(call, given, notes, scope) {
  call <- match.call(base::cut.default, call)
  values <- eval(call$x, scope$truth, scope$env)
  breaks <- eval(call$breaks, scope$truth, scope$env)
  if (length(breaks) == 1L) {
    breaks <- seq(min(values), max(values), length.out = breaks + 1L)
  } else if (identical(call$breaks, match.call(base::cut.default, given)$breaks)) {
    return(list(call = call, notes = notes))
  }
  breaks <- sort(unname(breaks))
  breaks[1L] <- if (breaks[1L] <= min(values)) -Inf else breaks[1L]
  breaks[length(breaks)] <- if (max(breaks) >= max(values)) Inf else max(breaks)
  call$breaks <- breaks
  list(call = call, notes = paste("cut at", format_constants(breaks[is.finite(breaks)])))
}

describe_basis <- function(value) {
  parts <- c(
    knots = "knots at", Boundary.knots = "boundary knots at", "scaled:center" = "centred at",
    "scaled:scale" = "divided by"
  )
  found <- Filter(length, attributes(value)[intersect(names(parts), names(attributes(value)))])
  if (length(found) == 0L) {
    return("orthogonal over the true values")
  }
  paste(parts[names(found)], vapply(found, format_constants, ""))
}

format_constants <- function(values) {
  enumerate(format(unname(values), digits = 4L, trim = TRUE), "", most = 25L)
}
