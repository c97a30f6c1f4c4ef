event_scenario <- function(model, ...) {
  scenario <- rc_scenario(
    "validation", N = 600, n = 200, model = model, beta_x = 0.5, beta_z = -0.3, intercept = -0.5,
    cor = 0.3, error_sd_x = 0.6
  )
  update(scenario, ...)
}

# Each coefficient of a fit by another package is within four standard errors of the truth.
expect_recovered <- function(fit, truth) {
  expect_lt(max(abs(coef(fit) - truth) / sqrt(diag(vcov(fit)))), 4)
}

fit_simulated <- function(cohort, ...) {
  scenario <- attr(cohort, "scenario")
  arguments <- list(formula(cohort), quote(cohort), rc_error_model(cohort), ...)
  family <- switch(scenario$model, logistic = "binomial", poisson = "poisson")
  fitter <- if (is.null(family)) rccox else rcglm
  suppressWarnings(do.call(fitter, c(arguments, family = family)))
}

test_that("true outcomes follow their model", {
  draw <- function(model, ...) rc_simulate(event_scenario(model, N = 40000, ...), 1)
  expect_recovered(glm(y_true ~ x_true + z, binomial, draw("logistic")), c(-0.5, 0.5, -0.3))
  counts <- glm(y_true ~ x_true + z, poisson, draw("poisson"))
  expect_recovered(counts, c(-0.5, 0.5, -0.3))
  expect_equal(mean(residuals(counts, "pearson")^2), 1, tolerance = 0.04)

  cohort <- draw("cox", follow_up = 3)
  hazard <- glm(y_true ~ x_true + z + offset(log(time_true)), poisson, cohort)
  expect_recovered(hazard, c(-0.5, 0.5, -0.3))
  censoring <- survival::survfit(survival::Surv(time_true, 1 - y_true) ~ 1, cohort)
  expect_equal(summary(censoring, times = c(0.75, 1.5))$surv, c(0.75, 0.5), tolerance = 0.03)
  expect_identical(c(cohort$y, cohort$time), c(cohort$y_true, cohort$time_true))
})

test_that("events are misclassified, and times mistaken, as asked", {
  scenario <- event_scenario(
    "cox", N = 40000, sensitivity = 0.8, specificity = 0.9, error_sd_time = 0.3, error_cor = 0.5,
    bias = list(y = c(x = 0.5), time = c(intercept = 0.1, z = -0.2), x = c(y = 0.4))
  )
  cohort <- rc_simulate(scenario, 1)
  recording <- glm(y ~ 0 + factor(y_true) + x_true, binomial, cohort)
  expect_recovered(recording, c(qlogis(c(0.1, 0.8)), 0.5))
  time <- lm(log(time / time_true) ~ z, cohort)
  exposure <- lm(x - x_true ~ y_true, cohort)
  expect_recovered(time, c(0.1, -0.2))
  expect_recovered(exposure, c(0, 0.4))
  expect_equal(c(sigma(time), cor(resid(time), resid(exposure))), c(0.3, 0.5), tolerance = 0.03)
  expect_identical(cohort$time_val, replace(cohort$time_true, -(1:200), NA))
  expect_identical(cohort$y_val, replace(cohort$y_true, -(1:200), NA))
})

test_that("counts lose and gain events, in the records that have errors alone", {
  cohort <- rc_simulate(
    event_scenario("poisson", N = 40000, sensitivity = 0.7, specificity = 0.8, error_prob = 0.5), 1
  )
  wrong <- cohort$x != cohort$x_true
  expect_identical(cohort$y[!wrong], cohort$y_true[!wrong])
  kept <- glm(cbind(y, y_true - y) ~ 1, binomial, cohort, subset = wrong & y_true > 0)
  expect_recovered(kept, qlogis(0.7))
  expect_recovered(glm(y ~ 1, binomial, cohort, subset = wrong & y_true == 0), qlogis(0.2))
})

test_that("a study's fits are those of rcglm() and rccox() on its cohorts", {
  audited <- c("naive", "subset", "raking", "adaptive")
  cases <- list(
    list(event_scenario("logistic", sensitivity = 0.9, specificity = 0.9), audited),
    list(event_scenario("poisson", sensitivity = 0.8, beta_x = NULL), audited),
    list(event_scenario("cox", specificity = 0.9, error_sd_time = 0.2), audited),
    list(event_scenario("cox", error_sd_time = 0.2), "adaptive"),
    list(event_scenario("cox"), c("calibration", "adaptive")),
    list(event_scenario("cox", design = "biomarker", biomarker_sd_x = 0.3), "calibration"),
    list(event_scenario("logistic", design = "reliability"), c("calibration", "score")),
    list(event_scenario("poisson", design = "reliability", n_repeat = 50), "score")
  )
  for (case in cases) {
    fits <- attr(rc_study(case[[1L]], case[[2L]], reps = 2, seed = 3, keep = TRUE), "replicates")
    cohort <- rc_simulate(case[[1L]], 3, replicate = 2)
    for (method in case[[2L]]) {
      found <- fits[fits$method == method & fits$replicate == 2L, ]
      fit <- fit_simulated(cohort, method = method)
      expect_equal(setNames(found$estimate, found$term), coef(fit), tolerance = 1e-6)
      expect_equal(found$std.error, unname(sqrt(diag(vcov(fit)))), tolerance = 1e-6)
    }
  }
})

