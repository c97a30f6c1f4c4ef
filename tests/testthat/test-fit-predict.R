cohort <- known_cohort()
designs <- known_designs()
people <- data.frame(x = c(1, 3, 5), z = c(0, 1, -1), g = c("c", "a", "b"))

test_that("with no error, predictions are those of lm() with HC0", {
  exact <- transform(cohort, xv = xv * 0 + x, yv = yv * 0 + y, g = ordered(g), old = z > 0)
  formula <- y ~ poly(x, 2) + g * scale(z) + old + offset(w)
  fit <- rclm(formula, exact, designs$validation)
  reference <- lm(formula, exact)
  new <- transform(people, old = TRUE, w = 1:3)
  design <- model.matrix(delete.response(terms(reference)), new, reference$contrasts,
    xlev = reference$xlevels
  )
  se <- sqrt(diag(design %*% least_squares_hc0(reference) %*% t(design)))
  for (exposures in c("true", "error_prone")) {
    predicted <- predict(fit, new, TRUE, "confidence", level = 0.9, exposures = exposures)
    expect_equal(predicted$fit[, "fit"], predict(reference, new))
    expect_equal(predicted$se.fit, se)
    expect_equal(predicted$fit[, "upr"], predict(reference, new) + qnorm(0.95) * se)
    expect_identical(predicted$exposures, exposures)
  }
  expect_equal(fitted(fit), fitted(reference))
  expect_equal(residuals(fit), residuals(reference))
  expect_equal(residuals(fit, "calibrated"), residuals(reference))
})

test_that("error-prone exposures are calibrated first, and true ones are not", {
  fit <- rclm(y ~ x + z + g, cohort, designs$validation)
  line <- function(x) drop(cbind(1, x, people$z, people$g == "b", people$g == "c") %*% coef(fit))
  expect_equal(unname(predict(fit, people)), line(people$x))
  calibrated <- unname(predict(lm(xv ~ x + z + g, cohort), people))
  expect_equal(unname(predict(fit, people, exposures = "error_prone")), line(calibrated))
  expect_equal(fitted(fit), predict(fit, cohort, exposures = "error_prone"))
  expect_equal(unname(fitted(fit) + residuals(fit)), cohort$y)
})

test_that("the standard error from error-prone exposures is the derivative by each weight", {
  small <- known_cohort(60L, 40L)
  for (error in designs) {
    at <- function(weights, ...) {
      fit <- suppressWarnings(rclm(y ~ x + z, small, error, weights = weights))
      predict(fit, people, exposures = "error_prone", ...)
    }
    centre <- at(rep(1, 60L), se.fit = TRUE)
    slopes <- (vapply(1:60, function(i) at(1 + 1e-6 * (1:60 == i)), people$x) - centre$fit) / 1e-6
    expect_equal(centre$se.fit, sqrt(rowSums(slopes^2)), tolerance = 1e-4)
  }
})

test_that("prediction intervals hold 90% of new true outcomes under every design that has them", {
  large <- known_cohort(20000L)
  new <- known_cohort(20000L, seed = 2L)
  for (error in designs[names(designs) != "biomarker"]) {
    fit <- rclm(y ~ x + z + g, large, error)
    expect_equal(sigma(fit), 1, tolerance = 0.05)
    for (exposures in c("true", "error_prone")) {
      given <- if (exposures == "true") transform(new, x = x_true) else new
      limits <- predict(fit, given, interval = "prediction", level = 0.9, exposures = exposures)
      inside <- new$y_true > limits[, "lwr"] & new$y_true < limits[, "upr"]
      expect_equal(mean(inside), 0.9, tolerance = 0.02)
    }
  }
})

test_that("methods that allow differential error also predict under it", {
  large <- transform(known_cohort(20000L), x = x + 0.5 * (y_true - 2 * x_true + z))
  best <- predict(lm(y_true ~ x + z + g, large), people)
  for (method in c("calibration", "efficient", "subset", "raking")) {
    fit <- suppressWarnings(rclm(y ~ x + z + g, large, designs$validation, method))
    predicted <- predict(fit, people, se.fit = TRUE, exposures = "error_prone")
    expect_lt(max(abs(predicted$fit - best) / predicted$se.fit), 4)
  }
})

