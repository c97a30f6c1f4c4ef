# Arguments that a method's `...` would swallow. Those that could change its numbers are refused.
# Any other is let through, because broom, mice and the table packages pass their own to everyone.

# Names that different packages give to one thing.
argument_synonyms <- list(
  level = c("level", "conf.level", "conf_level", "alpha"),
  type = c("type", "method", "conf.type", "conf.method", "ci_method"),
  newdata = c("newdata", "data", "new_data", "newx"),
  parm = c("parm", "term", "terms", "which"),
  interval = c("interval", "conf.int")
)

# What to write in place of the others.
argument_remedies <- list(
  "Give it when fitting, as in `update(fit, %s = ...)`." = c(
    "cluster", "se", "B", "seed", "subset", "weights", "na.action", "contrasts", "error", "method"
  ),
  "Choose the variance with `update(fit, se = , cluster = )`, or use `lmtest::coeftest()`." = c(
    "vcov", "vcov.", ".vcov", "vcov_type", "robust", "se.type", "se_type", "clusters", "R",
    "dispersion", "df", "scale", "pred.var"
  ),
  "For other rows use `predict(fit, newdata)`, `update(fit, data = ...)` or `terms(fit)`." = c(
    "data", "newdata", "new_data", "offset", "xlev", "contrasts.arg", "exposures", "se.fit",
    "interval", "type.predict", "type.residuals"
  ),
  "Choose intervals where they are computed, as in `confint(fit, level = , type = )`." = c(
    "level", "conf.level", "conf_level", "alpha", "type", "conf.type"
  ),
  "Results are for each row and unweighted: `rowsum()` and `weights(fit)` give others." = c(
    "collapse", "weighted"
  ),
  "Use `tidy(fit, exponentiate = TRUE)`." = "exponentiate"
)

# Called by a method with its `...`. The other argument has a name that no user's can match.
refuse_ignored <- function(..., ...harmless = character()) {
  if (...length() == 0L) {
    return(invisible())
  }
  own <- setdiff(names(formals(sys.function(sys.parent()))), "...")
  frame <- parent.frame()
  names <- ...names() %||% character(...length())
  names[is.na(names)] <- ""
  meant <- vapply(names, meant_argument, "", own, USE.NAMES = FALSE)
  suspect <- !is.na(meant) | names %in% c("", unlist(argument_remedies))
  for (i in which(suspect & !names %in% ...harmless)) {
    # `cluster = site` cannot be evaluated here.
    value <- tryCatch(...elt(i), error = identity)
    if (!asks_nothing(value, meant[i], frame)) {
      stop_ignored(names[i], meant[i])
    }
  }
}

# Whether the value turns an option off, or is what the argument that was `meant` has anyway.
asks_nothing <- function(value, meant, frame) {
  idle <- list(NULL, FALSE, stats::na.pass, if (!is.na(meant)) frame[[meant]])
  any(vapply(idle, identical, NA, value))
}

# The one of a method's `own` arguments of which `name` is a synonym or a slip, or NA.
meant_argument <- function(name, own) {
  synonyms <- unlist(Filter(function(set) name %in% set, argument_synonyms))
  plain <- gsub("[._]", "", tolower(c(name, own)))
  letters <- vapply(strsplit(plain, ""), function(word) paste(sort(word), collapse = ""), "")
  slip <- nchar(own) > 3L & (utils::adist(plain[1L], plain[-1L]) <= 1 | letters[-1L] == letters[1L])
  c(intersect(synonyms, own), own[slip], NA_character_)[1L]
}

stop_ignored <- function(name, meant = NA) {
  if (!nzchar(name)) {
    stop_corrcal("argument", "An argument without a name would be ignored here. Name it.")
  }
  remedy <- names(Filter(function(names) name %in% names, argument_remedies))[1L]
  remedy <- if (is.na(meant)) remedy else paste0("Did you mean `", meant, "`?")
  stop_corrcal("argument", "There is no argument `", name, "`. ", sub("%s", name, remedy))
}
