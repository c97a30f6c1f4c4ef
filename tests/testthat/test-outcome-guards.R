data <- outcome_cohort()
binary <- me_validation(x = "xt", y = "yt")
survival <- me_validation(x = "xt", time = "timet", event = "eventt")
exposure <- me_validation(x = "xt")
logistic <- function(data, ...) rcglm(y ~ x + z, data, binary, ...)
cox <- function(data, ...) rccox(Surv(time, event) ~ x + z, data, survival, ...)

refused <- function(code, kind, pattern) {
  expect_error(code, pattern, class = paste0("corrcal_error_", kind))
}

test_that("rclm() points to the other models", {
  refused(rclm(survival::Surv(time, event) ~ x, data, exposure), "outcome", "rccox")
  refused(rclm(Surv(time, event) ~ x, data, exposure), "outcome", "rccox")
  refused(rclm(y ~ x, data, exposure, family = binomial), "family", "rcglm")
  refused(rclm(y ~ x, data, exposure, offset = z), "argument", "`offset`")
  refused(logistic(data, offset = z), "argument", "in the formula")
  refused(cox(data, robust = TRUE), "argument", "always robust")
  refused(rc_sensitivity(logistic(data)), "family", "linear")
  refused(sigma(logistic(data)), "family", "linear")
})

test_that("other families, outcomes and terms are refused with the reason", {
  refused(logistic(data, binomial("probit")), "family", "probit")
  refused(logistic(data, binomial("log")), "family", "risk ratios")
  refused(logistic(data, gaussian), "family", "rclm")
  refused(logistic(data, "logit"), "argument", "family")
  refused(rcglm(count ~ x, data, exposure), "outcome", "`count` must be 0 or 1")
  refused(rcglm(z ~ x, data, exposure, poisson), "outcome", "0 or more")
  refused(rcglm(g ~ x, data, exposure), "outcome", "3 levels")
  refused(rcglm(as.character(y) ~ x, data, exposure), "outcome", "text")
  refused(rcglm(cbind(y, 1 - y) ~ x, data, exposure), "outcome", "one column")
  refused(rcglm(survival::Surv(time, event) ~ x, data, exposure), "outcome", "rccox")
  refused(rccox(time ~ x, data, exposure), "outcome", "Surv")
  refused(rccox(Surv(time, event, type = "left") ~ x, data, exposure), "outcome", "left")
  refused(rccox(Surv(time, g) ~ x, data, exposure), "outcome", "one cause")
  refused(rccox(Surv(time, y + event) ~ x, data, exposure), "outcome", "0, 1 and 2")
  refused(rccox(Surv(time, event) ~ x + cluster(site), data, exposure), "formula", "argument")
  refused(rccox(Surv(time, event) ~ x + tt(z), data, exposure), "formula", "survSplit")
  refused(rccox(Surv(time, event) ~ x + frailty(site), data, exposure), "formula", "random")
  refused(rccox(Surv(time, event) ~ strata(g), data, survival), "formula", "needs a term")
  refused(
    rccox(Surv(time, event) ~ x + g + strata(g), data, exposure), "collinear", "`gb`.*stratum"
  )
})

test_that("a method says what it needs", {
  repeats <- me_reliability(x = "x2")
  refused(logistic(data, method = "calibration"), "method", "outcome without error")
  refused(rcglm(y ~ x, data, me_biomarker(x = "xb"), method = "raking"), "method", "me_validation")
  refused(rcglm(y ~ x, data, repeats, method = "adaptive"), "method", "me_validation")
  refused(rcglm(y ~ x, data, exposure, method = "score"), "method", "repeats")
  refused(rcglm(y ~ x * z, data, repeats, method = "score"), "method", "`x:z`")
  refused(rcglm(plogis(z) ~ x, data, repeats, quasibinomial, "score"), "method", "binary")
  refused(rccox(Surv(time, event) ~ x, data, repeats, method = "score"), "argument", "method")
})

