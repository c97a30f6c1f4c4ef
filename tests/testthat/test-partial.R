# x is remeasured in rows 1 to 200, and y in the 200 from `y_from`.
two_substudies <- function(seed, y_from = 141L, n = 800L) {
  withr::with_seed(seed, {
    z <- rnorm(n)
    x <- 0.5 * z + rnorm(n)
    y <- 1 + x + z + rnorm(n)
    has_x <- ifelse(seq_len(n) <= 200L, 1, NA)
    has_y <- ifelse((seq_len(n) - y_from) %in% 0:199, 1, NA)
    data <- data.frame(
      z, xt = has_x * x, yt = has_y * y, xb = has_x * (x + rnorm(n, sd = 0.3)),
      yb = has_y * (y + rnorm(n, sd = 0.3)), band = rep(1:2, n / 2), site = rep(1:40, n / 40)
    )
    for (occasion in 1:3) {
      shared <- rnorm(n, sd = 0.4)
      data[[c("x", "x2", "x3")[occasion]]] <- x + shared + rnorm(n, sd = 0.4)
      data[[c("y", "y2", "y3")[occasion]]] <- y + shared + rnorm(n, sd = 0.4)
    }
    data[c("x2", "y2")] <- data[c("x2", "y2")] * cbind(has_x, has_y)
    data$x3[-(1:170)] <- NA
    data
  })
}

partial_errors <- list(
  validation = me_validation(x = "xt", y = "yt", .partial = TRUE),
  biomarker = me_biomarker(x = "xb", y = "yb", .partial = TRUE),
  reliability = me_reliability(x = c("x2", "x3"), y = "y2", .partial = TRUE)
)

separate_calibration <- function(data, x2, y2, x_weights = NULL, y_weights = NULL) {
  exposure <- predict(lm(x2 ~ x + z, data, weights = x_weights), data)
  error <- predict(lm(y - y2 ~ x + z, data, weights = y_weights), data)
  unname(lm.fit(cbind(1, exposure, data$z), data$y - error)$coefficients)
}

corrected_moments <- function(x, y, z, errors, shifts = c(0, 0)) {
  sums <- crossprod(cbind(1, x - shifts[1], z, y - shifts[2])) / length(x)
  sums[c(2, 4), c(2, 4)] <- sums[c(2, 4), c(2, 4)] - errors
  unname(solve(sums[1:3, 1:3], sums[1:3, 4]))
}

test_that("each variable is calibrated in its own rows, which need not overlap", {
  for (y_from in c(141L, 401L)) {
    data <- two_substudies(1, y_from)
    plain <- data[c("x", "y", "z")]
    fit <- expect_no_warning(rclm(y ~ x + z, data, partial_errors$validation))
    expect_equal(unname(coef(fit)), separate_calibration(plain, data$xt, data$yt))
    fit <- rclm(y ~ x + z, data, partial_errors$biomarker)
    expect_equal(unname(coef(fit)), separate_calibration(plain, data$xb, data$yb))
  }
  expect_output(print(fit), "x in 200 and y in 200; 0 with all")
})

test_that("each substudy stands for the cohort within sampling strata", {
  data <- two_substudies(2)
  data$yt[data$band == 1 & seq_len(800) %% 4 == 1] <- NA
  expansion <- function(values) 1 / ave(!is.na(values), data$band)
  fit <- rclm(y ~ x + z, data, me_validation(x = "xt", y = "yt", .prob = ~band, .partial = TRUE))
  expect_equal(unname(coef(fit)), separate_calibration(
    data[c("x", "y", "z")], data$xt, data$yt, expansion(data$xt), expansion(data$yt)
  ))
  data$yt[data$band == 1] <- NA
  expect_error(update(fit), "every sampling stratum", class = "corrcal_error_method")
})

test_that("each entry of the errors' covariance comes from the rows with both variables", {
  data <- two_substudies(3)
  errors <- cbind(data$x - data$xt, data$y - data$yt)
  rows <- crossprod(!is.na(errors))
  covariance <- cov(errors, use = "pairwise") * (rows - 1) / rows
  expect_equal(
    unname(coef(rclm(y ~ x + z, data, partial_errors$validation, "moments"))),
    corrected_moments(data$x, data$y, data$z, covariance, colMeans(errors, na.rm = TRUE))
  )
})

test_that("repeats count occasion by occasion, with each variable averaged over its own", {
  # Everyone has three of x and two of y.
  data <- do.call(rbind, lapply(5:12, function(seed) two_substudies(seed)[141:170, ]))
  x <- as.matrix(data[c("x", "x2", "x3")])
  shared <- mean((data$x - data$x2) * (data$y - data$y2)) / 2
  of_means <- diag(c(mean(apply(x, 1, var)) / 3, mean((data$y - data$y2)^2) / 4))
  of_means[1, 2] <- of_means[2, 1] <- shared * 2 / (3 * 2)
  expected <- corrected_moments(rowMeans(x), (data$y + data$y2) / 2, data$z, of_means)
  for (method in c("moments", "calibration", "efficient")) {
    fit <- rclm(
      y ~ x + z, data, partial_errors$reliability, method,
      control = rc_control(small_sample = FALSE)
    )
    expect_equal(unname(coef(fit)), expected)
  }
})

