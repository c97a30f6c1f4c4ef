cohort <- known_cohort()
cohort$z[c(3L, 350L)] <- NA
designs <- known_designs()
fit <- rclm(y ~ x + z + g, cohort, designs$validation, na.action = na.exclude)
b <- coef(fit)
se <- sqrt(diag(vcov(fit)))
contrast_se <- function(rows) sqrt(diag(rows %*% vcov(fit) %*% t(rows)))
pairs_of_g <- rbind(c(0, 0, 0, 1, 0), c(0, 0, 0, 0, 1), c(0, 0, 0, -1, 1))

test_that("lmtest gives z tests, intervals and Wald tests", {
  skip_if_not_installed("lmtest")
  expect_equal(unclass(lmtest::coeftest(fit))[, ], cbind(
    Estimate = b, `Std. Error` = se, `z value` = b / se, `Pr(>|z|)` = 2 * pnorm(-abs(b / se))
  ))
  expect_equal(lmtest::coefci(fit), confint(fit))
  complete <- do.call(rclm, list(y ~ x + z, cohort, designs$validation))
  expect_equal(lmtest::waldtest(complete, "x")$Chisq[2L], coef(summary(complete))["x", 3L]^2)
})

test_that("car tests hypotheses and terms", {
  skip_if_not_installed("car")
  expect_equal(car::linearHypothesis(fit, "x = 2")$Chisq[2L], ((b[["x"]] - 2) / se[["x"]])^2)
  gradient <- c(0, 1 / b[["z"]], -b[["x"]] / b[["z"]]^2, 0, 0)
  expect_equal(car::deltaMethod(fit, "x / z")$SE, unname(contrast_se(t(gradient))))
  crossed <- update(fit, . ~ x * g + z * g)
  expect_equal(as.matrix(car::Anova(crossed)), as.matrix(anova(crossed)))
  expect_equal(car::Anova(fit, type = 3)["x", "Chisq"], (b[["x"]] / se[["x"]])^2)
})

test_that("multcomp compares the levels of a factor", {
  skip_if_not_installed("multcomp")
  tukey <- multcomp::glht(fit, multcomp::mcp(g = "Tukey"))
  expect_equal(unname(coef(tukey)), drop(pairs_of_g %*% b))
  expect_equal(unname(sqrt(diag(vcov(tukey)))), contrast_se(pairs_of_g))
  expect_identical(tukey$df, 0)
})

test_that("sandwich reproduces the variance of every stage, with and without clusters", {
  skip_if_not_installed("sandwich")
  for (error in designs) {
    plain <- rclm(y ~ x + z + g, cohort, error, weights = w, na.action = na.exclude)
    clustered <- vcov(update(plain, cluster = site))
    expect_equal(sandwich::sandwich(plain), vcov(plain))
    expect_equal(sandwich::vcovHC(plain), vcov(plain))
    expect_equal(sandwich::vcovHC(plain, "HC1"), vcov(plain) * 398 / 393)
    expect_equal(sandwich::vcovCL(plain, cohort$site), clustered)
    expect_equal(sandwich::vcovCL(plain, ~site), clustered)
  }
  error <- me_validation(x = "xv", .data = known_cohort(seed = 2L))
  external <- ignoring_differential(rclm(y ~ x, cohort, error))
  expect_equal(sandwich::sandwich(external), vcov(external))
})

test_that("sandwich treats a naive fit as it treats lm()", {
  skip_if_not_installed("sandwich")
  naive <- update(fit, method = "naive", subset = site > 3)
  reference <- lm(y ~ x + z + g, cohort, subset = site > 3)
  expect_equal(sandwich::vcovHC(naive, "HC1"), sandwich::vcovHC(reference, "HC1"))
  expect_equal(sandwich::vcovCL(naive, ~ site + g, "HC1"), sandwich::vcovCL(reference, ~ site + g))
})

test_that("variances that need leverages are refused", {
  skip_if_not_installed("sandwich")
  for (type in c("const", "HC2", "HC3")) {
    expect_error(sandwich::vcovHC(fit, type), type, class = "corrcal_error_leverage")
  }
  expect_error(
    suppressWarnings(sandwich::vcovCL(fit, ~site, "HC3")),
    class = "corrcal_error_leverage"
  )
})

