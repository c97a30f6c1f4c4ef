audited <- me_validation(x = "xt", y = "yt")

# Log-normal costs, of which the first `n` are audited. The slope of x is 0.8.
cost_cohort <- function(errors = TRUE, seed = 1L, rows = 3000L, n = 200L) {
  withr::local_seed(seed)
  data <- data.frame(z = rnorm(rows), xt = rbinom(rows, 1L, 0.3))
  data$yt <- (1 + 0.8 * data$xt) * rlnorm(rows, -1.3^2 / 2, 1.3)
  data$x <- if (errors) rbinom(rows, 1L, ifelse(data$xt == 1, 0.92, 0.02)) else data$xt
  data$y <- data$yt * if (errors) rlnorm(rows, 0, 0.1) else 1
  data[-seq_len(n), c("xt", "yt")] <- NA
  data
}

# 2% of people really are 7 standard deviations out, and none of them is among the 100 audited.
subgroup_cohort <- function() {
  withr::local_seed(1L)
  core <- rnorm(3000L)
  data <- data.frame(x_true = core + 7 * (1:3000 > 2940L), y = 0.5 * core + rnorm(3000L))
  transform(data, x = data$x_true + rnorm(3000L, sd = 0.3), xt = replace(data$x_true, -(1:100), NA))
}

# The share in the bulk that docs/adaptive.md defines, for one judged column.
bulk_by_hand <- function(judged, exact) {
  weights <- rep(1, length(judged))
  inflation <- 1
  variance <- Inf
  repeat {
    residuals <- lm.wfit(exact, judged, weights)$residuals
    last <- variance
    variance <- inflation * weighted.mean(residuals^2, weights)
    if (abs(last / variance - 1) < 0.02) break
    weights <- exp(-0.3 * residuals^2 / variance / 2)
    inflation <- 1.3
  }
  pmin(1, (qchisq(0.99, 1) * variance / residuals^2)^2)
}

test_that("in a real tail the estimate is its definition", {
  data <- cost_cohort()
  fit <- rclm(y ~ x + z, data, audited, "adaptive", control = rc_control(small_sample = FALSE))
  expect_true(all(rc_diagnose(fit)$trust == 1))

  first <- cbind(1, data$x, data$z, data$y)
  omega <- bulk_by_hand(data$y, first[, c(1L, 3L)])
  seen <- first[1:200, ]
  truth <- cbind(1, data$xt, data$z, data$yt)[1:200, ]
  means <- function(a, weights, b = a) crossprod(a * weights, b) / nrow(a)
  bulk <- lm.wfit(seen, truth, omega[1:200])
  line <- diag(4L)
  for (j in c(2L, 4L)) {
    line[j, j] <- sd(truth[, j]) / sd(seen[, j])
    line[1L, j] <- mean(truth[, j]) - line[j, j] * mean(seen[, j])
  }
  beyond <- 1 - omega[1:200]
  blend <- (means(seen, beyond) + means(first, 1 - omega)) / 2 + means(first, omega) / 200
  tail <- line + solve(blend, means(seen, beyond, truth - seen %*% line))
  moments <- means(first %*% bulk$coefficients, omega) +
    means(bulk$residuals, omega[1:200]) * mean(omega) / mean(omega[1:200]) +
    means(first %*% tail, 1 - omega) + means(truth - seen %*% tail, beyond)
  expect_each_close(coef(fit), solve(moments[1:3, 1:3], moments[1:3, 4L]), 1e-8)
})

