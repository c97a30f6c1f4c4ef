# Wilms tumour, with histology and stage known only for the subcohort and for every relapse.
wilms_phases <- function() {
  data <- survival::nwtco
  data[c("late", "unfavourable", "years")] <- list(data$stage > 2, data$histol == 2, data$age / 12)
  data$sampled <- data$in.subcohort | data$rel == 1
  data$unfavourable[!data$sampled] <- NA
  data
}
assayed <- me_validation(.only = unfavourable, .prob = ~rel)

# A confounder `u` that only the audited charts have, beside an error-prone `x`.
confounded <- function(rows = 4000L, n = 600L) {
  withr::local_seed(1L)
  data <- data.frame(id = seq_len(rows), z = rnorm(rows), u_true = rnorm(rows))
  data$x_true <- 0.7 * data$u_true + rnorm(rows)
  linear <- 0.5 * data$x_true + 0.5 * data$u_true + 0.3 * data$z
  data$u <- replace(data$u_true, -seq_len(n), NA)
  data$xt <- replace(data$x_true, -seq_len(n), NA)
  cbind(
    data, x = data$x_true + rnorm(rows, sd = 0.5), y = linear + rnorm(rows),
    case = rbinom(rows, 1L, plogis(linear - 1)), time = rexp(rows, exp(linear))
  )
}

test_that("with no error-prone variable, the subset's fit is survey's", {
  data <- wilms_phases()
  design <- survey::twophase(
    list(~1, ~1), strata = list(NULL, ~rel), subset = ~sampled, data = data, method = "approx"
  )
  expect_like <- function(fit, reference) {
    expect_equal(unname(coef(fit)), unname(coef(reference)), tolerance = 1e-6)
    expect_each_close(standard_errors(fit), sqrt(diag(vcov(reference))), 0.03)
    expect_identical(nobs(fit), nrow(data))
  }
  formula <- rel ~ unfavourable + late + years
  expect_like(
    rcglm(formula, data, assayed, method = "subset"),
    survey::svyglm(formula, design, family = quasibinomial)
  )
  expect_like(rclm(formula, data, assayed, "subset"), survey::svyglm(formula, design))
  formula <- survival::Surv(edrel, rel) ~ unfavourable + late + years
  expect_like(rccox(formula, data, assayed, method = "subset"), survey::svycoxph(formula, design))
})

test_that("raking is survey's, to the scores of the model without the variable", {
  data <- wilms_phases()
  reduced <- glm(rel ~ late + years, binomial, data)
  data$scores <- model.matrix(reduced) * residuals(reduced, "response")
  design <- survey::twophase(
    list(~1, ~1), strata = list(NULL, ~rel), subset = ~sampled, data = data, method = "approx"
  )
  raked <- survey::calibrate(design, ~scores, phase = 2, calfun = "raking")
  formula <- rel ~ unfavourable + late + years
  fit <- rcglm(formula, data, assayed, method = "raking")
  expect_equal(
    coef(fit), coef(survey::svyglm(formula, raked, family = quasibinomial)), tolerance = 1e-5
  )
  expect_equal(fit$naive[-2L], coef(reduced), tolerance = 1e-6)
  expect_identical(fit$naive[[2L]], NA_real_)
})

test_that("the cohort sharpens the other coefficients, in each model and method", {
  data <- wilms_phases()
  formulas <- list(
    rclm = rel ~ unfavourable + late + years, rcglm = rel ~ unfavourable + late + years,
    rccox = Surv(edrel, rel) ~ unfavourable + late + years
  )
  for (model in names(formulas)) {
    errors <- function(...) {
      fit <- expect_silent(do.call(model, list(formulas[[model]], data, assayed, ...)))
      standard_errors(fit)[c("lateTRUE", "years")]
    }
    expect_true(all(errors() < 0.95 * errors(method = "subset")))
    expect_true(all(errors(method = "raking") < 0.95 * errors(method = "subset")))
  }
})

test_that("beside an error-prone exposure it removes confounding, with exact influence values", {
  data <- confounded()
  error <- me_validation(x = "xt", .only = "u")
  fits <- list(
    rclm(y ~ x + u + z, data, error), rclm(y ~ x + u + z, data, error, "raking"),
    rcglm(case ~ x + u + z, data, error), rccox(Surv(time) ~ x + u + z, data, error)
  )
  for (fit in fits) {
    slopes <- c("x", "u", "z")
    expect_lt(max(abs(coef(fit)[slopes] - c(0.5, 0.5, 0.3)) / standard_errors(fit)[slopes]), 3)
  }
  # Cox's influence values leave out that a person is in the risk sets of the subset's auxiliaries.
  for (fit in fits[1:3]) {
    moved <- with_analysis(fit, function(handle) {
      multipliers <- matrix(1, 4000L, 4L)
      multipliers[cbind(c(7L, 7L, 900L, 900L), 1:4)] <- 1 + c(1e-4, -1e-4)
      engine_refits(handle, fit, fit$method, multipliers)[, , 1L]
    })
    numerical <- (moved[c(1L, 3L), ] - moved[c(2L, 4L), ]) / 2e-4
    expect_equal(numerical, unname(rc_influence(fit)[c(7L, 900L), ]), tolerance = 1e-4)
  }
})

