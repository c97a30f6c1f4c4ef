audit <- plain_audit()
biased <- transform(audit, x = x + 0.25 * truth + 0.3 * z)
dependent <- "corrcal_warning_dependent_error"

test_that("a fit warns of systematic error exactly when its diagnosis flags it", {
  design <- function(data) survey::svydesign(~site, weights = rep(1, 600), data = data)
  independent <- me_validation(x = "xt", .independent = TRUE)
  for (wrap in list(identity, design)) {
    expect_warning(
      fit <- rclm(y ~ x + z, wrap(biased), audited_x(), "moments"), "in `x`", class = dependent
    )
    expect_true("systematic error in x" %in% rc_diagnose(fit)$flags)
    expect_warning(rclm(y ~ x + z, wrap(biased), independent), class = dependent)
    expect_silent(rclm(y ~ x + z, wrap(audit), audited_x(), "moments"))
    expect_silent(rclm(y ~ x + z, wrap(biased), audited_x()))
  }
})

test_that("a check that the data defeat is reported as not made, with the reason", {
  biased$late <- rep(0:1, c(400, 200))
  expect_warning(
    fit <- rclm(y ~ x + z + late, biased, audited_x(), "moments"), "`late` is constant",
    class = "corrcal_warning_unchecked"
  )
  diagnosis <- rc_diagnose(fit)
  expect_match(with(diagnosis$unchecked, reason[check == "systematic"]), "`late` is constant")
  expect_output(print(diagnosis), "Not checked: systematic error. In the subset")
  expect_output(print(summary(fit)), "systematic error not checked")
})

test_that("a comparison notes what fitting each method alone would say", {
  said <- function(code) tryCatch(code, corrcal_warning = conditionMessage)
  audit$x2 <- 2.2 * (audit$xt + withr::with_seed(2, rnorm(600, sd = 0.6)))
  naive <- rclm(y ~ x + z, audit, me_reliability(x = "x2"), "naive")
  notes <- attr(suppressWarnings(rc_compare(naive)), "notes")
  for (method in c("calibration", "moments", "efficient")) {
    expect_match(notes[[method]], said(update(naive, method = method)), fixed = TRUE)
    expect_match(notes[[method]], "other units")
  }
  expect_false("naive" %in% names(notes))
  expect_warning(rc_calibrated(naive), class = "corrcal_warning_units")

  fit <- rclm(y ~ x + z, biased, audited_x())
  expect_warning(comparison <- rc_compare(fit), class = dependent)
  expect_identical(attr(comparison, "notes"), c(moments = said(update(fit, method = "moments"))))
  expect_output(print(comparison), "moments[ 0-9.]+see below")
})

test_that("an overflowing second measure is named, wherever its variable stands", {
  audit <- transform(audit, x2 = xt + z / 9, x3 = xt - z / 9, y2 = y + xt)
  errors <- list(
    x2 = me_reliability(x = "x2"), x3 = me_reliability(y = c("y2", "site"), x = c("x2", "x3")),
    y2 = me_reliability(y = "y2"), x2 = me_validation(x = "x2"),
    x3 = me_biomarker(x = c("x2", "x3"))
  )
  for (i in seq_along(errors)) {
    spoilt <- audit
    spoilt[5L, names(errors)[i]] <- 1e200
    expect_error(
      suppressWarnings(rclm(y ~ z + x, spoilt, errors[[i]], "adaptive")),
      paste0("in `", names(errors)[i], "`"), class = "corrcal_error_infinite"
    )
  }
})

test_that("drift is laid at the door of the biomarker that drifts", {
  noise <- withr::with_seed(2, matrix(rnorm(1200, sd = 0.4), 600))
  audit <- transform(audit, xb = xt + noise[, 1L], xb2 = xt + noise[, 2L] + 0.3)
  diagnosis <- rc_diagnose(rclm(y ~ x + z, audit, me_biomarker(x = c("xb", "xb2"))))
  expect_identical(diagnosis$drift$variable, "xb")
  expect_true("drift between repeats of the biomarker xb" %in% diagnosis$flags)
})

test_that("with error in the outcome alone, a disagreement is put down to the subset", {
  audit$yt <- replace(audit$y + 2 * audit$z, 201:600, NA)
  audit$y[1:200] <- audit$yt[1:200] + withr::with_seed(2, rnorm(200, sd = 0.5))
  audit$y[1:20] <- audit$yt[1:20]
  diagnosis <- rc_diagnose(rclm(y ~ z, audit, me_validation(y = "yt")))
  expect_true(diagnosis$agreement$flag)
  expect_match(explain_agreement(diagnosis), "subset may come from another population")
  expect_no_match(explain_agreement(diagnosis), "exposures")
})
