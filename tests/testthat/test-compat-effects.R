# One fit of each model, with the jackknife, on a cohort where x and every outcome have error.
three_fits <- local({
  data <- transform(untidy_cohort(900L, 300L, wrong = 0, noise = 0.4), g = gl(3L, 1L, 900L))
  data$case <- as.numeric(data$y > 1)
  data$case_true <- as.numeric(data$yt > 1)
  data$time <- exp(-data$y_true / 2)
  data$event <- as.numeric(data$site > 10L)
  list(
    rclm(y ~ x + z + g, data, me_validation(x = "xt", y = "yt"), "adaptive"),
    rcglm(case ~ x + z + g, data, me_validation(x = "xt", case = "case_true")),
    rccox(Surv(time, event) ~ x + z + g, data, me_validation(x = "xt"))
  )
})

# On the outcome's scale, at x = -1 and 1 with the other variables at z = 0 and the first level.
at_two_values <- function(fit, level = 0.95) {
  grid <- data.frame(x = c(-1, 1), z = 0, g = "1")
  type <- if (inherits(fit, "rccox")) "risk" else "response"
  unname(predict(fit, grid, type = type, interval = "confidence", level = level))
}

test_that("parameters gives the fit's own numbers, exponentiated if asked", {
  skip_if_not_installed("parameters")
  for (fit in three_fits) {
    table <- expect_silent(parameters::model_parameters(fit, ci = 0.9))
    numbers <- function(table, ...) unname(as.matrix(as.data.frame(table)[c(...)]))
    expect_identical(table$Parameter, names(coef(fit)))
    expect_equal(numbers(table, "Coefficient", "SE", "t", "p"), unname(coef(summary(fit))))
    expect_equal(numbers(table, "CI_low", "CI_high"), unname(confint(fit, level = 0.9)))
    ratios <- parameters::model_parameters(fit, exponentiate = TRUE, keep = "^x$")
    expect_equal(c(numbers(ratios, "CI_low", "CI_high")), c(exp(confint(fit, "x"))))
    expect_output(print(ratios), format(round(exp(coef(fit)[["x"]]), 2L), nsmall = 2L))
    expect_equal(parameters::standard_error(fit)$SE, unname(standard_errors(fit)))
    expect_equal(parameters::p_value(fit)$p, table$p)
    expect_equal(parameters::ci(fit, ci = 0.9)$CI_low, table$CI_low)
    for (other in list(list(vcov = "HC3"), list(standardize = "refit"), list(bootstrap = TRUE))) {
      expect_error(
        do.call(parameters::model_parameters, c(list(fit), other)), class = "corrcal_error_argument"
      )
    }
  }
})

test_that("insight and performance describe each kind of fit", {
  skip_if_not_installed("insight")
  skip_if_not_installed("performance")
  kinds <- c("is_linear", "is_binomial", "is_survival")
  for (i in seq_along(three_fits)) {
    fit <- three_fits[[i]]
    expect_identical(unlist(insight::model_info(fit)[kinds], use.names = FALSE), 1:3 == i)
    expect_identical(insight::get_varcov(fit), vcov(fit))
    expect_identical(insight::get_df(fit, "wald"), df.residual(fit))
    expect_equal(insight::get_statistic(fit)$Statistic, unname(coef(summary(fit))[, 3L]))
    expect_equal(insight::get_parameters(fit)$Estimate, unname(coef(fit)))
    expect_identical(insight::get_data(fit)$x, fit$data$x)
    predicted <- insight::get_predicted(fit, data.frame(x = c(-1, 1), z = 0, g = "1"))
    expect_equal(as.data.frame(predicted)$CI_high, at_two_values(fit)[, 3L])
    expect_identical(expect_silent(performance::model_performance(fit))$N_subset, 300L)
  }
})

