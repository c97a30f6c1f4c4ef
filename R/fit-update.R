#' @rdname rclm-methods
#' @export
update.rcfit <- function(object, formula., ..., evaluate = TRUE) { # nolint: object_name_linter.
  call <- check_fit(object, "object")$call
  changes <- match.call(expand.dots = FALSE)$...
  if (length(changes) > 0L && !are_names(names(changes))) {
    stop_corrcal("argument", "Name each argument that `update()` should change.")
  }
  if (!missing(formula.)) {
    call$formula <- as_formula_error(stats::update(stats::formula(object), formula.))
    call$error <- error_for_formula(call$error, object$error, call$formula)
  }
  for (name in names(changes)) {
    if (!is.null(changes[[name]]) || name %in% names(call)) call[[name]] <- changes[[name]]
  }
  if (check_flag(evaluate, "evaluate")) eval(call, parent.frame()) else call
}

# The call's `error`, as `written`, without the variables that `formula` does not use.
error_for_formula <- function(written, error, formula) {
  known <- error$design == "known"
  variables <- if (known) rownames(error$vcov) else names(error$measures)
  used <- if (known) {
    known_names(variables, stats::terms(formula)) %in% written_variables(stats::terms(formula))
  } else {
    variables %in% all.vars(formula)
  }
  if (all(used) || !any(used)) {
    return(written)
  }
  if (known) {
    error$vcov <- error$vcov[used, used, drop = FALSE]
  } else if (is.call(written) && all(variables %in% names(written))) {
    return(written[!names(written) %in% variables[!used]])
  } else {
    error$measures <- error$measures[used]
    if (is.null(error$external)) {
      options <- list(.independent = if (isTRUE(error$independent)) TRUE)
      options$.prob <- error$prob %||% error$strata
      maker <- as.name(paste0("me_", error$design))
      return(as.call(c(maker, error$measures, Filter(Negate(is.null), options))))
    }
  }
  error
}
