# Each fault of the data gets its own class of condition, and a message that names the culprit.

audit <- mixed_cohort("validation", size = 200)
audited <- !is.na(audit$x2)
truth <- me_validation(y = "y2", x = "x2")

expect_fault <- function(code, kind, message) {
  fault <- expect_error(code, message, class = paste0("corrcal_error_", kind))
  expect_s3_class(fault, "corrcal_error")
  expect_no_match(conditionMessage(fault), "java|Exception", ignore.case = TRUE)
}

expect_caution <- function(code, kind, message) {
  caution <- expect_warning(code, message, class = paste0("corrcal_warning_", kind))
  expect_s3_class(caution, "corrcal_warning")
}

test_that("a missing, unused or non-numeric column is named", {
  expect_fault(rclm(y ~ x + age, audit, truth), "missing_column", "`age`")
  expect_fault(rclm(y ~ x, audit, me_validation(x = "x_true")), "missing_column", "`x_true`")
  expect_fault(rclm(y ~ z, audit, me_validation(x = "x2")), "unused", "`x` is named in `error`")
  expect_fault(rclm(y ~ z, audit, me_known(c(x = 1))), "unused", "`x`")
  expect_fault(
    rclm(y ~ x, transform(audit, x2 = ifelse(audited, "n/a", NA)), truth), "type", "`x2`"
  )
})

test_that("an infinite value is traced to its column and row", {
  expect_fault(
    rclm(y ~ log(x), transform(audit, x = replace(x, 7L, 0)), truth),
    "infinite", "`log\\(x\\)`.*row 7"
  )
  audit$x2[which(audited)[3L]] <- 0
  expect_fault(
    rclm(y ~ log(x), audit, truth), "infinite", paste0("`log\\(x2\\)`.*row ", which(audited)[3L])
  )
})

test_that("an empty or tiny subset is refused, and a small one draws a warning", {
  keep <- function(count) {
    audit[-which(audited)[seq_len(count)], c("y2", "x2")] <- NA
    audit
  }
  expect_fault(rclm(y ~ x, transform(audit, x2 = NA), truth), "subset", "empty.*`x2`")
  expect_fault(rclm(y ~ x + z, keep(4L), truth), "subset", "at least 5 .* has 4.*`y2` and `x2`")
  expect_caution(ignoring_weakness(rclm(y ~ x, keep(9L), truth)), "small_subset", "only 9 rows")
  expect_fault(rclm(y ~ x, audit[which(audited)[1:3], ], truth), "rows", "at least 4")
  expect_fault(rclm(y ~ x, audit, truth, subset = z > 99), "rows", "No rows are left")
})

test_that("collinear columns are named, with the rows in which they are so", {
  expect_fault(
    suppressWarnings(rclm(y ~ x + z + shift, transform(audit, shift = 2 * z - x), truth)),
    "collinear", "rows used, `shift` is collinear.* `x` and `z`"
  )
  expect_fault(
    rclm(y ~ x + z, transform(audit, z = ifelse(audited, 0.1, z)), truth),
    "collinear", "subset, `z` is constant"
  )
  copied <- transform(audit, x2 = ifelse(audited, z, NA))
  for (method in c("calibration", "subset", "raking")) {
    expect_fault(rclm(y ~ x + z, copied, truth, method), "collinear", "second measure of `x`")
  }
})

test_that("a level that the subset lacks is refused, and one that it has once draws a warning", {
  audit$g <- ifelse(audited, c("a", "b"), "rare")
  expect_fault(rclm(y ~ x + g, audit, truth), "level", "`g` equal to \"rare\"")
  audit$g[which(audited)[1L]] <- "rare"
  expect_caution(rclm(y ~ x + g, audit, truth), "small_subset", "one row .*\"rare\"")
})

test_that("a partial second measure is counted, reported and not used", {
  rows <- which(audited)[1:3]
  audit$y2[rows] <- NA
  expect_caution(fit <- rclm(y ~ x, audit, truth), "partial", "In 3 rows")
  expect_identical(fit$counts$partial, 3L)
  expect_output(print(summary(fit)), "3 with a partial")
  audit$x2[rows] <- NA
  expect_identical(coef(fit), coef(rclm(y ~ x, audit, truth)))
})