test_that("an audit that finds no error leaves the naive fit, in every model and design", {
  data <- cost_cohort(errors = FALSE)
  data$count <- round(3 * data$y)
  data$count_t <- round(3 * data$yt)
  data$time <- withr::with_seed(2L, rexp(3000L, exp(0.1 * data$y)))
  data$event <- data$z < 1
  expect_naive <- function(fit, naive) expect_equal(coef(fit), coef(naive), tolerance = 1e-7)
  linear <- lm(y ~ x + z, data)
  expect_naive(expect_silent(rclm(y ~ x + z, data, audited, "adaptive")), linear)
  pounds <- transform(data, y = 2.2 * y)
  expect_naive(rclm(y ~ x + z, pounds, audited, "adaptive"), linear)
  for (error in list(me_biomarker(y = "yt"), me_reliability(y = "yt"))) {
    expect_naive(suppressWarnings(rclm(y ~ x + z, data, error, "adaptive")), linear)
  }
  apart <- transform(data, xt = replace(xt, 1:50, NA), yt = replace(yt, 151:200, NA))
  partial <- me_validation(x = "xt", y = "yt", .partial = TRUE)
  expect_naive(rclm(y ~ x + z, apart, partial, "adaptive"), linear)
  outside <- me_validation(x = "xt", y = "yt", .data = cost_cohort(FALSE, 2L, 200L))
  expect_naive(rclm(y ~ x + z, data, outside, "adaptive"), linear)
  expect_naive(
    rcglm(count ~ x + z, data, me_validation(count = "count_t"), poisson),
    glm(count ~ x + z, poisson, data)
  )
  expect_naive(
    rccox(Surv(time, event) ~ y + x, data, me_validation(y = "yt")),
    survival::coxph(survival::Surv(time, event) ~ y + x, data)
  )
})

test_that("the rule of 0.2.0 trims a real tail, and a saved fit keeps it", {
  data <- cost_cohort(errors = FALSE, seed = 3L)
  trimmed <- rclm(y ~ 1, data, me_validation(y = "yt"), "adaptive", control = trimming)
  expect_lt(coef(trimmed)[[1L]], mean(data$y) - 0.02)

  for (then in readRDS(test_path("fixtures", "fits-format-2.rds"))[c("adaptive", "cox")]) {
    again <- update(then$fit, data = then$fit$data, control = trimming)
    expect_equal(coef(summary(again)), coef(summary(then$fit)))
    expect_equal(rc_diagnose(again)$trust, rc_diagnose(then$fit)$trust)
  }
  scenario <- rc_scenario("validation", N = 400, n = 60, error_prob = 0.1, error_sd_x = 5)
  cohort <- rc_simulate(scenario, seed = 1)
  study <- rc_study(scenario, "adaptive", 2, seed = 1, keep = TRUE, control = trimming)
  fit <- rclm(formula(cohort), cohort, rc_error_model(cohort), "adaptive", control = trimming)
  expect_equal(subset(attr(study, "replicates"), replicate == 1L)$estimate, unname(coef(fit)))
  expect_error(rc_control(tails = "winsorise"), class = "corrcal_error_argument")
})

test_that("a record's weight does not depend on its being audited", {
  data <- untidy_cohort()
  trust <- function(data) rc_diagnose(rclm(y ~ x + z, data, audited, "adaptive"))$trust
  other <- transform(
    data, xt = replace(x_true, -(201:400), NA), yt = replace(y_true, -(201:400), NA)
  )
  expect_gt(sum(trust(data) < 0.5), 20L)
  expect_equal(trust(other), trust(data))
})

test_that("one variable's real tail excuses neither another's errors nor a code for missing", {
  data <- cost_cohort()
  data$xt <- data$z + withr::with_seed(2L, rnorm(3000L))
  wrong <- seq(10L, 3000L, by = 20L)
  data$x <- replace(data$xt, wrong, 20)
  data$xt[-(1:200)] <- NA
  coded <- 1001:1015
  data$y[coded] <- 9999
  expect_warning(fit <- rclm(y ~ x + z, data, audited, "adaptive"), "15 far-out records")
  trust <- rc_diagnose(fit)$trust
  expect_lt(max(trust[c(coded, wrong[data$y[wrong] < 5])]), 0.01)
  expect_gt(min(trust[setdiff(which(data$y > 15), c(wrong, coded))]), 0.9)
})

