audited <- me_validation(x = "xt", y = "yt")
tidy_errors <- untidy_cohort(wrong = 0, noise = 0.5)

test_that("gross errors that the subset cannot speak for draw a warning with the remedy", {
  data <- untidy_cohort()
  for (method in c("calibration", "efficient", "raking")) {
    expect_warning(
      suppressWarnings(rclm(y ~ x + z, data, audited, method), "corrcal_warning_weak"),
      "\"adaptive\"", class = "corrcal_warning_gross_errors"
    )
  }
  for (error in untidy_designs()) {
    expect_true("gross_errors" %in% cautions(rclm(y ~ x + z, data, error, "efficient")))
    expect_length(cautions(rclm(y ~ x + z, tidy_errors, error, "efficient")), 0L)
    expect_length(cautions(rclm(y ~ x + z, data, error, "adaptive")), 0L)
  }
  expect_warning(
    rclm(y ~ x + z, data, audited, "adaptive", "sandwich"), "jackknife",
    class = "corrcal_warning_gross_errors"
  )
  expect_silent(rclm(y ~ x + z, data, audited, "subset"))
})

test_that("a subset large enough to speak for gross errors draws none, but for one it missed", {
  data <- untidy_cohort(20000L, 5000L)
  expect_silent(rclm(y ~ x + z, data, audited))
  data <- untidy_cohort(20000L, 5000L, wrong = 0, noise = 0.5)
  expect_silent(rclm(y ~ x + z, data, audited))
  data$x[15000L] <- 999
  expect_warning(rclm(y ~ x + z, data, audited), "1 record", class = "corrcal_warning_gross_errors")
})

test_that("the small, frequent errors of rounding are not gross", {
  data <- untidy_cohort(2000L, 200L, wrong = 0, noise = 0.6)
  data[c("x", "y", "xt", "yt")] <- round(data[c("x", "y", "xt", "yt")])
  expect_silent(rclm(y ~ x + z, data, audited))
})

test_that("a sandwich that is too small draws a warning, and the jackknife none", {
  data <- cbind(tidy_errors, m = withr::with_seed(2L, matrix(rnorm(1500L * 12L), 1500L)))
  data$p <- rep_len(c(0.02, 0.5, 1), 1500L)
  data$hospital <- pmin(seq_len(1500L) %% 80L, 40L)
  fits <- alist(
    small_variance = rclm(reformulate(c("x", paste0("m.", 1:12)), "y"), data, audited, se = se),
    small_variance = rclm(y ~ x + z, data, me_validation(x = "xt", y = "yt", .prob = p), se = se),
    few_clusters = rclm(y ~ x + z, data, audited, se = se, cluster = site %% 25L),
    few_clusters = rclm(y ~ x + z, data, audited, se = se, cluster = hospital)
  )
  for (i in seq_along(fits)) {
    expect_warning(
      eval(fits[[i]], list(se = "sandwich")), "se = \"jackknife\"",
      class = paste0("corrcal_warning_", names(fits)[i])
    )
    expect_silent(eval(fits[[i]], list(se = "jackknife")))
  }
  expect_silent(rclm(y ~ x + z, data, audited, cluster = site))
})

test_that("a coefficient that rests on a few subset rows draws a warning, however it is coded", {
  for (count in c(2L, 3L, 5L)) {
    data <- transform(tidy_errors, rare = as.numeric(1:1500 %in% c(seq_len(count), 500:600)))
    for (term in c("rare", "I(1 - rare)", "factor(rare)", "factor(1 - rare)", "I(rare * z)")) {
      for (method in c("calibration", "adaptive")) {
        expect_warning(
          rclm(reformulate(c("x", term), "y"), data, audited, method), paste(count, "rows"),
          class = "corrcal_warning_few_rows"
        )
      }
    }
  }
  data$rare[1:20] <- 1
  expect_silent(rclm(y ~ x + rare, data, audited))
})

test_that("a wrong first measure makes a method fragile, and a wrong second measure is a slip", {
  data <- tidy_errors
  data[5L, c("x", "y")] <- c(12, -9)
  fragile <- rc_diagnose(suppressWarnings(rclm(y ~ x + z, data, audited)))
  expect_identical(fragile$records$row[1L], "5")
  expect_false(any(fragile$records$flag))
  expect_match(paste(capture.output(fragile), collapse = " "), "Keep such rows.*\"adaptive\"")

  data <- tidy_errors
  data$xt[5L] <- 25
  for (method in c("calibration", "adaptive")) {
    slip <- rc_diagnose(suppressWarnings(rclm(y ~ x + z, data, audited, method)))
    expect_match(slip$flags, "row 5, a likely slip", all = FALSE)
  }

  data[5L, c("x", "y", "yt")] <- c(24.5, 9, 9.3)
  expect_false(any(rc_diagnose(rclm(y ~ x + z, data, audited, "adaptive"))$records$flag))
})

test_that("gross errors are a red flag for a method that trusts them, and a note for adaptive", {
  fit <- rclm(y ~ x + z, untidy_cohort(), audited, "adaptive")
  diagnosis <- rc_diagnose(fit)
  expect_length(diagnosis$flags, 0L)
  expect_match(capture.output(diagnosis), "less than half weight", all = FALSE)
  trusting <- suppressWarnings(update(fit, method = "efficient"))
  expect_match(rc_diagnose(trusting)$flags, "gross errors", all = FALSE)
})
