test_that("an audit of corrections gives the full audit's fit, wherever it is held", {
  for (seed in 1:8) {
    wide <- shaped_cohort(seed)
    method <- c("calibration", "moments", "adaptive", "raking")[seed %% 4 + 1]
    fit <- function(data, ...) {
      uncautioned(rclm(y ~ log(x) + z, data, me_validation(x = "xt", y = "yt", ...), method))
    }
    reference <- fit(wide)
    listed <- shuffled(corrections_only(wide), seed)
    cohort <- listed[c("id", "x", "y", "z")]
    changed <- listed[!is.na(listed$xt) | !is.na(listed$yt), c("id", "xt", "yt")]
    expect_same_fit(fit(listed, .audited = audited), reference)
    expect_same_fit(
      fit(listed[c(names(cohort), "audited")], .audited = "audited", .from = changed, .by = id),
      reference
    )
    reviewed <- listed[listed$audited, ]
    expect_same_fit(fit(cohort, .audited = TRUE, .from = reviewed, .by = id), reference)
    expect_same_fit(fit(cohort, .audited = audited, .from = listed, .by = id), reference)
  }
})

test_that("marks are read as files spell them, and categories may be corrected", {
  wide <- shaped_cohort(1)
  wide$gt <- replace(wide$g, !wide$audited, NA)
  wide$g[seq(1, 300, by = 7)] <- "2"
  reference <- rclm(y ~ g + z, wide, me_validation(g = "gt"))
  wide$gt <- ifelse(wide$audited & wide$gt != wide$g, as.character(wide$gt), "")
  error <- me_validation(g = "gt", .audited = "mark")
  spellings <- list(c(0, 1), c(NA, TRUE), c("", " Yes"), factor(c("N", "Y")), c("false", "TRUE"))
  for (marks in spellings) {
    wide$mark <- marks[wide$audited + 1]
    expect_same_fit(rclm(y ~ g + z, wide, error), reference)
  }
  wide$mark <- wide$audited + 1
  expect_error(rclm(y ~ g + z, wide, error), "is \"2\" in row", class = "corrcal_error_audited")
  wide$mark <- wide$audited & wide$gt == ""
  expect_error(rclm(y ~ g + z, wide, error), "does not mark", class = "corrcal_error_audited")
})

test_that("an audit that found nothing wrong leaves the naive fit", {
  wide <- transform(shaped_cohort(2), xt = NA)
  fit <- rclm(y ~ x + z, wide, me_validation(x = "xt", .audited = audited))
  expect_equal(coef(fit), coef(lm(y ~ x + z, wide)))
})

test_that("a subset that looks like corrections only draws a warning", {
  suspected <- function(formula, data, ...) {
    "corrections_only" %in% cautions(rclm(formula, data, me_validation(...)))
  }
  listed <- transform(
    clinic_audit,
    cd4_val = replace(cd4_val, cd4_val == cd4, NA), vl_val = replace(vl_val, vl_val == vl, NA)
  )
  model <- sqrt(cd4) ~ log10(vl) + sex
  expect_true(suspected(model, listed, cd4 = "cd4_val", vl = "vl_val"))
  expect_true(suspected(model, listed, vl = "vl_val"))
  expect_false(suspected(model, clinic_audit, cd4 = "cd4_val", vl = "vl_val"))
  listed$was_audited <- !is.na(clinic_audit$cd4_val)
  expect_false(suspected(model, listed, vl = "vl_val", .audited = was_audited))

  wide <- shaped_cohort(3)
  wide$high <- as.numeric(wide$z > 0)
  wide$flipped <- ifelse(wide$id %% 8 == 0, 1 - wide$high, NA)
  expect_true(suspected(y ~ high, wide, high = "flipped"))
  # Every reading of a continuous error differs from the truth.
  for (seed in 1:10) {
    expect_false(suspected(y ~ x + z, shaped_cohort(seed), x = "x2", y = "y2"))
  }
})
