# Refuses an outcome that is not of the kind that its model needs.

# `outcome` is the model frame's first column, called `name`.
check_outcome_type <- function(outcome, name, kind, variables) {
  refuse <- function(...) stop_corrcal(c("outcome", "formula"), "The outcome `", name, "` ", ...)
  if (inherits(outcome, "Surv") != (kind == "survival")) {
    if (kind == "survival") {
      refuse("must be `Surv(time, event)` or `Surv(entry, exit, event)`.")
    }
    refuse("is a survival time. For that use `rccox()`.")
  }
  if (kind == "survival") {
    if (!attr(outcome, "type") %in% c("right", "counting")) {
      refuse(
        "is of type \"", attr(outcome, "type"), "\", and Cox's model here takes right-censored or ",
        "counting-process times with one kind of event. For one cause among several, write a ",
        "condition, as in `Surv(time, cause == \"relapse\")`."
      )
    }
  } else if (kind == "continuous" && is_categorical(outcome)) {
    stop_text_column(outcome, name, variables)
  } else if (is.character(outcome)) {
    refuse("is text. Say which value is the event, as in `I(", name, " == \"yes\")`.")
  } else if (NCOL(outcome) != 1L) {
    refuse(
      "must be one column.",
      if (kind != "continuous") " Each row needs its own outcome: expand counts of successes."
    )
  }
}

# Checks the values of `outcome`, which is for these `rows` of `variables`. Their columns are called
# `labels`. If `true`, it is not a first measure that may have error.
check_outcome <- function(outcome, terms, variables, rows, true, labels = names(variables)) {
  kind <- outcome_kind(terms)
  if (kind == "continuous") {
    return(invisible())
  }
  written <- function(expression) enumerate(relabelled(expression, names(variables), labels))
  name <- written(term_variables(terms)[[1L]])
  refuse <- function(class, bad, ..., advice = NULL) {
    stop_corrcal(class, ..., " (", describe_rows(variables, rows[bad]), ").", advice)
  }
  if (kind == "survival") {
    parts <- outcome_parts(terms)
    part <- function(part) eval(parts[[part]], variables, environment(terms))[rows]
    check_times(outcome, true, name, lapply(parts, written), part, refuse)
  } else if (is.factor(outcome)) {
    check_two_levels(outcome, name)
  } else {
    allowed <- c(binary = "0 or 1", proportion = "from 0 to 1", count = "0 or more")[[kind]]
    outcome <- as.double(outcome)
    bad <- switch(kind,
      binary = outcome < 0 | outcome > 1 | true & outcome != (outcome > 0),
      proportion = outcome < 0 | outcome > 1, outcome < 0
    )
    if (any(bad, na.rm = TRUE)) {
      bad <- which(bad)
      refuse(
        "outcome", bad, "The outcome ", name, " must be ", allowed, ", not ", outcome[bad[1L]],
        advice = if (kind == "binary" && all(outcome >= 0 & outcome <= 1, na.rm = TRUE)) {
          paste(
            " For successes out of trials, give each trial a row: `weights` are not counts. For",
            "a measured proportion use `quasibinomial()`."
          )
        }
      )
    }
  }
}

check_two_levels <- function(outcome, name) {
  used <- levels(outcome)[tabulate(outcome, nlevels(outcome)) > 0L]
  if (length(used) > 2L) {
    stop_corrcal(
      "outcome", "The outcome ", name, " has ", length(used), " levels, ", enumerate(used, "\""),
      ". Say which are the event, with `%in%`."
    )
  }
}

# `names` are those of the written parts of `Surv()`, and `part()` gives the values of one.
check_times <- function(times, true, name, names, part, refuse) {
  # Surv() makes what it cannot accept missing, and dropping that would select on the outcome.
  if (anyNA(unclass(times))) {
    early <- if (!is.null(names$entry)) which(part("exit") <= part("entry"))
    if (length(early) > 0L) {
      refuse(
        "time", early, "Every time must come after its entry, but ", names$exit, " is ",
        format(part("exit")[early[1L]]), " where ", names$entry, " is ",
        format(part("entry")[early[1L]]), advice = if (true) {
          " If that is right, name the person in `id`: such a row then counts as not at risk."
        }
      )
    }
    unread <- if (!is.null(names$event)) {
      which(is.na(surv_column(times, ncol(times))) & !is.na(part("event")))
    }
    if (length(unread) > 0L) {
      refuse(
        "outcome", unread, "The event must be 0 or 1, 1 or 2, or logical, but ", names$event,
        " has the values ", enumerate(sort(unique(part("event"))), "")
      )
    }
  }
  # Counting-process times may be on a scale with another origin.
  exits <- if (true && ncol(times) == 2L) surv_column(times, 1L)
  negative <- which(exits < 0)
  if (length(negative) > 0L) {
    refuse(
      "time", negative, "A true time cannot be negative, but ", names$exit %||% name, " is ",
      format(exits[negative[1L]]), advice = paste(
        " If it came before entry, write `Surv(0 * time, time, event)` and name the person in",
        "`id`: they then count as not at risk."
      )
    )
  }
}

# The event's two measures must use the same two codes. `measured` is as for second_measure().
check_outcome_coding <- function(measured, error) {
  terms <- attr(measured$frame, "terms")
  if (design_has(error, "true_values") && outcome_kind(terms) != "continuous") {
    for (variable in intersect(all.vars(outcome_parts(terms)$event), names(error$measures))) {
      check_variable_coding(variable, measured, error, outcome_kind(terms))
    }
  }
}

check_variable_coding <- function(variable, measured, error, kind) {
  table <- measured$stack$table %||% measured$data
  used <- function(column) {
    if (are_all_rows(measured$rows, NROW(column))) column else take_rows(column, measured$rows)
  }
  first <- used(measured$variables[[variable]])
  name <- error$measures[[variable]][1L]
  counted <- kind %in% c("count", "proportion") && is.numeric(first)
  codes <- if (!counted) outcome_codes(first)
  if (name %in% names(table) && length(codes) == 2L) {
    second <- take_columns(table, name)[[1L]]
    second <- if (is.null(measured$stack)) used(second) else second
    name <- table_label(name, error, measured$variables)
    compare_codes(codes, outcome_codes(second), variable, name, error)
  }
}

outcome_codes <- function(column) {
  # Room for a few values spares a table as long as the cohort.
  values <- tryCatch(unique(column, nmax = 64L), error = function(many) unique(column))
  values <- values[!is_blank(values)]
  sort(as.character(if (is.logical(values)) as.integer(values) else values))
}

compare_codes <- function(first, second, variable, name, error) {
  if (!all(second %in% first)) {
    stop_corrcal(
      "coding", "The outcome is coded differently in its two measures: ", enumerate(variable),
      " has ", enumerate(first, "\""), ", but ", enumerate(name), " has ", enumerate(second, "\""),
      ". Recode one to match the other, with NA where it was not measured."
    )
  }
  if (length(second) == 1L && is.null(error$audited)) {
    stop_corrcal(
      "few_events", enumerate(name), " is ", enumerate(second, "\""), " in every validated row. ",
      "The subset needs people with the event and people without: audit more of the rarer kind.",
      if (second %in% c("1", "TRUE")) paste0(" ", misread_column)
    )
  }
}