test_that("an impossible or weak calibration gives the estimate with a warning", {
  expect_caution(fit <- rclm(y ~ x, audit, me_known(c(x = 5))), "not_positive_definite", "`x`")
  spread <- mean((audit$x - mean(audit$x))^2)
  expect_equal(coef(fit)[["x"]], fit$naive[["x"]] * spread / (spread - 5))
  audit$x2[audited] <- rev(audit$x2[audited])
  expect_caution(
    fit <- ignoring_differential(rclm(y ~ x, audit, truth)), "weak", "calibration of `x` is weak"
  )
  expect_true(all(is.finite(coef(fit))))
})

test_that("the strength of a calibration is its robust first-stage F", {
  skip_if_not_installed("sandwich")
  stage <- lm(x2 ~ x + z, audit)
  expect_equal(
    rclm(y ~ x + z, audit, truth)$strength,
    coef(stage)["x"]^2 / sandwich::vcovHC(stage, "HC0")["x", "x"]
  )
})

test_that("an exposure that is all error cannot be corrected", {
  data <- data.frame(x = rep(c(-1, 1), 8L), y = sin(1:16))
  expect_fault(rclm(y ~ x, transform(data, x2 = rep(c(1, 1, -1, -1), 4L)), me_validation(x = "x2")),
    "unidentified", "true value of `x`"
  )
})

test_that("repeats in other units draw a warning", {
  data <- transform(mixed_cohort("reliability", size = 200), x2 = 2.2 * x2)
  expect_caution(ignoring_weakness(rclm(y ~ x, data, me_reliability(x = "x2"))), "units", "`x2`")
})

test_that("models whose error cannot be additive are refused with the reason", {
  repeats <- function(...) mixed_error("reliability", c(...))
  expect_fault(rclm(y ~ x - 1, audit, truth), "intercept", "no intercept")
  refused <- function(formula, error, reason) {
    expect_fault(rclm(formula, audit, error, "calibration"), "nonadditive", reason)
  }
  refused(y ~ x + I(x^2), repeats("x"), "more than once")
  refused(y ~ x:v, repeats("x", "v"), "multiplies")
  refused(y ~ x * z, me_known(c(x = 0.1)), "`x:z`")
  refused(y ~ log(x), me_known(c(x = 0.1)), "`log\\(x\\)`")
  expect_fault(rclm(y ~ f, audit, me_biomarker(f = "f2")), "nonadditive", "`f` is an error-prone")
})

test_that("methods that assume independent errors do not take misclassification quietly", {
  coded <- transform(audit, f = as.numeric(f == "high"), f2 = as.numeric(f2 == "high"))
  for (data in list(audit, coded)) {
    expect_fault(rclm(y ~ f, data, me_validation(f = f2), "moments"), "method", "misclassified `f`")
    expect_fault(
      rclm(y ~ f, data, me_validation(f = f2, .independent = TRUE)), "misclassified", "`f`"
    )
  }
  expect_false("moments" %in% rc_compare(rclm(y ~ f, audit, me_validation(f = f2)))$method)
  expect_caution(rclm(y ~ f, coded, me_reliability(f = f2)), "misclassified", "`f` is categorical")
})

test_that("a method that the design does not define says what it needs", {
  refuses <- function(error, methods, needs) {
    for (method in methods) {
      expect_fault(
        rclm(y ~ x, audit, error, method), "method", paste0(method, "\" needs .*", needs)
      )
    }
  }
  subsets <- c("subset", "subset_naive", "raking")
  refuses(me_reliability(x = "x2"), subsets, "a validation or biomarker subset")
  refuses(me_known(c(x = 0.1)), c(subsets, "efficient"), "subset")
  refuses(me_biomarker(x = "x2"), "moments", "first measure's errors")
  refuses(me_biomarker(x = "x2"), c("subset", "raking"), "a repeat")
  other <- mixed_cohort("validation", seed = 2)
  refuses(me_validation(x = "x2", .data = other), subsets, "not an external study")
  refuses(me_validation(x = "x2", .data = other[c("x", "x2")]), "efficient", "the outcome")
})

