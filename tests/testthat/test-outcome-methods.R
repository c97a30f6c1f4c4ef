data <- outcome_cohort()
exact <- transform(data, xt = x, urban = site > 9)
exposure <- me_validation(x = "xt")
binary <- rcglm(y ~ x + z + g, data, me_validation(x = "xt", y = "yt"))
counts <- rcglm(count0 ~ x + z + offset(log(years)), data, me_reliability(x = "x2"), poisson)
cox <- rccox(
  Surv(time, event) ~ x + z + strata(g), data,
  me_validation(x = "xt", time = "timet", event = "eventt")
)
fits <- list(binary, counts, cox)
people <- data.frame(x = c(0, 2), z = c(1, 0), g = c("a", "c"), years = 1:2)

test_that("summaries give ratios under their proper names", {
  risks <- rcglm(y0 ~ x, data, exposure, poisson)
  names <- c("Odds ratio", "Rate ratio", "Hazard ratio", "Risk ratio")
  Map(function(fit, name) {
    ratios <- summary(fit)$ratios
    expect_equal(
      unname(ratios["x", c(name, "2.5 %")]), exp(c(coef(fit)[["x"]], confint(fit)["x", 1]))
    )
    expect_output(print(summary(fit)), paste0(name, "s:"))
  }, c(fits, list(risks)), names)
  expect_snapshot(summary(cox))
  expect_snapshot(binary)
})

test_that("predictions and residuals are glm()'s when there is no error", {
  formula <- count0 ~ x + g + offset(log(years))
  fit <- rcglm(formula, exact, exposure, poisson, "calibration")
  expected <- plain_fit(formula, exact, family = poisson())
  expect_equal(predict(fit, people), predict(expected, people), tolerance = 1e-8)
  expect_equal(fitted(fit), fitted(expected), tolerance = 1e-8)
  for (type in c("deviance", "pearson", "response")) {
    expect_equal(residuals(fit, type), residuals(expected, type), tolerance = 1e-7)
  }
  link <- predict(binary, people, se.fit = TRUE, interval = "confidence")
  mean <- predict(binary, people, "response", se.fit = TRUE, interval = "confidence")
  expect_equal(mean$fit, plogis(link$fit))
  expect_equal(mean$se.fit, link$se.fit * dlogis(link$fit[, 1]))
  expect_error(predict(binary, interval = "prediction"), class = "corrcal_error_argument")
})

test_that("error-prone exposures are calibrated before the model is applied", {
  calibrated <- transform(data, x = rc_calibrated(binary)$x)
  expect_equal(predict(binary), predict(binary, calibrated))
  calibrated <- transform(data, x = rc_calibrated(cox)$x)[1:5, ]
  expect_equal(
    predict(cox, data[1:5, ], times = 1:2, exposures = "error_prone"),
    predict(cox, calibrated, times = 1:2)
  )
})

test_that("Cox predictions and residuals are coxph()'s when there is no error", {
  formulas <- c(
    Surv(time0, event0) ~ x + g, Surv(entry, time0, event0) ~ x + z + strata(g, urban)
  )
  for (formula in formulas) {
    for (ties in c("efron", "breslow")) {
      fit <- rccox(formula, exact, exposure, ties, "raking", weights = w)
      expected <- plain_fit(formula, exact, exact$w, ties = ties)
      rows <- exact[c(3, 20), ]
      expect_equal(predict(fit, rows), predict(expected, rows), tolerance = 1e-7)
      curves <- summary(survival::survfit(expected, rows, se.fit = FALSE), times = c(1, 2.1))$surv
      expect_equal(
        c(t(predict(fit, rows, "survival", c(1, 2.1)))), c(curves), tolerance = 1e-7
      )
    }
    expect_equal(residuals(fit), residuals(expected), tolerance = 1e-7)
  }
})

