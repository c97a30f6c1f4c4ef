test_that("a comparison prints a table for each term and says why a method is absent", {
  fit <- rclm(y ~ x + z, known_cohort(), me_biomarker(x = "xb", y = "yb"))
  comparison <- rc_compare(fit)
  printed <- capture.output(print(comparison, digits = 5))
  row <- scan(text = grep("^calibration", printed, value = TRUE)[2L], what = "", quiet = TRUE)
  expected <- c(coef(fit)[["x"]], standard_errors(fit)[["x"]], confint(fit, "x"))
  expect_equal(as.numeric(row[-1L]), expected, tolerance = 1e-4)
  expect_match(printed, "^subset, raking: left out for want of a repeat", all = FALSE)
  expect_output(print(comparison[c("method", "estimate")]), "method +estimate")
})

test_that("a comparison plots and leaves the device as it was", {
  withr::local_pdf(NULL)
  comparison <- rc_compare(rclm(y ~ x + z + g, known_cohort(), known_designs()$validation))
  expect_output(print(comparison), "efficient")
  before <- par("mfrow", "mar", "oma")
  expect_silent(plot(comparison))
  expect_identical(par("mfrow", "mar", "oma"), before)
  plot(comparison, "x")
  slopes <- comparison[comparison$term == "x", ]
  expect_true(par("usr")[1L] < min(slopes$conf.low) && max(slopes$conf.high) < par("usr")[2L])
  expect_error(plot(comparison, "q"), class = "corrcal_error_argument")
  expect_error(plot(comparison[1:2]), class = "corrcal_error_argument")
})
