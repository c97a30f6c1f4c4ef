# The estimators written out slowly and literally, row by row, sharing nothing with the package.
# Each is a function of a study and of everyone's weight, so its variance can be taken numerically.

# `measures` is a named list of second-measure columns. `known` is an error covariance matrix.
reference_study <- function(formula, data, design, measures = list(), prob = NULL, strata = NULL,
                            external = NULL, known = NULL) {
  model <- stats::lm(formula, data)
  table_of <- function(rows) {
    frame <- stats::model.frame(stats::terms(model), rows, na.action = NULL, xlev = model$xlevels)
    offset <- stats::model.offset(frame)
    cbind(
      stats::model.matrix(stats::terms(model), frame),
      .outcome = stats::model.response(frame) - if (is.null(offset)) 0 else offset
    )
  }
  source <- if (is.null(external)) data else external
  occasions <- lapply(seq_len(max(0L, lengths(measures))), function(occasion) {
    for (name in names(measures)) {
      column <- measures[[name]][occasion]
      source[[name]] <- if (is.na(column)) NA_real_ else source[[column]]
    }
    table_of(source)
  })
  first <- table_of(data)
  paired <- table_of(source)
  whole <- lapply(occasions, stats::complete.cases)
  members <- which(if (design == "reliability") Reduce(`|`, whole) else c(whole, FALSE)[[1L]])
  prone <- colnames(first) %in% rownames(known)
  if (is.null(known)) {
    prone <- colSums(abs(occasions[[1L]] - paired) > 1e-9, na.rm = TRUE) > 0
  }
  list(
    design = design, first = first, paired = paired[members, , drop = FALSE], members = members,
    occasions = lapply(occasions, function(table) table[members, , drop = FALSE]),
    y = ncol(first), x = which(prone[-ncol(first)]), prob = prob, strata = strata, known = known,
    external = !is.null(external), people = nrow(first) + NROW(external)
  )
}

# The coefficients, and their derivative by the log of each person's weight.
reference_fit <- function(study, method, weights = rep(1, study$people)) {
  step <- 1e-4
  influence <- vapply(seq_along(weights), function(i) {
    at <- function(change) {
      reference_estimate(study, method, replace(weights, i, weights[i] * exp(change)))
    }
    (at(step) - at(-step)) / (2 * step)
  }, numeric(study$y - 1L))
  list(
    coefficients = reference_estimate(study, method, weights),
    influence = matrix(influence, length(weights), byrow = TRUE)
  )
}

reference_estimate <- function(study, method, weights = rep(1, study$people)) {
  w <- weights[seq_len(nrow(study$first))]
  v <- reference_subset_weights(study, weights)
  if (method == "calibration") {
    method <- switch(study$design,
      known = "moments", reliability = "repeats", independent = "independent", method
    )
  }
  as.vector(switch(method,
    naive = least_squares(study$first[, -study$y], study$first[, study$y], w),
    subset_naive = reference_subset(study, v, v, calibrated = FALSE),
    subset = reference_subset(study, v, v),
    raking = reference_subset(study, v, reference_raked_weights(study, w, v)),
    calibration = reference_second_stage(study, reference_calibrated(study, w, v), w),
    repeats = reference_repeats(study, w)$coefficients,
    independent = reference_independent(study, w, v),
    moments = reference_moments(study, w, v),
    efficient = reference_efficient(study, w, v)
  ))
}

least_squares <- function(x, y, w) {
  solve(crossprod(x * w, x), crossprod(x * w, y))
}

weighted_means <- function(table, w) {
  colSums(table * w) / sum(w)
}

weighted_covariance <- function(table, w) {
  centred <- table - rep(weighted_means(table, w), each = nrow(table))
  crossprod(centred * w, centred) / sum(w)
}

reference_subset_weights <- function(study, weights) {
  if (study$external) {
    return(weights[nrow(study$first) + study$members])
  }
  prob <- if (is.null(study$prob)) rep(1, length(weights)) else study$prob
  for (stratum in unique(study$strata)) {
    inside <- which(study$strata == stratum)
    prob[inside] <- sum(weights[intersect(inside, study$members)]) / sum(weights[inside])
  }
  (weights / prob)[study$members]
}

reference_second_stage <- function(study, table, w) {
  least_squares(table[, -study$y], table[, study$y], w)
}

# The cohort's table with predicted exposures, and the outcome less its predicted error.
reference_calibrated <- function(study, w, v) {
  y <- study$y
  second <- study$occasions[[1L]]
  targets <- cbind(second[, study$x], study$paired[, y] - second[, y])
  predicted <- study$first[, -y] %*% least_squares(study$paired[, -y], targets, v)
  table <- study$first
  table[, study$x] <- predicted[, seq_along(study$x)]
  table[, y] <- table[, y] - predicted[, ncol(predicted)]
  table
}

