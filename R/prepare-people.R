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

# Adds the people of the rows in use, to a fit that has its clusters.
add_people <- function(fit, person) {
  person <- match(person[fit$rows], unique(person[fit$rows]))
  subset <- if (is.null(fit$error$external)) fit$study$subset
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
  whole <- (measured == rows)[measured > 0L & rows > 1L]
  fit$study$whole_people <- sum(whole) >= 0.9 * length(whole)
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

describe_people <- function(fit) {
  measured <- fit$counts$subset_people
  times <- fit$study$true_companions
  at_risk <- unique(fit$study$people[fit$study$subset][times$entry < times$exit])
  never <- if (!is.null(times$entry)) measured - length(at_risk)
  paste0(
    format_count(fit$counts$people), " in the cohort",
    if (measured > 0L) paste0(", ", format_count(measured), " in the subset"),
    if (isTRUE(never > 0L)) paste0(", of whom ", format_count(never), " proved never to be at risk")
  )
}

# For each row, the first with its `keys`. A spreadsheet's empty rows, which have none of the `used`
# columns either, stand alone. `argument` is for messages.
person_numbers <- function(keys, data, used, argument) {
  id <- names(keys)
  text <- each_column(keys, is.character)
  keys[text] <- lapply(keys[text], function(key) replace(trim_key(key), is_blank(key), NA))
  nameless <- which(any_key_missing(keys))
  filled <- nameless[!are_empty(data, used, nameless)]
  if (length(filled) > 0L) {
    stop_corrcal(
      "key", "`", argument, "` is ", enumerate(id), ", which is missing in ",
      describe_rows(data, filled), ". Every row must say whose it is."
    )
  }
  person <- match_keys(keys, keys)
  if (any(text)) {
    warn_alike_people(keys_at(keys, setdiff(person, NA)), id)
  }
  replace(person, nameless, nameless)
}

warn_alike_people <- function(keys, id) {
  plain <- plain_spelling(keys)
  first <- match_keys(plain, plain)
  alike <- which(first != seq_along(first))
  if (length(alike) > 0L) {
    warn_corrcal(
      "key", "Some values of ", enumerate(id), " differ only in ",
      spelling_differences(keys_at(keys, alike), keys_at(keys, first[alike])), ", such as ",
      describe_keys(keys, c(first[alike[1L]], alike[1L])), ". They are taken to be different ",
      "people: if they are not, spell them alike."
    )
  }
}
