# Whether a reproduced row agrees with the paper's.

# Rows whose printed percent bias is relative to the size of a negative coefficient.
has_reversed_sign <- function(rows) {
  rows$truth < 0 & rows$table %in% c("3", "S1", "S2", "S3", "S4", "S7")
}

published_measures <- c("pct_bias", "se", "ase", "mse", "coverage")

published_reps <- 1000

beside_published <- function(ours, theirs) {
  ours[paste0("published_", published_measures)] <- theirs[published_measures]
  within <- within_limits(ours, theirs)
  ours$agrees <- ifelse(rowSums(!is.na(within)) > 0L, rowSums(!within, na.rm = TRUE) == 0L, NA)
  ours$differs <- apply(within, 1L, function(row) toString(names(which(!row))))
  ours
}

# Rows whose bias and SE a few wild estimates rule.
is_unstable <- function(rows) {
  !is.na(rows$n) & rows$n <= ifelse(rows$errors == "lognormal", 200, 50)
}

# A logical matrix of rows by measure, NA where there is nothing to compare.
within_limits <- function(ours, theirs) {
  unstable <- is_unstable(ours)
  widening <- sqrt((pmax(1, published_reps / ours$reps) + 1) / 2)
  their_error <- 100 * theirs$se / sqrt(published_reps) / abs(ours$truth)
  se_share <- ifelse(ours$table %in% c("4", "S6a", "S6b", "S7", "S8"), 0.15, 0.12)
  coverage_limit <- ifelse(unstable, 0.04, ifelse(ours$method == "naive", 0.07, 0.035))
  # Coverages are round numbers, whose difference can miss an equal limit by a last bit.
  near <- function(measure, limit) {
    close <- abs(ours[[measure]] - theirs[[measure]]) <= limit + 1e-12
    ifelse(is.na(theirs[[measure]]), NA, close %in% TRUE)
  }
  within <- cbind(
    bias = near("pct_bias", 3 * sqrt(ours$pct_bias_mcse^2 + their_error^2)),
    SE = near("se", widening * se_share * theirs$se + theirs$se_unit / 2),
    coverage = near("coverage", widening * coverage_limit)
  )
  within[unstable, c("bias", "SE")] <- NA
  within
}