test_that("the variable may be in either table, transformed, in a product, or all there is", {
  data <- confounded(1500L, 400L)
  error <- me_validation(x = "xt", .only = "u")
  formula <- y ~ x + splines::ns(u, 2) + u:z
  fit <- rclm(formula, data, error)
  sheet <- data[400:1, c("id", "xt", "u")]
  cohort <- data[c("id", "x", "y", "z")]
  joined <- function(sheet) me_validation(x = "xt", .only = u, .from = sheet, .by = id)
  expect_equal(coef(rclm(formula, cohort, joined(sheet))), coef(fit))
  expect_equal(coef(rclm(formula, cbind(cohort, u = data$u), joined(sheet[1:2]))), coef(fit))
  expect_equal(coef(rclm(formula, data[1500:1, ], error)), coef(fit))
  expect_equal(
    coef(update(fit, y ~ x)), coef(rclm(y ~ x, data, me_validation(x = "xt"), "adaptive"))
  )

  data$grade <- cut(data$u, c(-Inf, -0.5, 0.5, Inf))
  data$z[c(3L, 1000L)] <- NA
  graded <- rclm(y ~ grade + z, data, me_validation(.only = grade), "subset")
  expect_equal(coef(graded), coef(lm(y ~ grade + z, data)))
  expect_identical(graded$counts[c("cohort", "subset")], list(cohort = 1498L, subset = 399L))
  for (method in c("raking", "adaptive")) {
    alone <- rccox(Surv(time) ~ u, data, me_validation(.only = u), method = method)
    expect_equal(
      coef(alone), coef(survival::coxph(survival::Surv(time) ~ u, data)), tolerance = 1e-6
    )
  }
})

test_that("such a fit is summarised, compared, diagnosed, predicted from and stripped", {
  data <- confounded(1500L, 400L)
  error <- me_validation(x = "xt", .only = "u")
  new <- data.frame(x = 1, u = -1, z = 0)
  for (fit in list(rclm(y ~ x + u + z, data, error), rcglm(case ~ x + u + z, data, error))) {
    expect_output(print(summary(fit)), "which alone has u; error in x")
    expect_identical(unique(rc_compare(fit)$method), c("subset", "raking", "adaptive"))
    diagnosis <- rc_diagnose(fit)
    expect_length(diagnosis$flags, 0L)
    expect_identical(nrow(diagnosis$unchecked), 0L)
    expect_identical(diagnosis$error_variance$variable, "x")
    expect_equal(unname(predict(rc_strip(fit), new)), sum(coef(fit) * c(1, 1, -1, 0)))
    expected <- predict(lm(xt ~ x + u + z, data), data)
    expect_equal(predict(fit), predict(fit, transform(data, x = expected)))
    expect_true(all(diff(rc_plan(fit, n = c(400, 800), term = "u")$std.error) < 0))
    expect_error(rc_select(fit, 10), "subset alone", class = "corrcal_error_design")
    expect_error(update(fit, method = "calibration"), ".only", class = "corrcal_error_method")
  }
  cox <- rccox(Surv(time) ~ x + u + strata(z > 0), data, error)
  expect_false(anyNA(predict(cox, new, times = 1, interval = "confidence")$lwr))
  expect_identical(unname(is.na(predict(cox))), is.na(data$u))
})

test_that("what `.only` cannot mean is refused", {
  data <- confounded(300L, 100L)
  expect_error(
    me_validation(.only = u, .partial = TRUE), ".partial", class = "corrcal_error_argument"
  )
  expect_error(me_biomarker(x = "xt", .only = u), "me_validation", class = "corrcal_error_argument")
  expect_error(rclm(u ~ z, data, me_validation(.only = u)), class = "corrcal_error_formula")
  expect_error(rclm(y ~ z, data, me_validation(.only = u)), class = "corrcal_error_unused")
  twice <- me_validation(x = "xt", .only = x)
  expect_error(rclm(y ~ x, data, twice), "first measure", class = "corrcal_error_argument")
})

test_that("a covariate that is blank outside the subset is not silently made the cohort", {
  data <- wilms_phases()
  data[!data$sampled, c("histol", "late")] <- NA
  formula <- Surv(edrel, rel) ~ I(instit == 2) + late
  expect_warning(
    rccox(formula, data, me_validation(instit = "histol", .prob = ~rel)),
    ".only = \"late\"", fixed = TRUE, class = "corrcal_warning_phase_two"
  )
  fit <- rccox(formula, data, me_validation(instit = "histol", .prob = ~rel, .only = "late"))
  weight <- ifelse(data$rel == 1, 1, sum(data$rel == 0) / sum(data$sampled & data$rel == 0))
  weighted <- survival::coxph(survival::Surv(edrel, rel) ~ I(histol == 2) + late, data, weight)
  expect_lt(max(abs(coef(fit) - coef(weighted)) / standard_errors(fit)), 1.5)
})

test_that("audited rows that are lost for a missing first measure are counted, and can be kept", {
  data <- confounded(2000L, 500L)
  error <- me_validation(x = "xt")
  whole <- rcglm(case ~ x, data, error)
  lost <- data$case == 1 & data$x_true > 0 & data$id %% 2L == 1L
  gappy <- transform(data, x = replace(x, lost, NA))
  expect_warning(
    biased <- rcglm(case ~ x, gappy, error), paste(sum(lost[1:500]), "audited rows"),
    class = "corrcal_warning_lost_rows"
  )
  expect_gt(coef(whole)[["x"]] - coef(biased)[["x"]], 2 * standard_errors(whole)[["x"]])
  filled <- rcglm(case ~ x, transform(data, x = replace(x, lost, 0)), error)
  expect_lt(abs(coef(filled)[["x"]] - coef(whole)[["x"]]), 1.5 * standard_errors(filled)[["x"]])

  at_random <- transform(data, x = replace(x, id %% 10L == 0L, NA))
  expect_output(print(expect_silent(rcglm(case ~ x, at_random, error))), "values \\(50 audited\\)")
})
