data <- everyday_cohort()
audited <- me_validation(x = "xt")
repeated <- me_reliability(x = "x2")
code <- "corrcal_warning_placeholder"

test_that("a column made from an error-prone one is found", {
  data$z <- withr::with_seed(2, rnorm(2000))
  made <- with(data, list(
    x * m, x > 0, x^2, findInterval(x, quantile(x, 1:3 / 4)), cut(x, c(-Inf, -1, 1, Inf)), x * z,
    (x - mean(x)) * (z - mean(z)), round(x * z, 3), x / exp(z / 4), pmax(x, 0.5), x * (g == "a")
  ))
  data$w <- exp(data$z / 4)
  for (i in seq_along(made)) {
    data$made <- made[[i]]
    for (error in list(repeated, audited, me_known(x = 0.49))) {
      found <- cautions(rclm(time ~ x + m + z + w + made, data, error))
      expect_true("derived" %in% found, label = paste("column", i))
    }
  }
  data$xm <- data$x * data$m
  expect_warning(rcglm(y ~ x + m + xm, data, repeated), "`xm` as exact.* from `x`")
  expect_silent(rcglm(y ~ x * m, data, repeated))
})

test_that("so is one made from a variable that the formula leaves out", {
  data <- transform(data, high = x > 0, z = id %% 17 + m, zt = ifelse(id <= 500, id %% 17, NA))
  expect_warning(
    rcglm(y ~ high + z, data, me_validation(x = "xt", z = "zt")), "`highTRUE`",
    class = "corrcal_warning_derived"
  )
})

test_that("covariates that merely go with an exposure are not taken to be made from it", {
  data$close <- data$x + withr::with_seed(2, rnorm(2000, sd = 0.05)) > 0
  expect_silent(rclm(time ~ x + close, data, audited, method = "efficient"))
  expect_false("derived" %in% cautions(rclm(time ~ x + I(id == 1), data, audited)))
  apart <- transform(data, x = x + 20 * m, xt = xt + 20 * m)
  expect_silent(rclm(time ~ x + m, apart, audited))
  smokers <- transform(data, x = m * exp(x / 4), xt = m * exp(xt / 4))
  expect_silent(rclm(time ~ x + m, smokers, audited))
})

test_that("rows that a join repeated are found, in long form and in another table", {
  visits <- everyday_visits(data)
  long <- me_reliability(x, .id = id)
  expect_warning(rcglm(y ~ x, rbind(visits, visits[501:1500, ]), long), "67%", class = code)
  expect_warning(rcglm(y ~ x, rbind(visits, visits[501:520, ]), long), class = code)
  table <- data[c(1:500, 1:250), c("id", "x2")]
  expect_warning(
    rcglm(y ~ x, data, me_reliability(x = "x2", .from = table, .by = id)), class = code
  )
  biomarkers <- me_biomarker(x = "x2", .from = table, .by = id)
  expect_warning(rclm(time ~ x, data, biomarkers), class = code)
  table$reading <- rep(1:2, c(500, 250))
  ordered <- me_reliability(x = "x2", .from = table, .by = id, .order = reading)
  expect_silent(rcglm(y ~ x, data, ordered))
  expect_silent(rcglm(y ~ x, transform(visits, x = round(x)), long))
  expect_silent(rcglm(y ~ x, transform(visits, x = x * (id %% 10 > 0)), long))
})

test_that("a checkbox's zeros are not taken for true values in silence", {
  boxes <- transform(data, x = +(x > 0), xt = +(t > 0 & id <= 500))
  expect_warning(rcglm(y ~ x, boxes, audited), "Every row.*`.audited`", class = code)
  expect_silent(rcglm(y ~ x, transform(boxes, xt = +(t > 0)), audited))
})

