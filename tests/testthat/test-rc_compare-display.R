test_that("a comparison prints a table for each term and says why a method is absent", {
  fit <- rclm(y ~ x + z, known_cohort(), me_biomarker(x = "xb", y = "yb"))
  comparison <- rc_compare(fit)
  printed <- capture.output(print(comparison, digits = 5))
  row <- scan(text = grep("^calibration", printed, value = TRUE)[1L], what = "", quiet = TRUE)
  expected <- c(coef(fit)[["x"]], standard_errors(fit)[["x"]], confint(fit, "x"))
  expect_equal(as.numeric(row[-1L]), expected, tolerance = 1e-4)
  expect_match(printed, "^Left out: subset and raking, which need a repeat", all = FALSE)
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

test_that("bound results keep their headings only if they share them", {
  fit <- rclm(y ~ x, known_cohort(), known_designs()$reliability)
  usual <- rc_compare(fit)
  expect_s3_class(rbind(usual[1:2, ], usual[3:4, ]), "rc_compare")
  mixed <- rbind(usual, rc_compare(fit, level = 0.8))
  expect_identical(class(mixed), "data.frame")
  expect_identical(mixed$estimate, rep(usual$estimate, 2L))
})

test_that("tiny and huge estimates print with an exponent", {
  data <- transform(known_cohort(), z = z * 1e12)
  fit <- rclm(y ~ x + z, data, known_designs()$reliability)
  expect_output(print(summary(fit)), "e-1[23]")
  expect_output(print(rc_compare(fit)), "e-1[23]")
})

test_that("plots take the user's titles", {
  fit <- rclm(y ~ x, known_cohort(), known_designs()$reliability)
  for (result in list(rc_compare(fit), rc_plan(fit), rc_sensitivity(fit))) {
    file <- withr::local_tempfile()
    withr::with_pdf(
      file, plot(result, main = "Mine", xlab = "Across"), compress = FALSE, useKerning = FALSE
    )
    page <- readLines(file, warn = FALSE)
    expect_true(any(grepl("(Mine)", page, fixed = TRUE, useBytes = TRUE)))
    expect_true(any(grepl("(Across)", page, fixed = TRUE, useBytes = TRUE)))
  }
})
