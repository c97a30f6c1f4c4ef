# The engine against helper-reference.R: coefficients, every influence value, and the sandwich.

uncorrected <- rc_control(small_sample = FALSE)

expect_matches_reference <- function(fit, study, weights = rep(1, study$people), label = NULL) {
  label <- paste(study$design, fit$method, label)
  expected <- reference_fit(study, fit$method, weights)
  expect_named(coef(fit), colnames(study$first)[-study$y])
  expect_each_close(coef(fit), expected$coefficients, 1e-7, label)
  spread <- sqrt(colSums(expected$influence^2))
  misfit <- sweep(rc_influence(fit) - expected$influence, 2L, spread, "/")
  expect_lt(max(abs(misfit)), 1e-5, label = label)
  misfit <- (vcov(fit) - crossprod(expected$influence)) / tcrossprod(spread)
  expect_lt(max(abs(misfit)), 1e-5, label = label)
}

models <- list(
  "no covariates" = list(y ~ x, c("y", "x")),
  "error in the outcome only" = list(y ~ x + g, "y"),
  "error in an exposure only" = list(y ~ z + x, "x"),
  "two exposures around a factor" = list(y ~ v + g + x, c("x", "y", "v")),
  "transformations and an offset" = list(
    sqrt(y) ~ log(x) + scale(v) + poly(z, 2) + offset(shift / 20), c("y", "x", "v")
  ),
  "an interaction with a covariate" = list(y ~ x * z, c("y", "x"))
)

for (name in names(models)) {
  test_that(paste("every method matches the reference with", name), {
    formula <- models[[name]][[1L]]
    prone <- models[[name]][[2L]]
    for_each_method(function(design, method) {
      data <- mixed_cohort(design, seed = match(name, names(models)))
      fit <- ignoring_weakness(
        rclm(formula, data, mixed_error(design, prone), method, control = uncorrected)
      )
      study <- reference_study(formula, data, design, mixed_measures(design, prone))
      expect_matches_reference(fit, study)
    })
  })
}

test_that("an error-prone offset makes the outcome error-prone", {
  formula <- y ~ z + offset(x)
  for_each_method(function(design, method) {
    data <- mixed_cohort(design, size = 60)
    fit <- rclm(formula, data, mixed_error(design, "x"), method, control = uncorrected)
    expect_matches_reference(
      fit, reference_study(formula, data, design, mixed_measures(design, "x"))
    )
  }, except = c("naive", "subset_naive", "raking"))
})

test_that("a validation subset corrects polynomials, products and misclassified factors", {
  data <- mixed_cohort("validation", size = 120)
  cases <- list(
    list(y ~ poly(x, 2) + z, c("y", "x")), list(y ~ scale(x) * scale(v), c("x", "v")),
    list(y ~ f + x, c("y", "f", "x"))
  )
  for (case in cases) {
    study <- reference_study(
      case[[1L]], data, "validation", mixed_measures("validation", case[[2L]])
    )
    for (method in c("calibration", "efficient", "raking", "subset")) {
      error <- mixed_error("validation", case[[2L]])
      fit <- ignoring_weakness(rclm(case[[1L]], data, error, method, control = uncorrected))
      expect_matches_reference(fit, study)
    }
  }
})

test_that("sampling weights match the reference", {
  for_each_method(function(design, method) {
    data <- mixed_cohort(design, size = 70)
    fit <- rclm(y ~ x + z, data, mixed_error(design), method, weights = w, control = uncorrected)
    study <- reference_study(y ~ x + z, data, design, mixed_measures(design))
    expect_matches_reference(fit, study, data$w)
  })
})

test_that("known and stratified selection probabilities match the reference", {
  for_each_method(function(design, method) {
    data <- mixed_cohort(design, seed = 2, size = 70)
    refit <- function(prob) {
      error <- mixed_error(design, .prob = prob)
      ignoring_weakness(rclm(y ~ x + z, data, error, method, weights = w, control = uncorrected))
    }
    study <- function(...) reference_study(y ~ x + z, data, design, mixed_measures(design), ...)
    expect_matches_reference(refit("p"), study(prob = data$p), data$w, "known")
    expect_matches_reference(
      refit(~ band + I(y > 27)), study(strata = paste(data$band, data$y > 27)), data$w, "strata"
    )
  }, c("validation", "independent", "biomarker"), except = "naive")
})

