# Second measures in another table, `.from`, joined to the cohort by key.

# The table's rows as stacked_readings() takes them, with the keys used (`by`) and those of the
# `unmatched` rows. `visits` is NULL unless `data` is in long form, and `person` without a name.
join_stack <- function(data, error, visits, person) {
  table <- error$from
  by <- join_keys(data, error)
  keys <- list(
    own = key_columns(data, own_keys(by), "data"), from = key_columns(table, by, ".from")
  )
  found <- find_rows(keys)
  check_one_owner(keys, found, person, data)
  owner <- if (is.null(visits)) found else visits$person[found]
  if (design_has(error, "true_values")) {
    check_one_truth(keys$from, owner, table)
  }
  unmatched <- unmatched_rows(keys, found, error)
  rows <- which(!is.na(found))
  if (!is.null(visits) && any(!own_keys(by) %in% error$id)) {
    # The key names a visit, so a reading goes with that visit.
    rows <- rows[found[rows] %in% visits$use]
  }
  if (!is.null(error$order) && (all(error$order %in% names(table)) || !isTRUE(visits$ordered))) {
    ranks <- row_ranks(table, error$order, owner, ".from", unlist(error$measures))
    rows <- rows[order(ranks[rows])]
  } else if (!is.null(visits)) {
    rows <- rows[order(visits$rank[found[rows]])]
  }
  owner <- owner[rows]
  if (is.null(visits) && !is.null(person)) {
    # A row goes to each of the person's rows that has its key.
    same <- owner[match_keys(keys$own, keys_at(keys$own, owner))]
    owners <- split(seq_along(same), same)[as.character(owner)]
    rows <- rep(rows, lengths(owners))
    owner <- unlist(owners, use.names = FALSE)
  }
  list(
    table = table, source = ".from", rows = rows, owner = owner, by = by,
    unmatched = as_frame(keys_at(keys$from, unmatched), length(unmatched))
  )
}

join_keys <- function(data, error) {
  by <- error$by %||% error$id
  table <- error$from
  if (is.null(by)) {
    shared <- setdiff(intersect(names(data), names(table)), names(error$measures))
    stop_corrcal(
      "argument", "`.from` needs `.by`, the key that says whose each row is: `.by = \"id\"`, or ",
      "`.by = c(id = \"patient\")` if `.from` has another name for it.",
      if (length(shared) > 0L) paste0(" Both tables have ", enumerate(shared), ".")
    )
  }
  own <- own_keys(by)
  for (j in which(!own %in% names(data) & own %in% names(table) & by %in% names(data))) {
    stop_corrcal(
      "missing_column", "In `.by` the name in `data` comes first: write `c(", by[j], " = \"",
      own[j], "\")`."
    )
  }
  for (name in own[own == by & xor(own %in% names(data), own %in% names(table))]) {
    stop_missing_column(
      name, names(if (name %in% names(data)) table else data),
      if (name %in% names(data)) ".from" else "data",
      " If the two tables name the key differently, write `.by = c(in_data = \"in_from\")`."
    )
  }
  by
}

# For each row of `.from`, the first row of `data` with its key.
find_rows <- function(keys) {
  found <- match_keys(keys$from, keys$own)
  rest <- which(is.na(found) & !any_key_missing(keys$from))
  text <- each_column(keys$own, is.character) & each_column(keys$from, is.character)
  if (length(rest) == 0L || !any(text)) {
    return(found)
  }
  j <- utils::tail(which(text), 1L)
  near <- could_be_spelt(keys$own[[j]], keys$from[[j]][rest])
  respell <- function(columns) replace(columns, text, plain_spelling(columns[text]))
  own <- keys_at(keys$own, near)
  plain <- respell(own)
  places <- match_keys(respell(keys_at(keys$from, rest)), plain)
  found[rest] <- near[places]
  if (any(!is.na(places))) {
    matched <- list(own = own, from = keys_at(keys$from, rest[!is.na(places)]))
    report_spelling(matched, places[!is.na(places)], match_keys(plain, plain))
  }
  found
}

# Each of `keys$from` is, but for its spelling, the key at `rows` of `keys$own`. `alike` is, for
# each of those, the first that is the same but for its spelling.
report_spelling <- function(keys, rows, alike) {
  twins <- which(alike %in% rows & alike != match_keys(keys$own, keys$own))
  shown <- if (length(twins) > 0L) match(alike[twins[1L]], rows) else 1L
  cause <- spelling_differences(keys$from, keys_at(keys$own, rows))
  found <- paste0(
    "In ", count_of(length(rows), "row"), " of `.from`, ", enumerate(names(keys$from)),
    " differs from a key in `data` only in ", cause, ", as ", key_labels(keys$from, shown),
    " does from ", key_labels(keys$own, rows[shown]), ". "
  )
  if (length(twins) > 0L) {
    stop_corrcal(
      "key", found, "It is not clear whose the row is, because `data` has both ",
      describe_keys(keys$own, c(alike[twins[1L]], twins[1L])), ". Spell each key one way."
    )
  }
  if (cause != "spaces") {
    warn_corrcal("key", found, "They are taken to be the same.")
  }
}

