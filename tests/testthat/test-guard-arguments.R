audit <- plain_audit()
fit <- rclm(y ~ x + z, audit, audited_x())

test_that("summary() and tidy() give the interval asked for", {
  fieller <- confint(fit, type = "fieller")
  expect_gt(max(abs(fieller - confint(fit))), 1e-3)
  expect_identical(summary(fit, type = "fieller")$conf.int, fieller)
  expect_output(print(summary(fit, type = "fieller")), "Intervals: +Fieller")
  skip_if_not_installed("generics")
  tidied <- generics::tidy(fit, conf.int = TRUE, type = "fieller")
  expect_identical(cbind(tidied$conf.low, tidied$conf.high), unname(fieller))
  expect_error(generics::tidy(fit, TRUE, type = "wald", conf.type = "fieller"), "either")
  expect_equal(generics::tidy(fit, vcov = 4 * vcov(fit))$std.error, 2 * tidied$std.error)
})

test_that("an argument that could change the numbers is refused, with what to write", {
  refused <- function(code, remedy) {
    expect_error(code, remedy, fixed = TRUE, class = "corrcal_error_argument")
  }
  refused(summary(fit, cluster = ~site), "update(fit, cluster = ...)")
  refused(vcov(fit, cluster = site), "update(fit, cluster = ...)")
  refused(anova(fit, cluster = site), "update(fit, cluster = ...)")
  refused(predict(fit, data = audit[1:2, ]), "`newdata`")
  refused(predict(fit, nwedata = audit[1:2, ]), "`newdata`")
  refused(predict(fit, audit, weights = 2), "`weights`")
  refused(fitted(fit, newdata = audit), "predict(fit, newdata)")
  refused(residuals(fit, newdata = audit), "predict(fit, newdata)")
  refused(fitted(fit, audit), "without a name")
  refused(confint(fit, vcov. = diag(3)), "coeftest")
  refused(confint(fit, conf_level = 0.9), "`level`")
  refused(summary(fit, robust = TRUE), "update(fit, se")
  refused(vcov(fit, type = "HC3"), "`type`")
  refused(coef(fit, method = "naive"), "update(fit, method = ...)")
  refused(model.matrix(fit, contrasts.arg = list()), "`contrasts.arg`")
  refused(print(summary(fit), level = 0.9), "`level`")
  refused(print(rc_compare(fit, "naive"), level = 0.9), "`level`")
  skip_if_not_installed("generics")
  refused(generics::tidy(fit, conf.int = TRUE, level = 0.9), "`conf.level`")
  refused(generics::glance(fit, cluster = ~site), "`cluster`")
  refused(generics::augment(fit, type.predict = "terms"), "`type.predict`")
})

test_that("what other packages pass to everyone is harmless", {
  expect_identical(vcov(fit, complete = FALSE), vcov(fit))
  expect_identical(nobs(fit, use.fallback = TRUE), 600L)
  expect_identical(predict(fit, audit, na.action = na.pass, cluster = NULL), predict(fit, audit))
  skip_if_not_installed("generics")
  extras <- list(
    effects = "fixed", parametric = TRUE, exponentiate = FALSE, dfcom = Inf, conf.level = 0.95,
    conf_level = 0.95, vcov = NULL, coef_rename = FALSE, quick = FALSE, digits = 2
  )
  for (generic in list(generics::tidy, generics::glance)) {
    expect_identical(do.call(generic, c(list(fit), extras)), generic(fit))
  }
})

test_that("two coefficients of one name are told apart everywhere", {
  audit <- transform(audit, g2 = 10 * z, other = 10 * z)
  twins <- rclm(y ~ x + g + g2, audit, audited_x())
  plain <- rclm(y ~ x + g + other, audit, audited_x())
  for (type in c("wald", "fieller")) {
    expect_identical(unname(confint(twins, type = type)), unname(confint(plain, type = type)))
  }
  expect_identical(unname(confint(twins, 5)), unname(confint(plain, 5)))
  expect_identical(unname(confint(twins, "g2")), unname(confint(plain, c(3, 5))))
  for (small in list(y ~ x + g, y ~ x + g2)) {
    tested <- anova(update(twins, small), twins)
    expect_equal(tested$Chisq[2L], anova(plain)$Chisq[if (tested$Df[2L] == 1) 3L else 2L])
  }
  expect_identical(anova(update(twins, y ~ x + g), twins)$Df[2L], 1)
  for (report in list(rc_plan, rc_sensitivity)) {
    expect_identical(report(twins, term = 5)$std.error, report(plain, term = 5)$std.error)
  }
  expect_output(print(rc_compare(twins, "naive")), "g2:.*g2.1:")
})

test_that("arguments borrowed from coxph() and the table packages are not swallowed", {
  lung <- transform(survival::lung, age2 = ifelse(seq_along(age) %% 2 == 0, age + sin(time), NA))
  cox <- rccox(Surv(time, status) ~ age, lung, me_reliability(age = "age2"))
  refused <- "corrcal_error_argument"
  expect_error(summary(cox, conf.int = 0.8), "`level`", class = refused)
  expect_identical(c(summary(cox, conf.int = 0.95)$conf.int), c(confint(cox)))
  expect_error(residuals(cox, collapse = lung$inst), "rowsum", class = refused)
  expect_error(residuals(cox, weighted = TRUE), class = refused)
  linear <- rclm(time ~ age, lung, me_reliability(age = "age2"))
  expect_error(
    tidy.rcfit(linear, TRUE, type = "fieller", vcov = 4 * vcov(linear)), "Wald", class = refused
  )
  expect_error(model_parameters.rcfit(linear, cluster = inst), "update", class = refused)
  expect_error(model_parameters.rcfit(linear, conf.level = 0.8), "`ci`", class = refused)
})