test_that("ggeffects predicts at true values, with the fit's own intervals", {
  skip_if_not_installed("ggeffects")
  for (fit in three_fits) {
    found <- ggeffects::ggpredict(fit, "x [-1, 1]", condition = c(z = 0))
    expect_equal(cbind(found$predicted, found$conf.low, found$conf.high), at_two_values(fit))
  }
  level <- if (packageVersion("ggeffects") < "1.3.1") list(ci.lvl = 0.8) else list(ci_level = 0.8)
  found <- do.call(ggeffects::ggpredict, c(list(fit, "x [-1, 1]", condition = c(z = 0)), level))
  expect_equal(found$conf.low, at_two_values(fit, 0.8)[, 2L])

  roots <- rclm(sqrt(cd4) ~ sex, clinic_audit, me_validation(cd4 = "cd4_val"), "adaptive")
  found <- suppressMessages(ggeffects::ggpredict(roots, "sex"))
  expect_equal(found$predicted, unname(cumsum(coef(roots))^2))
  skip_if_not_installed("emmeans")
  expect_equal(suppressMessages(ggeffects::ggemmeans(roots, "sex"))$conf.low, found$conf.low)
})

test_that("insight takes `newdata`, and does not count strata among the effects", {
  skip_if_not_installed("insight")
  grid <- data.frame(x = c(-1, 1), z = 0, g = "1")
  for (fit in three_fits) {
    expect_equal(as.vector(insight::get_predicted(fit, newdata = grid)), at_two_values(fit)[, 1L])
  }
  cox <- three_fits[[3L]]
  stratified <- update(cox, . ~ x + z + strata(g), data = cox$data)
  expect_identical(
    insight::find_predictors(stratified), list(conditional = c("x", "z"), strata = "g")
  )
  expect_identical(insight::find_predictors(cox, flatten = TRUE), c("x", "z", "g"))
})

test_that("marginaleffects needs no option, and uses the fit's variance", {
  skip_if_not_installed("marginaleffects")
  for (fit in three_fits) {
    slope <- marginaleffects::avg_slopes(fit, variables = "x", type = "link")
    expect_each_close(c(slope$estimate, slope$std.error), coef(summary(fit))["x", 1:2], 1e-3)
    slope <- marginaleffects::avg_slopes(fit, variables = "x", type = "link", df = "residual")
    expect_each_close(c(slope$conf.low, slope$conf.high), c(confint(fit, "x")), 1e-3)
    grid <- marginaleffects::datagrid(x = c(-1, 1), z = 0, g = "1", model = fit)
    expect_equal(marginaleffects::predictions(fit, grid)$estimate, at_two_values(fit)[, 1L])
  }
})

test_that("texreg tabulates every kind of fit without a warning", {
  skip_if_not_installed("texreg")
  for (fit in three_fits) {
    found <- expect_silent(texreg::extract(fit))
    expect_equal(cbind(found@coef, found@se, found@pvalues), unname(coef(summary(fit))[, -3L]))
    interval <- confint(fit, "x", level = 0.9)
    expect_match(
      texreg::screenreg(fit, limits = TRUE, level = 0.9, digits = 4),
      sprintf("\\[ *%.4f; +%.4f\\]", interval[1L], interval[2L])
    )
  }
  expect_match(expect_silent(texreg::screenreg(three_fits)), "Num. in subset +300")
})

test_that("effects gives the fit's numbers", {
  skip_if_not_installed("effects")
  for (fit in three_fits[1:2]) {
    grid <- list(x = c(-1, 1), z = c(0, 1))
    effect <- as.data.frame(effects::Effect(c("x", "z", "g"), fit, xlevels = grid))
    expect_equal(unname(as.matrix(effect[1:2, c("fit", "lower", "upper")])), at_two_values(fit))
  }
  expect_length(effects::allEffects(three_fits[[1L]]), 3L)
})

test_that("modelsummary gives the fit's numbers", {
  skip_if_not_installed("modelsummary")
  for (fit in three_fits) {
    found <- modelsummary::get_estimates(fit)
    expect_equal(cbind(found$conf.low, found$conf.high), unname(confint(fit)))
    expect_equal(modelsummary::get_gof(fit)$nobs, 900)
  }
})

test_that("gtsummary gives the fit's numbers, and names the ratio", {
  skip_if_not_installed("gtsummary")
  skip_if_not_installed("broom.helpers")
  for (i in 1:3) {
    table <- gtsummary::tbl_regression(three_fits[[i]], exponentiate = i > 1L)$table_body
    limits <- c(confint(three_fits[[i]], "x"))
    expect_equal(c(table$conf.low[1L], table$conf.high[1L]), if (i > 1L) exp(limits) else limits)
    expect_identical(table$coefficients_label[1L], c("Beta", "OR", "HR")[i])
  }
})
