validated <- me_validation(x = "xv", y = "yv")

test_that("the swapped row of Davis is singled out, whatever the model or method", {
  skip_if_not_installed("carData")
  davis <- stats::na.omit(carData::Davis)
  error <- me_validation(repwt = "weight", repht = "height")
  for (formula in c(repwt ~ repht + sex, repwt ~ repht, repwt ~ repht * sex)) {
    for (method in c("calibration", "efficient", "raking")) {
      records <- rc_diagnose(rclm(formula, davis, error, method))$records
      expect_identical(records$row[1L], "12")
      expect_identical(records$row[records$flag], "12")
    }
  }
  fit <- rclm(repwt ~ repht + sex, davis, error)
  first <- rc_diagnose(fit)$records[1L, ]
  without <- rclm(repwt ~ repht + sex, davis[rownames(davis) != "12", ], error)
  expect_equal(first$estimate, coef(without)[[first$term]])
  expect_length(grep("^Red flags: .*row 12", capture.output(summary(fit))), 1L)
  expect_length(rc_diagnose(without)$records$row, 5L)
})

test_that("a validation subset's errors are described as lm(), var() and cor() describe them", {
  data <- transform(known_cohort(), x = 100 * (x + 0.3 * z) + 5, xv = 100 * xv)
  diagnosis <- rc_diagnose(rclm(y ~ x + z, data, validated))
  subset <- data[!is.na(data$xv), ]
  errors <- cbind(subset$x - subset$xv, subset$y - subset$yv)
  expect_equal(diagnosis$error_variance$estimate, diag(var(errors)) * 199 / 200)
  expect_equal(diagnosis$error_correlation$estimate, cor(errors)[1L, 2L])

  first_stage <- lm(xv ~ x + z, subset)
  margin <- qnorm(0.975) * sqrt(least_squares_hc0(first_stage)[2L, 2L])
  expect_equal(
    unlist(diagnosis$calibration[2:4], use.names = FALSE),
    coef(first_stage)[["x"]] + c(0, -margin, margin)
  )

  systematic <- diagnosis$systematic[diagnosis$systematic$variable == "x", ]
  by_covariate <- lm(I(x - xv) ~ xv + z, subset)
  expect_equal(systematic$estimate, unname(c(mean(errors[, 1L]), coef(by_covariate)[-1L])))
  expect_equal(
    (systematic$conf.high - systematic$estimate)[-1L] / qnorm(0.975),
    unname(sqrt(diag(least_squares_hc0(by_covariate))[-1L] * 200 / 197))
  )

  spread <- function(values) sqrt(mean((values - mean(values))^2))
  expect_equal(
    diagnosis$resemblance$estimate[diagnosis$resemblance$variable == "z"],
    c(mean(subset$z) - mean(data$z), spread(subset$z)) / spread(data$z)
  )
})

test_that("repeats give the reliability, the error variance and the drift", {
  data <- known_cohort(n = 400L)
  error <- me_reliability(x = "x2", y = "y2")
  diagnosis <- rc_diagnose(rclm(y ~ x, data, error))
  within <- mean((data$x - data$x2)^2) / 2
  both <- c(data$x, data$x2)
  expect_equal(diagnosis$error_variance$estimate[1L], within)
  expect_equal(diagnosis$calibration$estimate, 1 - within / mean((both - mean(both))^2))
  expect_equal(diagnosis$drift$estimate, c(mean(data$x2 - data$x), mean(data$y2 - data$y)))
  expect_identical(diagnosis$flags, character())

  drifted <- rclm(y ~ x, transform(data, x2 = x2 + 0.4), error)
  expect_identical(rc_diagnose(drifted)$flags, "drift between repeats of x")
})

test_that("a biomarker's own error is taken out only where it has repeats", {
  data <- known_cohort(rows = 20000L)
  variances <- rc_diagnose(rclm(y ~ x + z, data, known_designs()$biomarker))$error_variance
  expect_identical(variances$includes_biomarker, c(FALSE, TRUE))
  expect_equal(variances$estimate, c(0.49, 0.4264 + 0.16), tolerance = 0.04)
})

