audit <- plain_audit()

test_that("a second measure that says nothing is refused, with its likely cause", {
  audit$yb <- ifelse(is.na(audit$xt), NA, TRUE)
  for (error in list(me_biomarker(y = "yb"), me_validation(x = "yb"), me_reliability(y = "yb"))) {
    expect_error(rclm(y ~ x + z, audit, error), "`yb`.*read_excel", class = "corrcal_error_type")
  }
  refusal <- function(values) {
    audit$yb <- values
    tryCatch(rclm(y ~ x, audit, me_biomarker(y = "yb")), corrcal_error = conditionMessage)
  }
  expect_match(refusal(audit$xt > -2), "`yb` holds TRUE or FALSE")
  expect_match(refusal(audit$yb + 0), "`yb` is 1 in all 200 rows.*read_excel")
  expect_match(refusal(audit$yb * 7), "`yb` is 7 in all 200 rows")
  expect_match(refusal(as.Date("2020-01-01") + round(audit$xt)), "`yb` holds dates")
  expect_error(
    rclm(y ~ x, audit, me_biomarker(x = c("xt", "yb"))), "`yb`", class = "corrcal_error_type"
  )
})

test_that("a logical second measure of a 0/1 variable is as good as its numbers", {
  audit <- transform(audit, b = as.numeric(x > 0), logical = xt > 0, number = as.numeric(xt > 0))
  expect_identical(
    coef(rclm(y ~ b, audit, me_validation(b = "logical"))),
    coef(rclm(y ~ b, audit, me_validation(b = "number")))
  )
})

test_that("a subset emptied by a covariate or by `subset` says so", {
  audit$w <- replace(audit$z, 1:200, NA)
  audit$v <- replace(audit$z^2, 1, NA)
  expect_error(rclm(y ~ x + v + w, audit, audited_x()), "out, `w` being missing")
  expect_error(
    rclm(y ~ x, audit, audited_x(), subset = 201:600), "by `subset`", class = "corrcal_error_subset"
  )
  other <- me_validation(x = "xt", .data = transform(audit[1:200, ], w = NA_real_))
  expect_error(rclm(y ~ x + w, audit[201:600, ], other), "`.data`.*`w` being missing")
})

test_that("a level that new rows lack is supplied, and text is blamed only if at fault", {
  audit$h <- letters[audit$g]
  new <- data.frame(x = 0, h = "a", g = "3")
  fit <- rclm(y ~ x + relevel(factor(h), "b"), audit, audited_x())
  expect_equal(predict(fit, new), c(`1` = sum(coef(fit)[c(1L, 3L)])))
  expect_error(predict(fit, transform(new, h = "d")), "\"d\"", class = "corrcal_error_level")
  fit <- rclm(y ~ x + relevel(g, "2"), audit, audited_x())
  expect_equal(predict(fit, new)[[1L]], sum(coef(fit)[c(1L, 4L)]))
  expect_error(rclm(y ~ x + log(h), audit, audited_x()), "`h` holds text")
})

test_that("contrasts lost with an unused level draw lm()'s warning", {
  contrasts(audit$g) <- contr.sum(3)
  expect_silent(rclm(y ~ x + g, audit, audited_x()))
  expect_warning(
    fit <- rclm(y ~ x + g, audit, audited_x(), "naive", subset = g != "3"),
    "contrasts dropped from factor g due to missing levels", class = "corrcal_warning_contrasts"
  )
  expect_equal(coef(fit), coef(suppressWarnings(lm(y ~ x + g, audit, subset = g != "3"))))
})

