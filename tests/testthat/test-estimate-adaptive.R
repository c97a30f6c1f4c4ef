audited <- me_validation(x = "xt", y = "yt")

# The definition in docs/adaptive.md, given the weights omega.
adaptive_by_hand <- function(data, omega, weights = rep(1, nrow(data)), probability = 1) {
  inside <- !is.na(data$xt)
  first <- cbind(1, data$x, data$z, data$y)
  truth <- cbind(1, data$xt, data$z, data$yt)[inside, ]
  design <- (weights / probability)[inside]
  trusted <- design * omega[inside]
  prediction <- lm.wfit(first[inside, ], truth, trusted)
  scatter <- crossprod(prediction$residuals * sqrt(trusted)) / sum(trusted)
  kappa <- 1 + (1 - mean(inside)) * 4 / (sum(design)^2 / sum(design^2) - 4)
  predicted <- first %*% prediction$coefficients
  moments <- crossprod(predicted * sqrt(weights * omega)) / sum(weights) +
    kappa * weighted.mean(omega, weights) * scatter +
    crossprod(truth * sqrt(design - trusted)) / sum(design)
  solve(moments[1:3, 1:3], moments[1:3, 4L])
}

test_that("with true values it is its definition, under weights and unequal probabilities too", {
  data <- untidy_cohort()
  fit <- rclm(y ~ x + z, data, audited, "adaptive")
  omega <- rc_diagnose(fit)$trust
  expect_gt(sum(omega < 0.5), 20L)
  expect_each_close(coef(fit), adaptive_by_hand(data, omega), 1e-9)

  data$p <- ifelse(data$z > 0, 0.1, 0.06)
  error <- me_validation(x = "xt", y = "yt", .prob = p)
  fit <- rclm(y ~ x + z, data, error, "adaptive", weights = w)
  expect_each_close(coef(fit), adaptive_by_hand(data, rc_diagnose(fit)$trust, data$w, data$p), 1e-9)
})

test_that("under the rule \"trim\" a record's weight follows from the audit's own extremes", {
  data <- untidy_cohort(wrong = 0, draw = rexp)
  data$x[1001:1003] <- c(12, -15, 40)
  fit <- rclm(y ~ x + z, data, me_validation(x = "xt"), "adaptive", control = trimming)
  sound <- lm(xt ~ z + y, data)
  limit <- max(residuals(sound)^2, qchisq(0.99, 1) * mean(residuals(sound)^2)) * (120 / 117)^2
  distance <- (data$x - predict(sound, data))^2 / limit
  expect_equal(unname(rc_diagnose(fit)$trust), unname(pmin(1, 1 / distance^2)), tolerance = 1e-3)
})

test_that("with everyone audited it is least squares on the truth", {
  data <- untidy_cohort(300L, 300L)
  expect_equal(
    unname(coef(rclm(y ~ x + z, data, audited, "adaptive"))), unname(coef(lm(yt ~ xt + z, data)))
  )
})

test_that("where every record is plausible it is the efficient estimator", {
  bounded <- function(rows) runif(rows, -2, 2)
  data <- transform(untidy_cohort(wrong = 0, draw = bounded), y = y_true)
  data[c("x", "x2")] <- withr::with_seed(2L, data$x_true + runif(3000L, -1, 1))
  data$x2[-(1:120)] <- NA
  plain <- rc_control(small_sample = FALSE)
  for (error in list(me_validation(x = "xt"), me_reliability(x = "x2"), me_biomarker(x = "xb"))) {
    fit <- rclm(y ~ x + z, data, error, "adaptive", control = plain)
    expect_true(all(rc_diagnose(fit)$trust == 1))
    expect_equal(coef(fit), coef(update(fit, method = "efficient")))
  }
})

test_that("with biomarker repeats it takes the better of two instruments", {
  data <- untidy_cohort(4000L, 2000L, wrong = 0, noise = 0.5)
  error <- untidy_designs()$biomarker
  slope <- function(data, method) {
    coef(summary(ignoring_weakness(rclm(y ~ x + z, data, error, method))))["x", 1:2]
  }
  useless <- transform(data, x = withr::with_seed(2L, rnorm(4000L)))
  for (study in list(data, useless)) {
    adaptive <- slope(study, "adaptive")
    expect_lt(adaptive[[2L]], min(slope(study, "subset")[[2L]], slope(study, "efficient")[[2L]]))
    expect_lt(abs(adaptive[[1L]] - 0.5), 3 * adaptive[[2L]])
  }
  # With a useless first measure, only the biomarker's own moment correction is left.
  inside <- useless[1:2000, ]
  inside$mean <- rowMeans(inside[c("xb", "xb2")], na.rm = TRUE)
  given_z <- var(residuals(lm(cbind(mean, yb) ~ z, inside)))
  own_error <- 0.75 * mean((inside$xb - inside$xb2)^2 / 2, na.rm = TRUE)
  by_hand <- given_z[1L, 2L] / (given_z[1L, 1L] - own_error)
  expect_each_close(slope(useless, "adaptive")[[1L]], by_hand, 0.01)
})

