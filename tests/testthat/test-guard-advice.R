# Each message names a route, and each test takes it.
data <- everyday_cohort()
audited <- me_validation(x = "xt")
cox <- rccox(Surv(time, ev) ~ x + m, data, audited)

test_that("generics without a meaning here say what to use", {
  for (generic in list(AIC, BIC, logLik, drop1, step)) {
    expect_error(generic(cox), "`anova\\(fit\\)`", class = "corrcal_error_unsupported")
  }
  for (generic in list(hatvalues, cooks.distance, dfbeta, dfbetas, rstandard, rstudent)) {
    expect_error(generic(cox), "rc_diagnose", class = "corrcal_error_unsupported")
  }
  expect_error(survival::concordance(cox), "predict", class = "corrcal_error_unsupported")
  found <- survival::concordance(survival::Surv(time, ev) ~ predict(cox), data, reverse = TRUE)
  expect_gt(coef(found), 0.55)
})

test_that("matched sets are sent to Cox's model, which is clogit()'s", {
  data <- transform(data, set = rep(1:500, each = 4), case = rep(c(1, 0, 0, 0), 500))
  route <- "Surv(1 + 0 * (case), case) ~ x + strata(set)"
  expect_error(
    rcglm(case ~ x + strata(set), data, audited), route, fixed = TRUE,
    class = "corrcal_error_formula"
  )
  theirs <- eval(
    quote(clogit(case ~ x + strata(set), data)), list(data = data), asNamespace("survival")
  )
  expect_error(rc_select(theirs, 50, prone = "x"), route, fixed = TRUE)
  formula <- with_survival(stats::as.formula(route))
  fit <- rccox(formula, data, audited, cluster = set, method = "naive")
  expect_equal(coef(fit), coef(theirs), tolerance = 1e-6)
  expect_identical(sum(rc_select(survival::coxph(formula, data), 50, prone = "x")$selected), 50L)
})

test_that("counts given as weights are told from sampling weights", {
  binary <- transform(data, x = +(x > 0), xt = +(xt > 0), k = 1)[c("x", "xt", "y", "k")]
  cell <- row_keys(binary)
  table <- transform(binary[!duplicated(cell), ], k = tabulate(cell))
  expect_true("weights" %in% cautions(rcglm(y ~ x, table, audited, weights = k)))
  expanded <- table[rep(seq_len(nrow(table)), table$k), ]
  expect_same_estimates(rcglm(y ~ x, expanded, audited), rcglm(y ~ x, binary, audited))
  expect_silent(rcglm(y ~ x, binary, audited, weights = 5 * k))
  expect_error(rcglm(I(y / 2) ~ x, data, audited), "each trial", class = "corrcal_error_outcome")
})

test_that("a review of the recorded positives alone is refused", {
  data <- transform(data, x = +(x > 0), xt = ifelse(x > 0, +(t > 0), NA), yt = ifelse(y, m, NA))
  for (error in list(audited, me_validation(x = "xt", .prob = ~x), me_validation(y = "yt"))) {
    expect_error(rcglm(y ~ x, data, error), "recorded as 1", class = "corrcal_error_subset")
  }
  expect_equal(
    unname(coef(rcglm(y ~ x, data, me_validation(x = "xt", .audited = TRUE)))),
    unname(coef(glm(y ~ I(xt %in% 1), binomial, data))), tolerance = 1e-6
  )
})

test_that("a bad value in a column that both tables have is placed in its table", {
  table <- data.frame(id = 1:500, x = exp(data$t[1:500]))
  data$x <- exp(data$x)
  joined <- function(value) {
    table$x[3] <- value
    rcglm(y ~ log(x), data, me_validation(x, .from = table, .by = id))
  }
  expect_error(joined("n/a"), "`.from$x` holds text", fixed = TRUE)
  expect_error(joined(0), "`.from$x` is 0", fixed = TRUE)
  other <- transform(everyday_cohort(200L, 2L), x = replace(x, 3, Inf))
  expect_error(
    rcglm(y ~ x, data, me_validation(x = "xt", .data = other)), "In `.data`: `x` is Inf",
    class = "corrcal_error_infinite"
  )
})

test_that("a summary says which limits are logarithms", {
  found <- summary(cox)
  expect_named(dimnames(found$conf.int), c("", "log hazard ratio"))
  expect_equal(exp(found$conf.int[, "2.5 %"]), found$ratios[, "2.5 %"])
})

test_that("residuals are not scaled by sampling weights", {
  fit <- rcglm(y ~ x, data, audited, weights = 1 + 8 * m, method = "naive")
  theirs <- glm(y ~ x, binomial, data, weights = 1 + 8 * m)
  for (type in c("pearson", "deviance")) {
    expect_equal(resid(fit, type) * sqrt(weights(fit)), resid(theirs, type), tolerance = 1e-6)
  }
})

test_that("standardised coefficients are refused", {
  skip_if_not_installed("parameters")
  expect_error(parameters::standardize_parameters(cox), class = "corrcal_error_argument")
})

test_that("marginaleffects keeps a risk's limits within 0 and 1, and finds the weights", {
  skip_if_not_installed("marginaleffects")
  data$w <- 1 + 8 * data$m
  fit <- rcglm(y ~ x + m, data, audited, weights = w)
  rows <- data.frame(x = c(-8, 8), m = 0)
  found <- marginaleffects::predictions(fit, rows, conf_level = 0.9)
  own <- predict(fit, rows, type = "response", interval = "confidence", level = 0.9)
  expect_equal(cbind(found$conf.low, found$conf.high), unname(own[, -1L]))
  mean <- marginaleffects::avg_predictions(fit, rows)
  expect_equal(mean$conf.high, mean$estimate + qnorm(0.975) * mean$std.error)
  expect_equal(
    marginaleffects::avg_slopes(fit, variables = "x", wts = TRUE)$estimate,
    marginaleffects::avg_slopes(fit, variables = "x", wts = data$w)$estimate
  )
})

test_that("gtsummary is given the events", {
  skip_if_not_installed("broom.helpers")
  for (fit in list(cox, rcglm(ev ~ x + m, data, audited))) {
    expect_equal(attr(broom.helpers::model_get_n(fit), "N_event"), sum(data$ev))
  }
})

test_that("rc_select() notices data that were sorted after the fit, and takes them as `data`", {
  fitters <- list(
    function() glm(y ~ x, binomial, data), function() lm(y ~ x, data, weights = 1 + m),
    function() survival::coxph(survival::Surv(time, ev) ~ x, data)
  )
  original <- data
  for (fitter in fitters) {
    data <- original
    fit <- fitter()
    before <- rc_select(fit, 100, prone = "x", seed = 1)
    data <- data.frame(original[order(original$x), ], row.names = NULL)
    expect_condition(rc_select(fit, 100, prone = "x"), "`data`")
    after <- expect_silent(rc_select(fit, 100, prone = "x", data = data))
    expect_equal(after$prob, before$prob[data$id])
    shuffled <- transform(data, x = rev(x))
    expect_error(rc_select(fit, 100, prone = "x", data = shuffled), class = "corrcal_error_data")
  }
})