test_that("a survival probability's standard error covers every stage", {
  error <- me_validation(x = "xt", time = "timet", event = "eventt")
  survival <- function(...) {
    fit <- rccox(Surv(time, event) ~ x + z + strata(g), data, error, method = "subset", ...)
    predict(fit, people, times = c(0.1, 1, 2), se.fit = TRUE, interval = "confidence")
  }
  sandwich <- survival()
  expect_identical(dimnames(sandwich$se.fit), list(c("1", "2"), c("0.1", "1", "2")))
  expect_equal(c(sandwich$fit$lwr[, 1], sandwich$se.fit[, 1]), c(1, 1, 0, 0), ignore_attr = TRUE)
  expect_true(with(sandwich$fit, all(lwr[, -1] < fit[, -1] & fit[, -1] < upr[, -1])))
  # The delta method by brute force: the change when each validated site's weight grows.
  changes <- vapply(1:40, function(site) {
    data$w <- 1 + 1e-5 * (data$site == site)
    fit <- rccox(
      Surv(time, event) ~ x + z + strata(g), data, error, method = "subset", weights = w
    )
    c(predict(fit, people, times = 1:2) - sandwich$fit$fit[, -1]) / 1e-5
  }, numeric(4))
  clustered <- survival(cluster = site)$se.fit[, -1]
  expect_equal(c(clustered), sqrt(rowSums(changes^2) * 40 / 39), tolerance = 1e-4)
  for (se in c("jackknife", "bootstrap")) {
    expect_equal(survival(se = se, seed = 1)$se.fit, sandwich$se.fit, tolerance = 0.12)
  }
  expect_warning(predict(cox, people, times = 9), "past 3", class = "corrcal_warning_follow_up")
  expect_error(predict(cox, people, "survival"), "times", class = "corrcal_error_argument")
})

test_that("missing values are padded as na.action says", {
  data$z[2] <- NA
  fit <- rccox(Surv(time0, event0) ~ x + z, data, exposure, na.action = na.exclude)
  expect_identical(which(is.na(unname(residuals(fit)))), 2L)
  expect_identical(which(is.na(predict(fit, times = 1:2))), c(2L, 602L))
  expect_identical(which(is.na(predict(fit, data[1:3, ], times = 1, se.fit = TRUE)$se.fit)), 2L)
})

test_that("anova() tests terms, and only models of one outcome", {
  for (fit in fits) {
    table <- anova(fit)
    expect_equal(table["z", ncol(table)], summary(fit)$coefficients["z", 4])
    expect_equal(anova(update(fit, . ~ . - z), fit)[2, ncol(table)], table["z", ncol(table)])
  }
  expect_identical(rownames(anova(cox)), c("x", "z"))
  expect_error(anova(update(cox, . ~ x), cox), "strata", class = "corrcal_error_nested")
})

test_that("rc_compare(), rc_diagnose() and rc_plan() serve every model", {
  expected <- list(
    c("naive", "subset", "raking", "adaptive"), c("naive", "calibration", "score"),
    c("naive", "subset", "raking", "adaptive")
  )
  Map(function(fit, methods) {
    table <- rc_compare(fit)
    expect_identical(unique(table$method), methods)
    expect_equal(table$std.error[table$method == fit$method], unname(sqrt(diag(vcov(fit)))))
    diagnosis <- rc_diagnose(fit)
    expect_identical(diagnosis$flags, character())
    expect_true(all(diagnosis$records$term %in% names(coef(fit))))
    expect_output(print(diagnosis), "Attenuation")
    plan <- rc_plan(fit, n = c(125, 250, 500))
    expect_equal(plan$std.error[2], sqrt(vcov(fit)["x", "x"]))
    expect_true(all(diff(plan$std.error) < 0))
  }, fits, expected)
  expect_output(print(rc_diagnose(cox)), "100%\\s+of\\s+the\\s+subset")
  differential <- transform(data, x = x + y0)
  fit <- suppressWarnings(rcglm(y0 ~ x + z, differential, exposure, method = "calibration"))
  expect_match(rc_diagnose(fit)$flags, "disagrees", all = FALSE)
})

