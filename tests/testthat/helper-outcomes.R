# Cohorts with binary, count and survival outcomes, and each method written out literally.

# `x`, `y`, `count`, `time` and `event` have errors, and the columns ending in `t` are the truth for
# the first `n` rows. `x2` is a repeat and `xb` a biomarker there. `y0`, `count0`, `time0` and
# `event0` are everyone's exact outcomes.
outcome_cohort <- function(N = 600, n = 250, seed = 1, slope = 0.5) { # nolint: object_name_linter.
  withr::local_seed(seed)
  z <- rnorm(N)
  xt <- 1 + 0.3 * z + rnorm(N)
  years <- runif(N, 0.5, 2)
  risk <- slope * (xt - 1) - 0.4 * z
  failure <- rexp(N, 0.3 * exp(risk))
  exact <- data.frame(
    y0 = rbinom(N, 1, plogis(risk - 0.5)), count0 = rpois(N, years * exp(risk)),
    time0 = ceiling(4 * pmin(failure, 3)) / 4, event0 = as.numeric(failure < 3)
  )
  flip <- function(value) abs(value - rbinom(N, 1, 0.08))
  second <- function(value) replace(value, -seq_len(n), NA)
  data.frame(
    exact, z, years, g = gl(3, 1, N, letters[1:3]), site = rep_len(1:40, N), w = runif(N, 0.5, 2),
    entry = exact$time0 * rbinom(N, 1, 0.3) / 2, x = xt + rnorm(N, sd = 0.5), y = flip(exact$y0),
    count = exact$count0 + rbinom(N, 1, 0.2), time = exact$time0 * exp(runif(N, -0.3, 0.3)),
    event = flip(exact$event0), xt = second(xt), yt = second(exact$y0),
    countt = second(exact$count0), timet = second(exact$time0), eventt = second(exact$event0),
    x2 = second(xt + rnorm(N, sd = 0.5)), xb = second(xt + rnorm(N, sd = 0.3))
  )
}

wilms_cohort <- function() {
  wilms <- survival::nwtco
  wilms$histol[!wilms$in.subcohort & wilms$rel == 0] <- NA
  wilms
}

with_survival <- function(formula) {
  environment(formula) <- asNamespace("survival")
  formula
}

# glm() or, with `ties`, coxph(), to full precision, with weights `w`.
plain_fit <- function(formula, data, w = 1, family = NULL, ties = NULL) {
  data$.weight <- w
  data$.row <- seq_len(nrow(data))
  formula <- with_survival(formula)
  eval(if (is.null(ties)) {
    bquote(suppressWarnings(
      glm(.(formula), family, data, .weight, control = list(epsilon = 1e-14, maxit = 50))
    ))
  } else {
    bquote(survival::coxph(
      .(formula), data, .weight, ties = .(ties), cluster = .row, model = TRUE, eps = 1e-11
    ))
  })
}

# Each row's score for a weight of 1.
plain_scores <- function(fit) {
  if (inherits(fit, "coxph")) {
    residuals(fit, "score", weighted = FALSE)
  } else {
    model.matrix(fit) * (fit$y - fitted(fit))
  }
}

robust_vcov <- function(fit) {
  if (inherits(fit, "coxph")) {
    return(vcov(fit))
  }
  weights <- fit$prior.weights
  design <- model.matrix(fit)
  bread <- solve(crossprod(design, weights * fit$family$variance(fitted(fit)) * design))
  crossprod((weights * plain_scores(fit)) %*% bread)
}

# The validated rows, with the true values under the first measures' names.
true_rows <- function(data) {
  rows <- data[!is.na(data$xt), ]
  first <- c("x", "y", "count", "time", "event")
  replace(rows, first, rows[paste0(first, "t")])
}

# `model(data, w)` fits the outcome model. `trust` is each row's weight in the first fit.
literal_raking <- function(model, data, trust = 1) {
  first <- model(data, pmax(data$w * trust, 1e-14))
  auxiliaries <- cbind(1, trust * plain_scores(first))
  validated <- !is.na(data$xt)
  own <- auxiliaries[validated, ]
  raked <- data$w[validated] * nrow(data) / sum(validated)
  for (step in 1:20) {
    misfit <- colSums(data$w * auxiliaries) - colSums(raked * own)
    raked <- raked * exp(drop(own %*% solve(crossprod(own, raked * own), misfit)))
  }
  coef(model(true_rows(data), raked))
}

# Each person's mean of `x` and `x2`, their number, and the variance of one measure's error.
literal_repeats <- function(data) {
  repeated <- !is.na(data$x2)
  list(
    mean = ifelse(repeated, (data$x + data$x2) / 2, data$x), count = 1 + repeated,
    variance = weighted.mean((data$x - data$x2)[repeated]^2 / 2, data$w[repeated])
  )
}

literal_calibrated <- function(data, exact = "z") {
  repeats <- literal_repeats(data)
  stacked <- rbind(data, transform(data, x = data$x2)[!is.na(data$x2), ])
  on_z <- lm(reformulate(exact, "x"), stacked, weights = stacked$w)
  truth <- weighted.mean(residuals(on_z)^2, stacked$w) - repeats$variance
  expected <- predict(on_z, data)
  expected + truth / (truth + repeats$variance / repeats$count) * (repeats$mean - expected)
}

# For each internal design, its `error` and the calibrated x, given these `exact` columns.
literal_calibrations <- function(data, exact) {
  regress <- function(response, ...) {
    lm(reformulate(c(..., exact), response), data, weights = data$w)
  }
  on_exact <- regress("x")
  reliability <- 1 - 0.25 / weighted.mean(residuals(on_exact)^2, data$w)
  list(
    list(me_validation(x = "xt"), predict(regress("xt", "x"), data)),
    list(me_biomarker(x = "xb"), predict(regress("xb", "x"), data)),
    list(me_reliability(x = "x2"), literal_calibrated(data, exact)),
    list(me_known(x = 0.25), fitted(on_exact) + reliability * residuals(on_exact))
  )
}

# The score's total for `outcome ~ x + z`, with any `offset`.
literal_score <- function(beta, data, outcome, kind, offset = 0) {
  repeats <- literal_repeats(data)
  shift <- repeats$variance * beta[2] / repeats$count
  delta <- repeats$mean + shift * switch(kind, logistic = outcome - 0.5, poisson = outcome, 0)
  design <- cbind(1, delta, data$z)
  predictor <- drop(design %*% beta) + offset
  if (kind == "corrected") {
    mean <- exp(predictor - beta[2] * shift / 2)
    return(colSums(data$w * (outcome * design - mean * cbind(1, delta - shift, data$z))))
  }
  counts <- 0:120
  chances <- exp(outer(predictor, counts) - outer(beta[2] * shift, counts^2 / 2) -
                   rep(lfactorial(counts), each = nrow(data)))
  mean <- if (kind == "logistic") plogis(predictor) else chances %*% counts / rowSums(chances)
  colSums(data$w * drop(outcome - mean) * design)
}