test_that("an external study matches the reference, and its rows carry variance", {
  formula <- y ~ scale(x) + g
  for_each_method(function(design, method) {
    data <- mixed_cohort(design, size = 50)[c("y", "x", "g", "w")]
    external <- mixed_cohort(design, seed = 2, size = 60)
    external <- external[!is.na(external$x2), ]
    error <- mixed_error(design, .data = external)
    fit <- rclm(formula, data, error, method, weights = w, control = uncorrected)
    study <- reference_study(formula, data, design, mixed_measures(design), external = external)
    expect_matches_reference(fit, study, c(data$w, rep(1, nrow(external))))
  }, c("validation", "independent", "biomarker"), except = c("raking", "subset", "subset_naive"))
})

test_that("known errors match the reference, in whatever order they are named", {
  data <- mixed_cohort("known", size = 60)
  known <- matrix(c(0.18, 0, 0.09, 0, 0.09, 0.02, 0.09, 0.02, 0.2), 3L)
  dimnames(known) <- rep(list(c("y", "v", "x")), 2L)
  for (prone in list(c("y", "v", "x"), c("v", "x"), "y")) {
    part <- known[prone, prone, drop = FALSE]
    study <- reference_study(y ~ x + g + v, data, "known", known = part)
    for (method in c("calibration", "moments")) {
      fit <- rclm(y ~ x + g + v, data, me_known(part), method, weights = w)
      expect_matches_reference(fit, study, data$w)
    }
  }
})

test_that("repeats may be uneven, and an occasion counts only when it is whole", {
  data <- mixed_cohort("reliability")
  repeated <- which(!is.na(data$x3))
  data[repeated[1:8], c("y2", "x2")] <- NA
  data$y3[repeated[9:12]] <- NA
  study <- reference_study(y ~ x + z, data, "reliability", mixed_measures("reliability"))
  for (method in c("calibration", "moments")) {
    expect_warning(
      fit <- rclm(y ~ x + z, data, mixed_error("reliability"), method),
      "In 4 rows", class = "corrcal_warning_partial"
    )
    expect_matches_reference(fit, study)
  }
})

test_that("a biomarker may be repeated for the exposure alone", {
  data <- mixed_cohort("biomarker")
  study <- reference_study(y ~ x + z, data, "biomarker", list(y = "y2", x = c("x2", "x3")))
  error <- me_biomarker(y = "y2", x = c("x2", "x3"))
  for (method in c("subset", "raking", "efficient")) {
    expect_matches_reference(rclm(y ~ x + z, data, error, method, control = uncorrected), study)
  }
})

test_that("`subset` and `na.action` give the reference's fit to the rows that remain", {
  for (design in names(methods_by_design)) {
    data <- mixed_cohort(design)
    data$z[c(3, 10, 41)] <- NA
    data$y[7] <- NA
    fit <- ignoring_weakness(
      rclm(y ~ x + z + g, data, mixed_error(design), subset = g != "b", na.action = na.exclude)
    )
    kept <- droplevels(data[data$g != "b" & !is.na(data$z + data$y), ])
    expect_matches_reference(
      fit, reference_study(y ~ x + z + g, kept, design, mixed_measures(design))
    )
    expect_identical(rownames(rc_influence(fit)), rownames(kept))
  }
})

test_that("clusters sum the reference's influence values, times G / (G - 1)", {
  for_each_method(function(design, method) {
    data <- mixed_cohort(design, size = 60)
    fit <- rclm(y ~ x, data, mixed_error(design), method, cluster = family, control = uncorrected)
    study <- reference_study(y ~ x, data, design, mixed_measures(design))
    totals <- rowsum(reference_fit(study, method)$influence, data$family)
    expect_each_close(vcov(fit), crossprod(totals) * 30 / 29, 1e-5, paste(design, method))
  })
})

test_that("rc_calibrated() gives the reference's first stage", {
  for (design in c("validation", "biomarker", "reliability")) {
    data <- mixed_cohort(design)
    prone <- c("y", "x", "v")
    study <- reference_study(y ~ v + z + log(x), data, design, mixed_measures(design, prone))
    expected <- if (design == "reliability") {
      reference_repeats(study, data$w)$table
    } else {
      reference_calibrated(study, data$w, data$w[study$members])
    }
    values <- rc_calibrated(rclm(y ~ v + z + log(x), data, mixed_error(design, prone), weights = w))
    expect_named(values, c("y", "v", "log(x)"))
    expect_each_close(as.matrix(values), expected[, c(".outcome", "v", "log(x)")], 1e-8, design)
  }
})

test_that("least squares on rc_calibrated() gives the coefficients in the other designs too", {
  data <- mixed_cohort("validation")
  for (error in list(mixed_error("independent"), me_known(c(x = 0.18, y = 0.18)))) {
    fit <- rclm(y ~ x + z, data, error)
    expect_each_close(coef(lm(y ~ x + data$z, rc_calibrated(fit))), coef(fit), 1e-10)
  }
})
