# Second measures that are there, and yet say nothing.

misread_column <- paste(
  "A column whose first cells are all empty is often read as logical, as by `read_excel()`, which",
  "turns its numbers into TRUE. Read it again with a larger `guess_max`, or give its type."
)

# `column` is the second measure called `name`, and `first` the variable's first measure.
check_measure_type <- function(column, name, first, variable) {
  if (is.logical(column) && !all(is.na(column)) && any(first < 0 | first > 1, na.rm = TRUE)) {
    stop_corrcal(
      c("uninformative", "type"), "Column ", enumerate(name), " holds TRUE or FALSE, where ",
      enumerate(variable), " holds numbers. ", misread_column
    )
  }
  if (time_unit(first) == "number" && time_unit(column) != "number" && !all(is.na(column))) {
    stop_corrcal(
      "type", "Column ", enumerate(name), " holds dates or times, where ", enumerate(variable),
      " holds numbers. Convert it, or read it again with the right type."
    )
  }
}

# Fewer equal readings than this may be chance.
least_constant <- 5L

# So may repeats that are all at a value as common as a food's zero, down to this probability.
least_chance <- 1e-6

# `readings` has the subset's second measures by variable and occasion, `variables` its first, and
# `cohort` everyone's.
check_measures_vary <- function(readings, variables, cohort, error) {
  for (variable in names(readings)) {
    for (occasion in seq_along(readings[[variable]])) {
      known <- !is.na(readings[[variable]][[occasion]])
      second <- readings[[variable]][[occasion]][known]
      constant <- all(second == second[1L]) && says_nothing(variables[[variable]][known], occasion)
      if (constant && !agree_by_chance(second, cohort[[variable]], error)) {
        stop_constant(second, variable, occasion, error)
      }
    }
  }
}

agree_by_chance <- function(repeats, first, error) {
  design_has(error, "repeats") && mean(first %in% repeats[1L])^length(repeats) > least_chance
}

stop_constant <- function(second, variable, occasion, error) {
  stop_corrcal(
    c("uninformative", "collinear"),
    if (occasion == 1L) "The second measure of " else "In the rows with repeats, ",
    enumerate(variable), " is constant: ",
    enumerate(measure_label(error$measures[[variable]], occasion)), " is ", format(second[1L]),
    " in all ", count_of(length(second), "row"), " with a value, so it says nothing. ",
    if (isTRUE(second[1L] == 1)) misread_column else "Is it the right column?"
  )
}

# Whether a constant reading of people with these first measures is past belief. A few repeats of a
# category may well agree.
says_nothing <- function(first, occasion) {
  length(first) >= least_constant && length(unique(first)) > if (occasion == 1L) 1L else 2L
}

# A review of the recorded positives alone says nothing of those that were missed.
check_both_kinds_audited <- function(fit, variables, method) {
  error <- fit$error
  internal <- design_has(error, "true_values") && is.null(error$external) && corrects(method)
  for (name in if (internal) setdiff(names(error$measures), error$only)) {
    audited <- variables[[name]][fit$rows[fit$study$subset]]
    first <- if (isTRUE(all(audited == audited[1L]))) variables[[name]][fit$rows]
    chance <- mean(first %in% audited[1L])^length(audited)
    if (length(unique(first)) == 2L && chance < least_chance) {
      stop_corrcal(
        c("subset", "collinear", "prob"), "In the subset, ", enumerate(name), " is constant: only ",
        "rows recorded as ", format(audited[1L]), " were audited, so nothing shows how many of ",
        "the others are wrong. Audit some of those too, and give `.prob = ~", name, "`. If they ",
        "are known to be right, say so with `.audited = TRUE`",
        if (!is.null(error$from)) " and a row of `.from` for everyone", "."
      )
    }
  }
}
