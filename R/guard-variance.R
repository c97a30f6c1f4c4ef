# Warnings that a method's intervals are too narrow for these data. docs/adaptive.md has the rules.

few_clusters <- 30L
few_effective_clusters <- 25L
few_subset_clusters <- 20L

# Below this many degrees of freedom a 95% interval with normal quantiles covers less than 93%.
few_design_freedom <- 15L

# Coefficients, as a share of the subset's effective size, at which the sandwich loses its level.
crowded_share <- 0.1

jackknife_remedy <- "Use `se = \"jackknife\"`, which allows for that."

check_variance <- function(handle, fit, method) {
  se <- fit$variance$se
  on_subset <- fit$error$design != "known" && method != "naive"
  clustered <- !is.null(fit$study$clusters %||% fit$design)
  regresses <- on_subset && !method_assumes(method, "independent_errors", fit$error["design"])
  support <- if (on_subset || clustered) engine_support(handle, fit, regresses)
  if (clustered && se != "jackknife") {
    warn_few_clusters(fit, support, on_subset)
  }
  if (!on_subset) {
    return(invisible())
  }
  if (se == "sandwich") {
    warn_small_sandwich(fit, support, regresses, engine_uneven_weights(handle, fit))
  }
  if (regresses) {
    warn_few_rows(fit, support)
  }
}

warn_few_clusters <- function(fit, support, on_subset) {
  units <- fit$study$clusters %||% design_units(fit)
  caution <- function(...) warn_corrcal("few_clusters", ..., " ", jackknife_remedy)
  too_small <- "so cluster-robust standard errors tend to be too small."
  used <- length(unique(units))
  internal <- on_subset && is.null(fit$error$external)
  informing <- if (internal) length(unique(units[fit$study$subset])) else used
  clustered <- anyDuplicated(units) > 0L
  freedom <- if (is.null(fit$design)) Inf else design_freedom(fit)
  if (freedom < few_design_freedom) {
    caution(
      "The design has only ", count_of(freedom, "degree"), " of freedom, so intervals and tests, ",
      "which use normal quantiles, are too narrow."
    )
  } else if (clustered && informing < min(used, few_subset_clusters)) {
    caution("The data have only ", count_of(informing, "cluster"), " in the subset, ", too_small)
  } else if (clustered && used < few_clusters) {
    caution("The data have only ", count_of(used, "cluster"), " in the rows used, ", too_small)
  } else if (clustered && support$clusters < few_effective_clusters) {
    caution(
      "The ", count_of(used, "cluster"), " differ so much in size that they count as ",
      format_count(support$clusters), ", ", too_small
    )
  }
}

warn_small_sandwich <- function(fit, support, regresses, uneven) {
  rows <- least_substudy(fit)
  fitted <- if (regresses) length(fit$assign) else length(fit$study$prone)
  cause <- if (uneven$flag) {
    paste0(
      "The subset's ", count_of(rows, "row"), " have such unequal weights, or probabilities of ",
      "selection, that they count as ", format_count(support$subset)
    )
  } else if (fitted >= crowded_share * round(support$subset)) {
    paste0(
      "The subset has ", count_of(rows, "row"), " for a model with ",
      count_of(length(fit$assign), "coefficient")
    )
  }
  if (!is.null(cause)) {
    warn_corrcal(
      "small_variance", cause, ", so the sandwich makes intervals too narrow and joint tests too ",
      "ready. ", jackknife_remedy
    )
  }
}

# With fewer rows than these behind a coefficient, its interval covers less than 93%.
few_rows <- c(jackknife = 6L, other = 10L)

warn_few_rows <- function(fit, support) {
  jackknifed <- fit$variance$se == "jackknife"
  least <- few_rows[[if (jackknifed) "jackknife" else "other"]]
  # In a subset this small every coefficient has few rows, which is another warning's business.
  least <- min(least, max(2, least_substudy(fit) / 4))
  terms <- names(fit$coefficients)
  sparse <- which(support$distinct < least)
  levered <- which(support$effective < min(least / 2, least_substudy(fit) / 20) & fit$assign > 0L)
  found <- describe_rare_levels(fit, least) %||% if (length(sparse) > 0L) {
    paste0(
      "In only ", count_of(min(support$distinct[sparse]), "row"), " of the subset does ",
      enumerate(terms[sparse], last = "or"), " differ from its usual value"
    )
  } else if (length(levered) > 0L && !jackknifed) {
    paste("A few rows of the subset carry most of the weight for", enumerate(terms[levered]))
  }
  if (!is.null(found)) {
    warn_corrcal(
      c("few_rows", "small_subset"), found, ", so the standard error there is too small. Merge ",
      "rare categories or measure more such people",
      if (!jackknifed) "; `se = \"jackknife\"` makes up part of it", "."
    )
  }
}

describe_rare_levels <- function(fit, least) {
  counts <- lapply(subset_level_counts(fit), function(count) count[count > 0L & count < least])
  found <- vapply(which(lengths(counts) > 0L), function(j) {
    fewest <- min(counts[[j]])
    paste0(
      "only ", if (length(unique(counts[[j]])) > 1L) paste(fewest, "to "),
      sub("^1 row$", "one row", count_of(max(counts[[j]]), "row")), " of the subset ",
      if (max(counts[[j]]) == 1L) "has " else "have ", enumerate(names(counts)[j]), " equal to ",
      enumerate(names(counts[[j]]), "\"", "or")
    )
  }, "")
  if (length(found) > 0L) sub("^o", "O", enumerate(found, "", most = 3L))
}
