audited <- me_validation(x = "xt", y = "yt")
tidy_errors <- untidy_cohort(600L, 80L, wrong = 0, noise = 0.5)

textbook_jackknife <- function(units, refit) {
  estimates <- t(vapply(units, refit, numeric(3L)))
  unname(var(estimates) * (length(units) - 1)^2 / length(units))
}

test_that("for one least-squares fit it is the textbook jackknife, with Satterthwaite's df", {
  inside <- tidy_errors[1:80, ]
  without <- function(i) coef(lm(yt ~ xt + z, inside[-i, ]))
  fit <- rclm(y ~ x + z, tidy_errors, audited, "subset", "jackknife")
  expect_equal(unname(vcov(fit)), textbook_jackknife(1:80, without))
  changes <- scale(vapply(1:80, without, numeric(3L))[2L, ], scale = FALSE)
  expect_equal(df.residual(fit), 2 / (sum(changes^4) / sum(changes^2)^2 - 1 / 600))

  naive <- rclm(y ~ x + z, inside, audited, "naive", "jackknife")
  by_hand <- textbook_jackknife(1:80, function(i) coef(lm(y ~ x + z, inside[-i, ])))
  expect_equal(unname(vcov(naive)), by_hand)
})

test_that("it deletes the subset's rows through every stage, and adds the others' sandwich", {
  data <- transform(tidy_errors[1:200, ], band = z > 0)
  errors <- c(untidy_designs(), list(me_validation(x = "xt", y = "yt", .prob = ~band)))
  for (error in errors) {
    fit <- rclm(y ~ x + z, data, error, "calibration", "jackknife")
    changes <- rc_influence(fit)
    changes[1:80, ] <- t(vapply(1:80, function(i) {
      coef(fit) - coef(rclm(y ~ x + z, data[-i, ], error, se = "none"))
    }, numeric(3L)))
    expect_each_close(standard_errors(fit), sqrt(colSums(changes^2)), 0.02)
  }
})

test_that("it deletes whole clusters, and agrees with survey's own replicates", {
  data <- transform(tidy_errors, site = site %% 12L, region = site %% 3L)
  fit <- expect_silent(rclm(y ~ x + z, data, audited, "efficient", "jackknife", cluster = site))
  expect_equal(unname(vcov(fit)), textbook_jackknife(0:11, function(g) {
    coef(rclm(y ~ x + z, data[data$site != g, ], audited, "efficient", "none"))
  }))
  expect_lte(df.residual(fit), 11)

  design <- survey::svydesign(~site, weights = ~w, data = data)
  fit <- rclm(y ~ x + z, design, audited, "calibration", "jackknife")
  replicated <- update(fit, data = survey::as.svrepdesign(design, "JK1"))
  expect_equal(vcov(fit), vcov(replicated))
  expect_lte(df.residual(replicated), 11)

  design <- survey::svydesign(~site, strata = ~region, weights = ~w, data = data)
  fit <- rclm(y ~ x + z, design, audited, "adaptive")
  replicated <- update(fit, data = survey::as.svrepdesign(design, "JKn"))
  expect_each_close(standard_errors(fit), standard_errors(replicated), 0.05)
  expect_lte(df.residual(fit), 9)
})

test_that("every method has it, near its sandwich when the subset is large", {
  data <- untidy_cohort(3000L, 1500L, wrong = 0, noise = 0.5)
  for (error in untidy_designs()) {
    fit <- rclm(y ~ x + z, data, error)
    expect_each_close(rc_compare(fit, se = "jackknife")$std.error, rc_compare(fit)$std.error, 0.03)
  }
})

