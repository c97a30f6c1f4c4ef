test_that("a plan passes through the pilot's standard error and falls to its floor", {
  data <- known_cohort(rows = 1000L, n = 200L)
  for (error in known_designs()[1:4]) {
    for (method in c("calibration", "efficient")) {
      fit <- rclm(y ~ x + z, data, error, method, weights = w)
      plan <- rc_plan(fit, n = c(100, 200, 500, 1000))
      expect_equal(plan$std.error[2L], standard_errors(fit)[["x"]])
      expect_true(all(diff(plan$std.error) < 0))
      expect_equal(plan$floor, rep(plan$std.error[4L], 4L))
    }
  }
})

test_that("the subset alone follows the square-root law", {
  fit <- rclm(y ~ x + z, known_cohort(n = 100L), known_designs()$validation, "subset")
  plan <- rc_plan(fit, n = c(25, 400), term = c("x", "z"))
  expect_equal(plan$std.error, unname(rep(standard_errors(fit)[-1L], each = 2L) * c(2, 0.5)))
})

test_that("predictions match the standard errors of studies of the planned size", {
  rows <- 20000L
  for (error in known_designs()[1:4]) {
    fit <- function(n, method) rclm(y ~ x + z + g, known_cohort(rows, n), error, method)
    for (method in c("calibration", "efficient")) {
      sizes <- c(1000L, 10000L, rows)
      actual <- vapply(sizes, function(n) standard_errors(fit(n, method))[["x"]], 0)
      expect_each_close(rc_plan(fit(3000L, method), sizes)$std.error, actual, 0.15)
    }
  }
})

test_that("under unequal sampling the floor is that of auditing everyone", {
  everyone <- transform(known_cohort(20000L, 20000L), p = ifelse(abs(y - mean(y)) > 3, 0.5, 0.1))
  pilot <- everyone
  pilot[withr::with_seed(1L, runif(20000L)) > pilot$p, c("xv", "yv")] <- NA
  census <- standard_errors(rclm(y ~ x + z, everyone, known_designs()$validation))[["x"]]
  for (prob in list("p", ~p)) {
    fit <- rclm(y ~ x + z, pilot, me_validation(x = "xv", y = "yv", .prob = prob))
    plan <- rc_plan(fit, n = fit$counts$subset)
    expect_equal(plan$std.error, standard_errors(fit)[["x"]])
    expect_each_close(plan$floor, census, 0.1)
  }
})

test_that("an external study's floor is the cohort's own share of the variance", {
  error <- me_validation(x = "xv", y = "yv", .data = known_cohort(seed = 2L))
  fit <- rclm(y ~ x + z, known_cohort(), error)
  squares <- rc_influence(fit)[, "x"]^2
  plan <- rc_plan(fit, n = 2000)
  expect_equal(plan$floor, sqrt(sum(squares[1:400])))
  expect_equal(plan$std.error, sqrt(sum(squares[1:400]) + sum(squares[-(1:400)]) / 10))
})

test_that("a clustered pilot's plan passes through its clustered standard error", {
  data <- transform(known_cohort(), y = y + site %% 3 * x, yv = yv + site %% 3 * x)
  fit <- rclm(y ~ x + z, data, known_designs()$validation, cluster = site)
  expect_equal(rc_plan(fit, n = 200)$std.error, standard_errors(fit)[["x"]])
})

test_that("a target gives the smallest size that reaches it, or none below the floor", {
  for (error in known_designs()[c("reliability", "biomarker")]) {
    fit <- rclm(y ~ x + z, known_cohort(rows = 2000L, n = 100L), error)
    target <- 0.6 * standard_errors(fit)[["x"]]
    needed <- rc_plan(fit, se = target)$n
    expect_identical(rc_plan(fit, n = needed - 1:0)$std.error <= target, c(FALSE, TRUE))
    expect_warning(
      plan <- rc_plan(fit, se = c(target, 1e-4)), class = "corrcal_warning_unreachable"
    )
    expect_identical(plan$n, c(needed, NA))
    expect_output(print(plan), "out of reach")
  }
  withr::local_pdf(NULL)
  expect_silent(plot(plan))
})

test_that("what cannot be planned is refused", {
  data <- known_cohort()
  fit <- rclm(y ~ x + z, data, known_designs()$validation)
  expect_error(rc_plan(fit, n = 401), "only 400 rows", class = "corrcal_error_argument")
  for (bad in list(list(n = 2), list(n = 50.5), list(n = "a"), list(se = 0), list(term = "q"))) {
    expect_error(do.call(rc_plan, c(list(fit), bad)), names(bad), class = "corrcal_error_argument")
  }
  expect_error(rc_plan(update(fit, method = "naive")), class = "corrcal_error_method")
  expect_error(rc_plan(rclm(y ~ x, data, known_designs()$known)), class = "corrcal_error_method")
})
