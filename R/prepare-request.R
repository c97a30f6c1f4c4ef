# The arguments that every fitting function shares.

# Checks and gathers them. `model` names the function, whose `call`, own `frame` and `caller`
# follow. It must have rclm()'s arguments, and may have more. A model other than the linear one adds
# its kind of `outcome`, and the `settings` that its fit keeps.
fit_request <- function(model, call, frame, caller) {
  refuse_other_arguments(model, call)
  given <- function(name) !eval(call("missing", as.name(name)), frame)
  absent <- c("formula", "error")[!c(given("formula"), given("error"))]
  if (length(absent) > 0L) {
    stop_corrcal("argument", "`", model, "()` needs ", enumerate(absent), ".")
  }
  makers <- "`me_reliability()`, `me_validation()`, `me_biomarker()` or `me_known()`"
  error <- check_class(frame$error, "rc_error", "error", makers)
  data <- if (given("data")) {
    frame$data
  } else {
    data_from_environment(frame$formula, error, caller, model)
  }
  control <- check_control(frame$control)
  if (!is.null(frame$contrasts) && !is.list(frame$contrasts)) {
    stop_argument("contrasts", "a named list or NULL", frame$contrasts)
  }
  usage <- eval(formals(model)$method)
  defaults <- c(
    method = !given("method") || is.null(c(usage, frame$method)),
    se = !given("se") || is.null(frame$se)
  )
  if (defaults[["method"]]) {
    frame$method <- default_method(error, linear = !is.null(usage))
  }
  method <- check_choice(frame$method, usage %||% method_names(model), "method")
  se <- if (defaults[["se"]]) method_table[[method]]$variance else frame$se
  by_row <- stats::setNames(nm = c("subset", "weights", "cluster", "id"))
  list(
    model = model, call = call, caller = caller, formula = frame$formula, data = data,
    error = error, method = method, variance = variance_request(se, frame$B, frame$seed),
    arguments = lapply(by_row, function(name) if (given(name)) as_written(call[[name]], caller)),
    na_action = if (given("na.action")) frame$na.action else getOption("na.action", "na.omit"),
    contrasts = frame$contrasts, control = control, defaults = defaults,
    open = !given("method") || defaults[["method"]]
  )
}

# What people write by habit from glm() and coxph().
borrowed_arguments <- c(
  family = "For a binary outcome or a count use `rcglm()`, and for a survival time `rccox()`.",
  offset = "Write it in the formula, as `offset()`.", robust = "Standard errors are always robust."
)

refuse_other_arguments <- function(model, call) {
  others <- names(call)[-1L][!names(call)[-1L] %in% names(formals(model))]
  if (length(others) > 0L) {
    known <- intersect(others, names(borrowed_arguments))
    name <- c(known, others)[1L]
    stop_corrcal(
      c(if (name == "family") "family", "argument"), "`", model, "()` has no ",
      if (nzchar(name)) paste("argument", enumerate(name)) else "further arguments", ".",
      if (length(known) > 0L) paste0(" ", borrowed_arguments[[name]])
    )
  }
}

# list(fit, columns): a fit that lacks only its estimates, and its model_columns().
prepare_fit <- function(request) {
  prepared <- prepare_model(request)
  request <- default_for_partial(request, prepared)
  if (isTRUE(prepared$fit$study$nonadditive)) {
    request$method <- "likelihood"
  }
  settings <- request[c("call", "method", "variance", "control")]
  if (!is.null(request$error$id)) {
    # Other packages apply the call's `na.action` to the data and then the fit's, which in long
    # form already covers every row that is not a person's own. update() puts it back.
    prepared$fit$shape$na_action <- settings$call$na.action
    settings$call <- settings$call[names(settings$call) != "na.action"]
  }
  fit <- new_fit(with_fingerprint(c(settings, request$settings, prepared$fit)), request$model)
  list(fit = fit, columns = prepared$columns)
}