test_that("one absurd record outside the subset barely moves it, in any design", {
  data <- untidy_cohort(noise = 0.3)
  spoilt <- data
  spoilt[1000L, c("x", "y")] <- c(20261231, -1e12)
  for (error in untidy_designs()) {
    fit <- rclm(y ~ x + z, data, error, "adaptive")
    moved <- coef(rclm(y ~ x + z, spoilt, error, "adaptive")) - coef(fit)
    expect_lt(max(abs(moved) / standard_errors(fit)), 0.1)
  }
})

test_that("neither row order, units nor threads matter", {
  data <- untidy_cohort(noise = 0.2, draw = rexp)
  shuffled <- data[withr::with_seed(2L, sample(nrow(data))), ]
  rescaled <- data
  exposure <- c("x", "xt", "x2", "xb", "xb2")
  rescaled[exposure] <- 100 - 1000 * data[exposure]
  for (error in untidy_designs()) {
    fit <- rclm(y ~ x + z, data, error, "adaptive", weights = w, control = rc_control(threads = 1))
    numbers <- function(fit) coef(summary(fit))
    expect_equal(numbers(update(fit, data = shuffled)), numbers(fit), tolerance = 1e-7)
    expect_equal(
      numbers(update(fit, data = rescaled))["x", ] * c(-1000, 1000, -1, 1), numbers(fit)["x", ],
      tolerance = 1e-6
    )
    expect_identical(numbers(update(fit, control = rc_control(threads = 5))), numbers(fit))
  }
})

test_that("a first measure in other units than the second changes nothing", {
  data <- untidy_cohort(noise = 0.2)
  for (error in untidy_designs()[c("validation", "biomarker")]) {
    fit <- rclm(y ~ x + z, data, error, "adaptive")
    pounds <- update(fit, data = transform(data, x = 32 + 2.2 * x, y = y / 1000))
    expect_equal(coef(summary(pounds)), coef(summary(fit)), tolerance = 1e-6)
  }
})

test_that("it takes factors, products, an exact exposure and an external study", {
  data <- transform(untidy_cohort(6000L, 1500L), g = gl(2L, 1L, 6000L))
  data$f <- factor(data$x > 0)
  data$ft <- factor(data$xt > 0)
  near_truth <- function(formula, error, cohort = data) {
    fit <- rclm(formula, cohort, error, "adaptive")
    truth <- lm(formula, transform(cohort, x = x_true, y = y_true, f = factor(x_true > 0)))
    expect_lt(max(abs(coef(fit) - coef(truth)) / standard_errors(fit)), 3.5)
  }
  near_truth(y ~ x * g + I(x^2) + z, audited)
  near_truth(y ~ f + z, me_validation(f = "ft", y = "yt"))
  near_truth(y ~ z, me_validation(y = "yt"))
  outside <- data[1:1500, ]
  near_truth(y ~ x + z, me_validation(x = "xt", y = "yt", .data = outside), data[-(1:1500), ])

  without_outcome <- me_validation(x = "xt", .data = outside[c("x", "xt", "z")])
  fit <- rclm(y ~ x + z, data[-(1:1500), ], without_outcome, "adaptive")
  expect_equal(coef(fit), coef(suppressWarnings(update(fit, method = "calibration"))))
  expect_error(rclm(y ~ x, data, me_known(c(x = 0.1)), "adaptive"), class = "corrcal_error_method")
})

test_that("it joins comparisons, plans and simulations, with its jackknife", {
  data <- untidy_cohort(noise = 0.3)
  for (error in untidy_designs()) {
    fit <- rclm(y ~ x + z, data, error, "adaptive")
    row <- subset(suppressWarnings(rc_compare(fit)), method == "adaptive")
    expect_equal(cbind(row$conf.low, row$conf.high), unname(confint(fit)))
    plan <- rc_plan(fit, n = c(120, 400, 1500))
    expect_equal(plan$std.error[1L], standard_errors(fit)[["x"]])
    expect_true(all(diff(plan$std.error) < 0))
  }
  scenario <- rc_scenario("validation", N = 400, n = 60, error_prob = 0.2)
  study <- rc_study(scenario, c("adaptive", "subset"), reps = 2, seed = 1, keep = TRUE)
  cohort <- rc_simulate(scenario, seed = 1)
  fit <- rclm(formula(cohort), cohort, rc_error_model(cohort), "adaptive")
  kept <- subset(attr(study, "replicates"), method == "adaptive" & replicate == 1L)
  expect_equal(cbind(kept$estimate, kept$std.error), unname(coef(summary(fit))[, 1:2]))
})