# From the means and covariance of a whole table, the constant first and the outcome last.
reference_solve <- function(means, covariance) {
  y <- length(means)
  slopes <- solve(covariance[-c(1L, y), -c(1L, y)], covariance[-c(1L, y), y])
  c(means[y] - sum(means[-c(1L, y)] * slopes), slopes)
}

reference_independent <- function(study, w, v) {
  y <- study$y
  inner <- -c(1L, y)
  errors <- study$paired - study$occasions[[1L]]
  noise <- weighted_covariance(errors, v)
  truth <- weighted_covariance(study$occasions[[1L]], v)[inner, inner]
  naive <- reference_second_stage(study, study$first, w)[-1L]
  slopes <- solve(truth, (truth + noise[inner, inner]) %*% naive - noise[inner, y])
  means <- weighted_means(study$first, w) - weighted_means(errors, v)
  c(means[y] - sum(means[inner] * slopes), slopes)
}

reference_moments <- function(study, w, v) {
  if (study$design == "reliability") {
    all <- reference_measures(study, w)
    return(reference_solve(all$means, all$covariance - all$noise))
  }
  means <- weighted_means(study$first, w)
  covariance <- weighted_covariance(study$first, w)
  if (study$design == "known") {
    prone <- sub("^y$", ".outcome", rownames(study$known))
    covariance[prone, prone] <- covariance[prone, prone] - study$known
    return(reference_solve(means, covariance))
  }
  errors <- study$paired - study$occasions[[1L]]
  reference_solve(means - weighted_means(errors, v), covariance - weighted_covariance(errors, v))
}

# A reliability study with a row for every measure.
reference_measures <- function(study, w) {
  long <- do.call(rbind, c(list(study$first), study$occasions))
  person <- c(seq_along(w), rep(study$members, length(study$occasions)))
  person <- person[stats::complete.cases(long)]
  long <- long[stats::complete.cases(long), ]
  k <- tabulate(person)
  averages <- rowsum(long, person) / k
  within <- long - averages[person, ]
  list(
    k = k, averages = averages, means = weighted_means(long, w[person]),
    covariance = weighted_covariance(long, w[person]),
    noise = crossprod(within * w[person], within) / sum(w * (k - 1))
  )
}

reference_repeats <- function(study, w) {
  all <- reference_measures(study, w)
  y <- study$y
  inner <- -c(1L, y)
  truth <- (all$covariance - all$noise)[inner, inner]
  table <- all$averages
  for (k in unique(all$k)) {
    rows <- all$k == k
    centred <- t(all$averages[rows, inner, drop = FALSE]) - all$means[inner]
    scores <- solve(truth + all$noise[inner, inner] / k, centred)
    table[rows, inner] <- t(all$means[inner] + truth %*% scores)
    table[rows, y] <- table[rows, y] - (all$noise[y, inner] / k) %*% scores
  }
  list(table = table, k = all$k, coefficients = reference_second_stage(study, table, w * all$k))
}

# Each entry's mean over the occasions on which it was measured.
mean_of_occasions <- function(occasions) {
  stacked <- simplify2array(occasions)
  rowMeans(stacked, na.rm = TRUE, dims = 2L)
}

reference_subset <- function(study, v, outcome_weights, calibrated = study$design == "biomarker") {
  table <- study$occasions[[1L]]
  if (calibrated && length(study$x) > 0L) {
    later <- mean_of_occasions(study$occasions[-1L])[, study$x, drop = FALSE]
    rows <- stats::complete.cases(later)
    regressors <- table[, -study$y]
    table[, study$x] <- regressors %*% least_squares(regressors[rows, ], later[rows, ], v[rows])
  }
  reference_second_stage(study, table, outcome_weights)
}

reference_raked_weights <- function(study, w, v) {
  table <- reference_calibrated(study, w, v)
  regressors <- table[, -study$y]
  residuals <- table[, study$y] - regressors %*% reference_second_stage(study, table, w)
  auxiliaries <- cbind(1, regressors * as.vector(residuals))
  totals <- colSums(auxiliaries * w)
  sampled <- auxiliaries[study$members, ]
  raked <- v * sum(w) / sum(v)
  for (iteration in 1:100) {
    change <- sampled %*% solve(crossprod(sampled * raked, sampled), totals - t(raked %*% sampled))
    raked <- raked * exp(as.vector(change) / max(1, abs(change)))
    if (max(abs(change)) < 1e-8) {
      return(raked)
    }
  }
  stop("The reference could not rake.")
}

reference_efficient <- function(study, w, v) {
  y <- study$y
  second <- mean_of_occasions(study$occasions)
  slopes <- least_squares(study$paired, second, v)
  predicted <- study$first %*% slopes
  if (study$design == "biomarker") {
    instruments <- study$first[, -y] * w
    return(solve(crossprod(instruments, predicted[, -y]), crossprod(instruments, predicted[, y])))
  }
  reference_solve(
    weighted_means(predicted, w),
    weighted_covariance(predicted, w) + weighted_covariance(second - study$paired %*% slopes, v)
  )
}
