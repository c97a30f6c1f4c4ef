# A fit's sampling as a two-phase design of the survey package, before raking. Each is built on a
# frame of its own, so that no name or type among the user's columns can get in the way.

phase_columns <- function(fit, raking) {
  count <- length(fit$rows)
  strata <- fit$study$strata
  list(
    selected = replace(logical(count), fit$study$subset, TRUE),
    first = 1 / (fit$study$weights %||% rep(1, count)),
    second = replace(rep(1, count), fit$study$subset, raking$probabilities),
    size = if (is.null(strata)) rep(count, count) else tabulate(strata)[strata]
  )
}

# The subset's rows alone: enough to find the raked weights, but not a variance.
subset_design <- function(fit, raking) {
  frame <- lapply(phase_columns(fit, raking), `[`, fit$study$subset)
  frame$size[] <- length(fit$rows)
  survey::twophase(
    list(~1, ~1),
    probs = list(~first, ~second), fpc = list(NULL, ~size), subset = frame$selected,
    data = as_frame(frame, length(fit$study$subset)), method = "approx"
  )
}

two_phase_design <- function(fit, raking) {
  count <- length(fit$rows)
  frame <- phase_columns(fit, raking)
  cluster <- fit$study$clusters %||% design_units(fit) %||% seq_len(count)
  band <- if (isTRUE(fit$design$has.strata)) fit$design$strata[fit$rows, 1L] else rep(1L, count)
  frame$cluster <- match(cluster, unique(cluster))
  frame$band <- match(band, unique(band))
  frame$stratum <- fit$study$strata
  clustered <- anyDuplicated(frame$cluster) > 0L
  # survey's approximation is exact for a simple or stratified subset of independent people.
  pairwise <- clustered || !is.null(fit$study$probabilities)
  design <- as_survey_error(survey::twophase(
    list(if (clustered) ~cluster else ~1, ~1),
    strata = list(if (max(frame$band) > 1L) ~band, if (!is.null(frame$stratum)) ~stratum),
    probs = list(~first, ~second), fpc = list(NULL, ~size), subset = frame$selected,
    data = as_frame(frame, count), method = if (pairwise) "full" else "approx"
  ))
  if (pairwise) {
    design$dcheck <- pair_covariances(frame, as.matrix(design$dcheck$phase2))
  }
  design
}

# The matrices of the Horvitz-Thompson variance, 1 - p[i] p[j] / p[i, j] for each pair of subset
# rows. survey's own first phase ignores clusters when every weight is 1, and otherwise reads
# 1 / weight as a sampling fraction, so that weights near 1 erase the cohort's variance.
pair_covariances <- function(frame, second) {
  same <- function(labels) outer(labels[frame$selected], labels[frame$selected], "==")
  together <- same(frame$cluster)
  clusters <- tabulate(frame$band[!duplicated(frame$cluster)])[frame$band[frame$selected]]
  first <- replace(-same(frame$band) / pmax(clusters - 1, 1), together, 1)
  diag(together) <- FALSE
  if (any(together)) {
    second[together] <- 1 - 1 / joint_selection(frame)
  }
  list(phase1 = first, phase2 = second, full = first + second - first * second)
}

# How much more often two people of one cluster are both selected than independence would give.
joint_selection <- function(frame) {
  pairs <- function(values) sum(rowsum(values, frame$cluster)^2) - sum(values^2)
  pairs(frame$selected / frame$second) / pairs(rep(1, length(frame$cluster)))
}