test_that("with nested substudies the efficient estimator is the factored regression", {
  data <- two_substudies(5, y_from = 1L)
  data$yt[101:200] <- NA
  first <- lm(xt ~ x + y + z, data)
  second <- lm(yt ~ x + y + z + xt, data)
  exposure <- predict(first, data)
  outcome <- predict(second, transform(data, xt = exposure))
  scatter <- mean(residuals(first)^2) * tcrossprod(c(1, coef(second)[["xt"]]))
  fit <- rclm(
    y ~ x + z, data, partial_errors$validation, "efficient",
    control = rc_control(small_sample = FALSE)
  )
  # Its working covariance is one step short of the likelihood's.
  distance <- coef(fit) - corrected_moments(exposure, outcome, data$z, -scatter)
  expect_lt(max(abs(distance) / sqrt(diag(vcov(fit)))), 0.1)
})

test_that("without partial rows `.partial` changes nothing, and without it they are named", {
  data <- two_substudies(6, y_from = 1L)
  pairs <- list(
    me_validation = c("xt", "yt"), me_biomarker = c("xb", "yb"), me_reliability = c("x2", "y2")
  )
  for (maker in names(pairs)) {
    error <- function(...) match.fun(maker)(x = pairs[[maker]][1], y = pairs[[maker]][2], ...)
    for (method in c("calibration", "adaptive")) {
      parts <- function(...) rclm(y ~ x + z, data, error(...), method)[c("coefficients", "vcov")]
      expect_identical(parts(.partial = TRUE), parts())
    }
    expect_warning(
      rclm(y ~ x + z, two_substudies(6), error()), ".partial = TRUE",
      class = "corrcal_warning_partial"
    )
    expect_error(rclm(y ~ x + z, two_substudies(6, 401L), error()), ".partial = TRUE")
  }
})

test_that("a method that the overlap does not identify says what it needs", {
  data <- two_substudies(7, y_from = 401L)
  refused <- list(
    validation = c("moments", "efficient", "adaptive"),
    reliability = c("calibration", "moments", "efficient", "adaptive")
  )
  for (design in names(refused)) {
    for (method in refused[[design]]) {
      expect_error(
        rclm(y ~ x + z, data, partial_errors[[design]], method),
        "overlap: `x` and `y` in at least 3",
        class = "corrcal_error_method"
      )
    }
  }
  fit <- rclm(y ~ x + z, data, partial_errors$validation)
  expect_error(update(fit, method = "raking"), "`.partial", class = "corrcal_error_method")
  expect_match(attr(rc_compare(fit), "notes")[["moments"]], "overlap")
  expect_identical(nrow(rc_diagnose(fit)$error_correlation), 0L)
  expect_identical(sigma(fit), NA_real_)
  expect_error(rc_survey(fit), "0 with all", class = "corrcal_error_subset")
  expect_warning(
    update(fit, data = two_substudies(7, 191L), method = "moments"), "Only 10 rows .* both",
    class = "corrcal_warning_small_subset"
  )
})

test_that("every kind of variance agrees, and the other functions take the fit", {
  data <- two_substudies(8, n = 1200L)
  for (design in names(partial_errors)) {
    for (method in c("calibration", if (design != "biomarker") "moments", "adaptive")) {
      errors <- vapply(c("sandwich", "bootstrap", "jackknife"), function(se) {
        fit <- rclm(y ~ x + z, data, partial_errors[[design]], method, se, B = 300, seed = 1)
        sqrt(vcov(fit)["x", "x"])
      }, 0)
      expect_lt(max(errors) / min(errors), 1.25)
    }
    fit <- rclm(y ~ x + z, data, partial_errors[[design]])
    expect_equal(crossprod(rc_influence(fit)), vcov(fit))
    expect_equal(rc_plan(fit, n = fit$counts$subset)$std.error[1], sqrt(vcov(fit)["x", "x"]))
    expect_identical(rc_diagnose(fit)$flags, character())
    expect_true("adaptive" %in% rc_compare(fit)$method)
    expect_length(fitted(fit), nrow(data))
    in_design <- update(fit, data = survey::svydesign(~site, weights = ~1, data = data))
    expect_same_fit(in_design, update(fit, cluster = site))
  }
  fit <- rclm(y ~ x + z, data, partial_errors$validation)
  expect_equal(unname(coef(lm(y ~ x + data$z, rc_calibrated(fit)))), unname(coef(fit)))
  expect_warning(design <- rc_survey(fit), "60 with all", class = "corrcal_warning_partial")
  expect_error(rc_select(fit, 20), "`.partial", class = "corrcal_error_design")
  expect_identical(nrow(design$phase1$sample$variables), 60L)
})

test_that("the adaptive estimator withstands gross errors, and errors related to the outcome", {
  data <- withr::with_seed(9, {
    n <- 40000
    x <- rnorm(n)
    residual <- rnorm(n)
    data.frame(
      x = x + 0.5 * residual + rnorm(n, sd = 0.4) + rbinom(n, 1, 0.01) * rnorm(n, sd = 50),
      y = x + residual + rnorm(n, sd = 0.5), xt = replace(x, -(1:3000), NA),
      yt = replace(x + residual, -(2001:5000), NA)
    )
  })
  fit <- rclm(y ~ x, data, partial_errors$validation, "adaptive")
  error <- sqrt(vcov(fit)["x", "x"])
  expect_lt(abs(coef(fit)[["x"]] - 1), 3 * error)
  complete <- uncautioned(rclm(y ~ x, data, me_validation(x = "xt", y = "yt"), "adaptive"))
  expect_lt(error, 0.9 * sqrt(vcov(complete)["x", "x"]))
})
