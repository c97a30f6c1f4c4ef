test_that("a fit survives saveRDS() into a new process", {
  formula <- y ~ poly(x, 2) + g
  environment(formula) <- globalenv()
  data <- mixed_cohort("validation", size = 200)
  fit <- rclm(formula, data, mixed_error("validation"), "raking", "bootstrap", B = 50, seed = 1)
  file <- withr::local_tempfile(fileext = ".rds")
  saveRDS(fit, file)
  results <- in_new_process(env = c(SAVED_FIT = file), {
    fit <- readRDS(Sys.getenv("SAVED_FIT"))
    utils::capture.output(print(fit), stats::confint(fit))
    list(
      java = isNamespaceLoaded("rJava"), influence = rc_influence(fit),
      limits = stats::confint(fit, type = "bca"), weights = stats::weights(rc_survey(fit))
    )
  })
  expect_identical(results, list(
    java = FALSE, influence = rc_influence(fit), limits = confint(fit, type = "bca"),
    weights = weights(rc_survey(fit))
  ))
})

test_that("fits saved in every format so far still open", {
  for (format in seq_len(fit_format)) {
    saved <- readRDS(test_path("fixtures", sprintf("fits-format-%d.rds", format)))
    for (then in saved) {
      fit <- then$fit
      expect_identical(fit$format_version, format)
      expect_output(print(summary(fit)), "Naive")
      expect_equal(rc_influence(fit), then$influence)
      expect_equal(rc_calibrated(fit), then$calibrated)
      again <- rc_compare(fit, fit$method)
      expect_equal(again$estimate, unname(coef(fit)))
      expect_equal(again$std.error, unname(standard_errors(fit)))
    }
    expect_equal(
      unname(coef(survey::svyglm(y2 ~ log(x2) + g, rc_survey(saved$validation$fit)))),
      unname(coef(saved$validation$fit))
    )
  }
})

test_that("a fit from a later release is refused", {
  fit <- rclm(y ~ x, mixed_cohort("known"), me_known(c(x = 0.1)))
  fit$format_version <- fit_format + 1L
  expect_error(rc_influence(fit), "Update", class = "corrcal_error_version")
})
