# A person with several rows, named in `id`.

# For each row, its `person`, and the `last` row of that person: by exit if the `outcome` is a time.
people_of <- function(person, outcome) {
  exits <- if (inherits(outcome, "Surv")) surv_column(outcome, ncol(outcome) - 1L)
  latest <- rev(order(exits %||% seq_along(person), na.last = FALSE))
  list(person = person, last = latest[match(person, person[latest])])
}

# `id` as a key would be read.
named_people <- function(id, label, data, used) {
  keys <- key_columns(stats::setNames(list(id), label), label, "data")
  person_numbers(keys, data, used, "id")
}

# Adds the people of the rows in use, who are the clusters unless larger ones were given.
add_people <- function(fit, person) {
  person <- match(person[fit$rows], unique(person[fit$rows]))
  subset <- if (is.null(fit$error$external)) fit$study$subset
  if (is.null(fit$design) && is.null(fit$study$clusters)) {
    fit$study$clusters <- check_clusters(person, seq_along(person), fit$model, "id", subset)
  }
  clusters <- if (inherits(fit$design, "svyrep.design")) person else cohort_clusters(fit)
  clusters <- clusters %||% seq_along(person)
  apart <- which(clusters != clusters[match(person, person)])
  if (length(apart) > 0L) {
    stop_corrcal(
      "cluster", "The person of ", describe_rows(fit$model, apart[1L]), " is in more than one ",
      "cluster. Give all of a person's rows the same, such as their first: a survey design's too."
    )
  }
  rows <- tabulate(person)
  measured <- tabulate(person[subset], length(rows))
  fit$study$people <- person
  # An audit may take single visits instead, and those are then what was sampled.
  fit$study$whole_people <- sum(measured == rows & rows > 1L) >= 0.9 * sum(measured > 0L & rows > 1L)
  fit$counts[c("people", "subset_people")] <- list(length(rows), sum(measured > 0L))
  fit
}

# The people of a fit if they were sampled whole, or NULL.
sampled_people <- function(fit) {
  if (isTRUE(fit$study$whole_people)) fit$study$people
}

# A sampling stratum's variable for whole people. An event in any row makes a person a case.
person_stratum <- function(values, person, label) {
  if (is.null(person) || all(values == values[match(person, person)])) {
    return(values)
  }
  if (is_categorical(values) || length(unique(values)) > 2L) {
    stop_corrcal(
      "prob", "The sampling stratum ", enumerate(label), " changes between one person's rows, but ",
      "people were audited whole. Give it the value that it had when they were selected."
    )
  }
  replace(values, person %in% person[values == max(values)], max(values))
}

# The true `Surv(entry, exit, event)` of the subset's rows, from the `call` that makes it. A time or
# an event that is the same in all a person's rows is that of their whole follow-up, and is shared
# out among the rows. A row that is left with no time at risk has its entry equal to its exit. NULL
# if a value cannot be read.
true_follow_up <- function(call, variables, subset) {
  call[[1L]] <- function(time, time2, event, origin = 0, ...) {
    status <- survival::Surv(numeric(length(event)), event)[, 2L]
    cbind(as.double(time) - origin, as.double(time2) - origin, status)
  }
  true <- suppressWarnings(eval(call, variables, environment(attr(subset$frame, "terms"))))
  if (!all(is.finite(true))) {
    return(NULL)
  }
  recorded <- .subset2(subset$frame, 1L)
  person <- match(subset$person, subset$person)
  shared <- function(j) {
    same <- !person %in% person[true[, j] != true[person, j]]
    same & any(same & duplicated(person) & (j < 3L | true[, j] > 0))
  }
  later <- stats::ave(recorded[, 1L], person, FUN = rank) > 1
  entry <- ifelse(shared(1L) & later, pmax(recorded[, 1L], true[, 1L]), true[, 1L])
  ending <- shared(2L)
  exit <- ifelse(ending & !subset$last, pmin(recorded[, 2L], true[, 2L]), true[, 2L])
  # Recurrent events keep their rows. Otherwise a person's event is at their last exit.
  recurrent <- any(recorded[!subset$last, 3L] > 0)
  final <- person %in% person[true[, 3L] > 0 & (subset$last | !recurrent)]
  event <- if (recurrent) true[, 3L] else true[, 3L] * (!ending & (subset$last | !shared(3L)))
  event <- ifelse(ending & exit == true[, 2L], final, event) * (exit > entry)
  recorded[] <- cbind(pmin(entry, exit), exit, event)
  recorded
}

describe_people <- function(fit) {
  counts <- fit$counts
  times <- fit$study$true_companions
  at_risk <- unique(fit$study$people[fit$study$subset][times$entry < times$exit])
  never <- if (!is.null(times$entry)) counts$subset_people - length(at_risk)
  paste0(
    format_count(counts$people), " in the cohort",
    if (counts$subset_people > 0L) paste0(", ", format_count(counts$subset_people), " in the subset"),
    if (isTRUE(never > 0L)) paste0(", of whom ", format_count(never), " proved never to be at risk")
  )
}
