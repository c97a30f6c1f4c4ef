# What can be done with a fit by method "likelihood", and what it refuses.

cohort <- curved_cohort()
curve <- y ~ x + I(x^2) + z

test_that("it is the default only where no other method can fit", {
  expect_identical(rclm(curve, cohort, repeats())$method, "likelihood")
  expect_identical(rclm(y ~ x + z, cohort, repeats())$method, "calibration")
  expect_identical(rcglm(case ~ poly(w, 2), cohort, me_validation(w = "wt"))$method, "adaptive")
  expect_identical(rclm(y ~ x, cohort, me_known(x = ~ weight / 4))$method, "likelihood")
  expect_error(
    rclm(curve, cohort, repeats(), method = "calibration"), "Use `method = \"likelihood\"`",
    class = "corrcal_error_nonadditive"
  )
})

test_that("predictions from readings are calibrated, and those for true values are the curve", {
  fit <- rcglm(case ~ x + I(x^2) + z, cohort, repeats())
  expect_equal(mean(fitted(fit)), mean(cohort$case), tolerance = 0.01)
  new <- cohort[c(3, 1400), ]
  new[3, ] <- NA
  expect_equal(predict(fit, new, exposures = "error_prone")[1:2], predict(fit)[c(3, 1400)])
  expect_true(is.na(predict(fit, new, exposures = "error_prone")[3]))
  expect_true(is.na(predict(fit, data.frame(x = 99, z = 0), exposures = "error_prone")))
  expect_equal(unname(predict(fit, data.frame(x = 2, z = 1))), sum(coef(fit) * c(1, 2, 4, 1)))
  expect_error(predict(fit, se.fit = TRUE), class = "corrcal_error_prediction")
  linear <- rclm(y ~ x + I(x^2) + offset(z), cohort, repeats())
  calibration <- lm(y ~ I(fitted(linear) - z) + offset(z), cohort)
  expect_equal(unname(coef(calibration)), 0:1, tolerance = 0.1)
})

test_that("a Cox fit expects as many events as there are", {
  fit <- rccox(Surv(time, event) ~ splines::ns(x, 2) + z + strata(g), cohort, repeats(), "breslow")
  expect_equal(sum(predict(fit, type = "expected")), sum(cohort$event), tolerance = 0.02)
  new <- cohort[1:2, ]
  averaged <- predict(fit, new, times = c(1, 3), exposures = "error_prone")
  expect_equal(averaged, predict(fit, times = c(1, 3))[1:2, ])
  limits <- predict(fit, new, times = 3, interval = "confidence")
  expect_true(all(limits$lwr < limits$fit & limits$fit < limits$upr))
})

test_that("tests, comparisons, survey designs and stripping take it", {
  fit <- rclm(curve, cohort, repeats())
  straight <- rclm(y ~ x + z, cohort, repeats(), method = "likelihood")
  expect_equal(anova(straight, fit)$Chisq[2], unname((coef(fit) / standard_errors(fit))[3]^2))
  compared <- rc_compare(rclm(y ~ x + z, cohort, repeats()), c("calibration", "likelihood"))
  expect_equal(compared$estimate[compared$method == "likelihood"], unname(coef(straight)))
  expect_identical(unique(rc_compare(fit)$method), c("naive", "likelihood"))
  expect_equal(crossprod(rc_influence(fit)), vcov(fit))
  design <- survey::svydesign(~site, weights = ~weight, data = cohort)
  clustered <- rclm(curve, cohort, repeats(), weights = weight, cluster = site)
  expect_equal(vcov(rclm(curve, design, repeats())), vcov(clustered), tolerance = 1e-3)
  stripped <- rc_strip(update(fit, control = rc_control(error_groups = ~g)))
  expect_lt(length(serialize(stripped, NULL)), 20000)
  expect_output(print(summary(stripped)), "additive and normal, chosen by fit")
  expect_output(print(rc_error_model(stripped)), "Percentiles of the true exposure")
  expect_error(rc_error_model(rclm(y ~ x, cohort, repeats())), class = "corrcal_error_argument")
  skip_if_not_installed("emmeans")
  means <- summary(emmeans::emmeans(fit, ~x, at = list(x = 1, z = 0)))
  expect_equal(means$emmean, sum(coef(fit)[1:3]))
})

test_that("a study by simulation fits what rclm() and rccox() fit", {
  for (model in c("linear", "cox")) {
    scenario <- rc_scenario(model = model)
    study <- as.data.frame(rc_study(scenario, "likelihood", reps = 2, seed = 1))
    fits <- vapply(1:2, function(replicate) {
      data <- rc_simulate(scenario, 1, replicate)
      fitter <- if (model == "cox") rccox else rclm
      coef(fitter(formula(data), data, rc_error_model(data), method = "likelihood"))[["x"]]
    }, 0)
    own <- study[study$term == "x", ]
    expect_equal(own$truth * (1 + own$pct_bias / 100), mean(fits), tolerance = 1e-6)
  }
  expect_error(rc_study(rc_scenario(), "likelihood", se = "jackknife"), class = "corrcal_error")
})

