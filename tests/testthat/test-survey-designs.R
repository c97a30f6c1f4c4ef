# Survey designs given as `data`.

audit <- transform(mixed_cohort("validation", size = 300), region = family %% 3L)
truth <- mixed_error("validation")

design_of <- function(data, ...) {
  survey::svydesign(~family, strata = ~region, weights = ~w, data = data, ...)
}

test_that("with no error a design gives svyglm()'s coefficients and standard errors", {
  withr::local_seed(1)
  audit[c("y2", "x2")] <- audit[c("y", "x")] * ifelse(is.na(audit$x2), NA, 1)
  audit$z[c(4, 90)] <- NA
  audit$size <- 200
  # svyglm() would mistake this column for a variable of its own.
  audit$g <- NULL
  design <- design_of(audit)
  paired <- design_of(transform(audit, region = (family - 1L) %/% 2L))
  designs <- list(
    stratified = design, finite = design_of(audit, fpc = ~size),
    independent = survey::svydesign(~1, weights = ~w, data = audit),
    domain = subset(design, family > 4 & shift > -1),
    calibrated = survey::calibrate(design, ~band, c(400, 180)),
    calibrated_domain = subset(survey::calibrate(design, ~band, c(400, 180)), shift > -1),
    jackknife = survey::as.svrepdesign(design),
    about_the_estimate = survey::as.svrepdesign(design, mse = TRUE),
    bootstrap = survey::as.svrepdesign(design, "bootstrap", replicates = 30),
    fay = survey::as.svrepdesign(paired, "Fay", fay.rho = 0.3),
    supplied = survey::svrepdesign(
      data = audit, weights = ~w, repweights = audit$w * matrix(rexp(6000L), 300L),
      type = "bootstrap", combined.weights = TRUE
    )
  )
  for (name in names(designs)) {
    # svyglm() warns of rows with zero weight, which a domain has.
    expected <- suppressWarnings(survey::svyglm(y ~ x + band + z, designs[[name]]))
    for (error in list(truth, me_known(c(x = 0)))) {
      fit <- ignoring_weakness(rclm(y ~ x + band + z, designs[[name]], error))
      expect_each_close(coef(fit), coef(expected), 1e-8, name)
      expect_each_close(standard_errors(fit), survey::SE(expected), 1e-7, name)
    }
  }
})

test_that("a design of clusters alone gives what `weights` and `cluster` give", {
  for_each_method(function(design, method) {
    data <- mixed_cohort(design, size = 150)
    error <- mixed_error(design)
    clustered <- survey::svydesign(~family, weights = ~w, data = data)
    ignoring_differential({
      fit <- rclm(y ~ x, clustered, error, method)
      expected <- rclm(y ~ x, data, error, method, weights = w, cluster = family)
    })
    expect_each_close(c(coef(fit), vcov(fit)), c(coef(expected), vcov(expected)), 1e-8, method)
  })
})

test_that("a replicate design's variance is survey's, from whole refits", {
  design <- survey::as.svrepdesign(design_of(audit))
  error <- mixed_error("validation", .prob = ~band)
  for (method in c("calibration", "raking")) {
    expected <- survey::withReplicates(design, function(weights, data) {
      coef(rclm(y ~ x, data, error, method, se = "none", weights = weights))
    })
    expect_each_close(vcov(rclm(y ~ x, design, error, method)), vcov(expected), 1e-6, method)
  }
})

test_that("`subset` takes a domain of the design", {
  fit <- ignoring_weakness(rclm(y ~ x, design_of(audit), truth, subset = family > 5))
  domain <- subset(design_of(audit), family > 5)
  expect_equal(vcov(fit), vcov(ignoring_weakness(rclm(y ~ x, domain, truth))))
})

test_that("a design's bootstrap is seeded, keeps its replicates and agrees with linearisation", {
  withr::local_seed(1)
  before <- .Random.seed
  refit <- function() rclm(y ~ x, design_of(audit), truth, se = "bootstrap", B = 500, seed = 1)
  fit <- refit()
  expect_identical(.Random.seed, before)
  theirs <- survey::as.svrepdesign(design_of(audit), "subbootstrap", replicates = 500)
  expect_equal(vcov(rclm(y ~ x, theirs, truth)), vcov(fit))
  expect_identical(vcov(refit()), vcov(fit))
  expect_each_close(
    standard_errors(fit), standard_errors(rclm(y ~ x, design_of(audit), truth)), 0.15
  )
  expect_equal(
    as.vector(confint(fit, "x", type = "percentile")),
    quantile(fit$bootstrap$replicates[, "x"], c(0.025, 0.975), names = FALSE)
  )
})

test_that("an external study adds its variance to a design's, however that is found", {
  external <- mixed_cohort("validation", seed = 2, size = 120)
  error <- mixed_error("validation", .data = external)
  design <- survey::svydesign(~family, weights = ~w, data = audit)
  expected <- rclm(y ~ x, audit, error, weights = w, cluster = family)
  expect_equal(vcov(rclm(y ~ x, design, error)), vcov(expected))
  jackknife <- rclm(y ~ x, survey::as.svrepdesign(design), error)
  expect_each_close(standard_errors(jackknife), standard_errors(expected), 0.05)
  bootstrap <- rclm(y ~ x, design, error, se = "bootstrap", B = 1000, seed = 1)
  expect_each_close(standard_errors(bootstrap), standard_errors(expected), 0.1)
})

test_that("a large sampling fraction and few degrees of freedom draw warnings", {
  expect_warning(
    rclm(y ~ x, design_of(transform(audit, size = 20), fpc = ~size), truth),
    "50%", class = "corrcal_warning_finite_population"
  )
  expect_warning(
    rclm(y ~ x, design_of(transform(audit, family = family %% 12L)), truth),
    "9 degrees", class = "corrcal_warning_few_clusters"
  )
})

test_that("what a design cannot do is refused with the reason", {
  refuses <- function(code, reason) expect_error(code, reason, class = "corrcal_error_design")
  design <- design_of(audit)
  replicated <- survey::as.svrepdesign(design)
  refuses(rclm(y ~ x, design, truth, weights = w), "`weights`")
  refuses(rclm(y ~ x, design, truth, cluster = family), "`cluster`")
  refuses(rclm(y ~ x, design, truth, subset = c(1:300, 1L)), "repeats rows")
  refuses(rclm(y ~ x, rc_survey(rclm(y ~ x, audit, truth)), truth), "twophase")
  lonely <- design_of(transform(audit, region = family == 1L))
  refuses(rclm(y ~ x, lonely, truth), "only one PSU")
  refuses(rclm(y ~ x, lonely, truth, se = "bootstrap"), "one PSU")
  calibrated <- survey::calibrate(design, ~band, c(400, 180))
  refuses(rclm(y ~ x, calibrated, truth, se = "bootstrap"), "calibrat")
  refuses(confint(rclm(y ~ x, design, truth), type = "fieller"), "Fieller")
  refuses(confint(rclm(y ~ x, design, truth, se = "bootstrap", B = 50), type = "bca"), "bca")
  refuses(confint(rclm(y ~ x, replicated, truth), type = "percentile"), "percentile")
  refuses(rc_survey(rclm(y ~ x, replicated, truth)), "replicate weights")
})
