# What users read. After a deliberate change, review it and run testthat::snapshot_accept().

audited <- me_validation(cd4 = "cd4_val", vl = "vl_val")

test_that("a fit and its summary", {
  fit <- rclm(sqrt(cd4) ~ log10(vl) + sex, clinic_audit, audited, "adaptive", cluster = site)
  expect_snapshot({
    fit
    summary(fit)
    anova(fit)
    rc_strip(fit)
  })
  fit <- rclm(fat ~ fibre + age, diet_repeats, me_reliability(fat = "fat2", fibre = "fibre2"))
  expect_snapshot(summary(fit, type = "fieller"))
})

test_that("the reports on a fit", {
  error <- me_biomarker(energy = "energy_bm", protein = c("protein_bm", "protein_bm2"))
  fit <- rclm(energy ~ protein + bmi, whi_sim, error)
  expect_snapshot({
    error
    comparison <- rc_compare(fit)
    comparison[comparison$term == "protein", ]
    rc_diagnose(fit)
    rc_plan(fit, n = 1000, se = 0.05)
    rc_sensitivity(fit, reliability = c(0.1, 0.5, 0.9), correlation = 0)
  })
})

test_that("a scenario and its simulation", {
  scenario <- rc_scenario("validation", N = 200, n = 50, error_cor = 0.5)
  expect_snapshot({
    scenario
    rc_study(scenario, reps = 50, seed = 1)
  })
})

# testthat's own layout of a condition changes between its versions.
said <- function(code) {
  found <- tryCatch(code, corrcal_error = identity, corrcal_warning = identity)
  writeLines(c(class(found)[1L], strwrap(conditionMessage(found), 90L)))
}

test_that("the main errors", {
  audit <- transform(plain_audit(), text = sub(".", ",", round(z, 2), fixed = TRUE), twice = 2 * z)
  expect_snapshot({
    said(rclm(y ~ x + sight, audit, audited_x()))
    said(rclm(y ~ x + text, audit, audited_x()))
    said(rclm(y ~ x + z + twice, audit, audited_x()))
    said(rclm(y ~ log(x), audit, audited_x()))
    said(rclm(y ~ x - 1, audit, audited_x()))
    said(rclm(y ~ x + I(x^2), audit, me_reliability(x = "xt"), "calibration"))
    said(rclm(y ~ x, audit, me_reliability(x = "xt"), "raking"))
    said(summary(rclm(y ~ x, audit, audited_x()), cluster = ~site))
    said(residuals(rc_strip(rclm(y ~ x, audit, audited_x()))))
  })
})

test_that("the main warnings", {
  audit <- transform(plain_audit(), noise = sin(seq_len(600)^2), first = xt + 20)
  audit$pounds <- 2.2 * (audit$first + audit$noise / 2)
  expect_snapshot({
    said(rclm(y ~ noise, audit, me_validation(noise = "xt")))
    said(rclm(y ~ x, audit, me_biomarker(x = c("first", "pounds"))))
    said(rclm(y ~ x + z, transform(audit, x = x + z / 2), audited_x(), "moments"))
    said(rclm(y ~ x, audit, audited_x(), cluster = site %% 8))
  })
})