test_that("separation names the term and the rows", {
  data$rare <- seq_len(600) %in% c(which(data$yt == 0 & data$eventt == 0)[1:8], 500:520)
  for (method in c("subset", "raking", "adaptive")) {
    refused(
      rcglm(y ~ x + rare, data, binary, method = method), "separation", "the subset: `rareTRUE`"
    )
    refused(
      rccox(Surv(time, event) ~ x + rare, data, survival, method = method), "separation",
      "the subset: `rareTRUE`"
    )
  }
  refused(rcglm(I(z > 0) ~ x + z, data, exposure), "separation", "rows used: `z`")
  refused(rcglm(I(count * !rare) ~ x + rare, data, exposure, poisson), "separation", "`rareTRUE`")
  refused(rccox(Surv(exp(z), event) ~ x + z, data, exposure), "separation", "`z`")
})

test_that("a far but well-fitted value is not separation", {
  data$z[which(data$y0 == 0)[1]] <- 1e5
  fit <- rcglm(y0 ~ x + z, data, exposure, method = "naive")
  expect_equal(coef(fit), coef(plain_fit(y0 ~ x + z, data, family = binomial())), tolerance = 1e-7)
})

test_that("too few validated events are refused, and few are flagged", {
  keeping <- function(count) {
    dropped <- which(data$yt == 1 | data$eventt == 1)
    kept <- which(data$yt == 1 & data$eventt == 1)[seq_len(count)]
    data[setdiff(dropped, kept), c("xt", "yt", "timet", "eventt")] <- NA
    data
  }
  for (fit in list(logistic, cox)) {
    refused(fit(keeping(0)), "few_events", "in every validated row")
    refused(fit(keeping(2)), "few_events", "2 events")
    # Leaving out audited events is also selection by the outcome.
    expect_warning(
      suppressWarnings(fit(keeping(8), method = "subset"), classes = "corrcal_warning_not_random"),
      "8 events", class = "corrcal_warning_few_events"
    )
    expect_no_condition(fit(data))
  }
  refused(logistic(transform(keeping(2), y = 1 - y, yt = 1 - yt)), "few_events", "2 non-events")
})

test_that("impossible true times name the column and the row", {
  refused(cox(transform(data, timet = replace(timet, 7, -1))), "time", "`timet` is -1 \\(row 7")
  early <- transform(data, timet = replace(timet, 9, 0.01), entry = replace(entry, 9, 0.1))
  formula <- Surv(entry, time, event) ~ x
  refused(rccox(formula, early, survival), "time", "`timet` is 0.01 where `entry` is 0.1 \\(row 9")
  refused(
    rccox(formula, transform(data, entry = replace(entry, 400, 9)), survival), "time", "row 400"
  )
  negative <- transform(data, time = replace(time, 400, -0.1))
  refused(rccox(Surv(time, event) ~ x, negative, exposure), "time", "row 400")
  expect_identical(nobs(cox(negative)), 600L)
})

test_that("an outcome coded differently in its two measures is caught", {
  words <- function(value, labels) factor(value, 0:1, labels)
  refused(logistic(transform(data, yt = yt + 1)), "coding", "`y` has \"0\" and \"1\", but `yt`")
  refused(logistic(transform(data, yt = words(yt, c("no", "yes")))), "coding", "`yt`")
  refused(logistic(transform(data, y = words(y, c("no", "yes")))), "coding", "`yt`")
  refused(
    logistic(transform(data, y = words(y, c("no", "yes")), yt = words(yt, c("N", "Y")))),
    "coding", "\"N\""
  )
  refused(cox(transform(data, eventt = eventt + 1)), "coding", "`eventt`")
  refused(cox(transform(data, event = event + 1)), "coding", "`eventt`")
  expect_warning(
    logistic(transform(data, yt = 1 - yt)), "opposite", class = "corrcal_warning_coding"
  )
  expect_warning(cox(transform(data, eventt = 1 - eventt)), class = "corrcal_warning_coding")
})

test_that("a score with no root, and a wild offset, do not converge", {
  refused(
    suppressWarnings(rcglm(count0 ~ x, data, me_known(x = 1.1), quasipoisson, "score")),
    "convergence", "no solution"
  )
  data$years[3] <- 9999
  refused(rcglm(count0 ~ x + offset(years), data, exposure, poisson), "convergence", "offset")
})

