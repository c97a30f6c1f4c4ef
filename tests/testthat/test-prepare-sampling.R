# Weights, clusters, selection probabilities and external studies. test-reference-estimators.R
# checks their arithmetic.

audit <- mixed_cohort("validation", size = 200)
truth <- mixed_error("validation")
audited <- !is.na(audit$x2)

test_that("integer weights give the coefficients of repeated rows", {
  control <- rc_control(small_sample = FALSE)
  times <- rep_len(c(1, 3, 0, 2), 150L)
  for_each_method(function(design, method) {
    data <- mixed_cohort(design, size = 150)
    refit <- function(...) {
      coef(rclm(y ~ x + g, ..., mixed_error(design), method, control = control))
    }
    expect_each_close(
      refit(cbind(data, times), weights = "times"), refit(data[rep(1:150, times), ]), 1e-8, method
    )
  })
})

test_that("the scale of the weights does not matter", {
  for_each_method(function(design, method) {
    data <- mixed_cohort(design)
    fit <- rclm(y ~ x, data, mixed_error(design), method, weights = w)
    scaled <- rclm(y ~ x, data, mixed_error(design), method, weights = 1e7 * w)
    expect_each_close(c(coef(scaled), vcov(scaled)), c(coef(fit), vcov(fit)), 1e-8, method)
  })
})

test_that("rows of zero weight are as if absent, and are reported", {
  absent <- audit$family <= 3L
  audit$w[absent] <- 0
  audit$x[which(absent)[1L]] <- Inf
  for (se in c("sandwich", "bootstrap")) {
    refit <- function(data) {
      ignoring_weakness(
        rclm(y ~ x, data, truth, "raking", se, B = 50, seed = 1, weights = w, cluster = family)
      )
    }
    fit <- refit(audit)
    expect_identical(
      fit[c("coefficients", "vcov")], refit(audit[!absent, ])[c("coefficients", "vcov")]
    )
  }
  expect_identical(nobs(fit), sum(!absent))
  expect_output(print(fit), paste(sum(absent), "rows with zero weight"))
})

test_that("negative, missing and infinite weights are errors that name the row", {
  for (bad in c(-1, NA, Inf)) {
    audit$w[12L] <- bad
    expect_error(
      rclm(y ~ x, audit, truth, weights = w), "`w`.*row 12", class = "corrcal_error_weights"
    )
  }
})

test_that("weights and clusters may be named bare, quoted or by a formula", {
  expected <- vcov(rclm(y ~ x, audit, truth, weights = audit$w, cluster = audit$family))
  expect_identical(vcov(rclm(y ~ x, audit, truth, weights = w, cluster = family)), expected)
  expect_identical(vcov(rclm(y ~ x, audit, truth, weights = "w", cluster = ~family)), expected)
  expect_error(
    rclm(y ~ x, audit, truth, weights = wt), "`wt`", class = "corrcal_error_missing_column"
  )
  expect_error(
    rclm(y ~ x, audit, truth, cluster = 1:3), "`cluster`", class = "corrcal_error_argument"
  )
})

test_that("`subset` chooses rows in every way that lm() allows", {
  rownames(audit) <- paste0("id", 1:200)
  ways <- list(TRUE, c(NA, audit$z[-1L] > 0), 150:20, -(1:30), c(1:99, 1:9), paste0("id", 5:99))
  for (rows in ways) {
    fit <- rclm(y ~ x, audit, truth, subset = rows)
    expect_equal(fit$naive, coef(lm(y ~ x, audit, subset = rows)))
    expect_equal(vcov(fit), vcov(rclm(y ~ x, audit[rows, ], truth)))
  }
})

test_that("the naive fit's cluster variance is the sandwich package's", {
  skip_if_not_installed("sandwich")
  expect_equal(
    vcov(rclm(y ~ x + g, audit, truth, "naive", weights = w, cluster = family)),
    sandwich::vcovCL(lm(y ~ x + g, audit, weights = w), audit$family, type = "HC0")
  )
})

test_that("missing or too few clusters are reported", {
  refit <- function(site) rclm(y ~ x, cbind(audit, site), truth, cluster = site)
  expect_error(refit(replace(audit$family, 5L, NA)), "row 5", class = "corrcal_error_cluster")
  expect_error(refit(1), "1 cluster", class = "corrcal_error_cluster")
  expect_error(refit(ifelse(audited, 0, 1:200)), "in the subset", class = "corrcal_error_cluster")
  expect_warning(refit(audit$g), "3 clusters", class = "corrcal_warning_few_clusters")
})