test_that("a diagnosis flags repeats that the model does not predict", {
  fit <- rclm(curve, cohort, repeats())
  sound <- rc_diagnose(fit)
  expect_identical(sound$flags, character())
  expect_equal(sum(sound$seconds$n), 600)
  expect_equal(sound$seconds$sd_predicted, sound$seconds$sd, tolerance = 0.1)
  expect_output(print(sound), "The repeat of x, beside the model's prediction")
  withr::local_pdf(NULL)
  expect_identical(plot(sound), sound)
  expect_identical(plot(fit), fit)
  expect_warning(
    drifted <- rclm(curve, transform(cohort, x2 = x2 + 0.8), repeats()),
    class = "corrcal_warning_error_model"
  )
  expect_match(rc_diagnose(drifted)$flags, "not as the model predicts")
})

test_that("what it cannot do is refused, with the reason", {
  refused <- function(code, reason, class = "method") {
    expect_error(code, reason, class = paste0("corrcal_error_", class))
  }
  three <- me_known(x = 0.3, w = 0.1, z = 0.1)
  refused(rclm(y ~ x * w + z, cohort, three), "one or two exposures", "nonadditive")
  refused(rclm(y ~ x + I((x - z)^2), cohort, repeats()), "times an exact variable")
  refused(rclm(y ~ x + rank(x), cohort, repeats()), "depends on the other rows", "formula")
  refused(rclm(curve, cohort, repeats(), se = "bootstrap"), "sandwich")
  refused(rclm(y ~ w + I(w^2), cohort, me_biomarker(w = "m1")), "a repeat of the biomarker")
  cohort$pair <- rep(1:750, 2)
  refused(
    rccox(Surv(time, event) ~ x + strata(pair), cohort, repeats(), method = "likelihood"), "matched"
  )
  late <- me_validation(w = "wt", .only = "m1")
  refused(rclm(y ~ w + m1, cohort, late, method = "likelihood"), "`.only`")
  by_site <- me_validation(w = "wt", .prob = ~g)
  refused(rclm(y ~ w, cohort, by_site, method = "likelihood"), "not by `g`")
  mostly_right <- transform(cohort, w = ifelse(site > 10, true, w))
  refused(rclm(y ~ w, mostly_right, me_validation(w = "wt"), method = "likelihood"), "adaptive")
  multiplies <- rc_control(error_model = "lognormal")
  refused(rclm(curve, cohort, repeats(), control = multiplies), "above zero", "argument")
  refused(rclm(y ~ x, cohort, me_known(x = ~z)), "`z`, is -", "argument")
  refused(rc_calibrated(rclm(curve, cohort, repeats())), "straight line", "nonadditive")
  refused(rc_control(nodes = 0), "`nodes`", "argument")
  refused(rc_control(error_groups = "g"), "`error_groups`", "argument")
})

test_that("a model that the data do not identify, or a fit that fails, is a classed error", {
  unrelated <- transform(cohort, x2 = replace(x2, 1:600, rev(x2[1:600])))
  expect_error(rclm(curve, unrelated, repeats()), "`x`", class = "corrcal_error_unidentified")
  expect_error(rclm(curve, cohort, me_known(x = 5)), class = "corrcal_error_unidentified")
  separated <- transform(cohort, case = true > 0)
  expect_error(
    rcglm(case ~ x + I(x^2), separated, me_known(x = 0.8)),
    class = "corrcal_error_unidentified"
  )
  expect_error(
    explain_likelihood_fault(
      structure(list(stage = "model"), class = "corrcal_error_convergence"), NULL,
      list(exposures = list(x = NULL))
    ),
    "did not converge", class = "corrcal_error_convergence"
  )
  wild <- transform(cohort, x = replace(x, 1500, 1e7))
  expect_error(rclm(curve, wild, me_known(x = 0.36)), "wild value", class = "corrcal_error_limit")
})

test_that("calibration warns of skew and of uneven error, and names this method", {
  withr::local_seed(1)
  true <- rlnorm(4000, 0, 0.7)
  failure <- rexp(4000, 0.05 * exp(0.4 * true))
  fit_to <- function(reading, slope = 1) {
    data <- data.frame(time = pmin(failure, 4), event = failure < 4, x = reading(), x2 = reading())
    data$event <- if (slope == 0) sample(data$event) else data$event
    data$time <- if (slope == 0) sample(data$time) else data$time
    rccox(Surv(time, event) ~ x, data, repeats())
  }
  adds <- function() true + rnorm(4000)
  expect_warning(fit_to(adds), "\"likelihood\"", class = "corrcal_warning_skewed")
  expect_no_warning(fit_to(adds, 0))
  multiplies <- function() true * rlnorm(4000, -0.08, 0.4)
  expect_warning(fit_to(multiplies), "\"likelihood\"", class = "corrcal_warning_uneven_error")
  expect_no_warning(rccox(Surv(time, event) ~ x + z, cohort, repeats()))
})