test_that("raking that cannot converge names the auxiliary and what to try", {
  audit$g <- factor(ifelse(seq_len(200L) <= 20L, "rare", "common"))
  # Every audited row of the rare level lies above the line, so no weights balance its residuals.
  audit$y[1:20] <- audit$y[1:20] + ifelse(audited[1:20], 10, -10)
  expect_fault(rclm(y ~ x + g, audit, truth, "raking"), "raking", "`grare`.*Merge rare levels")
  expect_fault(ignoring_weakness(rc_survey(rclm(y ~ x + g, audit, truth))), "raking", "`grare`")
})

test_that("bad arguments are named", {
  expect_fault(rclm(y ~ x, audit), "argument", "`error`")
  expect_fault(rclm(y ~ x, audit, "x2"), "argument", "`error`")
  expect_fault(rclm(y ~ x, as.matrix(audit), truth), "argument", "`data`")
  expect_fault(rclm(y ~ x, audit, truth, "simex"), "argument", "`method`")
  expect_fault(rclm(y ~ x, audit, truth, se = "delta"), "argument", "`se`")
  expect_fault(rclm(y ~ x, audit, truth, B = 1), "argument", "`B`")
  expect_fault(rclm(y ~ x, audit, truth, seed = 0.5), "argument", "`seed`")
  expect_fault(rclm(y ~ x, audit, truth, subset = c(1, -1)), "argument", "`subset`")
  expect_fault(me_validation("x2"), "argument", "Pair each")
  expect_fault(me_validation(x = "x2", x = "x3"), "argument", "`x` is named twice")
  expect_fault(me_known(0.3), "argument", "must be named")
  expect_fault(me_known(c(x = -1)), "argument", "not a covariance")
  too_correlated <- matrix(c(1, 2, 2, 1), 2L, dimnames = list(c("x", "y"), NULL))
  expect_fault(me_known(too_correlated), "argument", "not a covariance")
  expect_fault(rc_influence(lm(y ~ x, audit)), "argument", "`fit`")
})

test_that("a fit that fails leaves nothing open in the engine", {
  open_handles <- function() call_engine("close", "I", 0L)
  before <- open_handles()
  expect_error(rclm(y ~ x + z, transform(audit, z = 1), truth), class = "corrcal_error_collinear")
  expect_identical(open_handles(), before)
})

test_that("collinear biomarkers and repeats are named", {
  markers <- mixed_cohort("biomarker", size = 200)
  error <- mixed_error("biomarker")
  copied <- transform(markers, x2 = 3 * z + 0 * x2, x3 = 3 * z + 0 * x3)
  expect_fault(rclm(y ~ x + z, copied, error, "efficient"), "collinear", "second measure of `x`")
  constant <- transform(markers, x3 = 8 + 0 * x3)
  expect_fault(rclm(y ~ x + z, constant, error, "subset"), "collinear", "repeats, `x` is constant")
})

test_that("known error in an exposure is not ignored in an outcome or offset made from it", {
  known <- me_known(c(x = 0.18))
  expect_fault(rclm(I(y - x) ~ x, audit, known), "nonadditive", "`I\\(y - x\\)` uses `x`")
  expect_fault(rclm(y ~ x + offset(x), audit, known), "nonadditive", "`offset\\(x\\)` uses `x`")
  expect_fault(rc_sensitivity(I(y - x) ~ x, audit, list(x = 0.8)), "nonadditive", "uses `x`")
  both <- matrix(0.18 * c(1, -1, -1, 1), 2L, dimnames = rep(list(c("x", "I(y - x)")), 2L))
  change <- rclm(I(y - x) ~ x, audit, me_known(both))
  expect_equal(coef(change), coef(rclm(y ~ x, audit, known)) - 0:1)
})

test_that("a transformation that looks at other rows is refused, even on rounded data", {
  rounded <- transform(audit, x = round(x), x2 = x2 - 2)
  for (formula in c(y ~ I(x - median(x)), y ~ I(x - mean(x)), y ~ rank(x), y ~ cut(x, 3))) {
    expect_fault(rclm(formula, rounded, truth), "formula", "depends on the other rows")
  }
})