# A key that `.from` uses must pick out one row of `data`, or in long form one `person`.
check_one_owner <- function(keys, found, person, data) {
  owners <- unique(found[!is.na(found)])
  own <- Map(function(own, from) alike_keys(own, from[0L])[[1L]], keys$own, keys$from)
  partner <- owners[match_keys(own, keys_at(own, owners))]
  rivals <- which(partner != seq_along(partner))
  if (!is.null(person)) {
    rivals <- rivals[person[rivals] != person[partner[rivals]]]
  }
  if (length(rivals) > 0L) {
    rows <- c(partner[rivals[1L]], rivals[1L])
    stop_corrcal(
      "key", "Rows ", enumerate(attr(data, "row.names")[rows], ""), " of `data` have the same ",
      enumerate(names(keys$own)), " (", enumerate(unique(key_labels(keys$own, rows)), ""), "), so ",
      "it is not clear whose the row of `.from` is. Add to `.by` what tells them apart, such as ",
      "the site or the visit.", if (is.null(person)) {
        " If they are one person's, name the person in the fit's `id`; for repeats, see `.id`."
      }
    )
  }
}

# One second measure cannot be that of a variable at several times. Cox's times are shared out.
warn_changing_measure <- function(cohort, error, terms) {
  owner <- cohort$stack$owner
  first <- owner[match(cohort$stack$rows, cohort$stack$rows)]
  times <- if (length(outcome_parts(terms)$entry) > 0L) all.vars(terms[[2L]])
  for (name in setdiff(names(error$measures), times)) {
    if (any(cohort$variables[[name]][owner] != cohort$variables[[name]][first], na.rm = TRUE)) {
      warn_corrcal(
        "key", enumerate(name), " changes between a person's rows, but one row of `.from` is ",
        "taken as its second measure in them all. If that changes too, add the visit to `.by`."
      )
    }
  }
}

check_one_truth <- function(keys, owner, table) {
  again <- which(duplicated(owner, incomparables = NA))
  if (length(again) > 0L) {
    rows <- c(match(owner[again[1L]], owner), again[1L])
    stop_corrcal(
      "key", "`.from` has more than one row for ", enumerate(names(keys)), " ",
      describe_keys(keys, again[!duplicated(owner[again])]), " (rows ",
      enumerate(attr(table, "row.names")[rows], ""), "), but a record has one true value. Remove ",
      "the duplicates, or add to `.by`. If they are repeats with error, use `me_biomarker()`."
    )
  }
}

# Rows with neither a key nor a value are a spreadsheet's empty ones.
unmatched_rows <- function(keys, found, error) {
  rows <- which(is.na(found))
  rows <- rows[!are_empty(error$from, c(names(keys$from), unlist(error$measures)), rows)]
  if (length(rows) == 0L) {
    return(rows)
  }
  listed <- paste0(enumerate(names(keys$from)), " is ", describe_keys(keys$from, rows))
  if (all(is.na(found))) {
    stop_corrcal(
      "key", "No key of `.from` is in `data`. In `.from`, ", listed, "; in `data`, ",
      enumerate(names(keys$own)), " is ", describe_keys(keys$own, seq_along(keys$own[[1L]]), 3L),
      if (any(each_column(c(keys$own, keys$from), looks_like_dates))) {
        ". Convert both tables' dates with `as.Date()`."
      } else {
        ". If these are other people than the cohort's, give the table as `.data`."
      }
    )
  }
  warn_corrcal(
    "unmatched", "No row of `data` has the key of ", count_of(length(rows), "row"), " of `.from`, ",
    "where ", listed, ". ", if (length(rows) == 1L) "It is" else "They are", " not used."
  )
  rows
}

# How many rows of a stack belong to these `rows` of the cohort.
stacked_in_use <- function(stack, rows) {
  length(unique(stack$rows[tabulate(rows, max(0L, stack$owner))[stack$owner] > 0L]))
}

looks_like_dates <- function(key) {
  any(grepl("^[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}", utils::head(key), useBytes = TRUE))
}

# `rows` are the cohort's rows in use.
describe_join <- function(stack, rows) {
  used <- stacked_in_use(stack, rows)
  unused <- c(NROW(stack$unmatched), length(unique(stack$rows)) - used)
  reasons <- c("with a key that matches nothing", "for rows left out")
  c(Joined = paste0(
    count_of(used, "row"), " of .from by ", toString(own_keys(stack$by)),
    if (any(unused > 0L)) "; not used: ",
    toString(paste(format_count(unused), reasons)[unused > 0L])
  ))
}

# A column of `.from` with a value for each of `count` rows of the cohort: that of its first row.
joined_column <- function(stack, name, count) {
  take_columns(stack$table, name, ".from")[[1L]][stack$rows[match(seq_len(count), stack$owner)]]
}
