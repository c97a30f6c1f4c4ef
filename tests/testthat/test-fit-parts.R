cohort <- known_cohort()
designs <- known_designs()

test_that("the model's parts are those of lm()", {
  cohort$z[5L] <- NA
  formula <- log(y + 20) ~ x * g + z
  contrasts <- list(g = "contr.sum")
  fit <- rclm(formula, cohort, designs$validation, subset = site > 2, contrasts = contrasts)
  reference <- lm(formula, cohort, subset = site > 2, contrasts = contrasts)
  expect_equal(formula(fit), formula(reference))
  expect_equal(terms(fit), terms(reference))
  expect_equal(model.frame(fit), model.frame(reference))
  expect_equal(model.matrix(fit), model.matrix(reference))
  expect_null(weights(fit))
  expect_identical(weights(update(fit, weights = w)), weights(update(reference, weights = w)))
  expect_identical(df.residual(fit), Inf)
  expect_error(model.matrix(fit, data = cohort), "terms", class = "corrcal_error_argument")
})

test_that("plain columns and factors, which skip model.matrix(), are coded as by lm()", {
  cohort$`a group` <- addNA(factor(c("u", "v", NA)[cohort$site %% 3L + 1L]))
  cohort$old <- cohort$z > 1
  formula <- y ~ g + x + `a group` + site + old
  for (coding in c("contr.treatment", "contr.helmert")) {
    withr::local_options(contrasts = c(coding, "contr.poly"))
    fit <- rclm(formula, cohort, designs$validation, "naive")
    reference <- lm(formula, cohort)
    expect_equal(coef(fit), coef(reference))
    expect_equal(terms(fit), terms(reference))
    expect_identical(fit[c("assign", "contrasts")], reference[c("assign", "contrasts")])
  }
  # A fit keeps its coding when the option changes.
  withr::local_options(contrasts = c("contr.treatment", "contr.poly"))
  expect_equal(crossprod(rc_influence(fit)), vcov(fit))
  expect_equal(fitted(fit), fitted(reference))
})

test_that("update() changes, adds and removes arguments", {
  fit <- rclm(y ~ ., cohort[c("y", "x", "z", "w", "x2", "y2")], designs$reliability, weights = w)
  expect_equal(
    coef(update(fit, . ~ . - w, method = "moments", weights = NULL, cluster = NULL)),
    coef(rclm(y ~ x + z, cohort, designs$reliability, "moments"))
  )
  expect_true(is.call(update(fit, se = "none", evaluate = FALSE)))
  expect_error(update(fit, . ~ ., cohort), "Name", class = "corrcal_error_argument")
})

test_that("update() may drop a variable that `error` names", {
  expected <- coef(rclm(y ~ z, cohort, me_validation(y = "yv")))
  written <- update(rclm(y ~ x + z, cohort, me_validation(x = xv, y = yv)), . ~ . - x)
  expect_named(written$error$measures, "y")
  expect_equal(coef(written), expected)
  expect_equal(coef(update(rclm(y ~ x + z, cohort, designs$validation), . ~ z)), expected)
  expect_equal(coef(update(rclm(y ~ x + z, cohort, designs$known), . ~ z)), coef(lm(y ~ z, cohort)))
})

test_that("anova() gives Wald tests, whatever the units", {
  fit <- rclm(y ~ x + z + g, cohort, designs$reliability)
  b <- coef(fit)[4:5]
  statistic <- drop(b %*% solve(vcov(fit)[4:5, 4:5], b))
  expected <- c(2, statistic, pchisq(statistic, 2, lower.tail = FALSE))
  expect_equal(unlist(anova(fit)["g", ], use.names = FALSE), expected)
  expect_equal(anova(fit)["x", "Chisq"], coef(summary(fit))["x", "z value"]^2)
  small <- update(fit, . ~ . - g)
  expect_equal(unlist(anova(small, fit)[2L, ], use.names = FALSE), expected)
  expect_equal(anova(fit, small)$Chisq, anova(small, fit)$Chisq)
  scaled <- update(fit, data = transform(cohort, z = z * 1e12))
  expect_equal(anova(update(scaled, . ~ 1), scaled)$Chisq, anova(update(fit, . ~ 1), fit)$Chisq)
  expect_identical(nrow(anova(update(fit, . ~ 1))), 0L)
})

test_that("anova() refuses what it cannot test", {
  fit <- rclm(y ~ x + z + g, cohort, designs$reliability)
  others <- list(
    fit, update(fit, . ~ x + w), update(fit, . ~ x, subset = -1L),
    update(fit, . ~ x, method = "naive"), update(fit, . ~ x + offset(z))
  )
  for (other in others) {
    expect_error(anova(other, fit), class = "corrcal_error_nested")
  }
  expect_error(anova(fit, lm(y ~ x, cohort)), class = "corrcal_error_argument")
  expect_error(anova(update(fit, se = "none")), "none", class = "corrcal_error_argument")
  two <- suppressWarnings(update(fit, cluster = site %% 2))
  expect_error(anova(two), "clusters", class = "corrcal_error_singular")
})

test_that("plot() draws its panels on one page and leaves the device as it was", {
  folder <- withr::local_tempdir()
  withr::local_pdf(file.path(folder, "%02d.pdf"), onefile = FALSE)
  fits <- c(lapply(designs, function(error) rclm(y ~ x + z + g, cohort, error)), list(
    rclm(y ~ x * g, cohort, designs$validation, "naive", se = "none"),
    rclm(y ~ 1, cohort, me_validation(y = "yv")),
    ignoring_differential(
      rclm(y ~ x, cohort, me_validation(x = "xv", .data = known_cohort(seed = 2L)))
    )
  ))
  before <- par("mfrow", "mar")
  for (fit in fits) {
    expect_silent(plot(fit))
  }
  expect_identical(par("mfrow", "mar"), before)
  expect_length(list.files(folder), length(fits))
  plot(fits[[1L]], "effect", terms = "z", xlim = c(-10, 10), xaxs = "i")
  expect_equal(par("usr")[1:2], c(-10, 10))
  expect_error(plot(fits[[1L]], "qq"), class = "corrcal_error_argument")
  expect_error(plot(fits[[1L]], terms = "age"), class = "corrcal_error_argument")
})

test_that("other packages' names for the interval's type and level are not ignored", {
  fit <- rclm(y ~ x, known_cohort(), known_designs()$reliability)
  expect_error(confint(fit, method = "fieller"), "`type`", class = "corrcal_error_argument")
  expect_error(summary(fit, conf.level = 0.9), "`level`", class = "corrcal_error_argument")
})