test_that("calibration warns of a large effect with a large error, and only then", {
  repeats <- me_reliability(x = "x2")
  strong <- outcome_cohort(2000, 500, slope = 1.8)
  expect_warning(rcglm(y0 ~ x, strong, repeats), "score", class = "corrcal_warning_approximation")
  expect_warning(
    rccox(Surv(time0, event0) ~ x, strong, exposure, method = "calibration"), "too small.*adaptive",
    class = "corrcal_warning_approximation"
  )
  expect_warning(
    rcglm(count0 ~ x, strong, repeats, poisson), class = "corrcal_warning_approximation"
  )
  expect_no_condition(rcglm(y0 ~ x + z, strong, repeats, method = "score"))
  expect_no_condition(rcglm(y0 ~ x + z, data, repeats))
  expect_no_condition(rccox(Surv(time0, event0) ~ x + z, data, repeats))
})

test_that("the score warns where repeats show that errors are not normal", {
  withr::local_seed(1)
  x <- rnorm(3000L)
  fit <- function(noise) {
    data <- data.frame(
      y = rbinom(3000L, 1L, plogis(x)), x = x + 0.5 * noise(3000L), x2 = x + 0.5 * noise(3000L)
    )
    data$x2[-(1:600)] <- NA
    rcglm(y ~ x, data, me_reliability(x = "x2"), method = "score")
  }
  expect_silent(fit(rnorm))
  # A skewed error raises both the mean of two readings and their difference.
  expect_warning(
    expect_warning(
      fit(function(count) (rlnorm(count) - exp(0.5)) / 2), "`x` have heavy tails",
      class = "corrcal_warning_heavy_tails"
    ),
    class = "corrcal_warning_growing_error"
  )
})

test_that("the Poisson score warns of overdispersion", {
  fit <- function(formula) rcglm(formula, data, me_known(x = 0.25), poisson, "score")
  expect_no_condition(fit(count0 ~ x + z + offset(log(years))))
  expect_warning(
    fit(I(3 * count0) ~ x + z), "quasipoisson", class = "corrcal_warning_overdispersion"
  )
})

test_that("adaptive does without a total that raking cannot reach", {
  # Every validated row of this group is recorded as a case, so its scores have one sign.
  data$group <- seq_len(600) %in% c(which(data$y == 1 & !is.na(data$yt))[1:40], 450:600)
  refused(rcglm(y ~ x + group, data, binary, method = "raking"), "raking", "`groupTRUE`")
  expect_true(all(is.finite(confint(rcglm(y ~ x + group, data, binary)))))
})

test_that("one person's rows need a cluster", {
  data$id <- seq_len(nrow(data))
  split <- survival::survSplit(with_survival(Surv(time0, event0) ~ .), data, cut = 0.6)
  formula <- Surv(tstart, time0, event0) ~ x
  expect_warning(rccox(formula, split, exposure), "cluster", class = "corrcal_warning_unclustered")
  expect_no_condition(rccox(formula, split, exposure, cluster = id))
  expect_no_condition(rccox(Surv(entry, time0, event0) ~ x, data, exposure))
})

test_that("adaptive says that it leaves out partial rows", {
  data$yt[1:50] <- NA
  error <- me_validation(x = "xt", y = "yt", .partial = TRUE)
  expect_warning(fit <- rcglm(y ~ x, data, error), "rake only", class = "corrcal_warning_partial")
  data$xt[1:50] <- NA
  expect_equal(coef(fit), coef(rcglm(y ~ x, data, binary)))
})

test_that("times in two units, and weighted matched sets, are flagged", {
  expect_warning(cox(transform(data, timet = 365 * timet)), "unit", class = "corrcal_warning_units")
  formula <- Surv(time0, event0) ~ x + strata(site)
  expect_no_condition(rccox(formula, data, exposure, cluster = site))
  expect_warning(
    rccox(formula, data, me_validation(x = "xt", .prob = ~event0), cluster = site),
    class = "corrcal_warning_small_strata"
  )
})
