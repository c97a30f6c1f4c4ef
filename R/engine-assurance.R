# The engine's jackknife, and its measures of what a variance rests on.

# list(vcov, df, df_joint, failed) and, if `by_person`, the `unseen` part of the variance and a
# matrix of `values` whose totals have the rest.
engine_jackknife <- function(handle, fit, method, by_person = FALSE) {
  k <- length(fit$assign)
  require_heap(8 * by_person * length(fit$rows) * (4 * k + 2))
  job <- call_bridge("Assurance", "startJackknife", "I", handle, method, by_person)
  parts <- cut_flat(
    run_job(job, fit$control), vcov = k * k, df = 1, df_joint = 1, failed = 1,
    unseen = by_person * k * k
  )
  c(parts[names(parts) != "rest"], list(values = matrix(parts$rest, ncol = k)))
}

# How many implausible first measures the `cohort` and the `subset` have, the `excess` of spread
# that they bring, and a `flag` if the subset cannot speak for them.
engine_gross_errors <- function(handle) {
  flat <- call_bridge("Assurance", "grossErrors", "[D", handle)
  found <- cut_flat(flat, cohort = 1, subset = 1, excess = 1)
  c(found[names(found) != "rest"], list(flag = found$rest == 1))
}

# The effective size of the `subset` and number of `clusters`. If `by_coefficient`, also the subset
# rows that are `distinct` in each regressor, and the `effective` rows behind each coefficient.
engine_support <- function(handle, fit, by_coefficient) {
  k <- by_coefficient * (regressor_count(fit) + 1L)
  flat <- call_bridge("Assurance", "support", "[D", handle, by_coefficient)
  support <- cut_flat(flat, subset = 1, clusters = 1, distinct = k, effective = k)
  for (part in if (!has_intercept(fit)) c("distinct", "effective")) {
    support[[part]] <- support[[part]][-1L]
  }
  support
}

# The weight that the fit's method gives each row's first measure.
engine_trust <- function(handle, fit) {
  call_bridge("Assurance", "trust", "[D", handle, fit$method)
}

# NULL, or the `coefficient` on which the adaptive method differs from this one because of a real
# tail, and its `other` estimate.
engine_long_tail <- function(handle, fit, method) {
  flat <- call_bridge("Assurance", "longTail", "[D", handle, method, fit$variance$se == "jackknife")
  if (length(flat) > 0L) list(coefficient = flat[1L] + 1L, other = flat[2L])
}

# NULL, or the same for the opposite verdict on the far-out `rows` that no audited one is like, and
# whether the fit `believed` them.
engine_unaudited_extremes <- function(handle, method) {
  flat <- call_bridge("Assurance", "unauditedExtremes", "[D", handle, method)
  if (length(flat) > 0L) {
    list(
      coefficient = flat[1L] + 1L, other = flat[2L], believed = flat[3L] == 1, rows = flat[-(1:3)] + 1L
    )
  }
}

engine_missed_outcomes <- function(handle, method) {
  call_bridge("Assurance", "missesOutcomes", "Z", handle, method)
}
