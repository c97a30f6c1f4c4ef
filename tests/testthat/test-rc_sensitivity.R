# The slope of x under assumed reliabilities, from weighted moments.
assumed_slope <- function(data, reliability, correlation, weights = rep(1, nrow(data))) {
  moments <- stats::cov.wt(data[c("x", "z", "y")], weights / sum(weights), method = "ML")$cov
  spread <- sqrt((1 - reliability) * diag(moments)[c("x", "y")])
  moments["x", c("x", "y")] <- moments["x", c("x", "y")] - spread[1L] * spread * c(1, correlation)
  solve(moments[1:2, 1:2], moments[1:2, 3L])[["x"]]
}

test_that("estimates and standard errors agree with moments computed by hand", {
  data <- known_cohort(rows = 80L)
  sweep <- rc_sensitivity(
    y ~ x + z, data, list(y = 0.9, x = c(0.7, 0.8)), c(0, 0.5), weights = w
  )
  expect_identical(nrow(sweep), 4L)
  for (i in 1:4) {
    slope <- function(weights) {
      assumed_slope(data, c(sweep$reliability.x[i], 0.9), sweep$correlation[i], weights)
    }
    influence <- vapply(1:80, function(row) {
      step <- replace(numeric(80L), row, 1e-5)
      (slope(data$w * (1 + step)) - slope(data$w * (1 - step))) / 2e-5
    }, 0)
    expect_equal(sweep$estimate[i], slope(data$w))
    expect_equal(sweep$std.error[i], sqrt(sum(influence^2)), tolerance = 1e-6)
  }
})

test_that("each estimate is that of me_known()", {
  data <- transform(known_cohort(), x = exp(x))
  variance <- 0.25 * mean((log(data$x) - mean(log(data$x)))^2)
  known <- rclm(y ~ log(x) + g, data, me_known(c("log(x)" = variance)))
  sweep <- rc_sensitivity(known, reliability = 0.75, term = 1:4)
  expect_equal(sweep$estimate, unname(coef(known)))
})

test_that("a fit brings its rows, clusters and design, and full reliability is the naive fit", {
  data <- known_cohort()
  error <- known_designs()$validation
  design <- survey::svydesign(~site, weights = ~w, data = data)
  fits <- list(
    rclm(y ~ x + z, data, error, "naive", subset = z > -1, cluster = site),
    rclm(y ~ x + z, design, error, "naive"),
    rclm(y ~ x + z, survey::as.svrepdesign(design), error, "naive")
  )
  for (fit in fits) {
    sweep <- rc_sensitivity(fit, reliability = c(0.9, 1), correlation = 0.2)
    expect_equal(sweep$estimate[2L], coef(fit)[["x"]])
    expect_equal(sweep$std.error[2L], standard_errors(fit)[["x"]])
    expect_identical(sweep$reliability.x, sweep$reliability.y)
  }
})

test_that("an assumption is impossible just when it would explain more than all the variance", {
  data <- known_cohort()
  least <- cor(data$x, data$y)^2
  sweep <- rc_sensitivity(y ~ x, data, list(x = least + c(-0.001, 0.001)))
  expect_identical(sweep$possible, c(FALSE, TRUE))
  expect_identical(is.na(sweep$estimate), c(TRUE, FALSE))
  expect_output(print(sweep), "impossible")

  three <- rc_sensitivity(y ~ x + z, data, c(x = 0.99, z = 0.99, y = 0.99), c(-0.6, -0.4))
  expect_identical(three$possible[three$term == "x"], c(FALSE, TRUE))
})

test_that("changes of sign and significance are marked and plotted", {
  sweep <- rc_sensitivity(
    fat ~ fibre + age + sex, diet_repeats, list(fibre = c(0.1, 0.3, 0.5, 0.9, 1), fat = 0.5), 0.4
  )
  naive <- coef(summary(lm(fat ~ fibre + age + sex, diet_repeats)))["fibre", ]
  expect_identical(sweep$sign_changed, sweep$estimate * naive[["Estimate"]] < 0)
  significant <- sweep$conf.low > 0 | sweep$conf.high < 0
  expect_identical(sweep$significance_changed, significant != (naive[["Pr(>|t|)"]] < 0.05))
  expect_setequal(sweep$sign_changed, c(NA, TRUE, FALSE))
  expect_setequal(sweep$significance_changed, c(NA, TRUE, FALSE))
  expect_output(print(sweep), "sign, significance")
  withr::local_pdf(NULL)
  expect_silent(plot(sweep))
  expect_silent(plot(rc_sensitivity(fat ~ fibre, diet_repeats, c(fibre = 0.01))))
  expect_silent(plot(rc_sensitivity(fat ~ fibre, diet_repeats, c(fibre = 0.8, fat = 0.8))))
})

test_that("bad assumptions are refused", {
  data <- known_cohort()
  refused <- function(class, ...) {
    expect_error(rc_sensitivity(...), class = paste0("corrcal_error_", class))
  }
  refused("argument", y ~ x, data, 0.5)
  refused("argument", y ~ x, data, list(x = 0))
  refused("argument", y ~ x, data, list(x = 1.1))
  refused("argument", y ~ x, data, list(x = 0.5), 0.3)
  refused("argument", y ~ x, data, list(x = 0.5, y = 0.5), 2)
  refused("argument", y ~ x, data, list(x = 0.5), method = "raking")
  refused("argument", rclm(y ~ x, data, known_designs()$validation), 0.5)
  refused("unused", y ~ x, data, list(z = 0.5))
  refused("nonadditive", y ~ x * z, data, list(x = 0.5))
  refused("limit", y ~ x, data, list(x = 1:200 / 200, y = 1:200 / 200))
})