test_that("an external study's covariates are built as the cohort's are, or refused", {
  other <- mixed_cohort("validation", seed = 2, size = 150)
  fit <- function(formula, study, data = audit) {
    rclm(formula, data, me_validation(y = "y2", x = "x2", .data = study))
  }
  expect_fault(fit(y ~ x + I(z - mean(z)), other), "formula", "applied alike to `.data`")
  lasting <- function(data, unit) transform(data, z = as.difftime(z, units = unit))
  expect_equal(
    coef(fit(y ~ x + z, lasting(transform(other, z = z / 7), "weeks"), lasting(audit, "days"))),
    coef(fit(y ~ x + z, other))
  )
  expect_fault(fit(y ~ x + z, other, lasting(audit, "days")), "type", "`z`")
  z <- other$z
  expect_fault(fit(y ~ x + z, other[names(other) != "z"]), "missing_column", "`z`.*`.data`")
  expect_equal(coef(fit(y ~ x + scale(z), other))[["x"]], coef(fit(y ~ x + z, other))[["x"]])
})

test_that("repeats must span whatever an error-prone variable interacts with", {
  data <- mixed_cohort("reliability", size = 300)
  data[data$g == "c", c("x2", "x3")] <- NA
  error <- mixed_error("reliability", "x")
  for (method in c("calibration", "moments", "efficient")) {
    expect_fault(rclm(y ~ x * g, data, error, method), "level", "`g` equal to \"c\"")
  }
  expect_fault(rclm(y ~ x * I(0 + (g == "c")), data, error), "collinear", "is constant")
  expect_caution(rclm(y ~ x + g, data, error), "level", "`g` equal to \"c\"")
})

test_that("a mean error draws a warning where products make it matter", {
  audit <- mixed_cohort("validation", size = 2000)
  # The outcome's error goes with the exposure's, so undeclared it would make that differential.
  audit$y <- withr::with_seed(1, rnorm(2000L))
  shifted <- transform(audit, x = x + 0.5)
  independent <- me_validation(x = "x2", .independent = TRUE)
  for (formula in c(y ~ x * z, y ~ z + x:z, y ~ x + I(x^2), y ~ I(x^2) + x)) {
    expect_caution(
      ignoring_weakness(rclm(formula, shifted, independent)), "dependent_error", "mean"
    )
    expect_silent(suppressWarnings(rclm(formula, audit, independent), "corrcal_warning_weak"))
  }
  expect_caution(
    rclm(y ~ x * z, shifted, me_validation(x = "x2"), "moments"), "dependent_error", "`x:z`"
  )
  expect_silent(rclm(y ~ x + z, shifted, independent))
})

test_that("a biomarker's repeats from few rows or clusters draw a warning", {
  data <- mixed_cohort("biomarker", size = 400)
  fit <- function(kept, ...) {
    data[!kept, c("x3", "y3")] <- NA
    ignoring_weakness(rclm(y ~ x, data, mixed_error("biomarker"), "subset", ...))
  }
  expect_caution(fit(cumsum(!is.na(data$x3)) <= 6L), "few_repeats", "only 6 rows")
  expect_caution(fit(data$family <= 4L, cluster = "family"), "few_repeats", "only 4 clusters")
  expect_silent(fit(TRUE, cluster = "family"))
})

test_that("a survey design's subset or domain needs as many clusters as `cluster` does", {
  design <- function(data) survey::svydesign(~family, weights = ~w, data = data)
  data <- mixed_cohort("validation", size = 900)
  within <- function(count) transform(data, x2 = ifelse(family <= count, x2, NA))
  error <- me_validation(x = "x2")
  expect_fault(
    ignoring_weakness(rclm(y ~ x, design(within(1L)), error)), "cluster", "1 cluster in the subset"
  )
  expect_caution(rclm(y ~ x, design(within(3L)), error), "few_clusters", "3 clusters")
  expect_caution(
    rclm(y ~ x, design(data), me_known(c(x = 0.1)), subset = family <= 2L),
    "few_clusters", "2 clusters in the rows used"
  )
  replicated <- ignoring_differential(rclm(y ~ x, survey::as.svrepdesign(design(data)), error))
  expect_fault(rc_plan(replicated), "design", "replicate weights")
  expect_caution(rc_diagnose(replicated), "design", "not its replicates")
})

test_that("an error-prone offset is said to be uncalibrated in predictions from readings", {
  fit <- rclm(y ~ x + offset(x), audit, truth)
  expect_caution(fitted(fit), "offset", "`offset\\(x\\)`")
  expect_silent(predict(fit, audit))
})
