# Events are rare, and some are recorded falsely.
event_cohort <- withr::with_seed(1, {
  d <- data.frame(xt = stats::rnorm(3000), z = stats::rnorm(3000), band = gl(2, 1, 3000))
  failure <- stats::rexp(3000, 0.05 * exp(0.7 * d$xt))
  d$entry <- stats::runif(3000, 0, 0.01) * pmin(failure, 1)
  d$time <- pmin(failure, stats::runif(3000, 1, 2))
  d$yt <- as.numeric(d$time == failure)
  transform(d, x = xt + stats::rnorm(3000, sd = 0.5), y = pmax(yt, stats::runif(3000) < 0.04))
})

event_models <- list(
  logistic = list(y ~ z + x, stats::glm, rcglm, family = "binomial"),
  poisson = list(y ~ z + x + offset(log(time)), stats::glm, rcglm, family = "poisson"),
  cox = list(survival::Surv(entry, time, y) ~ strata(band) + z + x, survival::coxph, rccox)
)

strata <- survival::strata

for (name in names(event_models)) {
  test_that(paste("two waves favour recorded events in a", name, "model"), {
    model <- event_models[[name]]
    d <- event_cohort
    naive <- do.call(model[[2L]], c(list(model[[1L]], data = quote(d)), model[-(1:3)]))
    refit <- function(wave) {
      d[!(wave$selected | wave$audited), c("xt", "yt")] <- NA
      error <- me_validation(x = "xt", y = "yt", .prob = "p")
      do.call(model[[3L]], c(list(model[[1L]], cbind(d, p = wave$prob), error), model[-(1:3)]))
    }
    one <- rc_select(naive, 250, seed = 1, prone = c("x", "y"))
    two <- rc_select(refit(one), 400, seed = 1)
    for (wave in list(one, two)) {
      expect_gt(mean(wave$prob[d$y == 1]), 2 * mean(wave$prob[d$y == 0]))
      expect_identical(attr(wave, "precision")$term, "x")
    }
    expect_identical(sum(two$selected & !one$selected), 400L)
    expected <- attr(two, "precision")$std.error
    expect_equal(expected / sqrt(vcov(refit(two))["x", "x"]), 1, tolerance = 0.25)
  })
}

test_that("the engine's residuals are those of the naive fit", {
  d <- transform(event_cohort, w = 1 + (z > 0), year = 2000 + x)
  fits <- list(
    stats::lm(time ~ x + offset(z), d, weights = w),
    stats::glm(factor(y) ~ x * band, stats::binomial(), d),
    stats::glm(y ~ x, stats::poisson(), d, offset = log(time)),
    survival::coxph(survival::Surv(entry, time, y) ~ strata(band) + year + z, d, weights = w)
  )
  for (fit in fits) {
    cox <- inherits(fit, "coxph")
    audit <- naive_audit(fit, if (cox) "year" else "x", NULL, environment())
    expected <- stats::residuals(fit, if (cox) "martingale" else "response")
    found <- engine_wave(audit, 10L, 2L, list(), integer(), 1L)$residuals
    expect_equal(found, unname(expected), tolerance = 1e-6)
  }
})

test_that("a biomarker pilot can be extended", {
  error <- me_biomarker(energy = "energy_bm", protein = c("protein_bm", "protein_bm2"))
  fit <- rclm(energy ~ protein + bmi, whi_sim, error)
  precision <- attr(rc_select(fit, 500, seed = 1), "precision")
  planned <- rc_plan(fit, fit$counts$subset + 500)$std.error
  expect_equal(precision$random / planned, 1, tolerance = 0.2)
  expect_lt(precision$std.error, precision$random)
})
