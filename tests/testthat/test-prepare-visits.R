wide_repeats <- me_reliability(x = c("x2", "x3"), y = c("y2", "y3"))
long_repeats <- me_reliability(x, y, .id = id, .order = visit)

test_that("long form gives the wide fit, whatever the order of its rows", {
  formulas <- list(y ~ x + z, y ~ log(x) + scale(z) + g, y ~ x * z + splines::ns(w, 2))
  methods <- c("calibration", "moments", "efficient", "adaptive")
  for (seed in 1:12) {
    wide <- shaped_cohort(seed)
    long <- shuffled(long_form(wide), seed)
    fit <- function(data, error) {
      formula <- formulas[[seed %% 3 + 1]]
      method <- methods[seed %% 4 + 1]
      uncautioned(if (seed > 6) {
        rclm(formula, data, error, method, weights = w, cluster = site, subset = site > 2)
      } else {
        rclm(formula, data, error, method)
      })
    }
    expect_same_fit(fit(long, long_repeats), fit(wide, wide_repeats))
  }
})

test_that("every row's biomarker is a repeat, and the first measure is the first visit's", {
  wide <- shaped_cohort(1)
  long <- long_form(wide)
  long$y <- wide$y[match(long$id, wide$id)]
  for (method in c("calibration", "subset", "raking", "adaptive")) {
    reference <- rclm(y ~ x + z, wide, me_biomarker(x = c("b1", "b2")), method)
    error <- me_biomarker(x = "b", .id = "id", .order = "visit")
    expect_same_fit(rclm(y ~ x + z, shuffled(long, 2), error, method), reference)
  }
  fit <- rclm(y ~ x + z, long, me_biomarker(x = b, .id = id), "adaptive")
  expect_same_fit(fit, reference)
  expect_output(print(summary(fit)), "x taken from the first visit")
  expect_equal(
    coef(survey::svymean(~b, rc_survey(fit))), coef(survey::svymean(~b1, rc_survey(reference))),
    ignore_attr = TRUE
  )
})

test_that("results belong to each person's first row", {
  wide <- shaped_cohort(2)
  wide$z[5] <- NA
  long <- shuffled(long_form(wide), 1)
  reference <- rclm(y ~ x + z, wide, wide_repeats, weights = w, na.action = na.exclude)
  fit <- rclm(y ~ x + z, long, long_repeats, weights = w, na.action = na.exclude)
  person <- ifelse(long$visit == 1, match(long$id, wide$id), NA)
  for (part in list(fitted, residuals, predict, weights)) {
    expect_equal(unname(part(fit)), unname(part(reference))[person])
  }
  expect_named(fitted(fit), row.names(long))

  expect_length(fitted(update(fit, . ~ . + g)), nrow(long))

  fit <- update(fit, na.action = na.omit)
  used <- long[names(fitted(fit)), ]
  expect_true(all(used$visit == 1))
  rows <- as.character(match(used$id, wide$id))
  expect_equal(rc_influence(fit), rc_influence(reference)[rows, ], ignore_attr = TRUE)
  expect_equal(rc_calibrated(fit), rc_calibrated(reference)[rows, ], ignore_attr = TRUE)
  expect_identical(row.names(rc_calibrated(fit)), row.names(used))
  expect_identical(
    long[rc_diagnose(fit)$records$row, "id"], wide[rc_diagnose(reference)$records$row, "id"]
  )
  expect_equal(fit$counts$missing, 1L)

  skip_if_not_installed("broom")
  skip_if_not_installed("sandwich")
  expect_identical(broom::augment(fit)$id, used$id)
  expect_identical(broom::augment(update(fit, na.action = na.exclude))$id, long$id)
  expect_equal(sandwich::vcovCL(fit, ~site, type = "HC0"), vcov(update(fit, cluster = site)))
  expect_equal(sandwich::vcovCL(fit, long$site, type = "HC0"), vcov(update(fit, cluster = site)))
})

test_that("a covariate comes from the first visit that has it, and the summary says so", {
  wide <- shaped_cohort(3)
  long <- long_form(wide)
  reference <- rclm(y ~ x + I(z - mean(z)), wide, wide_repeats)
  changed <- transform(long, z = z + visit - 1)
  fit <- rclm(y ~ x + I(z - mean(z)), shuffled(changed, 1), long_repeats)
  expect_same_fit(fit, reference)
  expect_output(print(summary(fit)), "z taken from the first visit")
  expect_equal(predict(fit, wide[1, ]), predict(reference, wide[1, ]))

  late <- transform(long, z = ifelse(duplicated(id, fromLast = TRUE), NA, z))
  expect_same_fit(rclm(y ~ x + I(z - mean(z)), late, long_repeats), reference)
  expect_warning(
    rclm(y ~ x + z, long, me_reliability(x, .id = id)), "`y` changes",
    class = "corrcal_warning_changing_outcome"
  )
})

