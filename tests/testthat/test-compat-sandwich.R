skip_if_not_installed("sandwich")
audit <- transform(plain_audit(), w = replace(rep(1, 600), c(3L, 300L), 0))

test_that("vcovCL() lines up its clusters with a fit that has zero weights", {
  gappy <- transform(audit, z = replace(z, c(10L, 300L, 400L), NA))
  for (data in list(audit, gappy)) {
    fit <- rclm(y ~ x + z, data, audited_x(), weights = w)
    expected <- vcov(update(fit, cluster = site))
    for (cluster in list(~site, data$site, data$site[fit$rows])) {
      expect_equal(sandwich::vcovCL(fit, cluster), expected)
    }
    expect_equal(sandwich::vcovCL(update(fit, na.action = na.exclude), ~site), expected)
    expect_identical(nrow(sandwich::estfun(fit)), sum(!is.na(data$z)))
    expect_equal(sandwich::sandwich(fit), vcov(fit))
    expect_equal(sandwich::vcovHC(fit, "HC1"), vcov(fit) * nobs(fit) / (nobs(fit) - 3))
  }
})

test_that("clusters are not taken from other rows than the fit's", {
  fit <- rclm(y ~ x + z, audit, audited_x())
  external <- rclm(y ~ x, audit[201:600, ], me_validation(x = "xt", .data = audit[1:200, ]))
  expect_error(sandwich::vcovCL(external, ~site), "external", class = "corrcal_error_cluster")
  audit <- audit[600:1, ]
  expect_error(sandwich::vcovCL(fit, ~site), "other rows", class = "corrcal_error_cluster")
})

test_that("variances that would take the fit for least squares are refused", {
  fit <- rclm(y ~ x + z, audit, audited_x())
  refused <- "corrcal_error_leverage"
  expect_error(sandwich::vcovPC(fit, ~site), class = refused)
  expect_error(sandwich::vcovOPG(fit), class = refused)
  expect_error(sandwich::meatHC(fit, "HC0"), class = refused)
  expect_error(sandwich::vcovBS(fit), "bootstrap")
  skip_if_not_installed("clubSandwich")
  expect_error(clubSandwich::vcovCR(fit, audit$site, "CR0"), "jackknife", class = refused)
  expect_error(clubSandwich::coef_test(fit, "CR2", cluster = audit$site), class = refused)
})