test_that("a plan foretells the standard error of a larger subset", {
  large <- outcome_cohort(4000, 2000)
  pilot <- large
  pilot[-(1:400), c("xt", "yt", "x2")] <- NA
  fitters <- list(
    function(data) rcglm(y ~ x + z, data, me_validation(x = "xt", y = "yt")),
    function(data) rccox(Surv(time0, event0) ~ x + z, data, me_reliability(x = "x2"))
  )
  for (fit in fitters) {
    planned <- rc_plan(fit(pilot), n = 2000)$std.error
    expect_equal(planned / sqrt(vcov(fit(large))["x", "x"]), 1, tolerance = 0.12)
  }
})

test_that("rc_survey() is ready for svyglm() and svycoxph()", {
  for (method in c("raking", "adaptive")) {
    fit <- update(binary, method = method, se = "sandwich")
    expected <- survey::svyglm(yt ~ xt + z + g, rc_survey(fit), family = quasibinomial())
    expect_equal(unname(coef(fit)), unname(coef(expected)), tolerance = 1e-6)
    expect_lt(max(abs(sqrt(diag(vcov(fit)) / diag(vcov(expected))) - 1)), 0.05)
    fit <- update(cox, method = method, se = "sandwich")
    formula <- with_survival(Surv(timet, eventt) ~ xt + z + strata(g))
    expected <- survey::svycoxph(formula, rc_survey(fit))
    expect_equal(unname(coef(fit)), unname(coef(expected)), tolerance = 1e-6)
    expect_lt(max(abs(sqrt(diag(vcov(fit)) / diag(vcov(expected))) - 1)), 0.05)
  }
})

test_that("broom, emmeans, sandwich and knitr read the fits", {
  for (package in c("broom", "emmeans", "sandwich", "knitr")) skip_if_not_installed(package)
  for (fit in fits) {
    tidied <- broom::tidy(fit, conf.int = TRUE, exponentiate = TRUE)
    expect_equal(tidied$conf.low, unname(exp(confint(fit)[, 1])))
    expect_identical(broom::glance(fit)$nevent, fit$events$cohort[["with"]])
    expect_equal(broom::augment(fit)$.fitted, unname(predict(fit)))
    expect_equal(sandwich::sandwich(fit), vcov(update(fit, se = "sandwich")))
    expect_match(knitr::knit_print(fit), "ratios of the model for")
    means <- emmeans::emmeans(fit, "x", at = list(x = 1:0), type = "response")
    ratio <- summary(pairs(means))
    expect_equal(ratio[[2]], exp(coef(fit)[["x"]]))
    expect_equal(ratio$SE, ratio[[2]] * sqrt(vcov(fit)["x", "x"]))
  }
  means <- emmeans::emmeans(binary, "g", at = list(x = 0, z = 1), type = "response")
  expect_equal(summary(means)$prob[1], predict(binary, people[1, ], "response")[[1]])
})

test_that("plots draw and leave the device as it was", {
  withr::local_pdf(NULL)
  before <- par("mfrow", "mar")
  for (fit in c(fits, list(update(cox, se = "none")))) {
    expect_no_condition(plot(fit))
    expect_no_condition(plot(rc_diagnose(fit)))
    expect_no_condition(plot(rc_compare(fit)))
  }
  expect_identical(par("mfrow", "mar"), before)
})

test_that("a saved fit predicts as before", {
  path <- withr::local_tempfile()
  saveRDS(cox, path)
  expect_equal(predict(readRDS(path), people, times = 1), predict(cox, people, times = 1))
})

test_that("every kind of interval is near Wald's in a large study", {
  large <- outcome_cohort(2000, 800)
  fits <- list(
    rcglm(y0 ~ x + z, large, me_biomarker(x = "xb"), se = "bootstrap", B = 1000, seed = 1),
    rccox(Surv(time0, event0) ~ x + z, large, me_reliability(x = "x2"), se = "bootstrap", seed = 1)
  )
  for (fit in fits) {
    for (type in c("fieller", "percentile", "bca")) {
      expect_lt(max(abs(confint(fit, type = type) - confint(fit)) / sqrt(diag(vcov(fit)))), 0.4)
    }
  }
})