test_that("the test of agreement is the Wald test of the two fits' difference", {
  data <- known_cohort()
  fits <- lapply(c("calibration", "subset"), function(m) rclm(y ~ x + z, data, validated, m))
  difference <- coef(fits[[1L]])[["x"]] - coef(fits[[2L]])[["x"]]
  variance <- sum((rc_influence(fits[[1L]]) - rc_influence(fits[[2L]]))[, "x"]^2)
  agreement <- rc_diagnose(fits[[1L]])$agreement
  expect_equal(agreement$statistic, difference^2 / variance * 197 / 200)
  expect_equal(agreement$p.value, pchisq(agreement$statistic, 1, lower.tail = FALSE))
})

test_that("a broken assumption is a red flag only for the methods that make it", {
  data <- known_cohort(rows = 2000L)
  flags <- function(data, ...) rc_diagnose(rclm(y ~ x + z + g, data, ...))$flags
  expect_identical(flags(data, validated), character())

  differential <- transform(data, x = x + 0.5 * (y_true - 2 * x_true + z))
  expect_warning(found <- flags(differential, validated), "related to the outcome")
  expect_identical(found, c(
    "the error in x is related to the outcome", "calibration disagrees with the subset alone"
  ))
  expect_identical(flags(differential, validated, "efficient"), character())

  systematic <- transform(data, x = x + 0.5 * z)
  expect_identical(flags(systematic, validated), character())
  expect_warning(found <- flags(systematic, known_designs()$independent), "systematic error")
  expect_true("systematic error in x" %in% found)
})

test_that("an audit of extreme outcomes is flagged until its sampling is declared", {
  data <- transform(known_cohort(rows = 3000L, n = 3000L), extreme = abs(y - mean(y)) > 3)
  data[!data$extreme & seq_len(3000L) %% 5L > 0L, c("xv", "yv")] <- NA
  expect_warning(
    undeclared <- rclm(y ~ x + z, data, validated), class = "corrcal_warning_corrections_only"
  )
  ignored <- rc_diagnose(undeclared)$resemblance
  expect_true(ignored$flag[ignored$variable == "y" & ignored$measure == "spread"])
  declared <- rclm(y ~ x + z, data, me_validation(x = "xv", y = "yv", .prob = ~extreme))
  expect_false(any(rc_diagnose(declared)$resemblance$flag))
})

test_that("a weak calibration is a red flag", {
  data <- transform(known_cohort(n = 30L), x = 0.05 * x + sin(seq_along(x)^2))
  fit <- ignoring_weakness(rclm(y ~ x + z, data, validated))
  expect_true("weak calibration of x" %in% rc_diagnose(fit)$flags)
  expect_output(print(rc_diagnose(fit)), "fieller")
})

test_that("data with no error at all raise no flag", {
  data <- transform(known_cohort(), x = x_true, y = y_true)
  diagnosis <- rc_diagnose(rclm(y ~ x + z, data, validated))
  expect_identical(diagnosis$flags, character())
  expect_identical(diagnosis$unchecked$check, character())
  expect_identical(diagnosis$error_variance$estimate, c(0, 0))
  expect_identical(nrow(diagnosis$error_correlation), 0L)
})

test_that("every kind of fit is diagnosed, printed and plotted", {
  withr::local_pdf(NULL)
  data <- known_cohort()
  design <- survey::svydesign(~site, weights = ~w, data = data)
  external <- me_validation(x = "xv", .data = known_cohort(seed = 2L)[c("x", "xv", "z")])
  fits <- c(
    lapply(known_designs(), function(error) rclm(y ~ x + z + g, data, error)),
    list(
      rclm(y ~ x + z, data, external), rclm(y ~ x + z, design, validated),
      rclm(y ~ 1, data, me_reliability(y = "y2")), rclm(y ~ z, data, me_biomarker(y = "yb")),
      rclm(y ~ x * g, data, validated, "naive", se = "none", cluster = site)
    )
  )
  margins <- par("mar", "mfrow")
  for (fit in fits) {
    diagnosis <- rc_diagnose(fit)
    expect_identical(diagnosis$unchecked$check, character())
    expect_gt(nrow(diagnosis$error_variance), 0L)
    expect_output(print(diagnosis), "Red flags:")
    expect_silent(plot(diagnosis))
  }
  expect_identical(par("mar", "mfrow"), margins)
  expect_identical(unique(rc_diagnose(rclm(y ~ x, data, external))$resemblance$variable), "x")
  expect_error(rc_diagnose(lm(y ~ x, data)), class = "corrcal_error_argument")
})
