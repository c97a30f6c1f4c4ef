# What to say when the me_*() functions are called in a way that is natural but not theirs.

# Words that people try, by the option that they mean.
option_guesses <- list(
  .id = c("id", "subject", "person", "long"), .order = c("order", "time", "visit", "occasion"),
  .from = c("from", "table", "data", "audit"), .by = c("by", "key", "on", "join"),
  .audited = c("audited", "validated", "checked", "corrections"), .partial = "partial",
  .prob = c("prob", "probs", "strata", "weights"), .independent = "independent",
  .data = "external", .only = "only", .predictors = "predictors"
)

# " Did you mean `.id`?", or NULL.
suggest_option <- function(name) {
  word <- sub("^\\.", "", tolower(name))
  found <- names(Filter(function(words) word %in% words, option_guesses))
  if (length(found) > 0L) {
    paste0(
      " Did you mean ", enumerate(found), ", with its dot?",
      if (word == "data") " That joins a table of the cohort's people; `.data` is for other people."
    )
  }
}

# Why a design lacks an option that another has.
missing_options <- local({
  random <- paste(
    "needs a validation or biomarker subset. Repeats estimate the errors' covariance only if those",
    "remeasured were chosen without regard to their measures."
  )
  one_truth <- paste(
    "is for repeats, and a true value has none. To join an audit table use `.from` and `.by`; if",
    "people have several rows, name them in the `id` of `rclm()`, `rcglm()` or `rccox()`."
  )
  corrections <- "is for `me_validation()`, where NA can mean that the first measure was right."
  alone <- "is for `me_validation()`."
  list(
    reliability = c(
      .prob = random, .independent = random, .audited = corrections, .only = alone,
      .predictors = "is for `me_validation()` and `me_biomarker()`.",
      .data = paste(random, "For the cohort's own repeats in another table, use `.from` and `.by`.")
    ),
    validation = c(.id = one_truth, .order = one_truth),
    biomarker = c(.independent = alone, .audited = corrections, .only = alone)
  )
})

# `names` were given in `...`. A column may start with a dot, so only near misses are refused.
refuse_options <- function(names, design) {
  reasons <- missing_options[[design]]
  for (name in names[startsWith(names, ".")]) {
    if (name %in% names(reasons)) {
      stop_corrcal("argument", enumerate(name), " ", reasons[[name]])
    }
    if (!is.null(suggest_option(name))) {
      stop_corrcal("argument", "There is no option ", enumerate(name), ".", suggest_option(name))
    }
  }
}

# `value` was given for `name` where column names belong.
stop_not_columns <- function(name, value) {
  stop_corrcal(
    "argument", enumerate(name), " must be column names, quoted or bare.",
    suggest_option(name) %||% if (is.numeric(value) && length(value) == 1L) {
      paste0(" If that is the error's variance, write `me_known(", name, " = ", value, ")`.")
    } else if (length(value) > 1L) {
      " If the values are in another table, give that as `.from`, with its key in `.by`."
    }
  )
}

# For a second-measure column that is not where it was sought, in `source`.
suggest_source <- function(name, source, cohort) {
  if (source == "data") {
    " If it is in another table, give that as `.from`, with its key in `.by`."
  } else if (name %in% names(cohort) && source == ".from") {
    " It is in `data`: with `.from`, every second measure must come from that table."
  }
}