test_that("the true fit is coxph()'s, and the bootstrap is that of rccox()", {
  scenario <- event_scenario("cox", sensitivity = 0.9, error_sd_time = 0.2)
  study <- rc_study(
    scenario, c("true", "raking"), reps = 2, seed = 1, se = "bootstrap", B = 20, keep = TRUE
  )
  expect_identical(study$truth, rep(c(0.5, -0.3), 2L))
  fits <- subset(attr(study, "replicates"), replicate == 1L)
  cohort <- rc_simulate(scenario, 1)
  true <- survival::coxph(survival::Surv(time_true, y_true) ~ x_true + z, cohort)
  expect_equal(fits$estimate[1:2], unname(coef(true)), tolerance = 1e-7)
  seed <- attr(cohort, "bootstrap_seed")
  raking <- fit_simulated(cohort, method = "raking", se = "bootstrap", B = 20, seed = seed)
  expect_equal(fits$std.error[3:4], unname(sqrt(diag(vcov(raking)))), tolerance = 1e-6)
})

test_that("each scenario gets its model's methods, and is refused the others", {
  repeats <- event_scenario("logistic", design = "reliability")
  audit <- event_scenario("cox", sensitivity = 0.9)
  study <- rc_study(list(a = repeats, b = audit, c = rc_scenario("validation")), reps = 5, seed = 1)
  expect_identical(unique(study$model), c("logistic", "cox", "linear"))
  last <- !duplicated(study$scenario, fromLast = TRUE)
  expect_identical(study$method[last], c("calibration", "adaptive", "calibration"))
  expect_output(print(study), "jackknife for adaptive")

  expect_error(rc_study(audit, "calibration"), "without error", class = "corrcal_error_method")
  expect_error(rc_study(repeats, "efficient"), "linear", class = "corrcal_error_method")
  expect_error(rc_study(rc_scenario(), "score"), "logistic", class = "corrcal_error_method")
  expect_error(rc_study(repeats, "score", interval = "fieller"), class = "corrcal_error_argument")
  withr::local_pdf(NULL)
  expect_silent(plot(rc_study(repeats, c("naive", "score"), reps = 5, seed = 1)))
})

test_that("a study counts the cohorts with too few events as failures", {
  rare <- event_scenario("logistic", n = 30, intercept = -3, sensitivity = 0.9)
  study <- rc_study(rare, "subset", reps = 40, seed = 1, keep = TRUE)
  events <- vapply(1:40, function(r) sum(rc_simulate(rare, 1, r)$y_val, na.rm = TRUE), 0)
  failed <- is.na(subset(attr(study, "replicates"), term == "x")$estimate)
  refused <- vapply(1:40, function(r) {
    fit <- try(fit_simulated(rc_simulate(rare, 1, r), method = "subset"), silent = TRUE)
    inherits(fit, "try-error")
  }, NA)
  expect_true(any(events == 0))
  expect_identical(failed, refused)
})

test_that("a setting that the model would ignore is refused", {
  bad <- list(
    model = list("probit"), sensitivity = list("linear", sensitivity = 0.9),
    specificity = list("cox", specificity = 90), follow_up = list("poisson", follow_up = 2),
    error_sd_time = list("logistic", error_sd_time = 1), residual_sd = list("cox", residual_sd = 2),
    error_sd_y = list("cox", error_sd_y = 0.5), extra_sd_y = list("poisson", extra_sd_y = 1),
    residual_cor_x = list("cox", residual_cor_x = 0.2), beta_x = list("cox", beta_z = c(time = 1)),
    error_cor = list("logistic", error_cor = 0.5), bias = list("cox", bias = list(y = c(x = 1))),
    bias.time = list("poisson", bias = list(time = c(x = 1))),
    design = list("logistic", design = "reliability", sensitivity = 0.9)
  )
  for (field in names(bad)) {
    error <- expect_error(do.call(event_scenario, bad[[field]]), class = "corrcal_error_argument")
    expect_match(conditionMessage(error), paste0("`", field, "`"), fixed = TRUE)
  }
  huge <- list(
    event_scenario("poisson", intercept = 50), event_scenario("cox", error_sd_time = 999)
  )
  for (scenario in huge) {
    expect_error(rc_simulate(scenario, 1), "logarithm", class = "corrcal_error_scenario")
  }
})

test_that("files are of format 2 only when they must be", {
  file <- withr::local_tempfile()
  linear <- readLines(rc_save_scenario(rc_scenario(), file))
  expect_match(linear, "\"format_version\": 1", all = FALSE)
  expect_false(any(grepl("model|sensitivity|specificity|follow_up|error_sd_time", linear)))
  mixed <- list(rc_scenario(), event_scenario("cox", sensitivity = 0.9))
  expect_match(readLines(rc_save_scenario(mixed, file)), "\"format_version\": 2", all = FALSE)
  expect_identical(rc_load_scenario(file), mixed)
})

test_that("a file of format 2 keeps its meaning", {
  loaded <- rc_load_scenario(test_path("fixtures", "scenarios-format-2.json"))
  expect_identical(loaded[[1L]], rc_scenario(
    "validation", N = 300, n = 100, beta_x = 0.5, intercept = -1, model = "cox", follow_up = 6,
    error_sd_time = 0.3, error_cor = rbind(c(1, 0.5), c(0.5, 1)), sensitivity = 0.9,
    specificity = 0.8, bias = list(y = c(x = 0.5), time = c(intercept = 0.1)),
    name = "every new field"
  ))
  defaults <- list(
    model = "linear", sensitivity = 1, specificity = 1, follow_up = 1, error_sd_time = 0
  )
  expect_identical(unclass(loaded[[4L]])[names(defaults)], defaults)
  # A published seed must keep giving the same cohort. These are release 0.2.0's draws.
  totals <- vapply(loaded, function(scenario) sum(rc_simulate(scenario, 1), na.rm = TRUE), 0)
  expected <- c(1541.79733144, 722.457288732, 398.106825799, 102.380241773)
  expect_equal(totals, expected, tolerance = 1e-10)
})