test_that("summary, confint, anova, tidy, predict and other packages agree, at any level", {
  fit <- rclm(y ~ x + z, untidy_cohort(), audited, "adaptive")
  df <- df.residual(fit)
  se <- standard_errors(fit)
  expect_true(df >= 3 && df < 120)
  table <- coef(summary(fit))
  expect_identical(colnames(table)[3:4], c("t value", "Pr(>|t|)"))
  expect_equal(table[, 4L], 2 * pt(-abs(coef(fit) / se), df))
  limits <- unname(coef(fit) + outer(se, qt(c(0.1, 0.9), df)))
  expect_equal(unname(confint(fit, level = 0.8)), limits)
  expect_equal(anova(fit)[["Pr(>F)"]], unname(table[-1L, 4L]))
  expect_equal(anova(update(fit, . ~ x), fit)[2L, "Pr(>F)"], table["z", 4L])
  expect_error(anova(fit, test = "Chisq"), "F tests", class = "corrcal_error_argument")
  at_zero <- predict(fit, data.frame(x = 0, z = 0), TRUE, "confidence", level = 0.8)
  expect_equal(unname(at_zero$fit[1L, 2:3]), limits[1L, ])
  expect_identical(at_zero$df, df)
  expect_match(capture.output(summary(fit)), "jackknife; t on [0-9.]+ degrees", all = FALSE)

  for (package in c("broom", "car", "emmeans", "lmtest", "multcomp")) {
    skip_if_not_installed(package)
  }
  tidied <- broom::tidy(fit, conf.int = TRUE, conf.level = 0.8)
  expect_equal(cbind(tidied$conf.low, tidied$conf.high), limits)
  expect_equal(lmtest::coeftest(fit)[, 4L], table[, 4L])
  joint <- car::linearHypothesis(fit, c("x", "z"))
  expect_equal(broom::glance(fit)$p.value, joint[2L, "Pr(>F)"])
  expect_equal(car::Anova(fit)[1:2, "Pr(>F)"], unname(table[-1L, 4L]))
  expect_equal(lmtest::waldtest(fit, "z")[2L, "Pr(>F)"], table["z", 4L])
  expect_identical(multcomp::glht(fit, "x = 0")$df, floor(df))
  means <- summary(emmeans::emmeans(fit, ~x, at = list(x = 0, z = 0)), level = 0.8)
  expect_equal(c(means$lower.CL, means$upper.CL), limits[1L, ])
})

test_that("with few clusters a joint test is Hotelling's, and one too wide for them is refused", {
  data <- transform(untidy_cohort(900L, 450L, wrong = 0, noise = 0.5), g = gl(7L, 1L, 900L))
  fit <- rclm(y ~ x + g, data, audited, "adaptive", cluster = site %% 10L)
  wald <- drop(coef(fit)[3:8] %*% solve(vcov(fit)[3:8, 3:8], coef(fit)[3:8]))
  expect_equal(
    unlist(anova(fit)["g", ], use.names = FALSE),
    c(6, 4, wald * 4 / 54, pf(wald * 4 / 54, 6, 4, lower.tail = FALSE))
  )
  expect_error(anova(update(fit, cluster = site %% 5L)), class = "corrcal_error_singular")
})

test_that("an audit that met none of the cohort's gross errors still allows for them", {
  data <- untidy_cohort()
  data[1:120, c("x", "y")] <- data[1:120, c("xt", "yt")]
  expect_warning(
    fit <- rclm(y ~ x + z, data, audited, "adaptive"), class = "corrcal_warning_unaudited_extremes"
  )
  sandwich <- crossprod(rc_influence(fit))
  expect_gt(standard_errors(fit)[["x"]], 1.1 * sqrt(sandwich["x", "x"]))
})

test_that("a unit that cannot be deleted is reported", {
  data <- transform(tidy_errors, rare = seq_len(600L) %in% c(1L, 300:340))
  expect_setequal(
    cautions(rclm(y ~ x + rare, data, audited, "adaptive")), c("few_rows", "failed_deletions")
  )
})

test_that("a prediction's variance allows for the gross errors that the subset missed", {
  data <- withr::with_seed(1, {
    truth <- rnorm(2000)
    data.frame(
      y = truth + rnorm(2000), marker = replace(truth + rnorm(2000, sd = 0.3), 301:2000, NA),
      x = truth + rnorm(2000, sd = 0.2) + replace(numeric(2000), 301:360, runif(60, 3, 5))
    )
  })
  fit <- rclm(y ~ x, data, me_biomarker(x = "marker"), "adaptive", control = trimming)
  found <- with_analysis(fit, function(handle) {
    engine_jackknife(handle, fit, "predict:adaptive", by_person = TRUE)
  })
  expect_gt(found$unseen[4L] / found$vcov[4L], 0.1)
})
