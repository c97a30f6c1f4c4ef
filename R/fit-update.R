#' @rdname rclm-methods
#' @export
update.rcfit <- function(object, formula., ..., evaluate = TRUE) { # nolint: object_name_linter.
  fit <- check_fit(object, "object", rows = FALSE)
  if (is_stripped(fit)) {
    stop_stripped("`update()`")
  }
  if (!is.null(calling_frame("mice", "fix.coef"))) {
    stop_corrcal("argument", "Of mice's tests, use `D1()`, and give it two sets of nested fits.")
  }
  call <- fit$call
  if (!is.null(object[["shape"]]$na_action)) {
    call$na.action <- object$shape$na_action
  }
  changes <- match.call(expand.dots = FALSE)$...
  if (!missing(formula.)) {
    call$formula <- as_formula_error(stats::update(stats::formula(object), formula.))
  }
  call <- with_changes(call, changes)
  if (!check_flag(evaluate, "evaluate")) {
    return(call)
  }
  updated <- eval(call, parent.frame())
  if (!"data" %in% names(changes)) {
    warn_if_other_rows(fit, updated, names(changes))
  }
  updated
}

with_changes <- function(call, changes) {
  if (length(changes) > 0L && !are_names(names(changes))) {
    stop_corrcal("argument", "Name each argument that `update()` should change.")
  }
  for (name in names(changes)) {
    if (!is.null(changes[[name]]) || name %in% names(call)) call[[name]] <- changes[[name]]
  }
  call
}

# A call holds names, and in a loop they come to stand for other things. `changed` names the
# arguments that were meant to differ.
warn_if_other_rows <- function(old, new, changed) {
  kept <- function(name) name %in% names(old$call) && !name %in% changed
  # Another formula may lose or gain rows with missing values.
  nested <- function() all(old$rows %in% new$rows) || all(new$rows %in% old$rows)
  same_rows <- identical(old$rows, new$rows)
  differs <- function(part) same_rows && !identical(old$study[[part]], new$study[[part]])
  moved <- c(
    data = is_other_data(old, new$data),
    subset = kept("subset") && (old$counts$excluded != new$counts$excluded || !nested()),
    weights = kept("weights") && differs("weights"),
    cluster = kept("cluster") && differs("clusters"), id = kept("id") && differs("people"),
    .data = kept("error") && !identical(old$error[["external"]], new$error[["external"]]),
    .from = kept("error") && !identical(old$error[["from"]], new$error[["from"]])
  )
  if (any(moved)) {
    warn_corrcal(
      "data_changed", "The call's ", enumerate(names(which(moved))[1L]), " now stands for other ",
      "rows or values than when the model was fitted, and `update()` has used those. Name it in ",
      "`update()` to say which you mean."
    )
  }
}
