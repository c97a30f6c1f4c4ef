# A binary and a survival outcome, whose audit also corrects the time and the event.
with_outcomes <- function(wide, seed) {
  withr::with_seed(seed, {
    n <- nrow(wide)
    wide$case <- rbinom(n, 1, plogis(0.5 * (wide$x - 8)))
    wide$time <- rexp(n, exp(0.3 * (wide$x - 8)))
    wide$time_t <- ifelse(wide$audited, wide$time * ifelse(runif(n) < 0.2, 0.8, 1), NA)
    wide$case_t <- ifelse(wide$audited, abs(wide$case - (runif(n) < 0.1)), NA)
    wide
  })
}

fitters <- list(
  logistic = function(...) uncautioned(rcglm(case ~ x + z, ...)),
  cox = function(...) uncautioned(rccox(survival::Surv(time, case) ~ x + z, ...))
)

test_that("long form gives the wide logistic and Cox fits", {
  wide <- with_outcomes(shaped_cohort(1), 1)
  long <- shuffled(merge(long_form(wide), wide[c("id", "case", "time")]), 1)
  for (fitter in fitters) {
    reference <- fitter(wide, me_reliability(x = c("x2", "x3")), na.action = na.exclude)
    fit <- fitter(long, me_reliability(x, .id = id, .order = visit), na.action = na.exclude)
    expect_same_fit(fit, reference)
    person <- ifelse(long$visit == 1, match(long$id, wide$id), NA)
    expect_equal(unname(predict(fit)), unname(predict(reference))[person])
    expect_equal(unname(residuals(fit)), unname(residuals(reference))[person])
  }
})

test_that("a joined list of corrections gives the wide fits, inside Surv() too", {
  wide <- with_outcomes(shaped_cohort(2, 500L), 2)
  listed <- shuffled(corrections_only(wide)[wide$audited, ], 1)
  listed$time_t[listed$time_t == listed$time] <- NA
  listed$case_t[listed$case_t == listed$case] <- NA
  cohort <- shuffled(wide[c("id", "x", "z", "case", "time")], 2)
  pairs <- list(x = "xt", case = "case_t", time = "time_t")
  for (model in names(fitters)) {
    named <- pairs[c("x", "case", if (model == "cox") "time")]
    error <- function(...) do.call(me_validation, c(named, list(...)))
    for (method in c("adaptive", "raking")) {
      joined <- error(.from = listed, .by = "id", .audited = TRUE)
      expect_same_fit(
        fitters[[model]](cohort, joined, method = method),
        fitters[[model]](wide, error(), method = method)
      )
    }
  }
})

test_that("calibration takes exposures from different rows, and the other methods say why not", {
  wide <- with_outcomes(shaped_cohort(3, 600L), 3)
  wide$xt[1:300] <- NA
  wide$yt[301:600] <- NA
  error <- me_validation(x = "xt", y = "yt", .partial = TRUE)
  calibrated <- transform(
    wide,
    x = predict(lm(xt ~ x + y, wide), wide), y = predict(lm(yt ~ x + y, wide), wide)
  )
  expect_equal(
    coef(rcglm(case ~ x + y, wide, error)),
    coef(glm(case ~ x + y, binomial, calibrated)),
    tolerance = 1e-6
  )
  model <- survival::Surv(time, case) ~ x + y
  expect_equal(
    coef(rccox(model, wide, error, method = "calibration")),
    coef(survival::coxph(model, calibrated)),
    tolerance = 1e-6
  )
  for (method in c("raking", "subset")) {
    expect_error(rccox(model, wide, error, method = method), "`.partial")
    expect_error(rcglm(case ~ x + y, wide, error, method = method), "`.partial")
  }
  expect_error(rccox(model, wide, error, method = "adaptive"), "only \"calibration\" can use")
  expect_same_fit(
    fitters$logistic(wide, me_validation(x = "xt", .partial = TRUE)),
    fitters$logistic(wide, me_validation(x = "xt"))
  )
})