test_that("an empty visit counts for nothing, even as the first, and `subset` chooses visits", {
  wide <- shaped_cohort(4)
  long <- long_form(wide)
  missed <- transform(long[long$visit == 1, ][1:50, ], visit = 0, x = NA, y = NA)
  expect_same_fit(
    rclm(y ~ x + z, rbind(missed, long), long_repeats), rclm(y ~ x + z, wide, wide_repeats)
  )
  expect_same_fit(
    rclm(y ~ x + z, long, long_repeats, subset = visit != 2),
    rclm(y ~ x + z, wide, me_reliability(x = "x3", y = "y3"))
  )
  expect_error(rclm(y ~ x + z, long, long_repeats, subset = z > 9), class = "corrcal_error_rows")
})

test_that("visits may be ordered by dates, labels, factors or several columns", {
  long <- shuffled(long_form(shaped_cohort(5)), 1)
  long$z <- long$z + long$visit
  reference <- rclm(y ~ x + z, long, long_repeats)
  labels <- c("V2", "V10", "V11")
  orders <- list(
    as.Date("2020-01-01") + 1:3, c("2019-12-31", "2020-01-02", "2020-10-01"), labels,
    factor(labels), c("9", "10", "11"), factor(c("start", "mid", "end"), c("start", "mid", "end"))
  )
  for (values in orders) {
    expect_same_fit(update(reference, data = transform(long, visit = values[visit])), reference)
  }
  split <- transform(long, year = visit %/% 2, turn = visit %% 2)
  expect_same_fit(
    rclm(y ~ x + z, split, me_reliability(x, y, .id = id, .order = c(year, turn))), reference
  )
  expect_same_fit(
    rclm(y ~ x + z, split, me_reliability(x, y, .id = ~id, .order = ~ year + turn)), reference
  )
  refused <- function(visits, message) {
    long$visit <- visits
    expect_error(rclm(y ~ x + z, long, long_repeats), message, class = "corrcal_error_order")
  }
  refused(c("screening", "baseline", "follow-up")[long$visit], "does not say which comes first")
  refused(pmin(long$visit, 2), "same person's, with the same `visit`")
  refused(replace(long$visit, long$visit == 2, NA), "missing in row")
})

test_that("identifiers are exact, and doubtful ones are named", {
  long <- long_form(shaped_cohort(6))
  reference <- rclm(y ~ x + z, long, long_repeats)
  refit <- function(ids) rclm(y ~ x + z, replace(long, "id", list(ids)), long_repeats)
  expect_same_fit(refit(paste0("P", long$id, ifelse(long$visit == 2, " ", ""))), reference)
  expect_warning(
    refit(paste0(ifelse(long$visit == 3, "p", "P"), long$id)), "differ only in case",
    class = "corrcal_warning_key"
  )
  expect_error(refit(replace(long$id, 7, NA)), "missing in row 7", class = "corrcal_error_key")
  expect_error(refit(long$id + 2e17), "last digits are lost", class = "corrcal_error_key")
  expect_error(refit(seq_len(nrow(long))), "name the person", class = "corrcal_error_subset")
  skip_if_not_installed("bit64")
  serial <- match(long$id, unique(long$id))
  expect_same_fit(refit(bit64::as.integer64("202001010000000000") + serial), reference)
})

test_that("the other functions, and survey designs, take a fit in long form", {
  wide <- shaped_cohort(7)
  long <- shuffled(long_form(wide), 1)
  reference <- rclm(y ~ x + z, wide, wide_repeats)
  fit <- rclm(y ~ x + z, long, me_reliability(x, y, .id = id, .order = visit))
  expect_equal(rc_compare(fit)$std.error, rc_compare(reference)$std.error)
  expect_equal(rc_sensitivity(fit)$estimate, rc_sensitivity(reference)$estimate)
  expect_equal(rc_plan(fit, n = 250)$std.error, rc_plan(reference, n = 250)$std.error)
  expect_same_fit(update(fit, . ~ . - x), update(reference, . ~ . - x))
  expect_same_fit(update(update(fit, error = long_repeats), . ~ z), update(reference, . ~ z))
  expect_same_fit(update(fit, error = fit$error), reference)
  expect_same_fit(rclm(y ~ ., long[c("id", "visit", "x", "y", "z")], long_repeats), fit)
  variables <- c("x", "y")
  expect_same_fit(update(fit, error = me_reliability(variables, .id = "id")), fit)

  design <- function(data) survey::svydesign(~site, weights = ~w, data = data)
  expect_same_fit(update(fit, data = design(long)), update(reference, data = design(wide)))
  replicates <- function(data) survey::as.svrepdesign(design(data))
  expect_same_fit(update(fit, data = replicates(long)), update(reference, data = replicates(wide)))
})
