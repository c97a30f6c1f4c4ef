# Changes to the data that must leave a fit as it was, or move it in a known way.

fit_both <- function(data, design, method, ...) {
  ignoring_weakness(rclm(y ~ x + z + v, data, mixed_error(design, c("y", "x", "v")), method, ...))
}

# Applies scale * value + shift to a variable and to its second measures.
recode <- function(data, variable, scale = 1, shift = 0) {
  columns <- intersect(paste0(variable, c("", 2:3)), names(data))
  data[columns] <- data[columns] * scale + shift
  data
}

test_that("the order of the rows does not matter", {
  withr::local_seed(1)
  for_each_method(function(design, method) {
    data <- mixed_cohort(design, sample(1000L, 1L), 200)
    fit <- fit_both(data, design, method, weights = w, cluster = family)
    shuffled <- fit_both(data[sample(200L), ], design, method, weights = w, cluster = family)
    expect_each_close(coef(shuffled), coef(fit), 1e-9)
    expect_equal(vcov(shuffled), vcov(fit), tolerance = 1e-9)
    expect_equal(rc_influence(shuffled)[rownames(data), ], rc_influence(fit), tolerance = 1e-9)
  })
})

test_that("rescaling and shifting columns transforms the fit as it does a line", {
  withr::local_seed(2)
  for_each_method(function(design, method) {
    data <- mixed_cohort(design, sample(1000L, 1L), 200)
    fit <- fit_both(data, design, method)
    scale <- sample(c(-1, 1), 4L, TRUE) * 10^runif(4L, -3, 3)
    names(scale) <- c("x", "z", "v", "y")
    shift <- scale * rnorm(4L, sd = 20)
    for (name in names(scale)) {
      data <- recode(data, name, scale[[name]], shift[[name]])
    }
    map <- scale[["y"]] * rbind(c(1, -shift[1:3] / scale[1:3]), cbind(0, diag(1 / scale[1:3])))
    moved <- fit_both(data, design, method)
    expect_each_close(coef(moved), map %*% coef(fit) + c(shift[["y"]], 0, 0, 0), 1e-7, method)
    expect_each_close(vcov(moved), map %*% vcov(fit) %*% t(map), 1e-7, method)
  })
})

test_that("adding a multiple of a covariate to an exposure moves only the covariate's slope", {
  for_each_method(function(design, method) {
    data <- mixed_cohort(design, size = 200)
    b <- coef(fit_both(data, design, method))
    moved <- coef(fit_both(recode(data, "x", shift = 3 * data$z), design, method))
    expect_each_close(moved, b - c(0, 0, 3 * b[["x"]], 0), 1e-8, paste(design, method))
  })
})

test_that("columns with mean 1e9 and SD 1 lose no digits", {
  for_each_method(function(design, method) {
    data <- mixed_cohort(design, size = 200)
    far <- Reduce(function(data, name) recode(data, name, shift = 1e9), c("y", "x", "z"), data)
    # Subtracting is exact, so both fits see the same rounded values.
    near <- Reduce(function(data, name) recode(data, name, shift = -1e9), c("y", "x", "z"), far)
    far <- fit_both(far, design, method)
    near <- fit_both(near, design, method)
    expect_each_close(coef(far)[-1L], coef(near)[-1L], 1e-9, paste(design, method))
    expect_each_close(standard_errors(far)[-1L], standard_errors(near)[-1L], 1e-9)
  })
})

test_that("columns may differ in scale by 1e12 and more", {
  for_each_method(function(design, method) {
    data <- mixed_cohort(design, size = 200)
    fit <- fit_both(data, design, method)
    scaled <- fit_both(recode(recode(data, "x", 1e12), "z", 1e-12), design, method)
    expect_each_close(coef(scaled) * c(1, 1e12, 1e-12, 1), coef(fit), 1e-9, paste(design, method))
    expect_each_close(standard_errors(scaled) * c(1, 1e12, 1e-12, 1), standard_errors(fit), 1e-9)
  })
})

test_that("with no error the fit is lm()'s, with the HC0 variance", {
  skip_if_not_installed("sandwich")
  data <- mixed_cohort("validation")
  data[c("y2", "x2", "y3", "x3")] <- data[c("y", "x", "y", "x")]
  formula <- y ~ log(x) + g * z + offset(shift)
  expect_as_lm <- function(fit) {
    expected <- lm(formula, data, contrasts = list(g = "contr.sum"))
    expect_equal(coef(fit), coef(expected), tolerance = 1e-9)
    expect_equal(vcov(fit), sandwich::vcovHC(expected, "HC0"), tolerance = 1e-8)
  }
  refit <- function(error, method = "calibration") {
    # Second measures that equal the first are the point here.
    suppressWarnings(classes = "corrcal_warning_placeholder", ignoring_weakness(rclm(
      formula, data, error, method,
      contrasts = list(g = "contr.sum"), control = rc_control(small_sample = FALSE)
    )))
  }
  for_each_method(function(design, method) expect_as_lm(refit(mixed_error(design), method)))
  expect_as_lm(refit(me_known(c(y = 0, "log(x)" = 0))))
  data[46:90, c("y2", "x2", "y3", "x3")] <- NA
  for (design in c("validation", "independent", "biomarker")) {
    expect_as_lm(refit(mixed_error(design)))
  }
})

test_that("any number of threads gives the same bits", {
  for (design in c("reliability", "biomarker")) {
    # Large enough to be cut into several blocks.
    data <- mixed_cohort(design, size = 40000)
    results <- lapply(c(1L, 2L, 5L), function(threads) {
      fit <- fit_both(data, design, "calibration", control = rc_control(threads = threads))
      list(coef(fit), vcov(fit), rc_influence(fit), rc_calibrated(fit))
    })
    expect_identical(results[[2L]], results[[1L]])
    expect_identical(results[[3L]], results[[1L]])
    study <- reference_study(y ~ x + z + v, data, design, mixed_measures(design, c("y", "x", "v")))
    expect_each_close(results[[1L]][[1L]], reference_estimate(study, "calibration"), 1e-8)
    expect_each_close(crossprod(results[[1L]][[3L]]), results[[1L]][[2L]], 1e-9)
  }
})

test_that("a row's first biomarker is the first that it has", {
  data <- mixed_cohort("biomarker")
  moved <- data
  single <- which(!is.na(data$x2) & is.na(data$x3))
  moved[single, c("x2", "x3")] <- data[single, c("x3", "x2")]
  for (method in c("calibration", "subset")) {
    expect_identical(
      coef(fit_both(moved, "biomarker", method)), coef(fit_both(data, "biomarker", method))
    )
  }
})
