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
  files <- list.files(test_path("fixtures"), "^fits-format-", full.names = TRUE)
  expect_length(files, fit_format)
  for (format in seq_along(files)) {
    saved <- readRDS(files[format])
    for (then in saved) {
      fit <- then$fit
      expect_identical(fit$format_version, format)
      expect_output(print(summary(fit)), "Naive")
      expect_equal(rc_influence(fit), then$influence)
      if (inherits(fit, "rclm")) {
        expect_equal(rc_calibrated(fit), then$calibrated)
      }
      if (format > 1L) {
        expect_equal(confint(then$stripped), confint(fit))
      }
      again <- ignoring_weakness(rc_compare(fit, fit$method))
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

test_that("a fit without the parent class finds every method, however late its package loads", {
  skip_if_not_installed("generics")
  skip_if_not_installed("sandwich")
  file <- normalizePath(test_path("fixtures", "fits-format-1.rds"))
  found <- in_new_process(env = c(SAVED_FITS = file), {
    fit <- readRDS(Sys.getenv("SAVED_FITS"))$reliability$fit
    list(
      class = class(fit), summary = class(summary(fit)), tidy = generics::tidy(fit)$estimate,
      sandwich = sandwich::sandwich(fit), vcov = stats::vcov(fit), coefficients = stats::coef(fit)
    )
  })
  expect_identical(found$class, "rclm")
  expect_identical(found$summary, c("summary.rclm", "summary.rcfit"))
  expect_identical(found$tidy, unname(found$coefficients))
  expect_equal(found$sandwich, found$vcov)
  generics_of <- function(class) attr(utils::.S3methods(class = class), "info")$generic
  expect_identical(setdiff(generics_of("rcfit"), generics_of("rclm")), character())
})