test_that("broom tidies and glances", {
  skip_if_not_installed("broom")
  expect_equal(as.data.frame(broom::tidy(fit, TRUE, 0.9, effects = "fixed")), data.frame(
    term = names(b), estimate = b, std.error = se, statistic = b / se,
    p.value = 2 * pnorm(-abs(b / se)), conf.low = b - qnorm(0.95) * se,
    conf.high = b + qnorm(0.95) * se, row.names = NULL
  ))
  ratios <- broom::tidy(fit, conf.int = TRUE, conf.type = "fieller", exponentiate = TRUE)
  expect_equal(log(ratios$conf.low), unname(confint(fit, type = "fieller")[, 1L]))
  glanced <- broom::glance(fit)
  expect_equal(glanced$statistic, drop(b[-1L] %*% solve(vcov(fit)[-1L, -1L], b[-1L])))
  truth <- model.matrix(~ xv + z + g, cohort)
  expect_equal(glanced$sigma, sqrt(mean((cohort[rownames(truth), "yv"] - truth %*% b)^2)))
  expect_equal(unlist(glanced[c("nobs", "n.subset", "n.missing")]), c(398, 199, 2),
    ignore_attr = TRUE
  )
  expect_identical(broom::glance(update(fit, se = "none"))$p.value, NA_real_)
})

test_that("broom augments the right rows", {
  skip_if_not_installed("broom")
  augmented <- broom::augment(fit, se_fit = TRUE, interval = "confidence")
  expect_equal(as.data.frame(augmented[names(cohort)]), cohort)
  expect_equal(augmented$.resid, unname(residuals(fit)))
  expect_equal(augmented$.upper, unname(fitted(fit)) + qnorm(0.975) * augmented$.se.fit)
  expect_identical(nrow(broom::augment(update(fit, na.action = na.omit))), 398L)
  chosen <- c(400:2, 3L)
  reversed <- broom::augment(update(fit, subset = chosen))
  expect_identical(reversed$y, cohort$y[chosen])
  expect_equal(reversed$.fitted + reversed$.resid, replace(reversed$y, is.na(reversed$z), NA))
  new <- broom::augment(fit, newdata = cohort[1:4, ])
  expect_equal(new$.fitted, unname(predict(fit, cohort[1:4, ])))
  expect_error(broom::augment(fit, cohort[1:4, ]), class = "corrcal_error_argument")
})

test_that("emmeans gives means, contrasts and trends at true exposures", {
  skip_if_not_installed("emmeans")
  means <- emmeans::emmeans(fit, "g", at = list(x = 2))
  rows <- cbind(1, 2, mean(cohort$z, na.rm = TRUE), c(0, 1, 0), c(0, 0, 1))
  expect_equal(summary(means)$emmean, drop(rows %*% b))
  expect_equal(summary(means)$SE, contrast_se(rows))
  expect_identical(summary(means)$df, rep(Inf, 3L))
  expect_equal(summary(pairs(means))$SE, contrast_se(pairs_of_g))
  expect_equal(summary(emmeans::emtrends(fit, ~1, "x"))$SE, se[["x"]])
  doubled <- emmeans::emmeans(fit, "g", at = list(x = 2), vcov. = 4 * vcov(fit))
  expect_equal(summary(doubled)$SE, 2 * contrast_se(rows))
  far <- update(fit, data = transform(cohort, z = z + 1e9))
  expect_equal(summary(emmeans::emmeans(far, "g", at = list(x = 2)))$SE, contrast_se(rows),
    tolerance = 1e-5
  )
})

test_that("emmeans treats transformations, offsets and weights as it does for lm()", {
  skip_if_not_installed("emmeans")
  data <- transform(cohort, y = exp(y / 5), yv = exp(yv / 5), old = site > 20, g = as.character(g))
  formula <- log(y) ~ poly(x, 2) + g + old + factor(site %% 2) + offset(w / 10)
  naive <- rclm(formula, data, designs$validation, "naive", weights = w, subset = g != "c")
  reference <- eval(bquote(lm(.(formula), data, weights = w, subset = g != "c")))
  means <- function(model) {
    grid <- suppressMessages(emmeans::emmeans(model, "g", weights = "proportional"))
    summary(grid, type = "response")$response
  }
  expect_length(means(naive), 2L)
  expect_equal(means(naive), means(reference))
})

test_that("mice pools by Rubin's rules", {
  skip_if_not_installed("mice")
  data <- cohort[c("y", "x", "z", "xv", "yv")]
  data$z[seq(1L, 400L, by = 7L)] <- NA
  predictors <- mice::make.predictorMatrix(data)
  predictors[, c("xv", "yv")] <- 0
  imputed <- withr::with_seed(1L, mice::mice(
    data, 4L, c("", "", "norm", "", ""), predictors, maxit = 1L, printFlag = FALSE
  ))
  fits <- lapply(mice::complete(imputed, "all"), rclm, formula = y ~ x + z, designs$validation)
  pooled <- summary(expect_silent(mice::pool(fits)))
  analyses <- with(imputed, rclm(y ~ x + z, error = me_validation(x = xv, y = "yv")))
  expect_equal(summary(mice::pool(analyses)), pooled)
  estimates <- sapply(fits, coef)
  within <- rowMeans(sapply(fits, function(fit) diag(vcov(fit))))
  expect_equal(pooled$estimate, unname(rowMeans(estimates)))
  expect_equal(pooled$std.error, unname(sqrt(within + 1.25 * apply(estimates, 1L, var))))
})
