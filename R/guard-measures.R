# What the engine's checks are told of the measures as the user gave them.

# The variables with error, those that the formula leaves out coming last.
doubted_variables <- function(fit) {
  prone <- term_variables(fit$terms)[any_in_row(fit$layout$frame_sources)]
  names <- names(fit$error$measures) %||% unique(unlist(lapply(prone, all.vars)))
  c(setdiff(names, fit$error$only), fit$error$spare)
}

# Some values of each, before the formula has transformed them.
measures_as_given <- function(fit) {
  some <- function(count, most) round(seq.int(1, count, length.out = min(count, most)))
  probed <- some(length(fit$rows), 1000L)
  names <- doubted_variables(fit)
  calls <- term_variables(fit$terms)
  learnt <- calls[!mapply(identical, calls, as.list(attr(fit$terms, "predvars"))[-1L])]
  called <- vapply(learnt, called_name, "")
  learnt <- learnt[called %in% c("poly", "ns", "bs") | called == "scale" & lengths(learnt) < 4L]
  facts <- list(
    variables = length(names), probed_rows = probed - 1L,
    exposed = which(names %in% c(all.vars(fit$terms[[3L]]), fit$error$spare)),
    rescaled = which(names %in% unlist(lapply(learnt, all.vars)))
  )
  for (j in seq_along(names)) {
    first <- plain_column(.subset2(fit$data, names[j]), names[j])[fit$rows[probed]]
    facts[[paste0("first", j)]] <- as.double(if (is.character(first)) factor(first) else first)
    if (!is_categorical(first) && names[j] %in% names(fit$error$measures)) {
      second <- unlist(lapply(given_readings(fit, names[j]), function(column) {
        if (!is_categorical(column)) as.double(like_time(column, first))
      }), use.names = FALSE)
      second <- second[!is.na(second)]
      facts[[paste0("second", j)]] <- second[some(length(second), 20000L)]
    }
  }
  facts
}

given_readings <- function(fit, variable) {
  columns <- fit$error$measures[[variable]]
  fit[["shape"]]$readings[[variable]] %||% if (is.null(fit$error$external)) {
    lapply(take_columns(fit$data, columns), `[`, fit$rows[fit$study$subset])
  } else {
    take_columns(fit$error$external, columns)
  }
}
