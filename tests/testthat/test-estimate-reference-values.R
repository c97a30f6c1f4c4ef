# Values worked out apart from this package, on the authors' simulated cohort and on real data.
# The two data files are not ours to ship: CORRCAL_REFERENCE_DATA names a folder that holds them.

read_reference_data <- function(name) {
  file <- file.path(Sys.getenv("CORRCAL_REFERENCE_DATA"), name)
  skip_if_not(file.exists(file), paste(name, "is not in CORRCAL_REFERENCE_DATA"))
  utils::read.csv(file)
}

authors_cohort <- function() {
  data <- read_reference_data("auditrc_simulated_data.csv")
  data[data$Sr == 0, c("X_b", "Y_b")] <- NA
  data[data$V == 0, c("X_b2", "Y_b2")] <- NA
  data
}

authors_error <- me_biomarker(Y_s = c("Y_b", "Y_b2"), X_s = c("X_b", "X_b2"))

test_that("the authors' cohort gives their published coefficients", {
  data <- authors_cohort()
  published <- list(
    naive = c(7.8899116497, -0.2204481783, 0.0024945170),
    calibration = c(7.5257959157, -0.1164530624, 0.0146665341),
    subset_naive = c(7.5685206645, -0.0995065902, 0.0114571716),
    subset = c(7.7913092710, -0.1785828954, 0.0111767946)
  )
  for (method in names(published)) {
    # Ten decimals are given, which for the smallest value is fewer than 1e-8 of it.
    error <- abs(coef(rclm(Y_s ~ X_s + Z, data, authors_error, method)) - published[[method]])
    expect_true(all(error < pmax(1e-8 * abs(published[[method]]), 0.5e-10)), label = method)
  }
  expect_each_close(
    standard_errors(rclm(Y_s ~ X_s + Z, data, authors_error)),
    c(0.2239751378, 0.0806939150, 0.0027144365), 1e-5
  )
  # Their auxiliaries carry dfbeta()'s leverage factor, which moves the fifth decimal at most.
  raked <- coef(rclm(Y_s ~ X_s + Z, data, authors_error, "raking"))
  expect_lt(max(abs(raked - c(7.7089972624, -0.1585412982, 0.0122257413))), 1e-5)
})

test_that("raking the authors' cohort gives the same slope whatever the units of Z", {
  data <- authors_cohort()
  slope <- function(factor) {
    coef(rclm(Y_s ~ X_s + Z, transform(data, Z = Z * factor), authors_error, "raking"))[["X_s"]]
  }
  expect_each_close(c(slope(1e3), slope(1e6)), rep(slope(1), 2L), 1e-9)
})

test_that("bootstrap and sandwich agree within 15% for every method on the authors' cohort", {
  fit <- rclm(Y_s ~ X_s + Z, authors_cohort(), authors_error)
  sandwich <- rc_compare(fit)
  bootstrap <- rc_compare(fit, se = "bootstrap", B = 4000, seed = 1)
  expect_setequal(bootstrap$method, c(methods_by_design$biomarker, "adaptive"))
  expect_each_close(bootstrap$std.error, sandwich$std.error, 0.15)
})

test_that("Davis's self-reported weights and heights give the reference values", {
  skip_if_not_installed("carData")
  data <- stats::na.omit(carData::Davis[-12L, ])
  data[seq_len(nrow(data)) %% 3L != 0L, c("weight", "height")] <- NA
  fit <- rclm(repwt ~ repht + sex, data, me_validation(repwt = "weight", repht = "height"))
  expect_each_close(coef(fit), c(-92.594414102, 0.908242366, 6.321594676), 1e-8)
  expect_each_close(standard_errors(fit), c(21.5753219, 0.1311421, 2.2742209), 1e-5)
})

test_that("NHANES's repeated recalls give the reference values", {
  data <- read_reference_data("nhanes_2013_recalls.csv")
  fit <- rclm(fat ~ grains + age, data, me_reliability(fat = "fat2", grains = "grains2"))
  expect_each_close(fit$naive[["grains"]], 3.6258188792, 1e-8)
  expect_each_close(coef(fit), c(6.43907379504, 4.36574056585, 0.05307790553), 1e-8)
  expect_each_close(standard_errors(fit), c(0.9057963, 0.1682186, 0.00728027), 1e-5)
  usual <- rclm(fat ~ grains + age, data, me_reliability(grains = "grains2"))
  expect_each_close(coef(usual)[["grains"]], 7.83171169169, 1e-8)
  both <- rclm(
    fat ~ grains + sugar + age, data, me_reliability(fat = fat2, grains = grains2, sugar = sugar2)
  )
  expect_each_close(coef(both), c(4.85552016390, 3.26755764038, 0.49668257468, 0.04991342545), 1e-8)
})
