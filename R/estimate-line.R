# A fitted line at given rows of the model matrix, with a variance that keeps its digits.

# Centre the model when x'Vx is this small a part of the terms that were summed to get it.
cancellation <- 1e-7

# Returns list(design, coefficients) and, if `se`, `vcov` and each row's `variance`. The first three
# may belong to a centred model, so they are only of use together.
line_for <- function(fit, method, design, se) {
  if (!se) {
    fit$variance$se <- "none"
  }
  line <- if (method == fit$method) fit else refit_line(fit, method)
  line <- list(design = design, coefficients = line$coefficients, vcov = line$vcov)
  if (!se) {
    return(line)
  }
  line$variance <- row_variances(design, line$vcov)
  centred <- if (can_centre(fit) && loses_digits(design, line$vcov, line$variance)) {
    if (is_stripped(fit)) fit$stripped$centred else centred_fit(fit, method)
  }
  if (is.null(centred)) line else centred_line(centred, design)
}

# Shifting a column is not shifting the exposure, which is what the likelihood reads.
can_centre <- function(fit) {
  has_intercept(fit) && !integrates(fit$method)
}

loses_digits <- function(design, vcov, variance = row_variances(design, vcov)) {
  any(variance < cancellation * row_variances(abs(design), abs(vcov)), na.rm = TRUE)
}

row_variances <- function(design, vcov) {
  .rowSums((design %*% vcov) * design, nrow(design), ncol(design))
}

refit_line <- function(fit, method, columns = model_columns(fit$model, fit$contrasts)) {
  with_analysis(fit, columns = columns, function(handle) {
    add_own_variance(estimate_method(handle, fit, method), handle, fit, method)
  })
}

# Every estimator is unmoved by shifting a regressor in all its measures alike.
centred_fit <- function(fit, method) {
  columns <- model_columns(fit$model, fit$contrasts)
  centres <- c(vapply(columns[-length(columns)], mean, 0, USE.NAMES = FALSE), 0)
  study <- fit$study
  if (!is.null(study[["second"]])) {
    fit$study$second <- study$second - rep(centres[fit$layout$prone], each = length(study$subset))
  }
  if (!is.null(study[["external"]])) {
    people <- length(study$external) / length(centres)
    fit$study$external <- study$external - rep(centres, each = people)
  }
  line <- refit_line(fit, method, Map(`-`, columns, centres))
  c(line[c("coefficients", "vcov")], list(centres = c(0, centres[-length(centres)])))
}

centred_line <- function(centred, design) {
  design <- design - rep(centred$centres, each = nrow(design))
  list(
    design = design, coefficients = centred$coefficients, vcov = centred$vcov,
    variance = pmax(row_variances(design, centred$vcov), 0)
  )
}