test_that("extremes that no audited record is like are reported, and a further wave settles them", {
  data <- subgroup_cohort()
  error <- me_validation(x = "xt")
  said <- expect_warning(
    fit <- rclm(y ~ x, data, error, "adaptive"), class = "corrcal_warning_unaudited_extremes"
  )
  right <- coef(lm(y ~ x_true, data))[[2L]]
  expect_gt(coef(fit)[["x"]], right + 5 * standard_errors(fit)[["x"]])
  extremes <- rc_diagnose(fit)$extremes
  expect_match(conditionMessage(said), paste(length(extremes), "far-out records.*rc_select"))
  quoted <- as.numeric(sub(".*would be ([0-9.]+), not.*", "\\1", conditionMessage(said)))
  expect_lt(abs(quoted - right), abs(coef(fit)[["x"]] - right) / 5)
  expect_true(all(extremes %in% 2941:3000) && length(extremes) > 55L)
  expect_output(print(summary(fit)), "far-out records that were not audited")
  expect_null(rc_strip(rc_diagnose(fit))$extremes)

  wave <- rc_select(fit, 30, seed = 1)
  data$xt[wave$selected] <- data$x_true[wave$selected]
  data$p <- wave$prob
  settled <- expect_silent(rclm(y ~ x, data, me_validation(x = "xt", .prob = p), "adaptive"))
  expect_lt(abs(coef(settled)[["x"]] - right), 2 * standard_errors(settled)[["x"]])
})

test_that("the other methods tell a real tail from gross errors", {
  for (seed in 1:5) {
    expect_length(cautions(rclm(y ~ x + z, cost_cohort(FALSE, seed), audited)), 0L)
  }
  expect_identical(cautions(rclm(y ~ x + z, untidy_cohort(), audited)), "gross_errors")

  # Additive error attenuates the bulk of a skewed exposure, but not its tail.
  skewed <- function(rows) rlnorm(rows, 0, 1.3)
  errors <- vapply(1:4, function(seed) {
    data <- untidy_cohort(3000L, 100L, seed, wrong = 0, noise = 1, draw = skewed)
    data[1:100, ] <- data[which(data$x_true < 12)[1:100], ]
    data[1:100, c("xt", "yt")] <- data[1:100, c("x_true", "y_true")]
    expect_warning(fit <- rclm(y ~ x + z, data, audited), class = "corrcal_warning_long_tail")
    c(coef(fit)[["x"]], coef(update(fit, method = "adaptive"))[["x"]]) - 0.5
  }, numeric(2L))
  expect_gt(mean(errors[1L, ]), 0.1)
  expect_lt(abs(mean(errors[2L, ])), 0.05)
})

test_that("the variance allows for missed cases that the audit could not have seen", {
  data <- withr::with_seed(1L, data.frame(y = rbinom(5000L, 1L, 0.03), x = rbinom(5000L, 1L, 0.3)))
  chosen <- unlist(lapply(split(1:5000, data$y), utils::head, 100L))
  data$yt <- replace(data$y, -chosen, NA)
  error <- me_validation(y = "yt", .prob = ~y)
  # Each audited non-case stands for `weight` people, and two of them could have been cases.
  share <- mean(data$y == 0)
  weight <- sum(data$y == 0) / 100
  allowance <- 2 * share * weight^2 + 2 * (1 - share) * (sum(data$y) / 100)^2
  information <- 5000 * share * (1 - share)
  fit <- expect_silent(rcglm(y ~ 1, data, error))
  expect_each_close(vcov(fit), 1 / information + allowance / information^2, 0.01)
  linear <- rclm(y ~ 1, data, error, "adaptive")
  expect_each_close(vcov(linear), (information + allowance) / 5000^2, 0.01)
  expect_each_close(vcov(update(fit, control = trimming)), 1 / information, 0.02)
  expect_true("missed_cases" %in% cautions(rcglm(y ~ x, data, error, method = "raking")))

  data$time <- rep_len(1:10, 5000L)
  spread <- function(control) {
    cox <- rccox(Surv(time, y) ~ x, data, error, control = control)
    predict(cox, data.frame(x = 0), "expected", times = 8, se.fit = TRUE)$se.fit
  }
  expect_gt(spread(rc_control()), 2 * spread(trimming))
})
