audit <- mixed_cohort("validation", size = 200)
audit$z[1:4] <- NA
fit <- rclm(y ~ x + z, audit, mixed_error("validation"), subset = g != "c")
used <- audit[!is.na(audit$z) & audit$g != "c", ]

test_that("the accessors agree with each other and with lm()'s layout", {
  naive <- lm(y ~ x + z, used)
  expect_s3_class(fit, c("rclm", "rcfit"), exact = TRUE)
  expect_identical(nobs(fit), nobs(naive))
  expect_equal(fit$naive, coef(naive))
  expect_identical(dimnames(vcov(fit)), dimnames(vcov(naive)))
  expect_equal(confint(fit, level = 0.9), confint.default(fit, level = 0.9))
  expect_identical(confint(fit, 2), confint(fit)["x", , drop = FALSE])
  expect_error(confint(fit, "age"), "`parm`", class = "corrcal_error_argument")
  expect_identical(rownames(rc_calibrated(fit)), rownames(used))
  expect_equal(crossprod(rc_influence(fit)), vcov(fit))
})

test_that("the summary shows both estimates, the design, sizes, dropped rows and the variance", {
  z <- coef(fit) / standard_errors(fit)
  expect_equal(
    unname(coef(summary(fit))),
    unname(cbind(coef(fit), standard_errors(fit), z, 2 * pnorm(-abs(z))))
  )
  shown <- paste(capture.output(summary(fit)), collapse = "\n")
  expected <- c(
    "Naive +Estimate", "validation subset", paste(nrow(used), "in the cohort"),
    paste(sum(!is.na(used$x2)), "in the subset"), "3 rows with missing values",
    "66 rows outside `subset`", "sandwich"
  )
  for (text in expected) expect_match(shown, text)
  row <- scan(text = sub(".*\nx +(\\S+ +\\S+).*", "\\1", shown), quiet = TRUE)
  expect_each_close(row, c(fit$naive[["x"]], coef(fit)[["x"]]), 1e-2)
})

test_that("`se = \"none\"` gives the same estimate and no variance", {
  bare <- rclm(y ~ x + z, used, mixed_error("validation"), se = "none")
  expect_identical(coef(bare), coef(fit))
  expect_true(all(is.na(vcov(bare))))
  expect_output(print(bare), "not computed")
})

test_that("columns sent in pieces give the same fit as columns sent whole", {
  fit <- rclm(y ~ x + z, mixed_cohort("validation", size = 91), mixed_error("validation"))
  handle <- call_engine("open", "I", "validation", 91L, fit$study$prone - 1L, 1L, TRUE)
  withr::defer(call_engine("close", "I", handle))
  send_columns(handle, model_columns(fit$model), 91L, size = 15)
  send_design(handle, fit$study, fit$layout$unrecorded)
  expect_identical(call_engine("fit", "[D", handle, "calibration", FALSE)[1:3], unname(coef(fit)))
})