test_that("long identifiers keep every digit", {
  skip_if_not_installed("bit64")
  first <- bit64::as.integer64("20200101000000000")
  audit$id <- first + audit$site
  audit$kind <- first + as.integer(audit$g)
  fit <- function(formula = y ~ x, error = audited_x(), ...) rclm(formula, audit, error, ...)
  expected <- vcov(fit(cluster = site))
  expect_identical(vcov(fit(cluster = id)), expected)
  expect_identical(vcov(fit(cluster = "id")), expected)
  expect_identical(vcov(fit(cluster = ~id)), expected)
  expect_identical(vcov(fit(cluster = first + audit$site)), expected)
  expect_identical(nobs(fit(subset = id != first + 1L)), 588L)
  expect_equal(unname(coef(fit(y ~ x + factor(kind)))), unname(coef(fit(y ~ x + g))))
  expect_identical(
    vcov(fit(error = me_validation(x = "xt", .prob = ~kind))),
    vcov(fit(error = me_validation(x = "xt", .prob = ~g)))
  )
  expect_length(unique(rc_survey(fit())$phase1$sample$variables$id), 50L)
  expect_warning(fit(cluster = 2.02e16 + 3 * site), class = "corrcal_warning_identifier")
})

test_that("the cohort's own rows are not taken for another study", {
  fit <- function(other, data = audit, formula = y ~ x + z) {
    rclm(formula, data, me_validation(x = "xt", .data = other))
  }
  expect_warning(fit(audit[1:200, ]), "200 of the 200.*`.from`", class = "corrcal_warning_overlap")
  expect_warning(fit(audit[200:1, c("x", "xt", "z")]), class = "corrcal_warning_overlap")
  expect_warning(fit(audit[1:200, ], audit[151:600, ]), "50 of the 200")
  expect_silent(fit(audit[1:200, ], audit[201:600, ]))
  # Coarse values match by chance.
  coarse <- round(audit[c("y", "x", "xt", "z")])
  for (formula in c(y ~ x, y ~ x + z)) {
    expect_false("overlap" %in% cautions(fit(coarse[1:200, ], coarse[201:600, ], formula)))
  }
})

test_that("a new row's missing value is filled in as the cohort's were", {
  audit$m <- replace(audit$z, c(50L, 77L), NA)
  fit <- rclm(y ~ x + ifelse(is.na(m), mean(m, na.rm = TRUE), m), audit, audited_x())
  expect_equal(predict(fit, audit[50:51, ]), predict(fit, exposures = "true")[50:51])
  fill <- function(values) replace(values, is.na(values), mean(values, na.rm = TRUE))
  expect_error(predict(rclm(y ~ x + fill(m), audit, audited_x()), audit[50:51, ]), "other rows")
})

test_that("repeats that are copies of the first reading draw a warning", {
  audit <- transform(audit, copy = x + 0 * xt, y2 = y + xt - truth + sin(site))
  for (error in list(me_reliability(x = "copy"), me_biomarker(x = "copy"))) {
    expect_warning(rclm(y ~ x, audit, error), "`copy`", class = "corrcal_warning_placeholder")
  }
  expect_silent(rclm(y ~ x, audit, me_validation(x = "copy")))
  expect_silent(rclm(y ~ x, audit, me_reliability(x = "copy", y = "y2")))
})

test_that("a new row gets the cohort's summaries, or a refusal", {
  terms <- c(
    "I(z - mean(z))", "I((z - median(z)) / sd(z))", "I(z > median(z))", "I(z / max(z))",
    "pmin(z, quantile(z, 0.9))", "cut(z, quantile(z), include.lowest = TRUE)", "as.numeric(g)",
    "offset(z - mean(z))", "poly(z, site, degree = 2)", "splines::ns(z, 3)", "scale(z)"
  )
  for (term in terms) {
    fit <- rclm(reformulate(c("x", term), "y"), audit, audited_x(), subset = site > 5)
    rows <- c("7", "8")
    expected <- predict(fit, exposures = "true")[rows]
    expect_equal(predict(fit, droplevels(audit[rows, ])), expected, label = term)
  }
  for (term in c("rank(z)", "cut(z, 3)", "ave(z, site)", "I(scale(z))", "cumsum(z)")) {
    fit <- rclm(reformulate(c("x", term), "y"), audit, audited_x())
    expect_error(predict(fit, audit[7L, ]), "other rows", class = "corrcal_error_formula")
  }
})
