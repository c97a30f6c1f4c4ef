# What an R user would write without corrcal, for y ~ x1 + z1 on a cohort from draw_cohort().

# Resamples within the patterns of measurement.
bootstrap_loop <- function(cohort, estimate, replicates) {
  patterns <- split(seq_len(nrow(cohort)), is.na(cohort$x1_2) + is.na(cohort$x1_3))
  draws <- vapply(seq_len(replicates), function(b) {
    rows <- lapply(patterns, function(rows) rows[sample.int(length(rows), replace = TRUE)])
    estimate(unlist(rows, use.names = FALSE))
  }, estimate(seq_len(nrow(cohort))))
  list(estimate = estimate(seq_len(nrow(cohort))), se = apply(draws, 1L, stats::sd))
}

# Calibration, the subset alone and raking, with lm(), dfbeta() and survey.
three_methods_loop <- function(cohort, replicates) {
  bootstrap_loop(cohort, replicates = replicates, function(rows) {
    data <- list2DF(lapply(cohort, `[`, rows))
    data$measured <- !is.na(data$x1_2)
    subset <- data[data$measured, ]
    data$x_hat <- stats::predict(stats::lm(x1_2 ~ x1 + z1, subset), data)
    data$y_hat <- data$y - stats::predict(stats::lm(I(y - y_2) ~ x1 + z1, subset), data)
    calibrated <- stats::lm(y_hat ~ x_hat + z1, data)
    data$x_bm <- NA
    data$x_bm[data$measured] <- stats::predict(stats::lm(x1_3 ~ x1_2 + z1, subset), subset)
    influence <- scale(stats::dfbeta(calibrated), center = FALSE)
    data[c("d0", "d1", "d2")] <- as.data.frame(unname(influence))
    design <- survey::twophase(list(~1, ~1), subset = data$measured, data = data, method = "simple")
    raked <- survey::calibrate(design, ~ d0 + d1 + d2, phase = 2, calfun = "raking")
    unname(c(
      stats::coef(calibrated), stats::coef(stats::lm(y_2 ~ x_bm + z1, data[data$measured, ])),
      stats::coef(survey::svyglm(y_2 ~ x_bm + z1, raked))
    ))
  })
}

calibration_loop <- function(cohort, replicates) {
  first <- cbind(1, cohort$x1, cohort$z1)
  bootstrap_loop(cohort, replicates = replicates, function(rows) {
    design <- first[rows, ]
    subset <- rows[!is.na(cohort$x1_2[rows])]
    stage <- stats::lm.fit(first[subset, ], cohort$x1_2[subset])
    design[, 2L] <- design %*% stage$coefficients
    unname(stats::lm.fit(design, cohort$y[rows])$coefficients)
  })
}

mecor_bootstrap <- function(cohort, replicates) {
  # mecor looks for MeasError() in its caller's frame, and draws a progress bar.
  caller <- list2env(list(cohort = cohort, replicates = replicates), parent = asNamespace("mecor"))
  call <- quote(mecor(y ~ MeasError(x1, reference = x1_2) + z1, cohort, "standard", replicates))
  utils::capture.output(fit <- eval(call, caller)$corfit)
  list(estimate = unname(fit$coef), se = apply(unname(fit$boot$coef), 2L, stats::sd))
}

# The error-prone measures are auxiliary variables, correlated with everything.
full_information <- function(cohort) {
  model <- "y_2 ~ x1_2 + z1; x1_2 ~~ z1; x1 ~~ y + y_2 + x1_2 + z1; y ~~ y_2 + x1_2 + z1"
  fit <- lavaan::sem(model, cohort, missing = "fiml", fixed.x = FALSE, test = "none")
  wanted <- c("y_2~1", "y_2~x1_2", "y_2~z1")
  list(
    estimate = unname(lavaan::coef(fit)[wanted]), se = unname(sqrt(diag(lavaan::vcov(fit)))[wanted])
  )
}

# Calibration of a wide cohort, to check the answer that is timed against an uncorrected lm().
literal_calibration <- function(cohort, design) {
  first <- stats::model.matrix(cohort_formula(cohort), cohort)
  subset <- !is.na(cohort$x1_2)
  if (design == "reliability") {
    return(literal_reliability(cohort, first, subset))
  }
  targets <- cbind(cohort$x1_2, cohort$y - cohort$y_2)[subset, ]
  predicted <- first %*% stats::lm.fit(first[subset, ], targets)$coefficients
  first[, "x1"] <- predicted[, 1L]
  unname(stats::lm.fit(first, cohort$y - predicted[, 2L])$coefficients)
}

literal_reliability <- function(cohort, first, subset) {
  changes <- cbind(cohort$x1 - cohort$x1_2, cohort$y - cohort$y_2)[subset, ]
  errors <- crossprod(changes)[1L, ] / (2 * sum(subset))
  exact <- first[, colnames(first) != "x1"]
  pooled <- stats::lm.fit(rbind(exact, exact[subset, ]), c(cohort$x1, cohort$x1_2[subset]))
  means <- function(name) rowMeans(cohort[paste0(name, c("", "_2"))], na.rm = TRUE)
  count <- 1 + subset
  surprise <- as.vector(means("x1") - exact %*% pooled$coefficients) /
    (count * (mean(pooled$residuals^2) - errors[1L]) + errors[1L])
  first[, "x1"] <- means("x1") - errors[1L] * surprise
  unname(stats::lm.wfit(first, means("y") - errors[2L] * surprise, count)$coefficients)
}

# The adaptive method on a simple random audit, given the weight of each row's first measure.
literal_adaptive <- function(cohort, omega) {
  regressors <- stats::model.matrix(cohort_formula(cohort), cohort)
  inside <- !is.na(cohort$y_2)
  first <- cbind(regressors, y = cohort$y)
  truth <- first[inside, ]
  truth[, c("x1", "y")] <- as.matrix(cohort[inside, c("x1_2", "y_2")])
  prediction <- stats::lm.wfit(first[inside, ], truth, omega[inside])
  mean_products <- function(rows, weights) crossprod(rows * sqrt(weights)) / nrow(rows)
  kappa <- 1 + mean(!inside) * ncol(first) / (sum(inside) - ncol(first))
  scatter <- mean_products(prediction$residuals, omega[inside]) / mean(omega[inside])
  moments <- mean_products(first %*% prediction$coefficients, omega) +
    kappa * mean(omega) * scatter + mean_products(truth, 1 - omega[inside])
  unname(solve(moments[-ncol(first), -ncol(first)], moments[-ncol(first), "y"]))
}