test_that("a prediction interval is refused when the residual variance cannot be had", {
  fit <- rclm(y ~ x + z, cohort, designs$biomarker)
  expect_identical(sigma(fit), NA_real_)
  expect_error(predict(fit, people, interval = "pred"), "hide", class = "corrcal_error_prediction")
  exact <- rclm(y_true ~ x + z, cohort, me_biomarker(x = "xb"))
  limits <- predict(exact, people, interval = "prediction", exposures = "error_prone")
  expect_equal(limits[, "fit"], predict(lm(y_true ~ x + z, cohort), people))
  external <- me_validation(x = "xv", .data = known_cohort(seed = 2L)[c("x", "xv", "z")])
  expect_error(predict(update(exact, error = external), people, interval = "pred"), "external")
  overstated <- rclm(y ~ x + z, cohort, me_known(c(y = 50)))
  expect_error(predict(overstated, people, interval = "prediction"), "negative")
})

test_that("a bootstrap fit predicts with its own resamples", {
  fit <- rclm(y ~ x + z, cohort, designs$biomarker, "raking", "bootstrap", B = 400, seed = 1)
  draws <- fit$bootstrap$replicates %*% rbind(1, people$x, people$z)
  expect_equal(unname(predict(fit, people, se.fit = TRUE)$se.fit), apply(draws, 2L, sd))
  se <- function(fit) predict(fit, people, se.fit = TRUE, exposures = "error_prone")$se.fit
  expect_identical(se(fit), se(fit))
  expect_equal(se(fit), se(update(fit, se = "sandwich")), tolerance = 0.15)
})

test_that("standard errors survive columns with mean 1e9", {
  shift <- function(data) {
    moved <- grep("^[xz]", names(data))
    replace(data, moved, data[moved] + 1e9)
  }
  other <- known_cohort(seed = 3L)
  fitters <- list(
    function(move) rclm(y ~ x + z, move(cohort), designs$reliability, cluster = site),
    function(move) rclm(y ~ x + z, move(cohort), designs$known),
    function(move) rclm(y ~ x + z, move(cohort), designs$biomarker, "raking"),
    function(move) rclm(y ~ x + z, move(cohort), designs$validation, se = "bootstrap", seed = 1),
    function(move) {
      external <- me_validation(x = "xv", .data = move(other))
      ignoring_differential(rclm(y ~ x + z, move(cohort), external))
    }
  )
  for (fitter in fitters) {
    for (exposures in c("true", "error_prone")) {
      expect_equal(
        predict(fitter(shift), shift(people), se.fit = TRUE, exposures = exposures),
        predict(fitter(identity), people, se.fit = TRUE, exposures = exposures),
        tolerance = 1e-5
      )
    }
  }
})

test_that("na.exclude pads everything that has a value for each row", {
  cohort$z[c(2L, 300L)] <- NA
  padded <- rclm(y ~ x + z, cohort, designs$reliability, weights = w, na.action = na.exclude)
  plain <- update(padded, na.action = na.omit)
  parts <- list(
    fitted, residuals, weights, function(fit) residuals(fit, "calibrated"),
    function(fit) predict(fit, se.fit = TRUE)$se.fit,
    function(fit) predict(fit, interval = "confidence")[, "lwr"]
  )
  for (part in parts) {
    expect_identical(unname(which(is.na(part(padded)))), c(2L, 300L))
    expect_identical(part(padded)[-c(2L, 300L)], part(plain))
  }
})

test_that("new data may have gaps, one row or none", {
  fit <- rclm(y ~ x + z + g, cohort, designs$reliability)
  whole <- predict(fit, people, interval = "confidence")
  gaps <- predict(fit, transform(people, x = c(NA, 3, 5), g = c("c", NA, "b")), interval = "conf")
  expect_equal(gaps, replace(whole, row(whole) < 3L, NA))
  expect_equal(predict(fit, people[2L, ], interval = "confidence"), whole[2L, , drop = FALSE])
  expect_equal(predict(fit, as.list(people)), whole[, "fit"])
  expect_identical(unname(predict(fit, transform(people, z = NA))), rep(NA_real_, 3L))
  expect_identical(dim(predict(fit, people[0L, ], interval = "confidence")), c(0L, 3L))
})

test_that("faults in new data are named", {
  fit <- rclm(y ~ x + z + g, cohort, designs$reliability)
  z <- 1:3
  expect_error(predict(fit, people[-2L]), "`z`.*newdata", class = "corrcal_error_missing_column")
  expect_error(predict(fit, transform(people, g = "d")), "\"d\"", class = "corrcal_error_level")
  expect_error(predict(fit, transform(people, x = "2,5")), "2,5", class = "corrcal_error_type")
  expect_error(predict(fit, transform(people, z = Sys.Date())), "`z`", class = "corrcal_error_type")
  for (bad in list(list(1:3), list(type = "terms"), list(exposures = "raw"), list(level = 95))) {
    expect_error(do.call(predict, c(list(fit), bad)), class = "corrcal_error_argument")
  }
})