test_that("a code among the second measures is named, with its column", {
  coded <- function(values, data, column = "xt") {
    data[[column]][seq_along(values)] <- values
    data
  }
  found <- function(code) {
    grep("a code", testthat::capture_warnings(code), value = TRUE)
  }
  expect_match(found(rcglm(y ~ x, coded(rep(-9, 10), data), audited)), "`xt` has the value -9")
  expect_match(found(rcglm(y ~ I(x > 0), coded(c(998, 999, 999), data), audited)), "999")
  expect_match(found(rcglm(y ~ x, coded(rep(99, 4), data, "x2"), repeated)), "`x2` .* 99")
  expect_match(found(rclm(y ~ x, coded(rep(-9, 3), data), me_biomarker(x = "xt"))), "-9")
  binary <- transform(data, x = +(x > 0), xt = +(xt > 0))
  expect_match(found(rcglm(y ~ x, coded(rep(9, 5), binary), audited)), "value 9")
  data$true <- replace(data$time, -(1:500), NA)
  times <- me_validation(x = "xt", time = "true")
  expect_match(
    found(rccox(Surv(time, ev) ~ x, coded(rep(999, 60), data, "true"), times)), "`true` .* 999"
  )
  days <- transform(data, time = ceiling(365 * time), true = ceiling(365 * true))
  expect_silent(rccox(Surv(time, ev) ~ x, days, times))
  expect_match(found(rccox(Surv(time, ev) ~ x, coded(rep(999, 60), days, "true"), times)), "999")
  limited <- transform(data, xt = pmax(xt, -1.1))
  expect_length(found(rclm(y ~ x, limited, me_biomarker(x = "xt"))), 0L)
})

test_that("a scale taken from a first measure in other units draws a warning", {
  units <- "corrcal_warning_units"
  other <- transform(data, x = 100 + 20 * x)
  expect_warning(rcglm(y ~ scale(x), other, audited), "from `x`, but `xt`", class = units)
  pounds <- transform(data, x = 2.2 * (70 + 12 * x), xt = 70 + 12 * xt)
  expect_warning(rclm(time ~ scale(x), pounds, audited), class = units)
  expect_equal(
    coef(expect_silent(rcglm(y ~ scale(x, 0, 1), other, audited)))[[2L]],
    coef(rcglm(y ~ x, data, audited))[[2L]], tolerance = 1e-6
  )
  expect_silent(rcglm(y ~ scale(x), data, audited))
})

test_that("split rows in larger clusters ask for `id` only where it matters", {
  data$set <- rep(1:200, each = 10)
  rows <- survival::survSplit(data, cut = c(2, 5), end = "time", event = "ev")
  rows <- rows[withr::with_seed(1, sample(nrow(rows))), ]
  found <- function(...) cautions(rccox(..., data = rows, error = repeated, cluster = set))
  expect_true("unclustered" %in% found(Surv(tstart, time, ev) ~ x + strata(set)))
  expect_false("unclustered" %in% found(Surv(tstart, time, ev) ~ x + strata(set), id = id))
  expect_false("unclustered" %in% found(Surv(tstart, time, ev) ~ x))
})

test_that("a fit's own residuals follow the rule for ties", {
  data <- transform(data, time = ceiling(time), entry = (id %% 3) / 4, w = 1 + m)
  formulas <- list(Surv(time, ev) ~ x, Surv(entry, time, ev) ~ x + strata(g))
  for (formula in lapply(formulas, with_survival)) {
    for (ties in c("efron", "breslow")) {
      fit <- rccox(formula, data, audited, ties, "naive", weights = w)
      theirs <- survival::coxph(formula, data, weights = w, ties = ties, model = TRUE)
      for (type in c("martingale", "deviance")) {
        expect_equal(resid(fit, type), resid(theirs, type), tolerance = 1e-6)
      }
      expect_equal(
        unname(predict(fit, type = "expected")), unname(predict(theirs, type = "expected")),
        tolerance = 1e-6
      )
    }
  }
  expect_equal(sum(resid(rccox(Surv(time, ev) ~ x, data, audited, method = "calibration"))), 0)
})
