# Which rows of a fit's subset have which second measures.

# The dimensions are the subset's rows, the error-prone columns of the model, and the occasions.
second_array <- function(fit) {
  size <- c(length(fit$study$subset), length(fit$layout$prone))
  array(fit$study[["second"]], c(size, length(fit$study[["second"]]) / prod(size)))
}

# For each error-prone column, whether each row of the subset has a second measure of it. One TRUE
# stands for all unless the subset is partial.
substudy_members <- function(fit) {
  if (!isTRUE(fit$study$partial)) {
    return(list(TRUE))
  }
  known <- !is.na(second_array(fit))
  lapply(seq_len(ncol(known)), function(j) any_in_row(matrix(known[, j, ], nrow(known))))
}

subset_word <- function(fit) {
  if (isTRUE(fit$study$partial)) "one substudy" else "the subset"
}

# "x in 300, y in 300; 50 with all".
describe_substudies <- function(fit) {
  members <- substudy_members(fit)
  sizes <- paste(prone_names(fit), "in", format_count(vapply(members, sum, 0L)))
  paste0(enumerate(sizes, ""), "; ", format_count(sum(Reduce(`&`, members))), " with all")
}

# The fit as it would be without `.partial`, as far as a validation or biomarker subset goes.
complete_rows_only <- function(fit) {
  whole <- Reduce(`&`, substudy_members(fit))
  fit$study$second <- as.vector(second_array(fit)[whole, , ])
  fit$study$subset <- fit$study$subset[whole]
  fit$study$probabilities <- fit$study$probabilities[whole]
  fit$study$partial <- NULL
  fit
}
