# Sixty sites of forty people. Those of one site share part of their outcome, so that ignoring the
# sites would make standard errors several times too small.
sited_audit <- function(selection) {
  data <- mixed_cohort("validation", size = 2400)
  data <- data[rep_len(which(!is.na(data$x2)), 2400L), ]
  withr::local_seed(1)
  data$site <- rep(1:60, each = 40L)
  data$region <- data$site %% 3L
  data[c("y", "y2")] <- data[c("y", "y2")] + rnorm(60L)[data$site] + rnorm(2400L)
  data$extreme <- abs(data$y - mean(data$y)) > 2
  data$p <- ifelse(data$extreme, 0.5, 0.2)
  chance <- switch(selection, simple = 0.3, sites = as.numeric(data$site <= 30L), data$p)
  data[runif(2400L) >= chance, c("y2", "x2")] <- NA
  data
}

test_that("svyglm() gives raking's coefficients and standard errors under every kind of sampling", {
  for (selection in c("simple", "known", "strata", "sites")) {
    data <- sited_audit(selection)
    error <- mixed_error("validation", .prob = switch(selection, known = "p", strata = ~extreme))
    refit <- function(data, ...) rclm(y ~ I(x - 8), data, error, "raking", ...)
    fits <- list(
      plain = refit(data), weights = refit(data, weights = w), sites = refit(data, cluster = site),
      design = refit(survey::svydesign(~site, strata = ~region, weights = ~w, data = data))
    )
    for (name in names(fits)) {
      theirs <- survey::svyglm(y2 ~ I(x2 - 8), rc_survey(fits[[name]]))
      label <- paste(selection, name)
      expect_each_close(coef(theirs), coef(fits[[name]]), 1e-8, label)
      # survey estimates the cohort's part from the subset alone, which makes its standard error
      # uncertain by about sqrt(2 / 600), or 6%. Only the intercept shows the sites.
      compared <- if (name %in% c("plain", "weights")) 1:2 else 1L
      expect_each_close(
        survey::SE(theirs)[compared], standard_errors(fits[[name]])[compared], 0.15, label
      )
    }
  }
})

test_that("when everyone is audited the design is the cohort's own, exactly", {
  data <- transform(sited_audit("simple")[1:1200, ], y2 = y, x2 = x, p = 1)
  error <- mixed_error("validation", .prob = "p")
  designs <- list(
    survey::svydesign(~1, weights = ~w, data = data),
    survey::svydesign(~site, weights = ~p, data = data),
    survey::svydesign(~site, strata = ~region, weights = ~w, data = data)
  )
  for (design in designs) {
    raked <- rc_survey(rclm(y ~ x, design, error))
    for (statistic in c(survey::svymean, survey::svytotal)) {
      expect_equal(
        as.vector(vcov(statistic(~ y2 + z, raked))), as.vector(vcov(statistic(~ y2 + z, design)))
      )
    }
  }
})

test_that("the weights are the design weights, raked as the reference rakes them", {
  data <- mixed_cohort("biomarker", size = 200)
  fit <- rclm(y ~ x + z, data, mixed_error("biomarker", .prob = "p"), weights = w)
  study <- reference_study(y ~ x + z, data, "biomarker", mixed_measures("biomarker"), prob = data$p)
  expected <- reference_raked_weights(study, data$w, reference_subset_weights(study, data$w))
  expect_each_close(weights(rc_survey(fit)), expected, 1e-8)
})

test_that("the weights do not depend on any column's units", {
  data <- mixed_cohort("validation", size = 200)
  weights_of <- function(data) weights(rc_survey(rclm(y ~ x + z, data, mixed_error("validation"))))
  for (factor in c(1e-9, 1e3, 1e6, 1e12)) {
    expect_each_close(weights_of(transform(data, z = factor * z)), weights_of(data), 1e-9)
    scaled <- transform(data, y = factor * y, y2 = factor * y2)
    expect_each_close(weights_of(scaled), weights_of(data), 1e-9)
  }
})

test_that("the design holds the user's columns for the rows used, whatever they are called", {
  data <- mixed_cohort("validation", size = 200)
  data[c("first", "second", "size", "selected", "auxiliary")] <- "text"
  data$z[1:5] <- NA
  design <- rc_survey(rclm(y ~ x + z, data, mixed_error("validation"), subset = g != "a"))
  used <- data[!is.na(data$z) & data$g != "a", ]
  expect_s3_class(design, "twophase")
  expect_identical(model.frame(design), used[!is.na(used$x2), ])
  expect_equal(sum(weights(design)), nrow(used))
  means <- survey::svyby(~y2, ~band, design, survey::svymean)
  north <- model.frame(design)$band == "north"
  expect_equal(means$y2[1L], weighted.mean(model.frame(design)$y2[north], weights(design)[north]))
})

test_that("raking's standard error counts the biomarker's calibration, which svyglm() omits", {
  data <- mixed_cohort("biomarker", size = 1500)
  data$x3[-(1:100)] <- NA
  fit <- rclm(y ~ x, data, me_biomarker(y = "y2", x = c("x2", "x3")), "raking")
  design <- update(rc_survey(fit), predicted = predict(lm(x3 ~ x2, data), data.frame(x2)))
  theirs <- survey::svyglm(y2 ~ predicted, design)
  expect_each_close(coef(theirs), coef(fit), 1e-8)
  expect_gt(standard_errors(fit)[["x"]], 1.2 * survey::SE(theirs)[["predicted"]])
})

test_that("a fit without a subset of its own has no two-phase design", {
  data <- mixed_cohort("validation")
  errors <- list(
    me_reliability(x = "x2"), me_known(c(x = 0.1)),
    me_validation(x = "x2", .data = mixed_cohort("validation", seed = 9))
  )
  for (error in errors) {
    fit <- ignoring_differential(rclm(y ~ x, data, error))
    expect_error(rc_survey(fit), "subset", class = "corrcal_error_method")
  }
})