test_that("strata give the estimate of their sampling fractions", {
  audit$p <- ave(audited, audit$band, audit$g)
  for (method in methods_by_design$validation) {
    refit <- function(prob) {
      coef(rclm(y ~ x, audit, mixed_error("validation", .prob = prob), method))
    }
    expect_each_close(refit(~ band + g), refit("p"), 1e-9, method)
  }
})

test_that("a probability is needed only in the subset, and must be one", {
  refit <- function(p) rclm(y ~ x, replace(audit, "p", p), mixed_error("validation", .prob = "p"))
  expect_identical(coef(refit(replace(audit$p, !audited, NA))), coef(refit(audit$p)))
  row <- which(audited)[2L]
  for (bad in c(NA, 0, 1.2)) {
    expect_error(refit(replace(audit$p, row, bad)), paste("row", row), class = "corrcal_error_prob")
  }
  expect_error(refit(audit$band), "`.prob = ~ p`", fixed = TRUE, class = "corrcal_error_prob")
})

test_that("a stratum that the subset misses or barely has is reported", {
  refit <- function(prob) rclm(y ~ x, audit, mixed_error("validation", .prob = prob))
  audit$band[!audited] <- "west"
  expect_error(ignoring_weakness(refit(~band)), "band = west", class = "corrcal_error_prob")
  audit$band[which(audited)[1L]] <- "west"
  expect_warning(
    expect_warning(refit(~band), "band = west", class = "corrcal_warning_small_subset"),
    class = "corrcal_warning_small_variance"
  )
  expect_error(refit(~p), "leave out the `~`", class = "corrcal_error_prob")
  expect_error(refit(~.), class = "corrcal_error_prob")
})

test_that("`.prob` and `.data` are refused where they mean nothing", {
  refused <- "corrcal_error_argument"
  expect_error(me_reliability(x = "x2", .prob = "p"), "validation or biomarker", class = refused)
  expect_error(me_reliability(x = "x2", .data = audit), "validation or biomarker", class = refused)
  expect_error(me_validation(x = "x2", .prob = "p", .data = audit), "`.data`", class = refused)
  expect_error(me_biomarker(x = "x2", .data = "audit"), "a data frame", class = refused)
})

test_that("an external study need not have an outcome that is free of error", {
  cohort <- mixed_cohort("validation", seed = 2)[c("y", "x", "z")]
  for (method in c("calibration", "moments")) {
    refit <- function(external) {
      fit <- rclm(log(y) ~ x + z, cohort, me_validation(x = "x2", .data = external), method)
      c(coef(fit), vcov(fit))
    }
    expect_each_close(refit(audit[c("x", "x2", "z")]), refit(audit), 1e-9)
    expect_each_close(refit(transform(audit, y = NA)), refit(audit), 1e-9)
  }
})

test_that("an external study's unused rows are reported, and its faults name it", {
  cohort <- mixed_cohort("validation", seed = 2)
  refit <- function(external) rclm(y ~ x + g, cohort, mixed_error("validation", .data = external))
  expect_output(print(refit(audit)), paste(sum(!audited), "rows incomplete in the external study"))
  expect_identical(
    coef(refit(transform(audit, g = factor(g, c("c", "b", "a"))))), coef(refit(audit))
  )
  expect_error(refit(audit[-2L]), "`g` is not in `.data`", class = "corrcal_error_missing_column")
  expect_error(refit(transform(audit, g = "d")), "`.data`.*\"d\"", class = "corrcal_error_level")
  expect_error(refit(audit[audit$g != "b", ]), "\"b\"", class = "corrcal_error_level")
})

test_that("with clusters, an external study's people count as independent", {
  cohort <- mixed_cohort("validation", seed = 2)
  fit <- rclm(y ~ x, cohort, mixed_error("validation", .data = audit), cluster = family)
  influence <- rc_influence(fit)
  within <- crossprod(rowsum(influence[1:90, ], cohort$family)) * 30 / 29
  expect_equal(vcov(fit), within + crossprod(influence[-(1:90), ]))
})
