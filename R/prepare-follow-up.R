# Audited times and events, for people whose follow-up is split into rows.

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
