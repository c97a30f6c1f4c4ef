data <- everyday_cohort()
visits <- everyday_visits(data)
audited <- me_validation(x = "xt")
by_visit <- me_reliability(x, .id = id, .order = visit)
wide <- rcglm(y ~ x + m, data, me_reliability(x = "x2"))

test_that("labels and dates are put in order, or refused", {
  in_order <- list(
    c("Day -7", "Day -1"), c("Day -7", "Day 1"), c("day-7", "day0"), c("V-2", "V-10"),
    c("7 days before", "1 day before"), c("week_2_arm_1", "week_10_arm_1"),
    c("baseline_arm_1", "week_2_arm_1"), c("week_6_arm_2", "month_3_arm_2"),
    c("12/01/2020", "01/15/2021"), c("15Dec2020", "02Jan2021"), c("31.12.2020", "15.01.2021"),
    c("12/01/2020 9:30", "12/01/2020 10:30"), c("Visit 1.5", "Visit 2")
  )
  for (labels in in_order) {
    expect_identical(order(sortable(rev(labels), "visit")), 2:1, label = labels[1L])
    expect_identical(order(sortable(factor(rev(labels)), "visit")), 2:1, label = labels[1L])
  }
  either <- c("02/01/2021", "01/02/2021")
  expect_error(sortable(factor(either), "visit"), class = "corrcal_error_order")
  expect_identical(sortable(factor(either, either), "visit"), c(1, 2))
  expect_error(sortable(c("baseline", "day -1"), "visit"), class = "corrcal_error_order")
  expect_warning(sortable(c("Day-7", "Day-1"), "visit"), class = "corrcal_warning_order")
  backwards <- transform(visits, visit = c("Day -7", "Day -1")[visit])[rev(seq_along(visits$x)), ]
  expect_equal(fitted(rcglm(y ~ x + m, backwards, by_visit))[names(fitted(wide))], fitted(wide))
})

test_that("an export with a base row fits as the clean table does", {
  base <- transform(data, visit = NA, x = NA, age = id %% 50)[c(names(visits), "age")]
  export <- rbind(base, transform(visits, y = NA, m = NA, age = NA))
  expect_same_estimates(expect_silent(rcglm(y ~ x + m, export, by_visit)), wide)
  older <- update(wide, subset = id %% 50 > 20)
  expect_same_estimates(rcglm(y ~ x + m, export, by_visit, subset = age > 20), older)
  expect_same_estimates(rcglm(y ~ x + m, export, by_visit, subset = age > 20 & visit < 3), older)
  first_on_base <- transform(visits, visit = ifelse(visit == 1, NA, 1))[rev(seq_along(visits$x)), ]
  expect_same_estimates(rcglm(y ~ x + m, first_on_base, by_visit), wide)
  visits$visit[2001] <- NA
  expect_error(rcglm(y ~ x + m, visits, by_visit), "row", class = "corrcal_error_order")
})

test_that("a mark on a few visits leaves out those visits, and not their people", {
  visits$spoilt <- replace(rep(NA, nrow(visits)), 2001:2100, 1)
  expect_same_estimates(
    rcglm(y ~ x + m, visits, by_visit, subset = is.na(spoilt)),
    rcglm(y ~ x + m, visits[-(2001:2100), ], by_visit)
  )
})

test_that("trailing empty rows are counted and change nothing", {
  fit <- rcglm(y ~ x + m, visits[c(seq_along(visits$x), NA, NA), ], by_visit)
  expect_same_estimates(fit, wide)
  expect_identical(fit$counts$missing, 2L)
})

test_that("a key that R wrote as 1e+05 matches", {
  data$id <- as.character(data$id + 99900L)
  table <- data.frame(id = factor(99900 + 1:500), xt = data$t[1:500])
  fit <- expect_silent(rcglm(y ~ x, data[-8], me_validation(x = "xt", .from = table, .by = id)))
  expect_same_estimates(fit, rcglm(y ~ x, data, audited))
})

test_that("`.audited` takes one value in all the other rows for a blank", {
  binary <- transform(data, x = +(x > 0), xt = +(xt > 0), seen = id <= 500)
  boxes <- transform(binary, xt = +(t > 0 & seen))
  marked <- me_validation(x = "xt", .audited = seen)
  expect_same_estimates(expect_silent(rcglm(y ~ x, boxes, marked)), rcglm(y ~ x, binary, audited))
  boxes$xt[700] <- 1
  expect_error(rcglm(y ~ x, boxes, marked), class = "corrcal_error_audited")
})

test_that("probabilities that make the subset stand for too many warn, in either table", {
  sheets <- data.frame(id = 1:500, xt = data$t[1:500], prob = rep(c(0.1, 0.25), c(200, 300)))
  joined <- function(table) me_validation(x = "xt", .from = table, .by = id, .prob = prob)
  expect_warning(rcglm(y ~ x, data, joined(sheets)), "3,200", class = "corrcal_warning_prob")
  data$prob <- sheets$prob[data$id]
  expect_warning(
    rcglm(y ~ x, data, me_validation(x = "xt", .prob = prob)), class = "corrcal_warning_prob"
  )
  expect_silent(rcglm(y ~ x, data[-11], joined(transform(sheets, prob = 0.25))))
})

test_that("rows outside the subset may have had no chance", {
  data$prob <- replace(rep(500 / 1960, 2000), 1961:2000, 0)
  error <- me_validation(x = "xt", .prob = prob)
  fit <- expect_silent(rccox(Surv(time, ev) ~ x, data, error, method = "subset"))
  theirs <- survival::coxph(survival::Surv(time, ev) ~ xt, data)
  expect_equal(unname(coef(fit)), unname(coef(theirs)))
  expect_output(print(fit), "40 rows had no chance")
  data$prob[1] <- 0
  expect_error(rccox(Surv(time, ev) ~ x, data, error), "row 1", class = "corrcal_error_prob")
})

test_that("a level that is never true joins the level that it proves to be", {
  data <- transform(data,
    x = ifelse(x > 0.5, "yes", ifelse(x > 0.1, "unclear", "no")), xt = ifelse(xt > 0, "yes", "no")
  )
  fit <- expect_silent(rcglm(y ~ x, data, audited))
  by_hand <- rcglm(y ~ x, transform(data, x = sub("unclear", "yes", x)), audited)
  expect_same_estimates(fit, by_hand)
  expect_named(coef(fit), c("(Intercept)", "xyes"))
  expect_output(print(fit), "x \"unclear\" as \"yes\"")
  expect_equal(predict(fit, data[1:40, ], exposures = "error_prone"), predict(by_hand)[1:40])
  expect_equal(
    unname(coef(update(fit, method = "subset"))), unname(coef(glm(y ~ xt, binomial, data))),
    tolerance = 1e-6
  )
  outside <- function(data) {
    error <- me_validation(x = "xt", .data = data[1:500, ])
    suppressWarnings(rclm(time ~ x, data[-(1:500), ], error), "corrcal_warning_overlap")
  }
  expect_same_estimates(outside(data), outside(transform(data, x = sub("unclear", "yes", x))))
  coded <- transform(data, x = match(x, c("no", "yes"), 9), xt = match(xt, c("no", "yes")))
  expect_equal(unname(coef(rcglm(y ~ factor(x), coded, audited))), unname(coef(fit)))
})

test_that("one `error` serves a model that leaves a variable out", {
  data <- transform(data, z = t + m, zt = xt + m)
  both <- me_validation(x = "xt", z = "zt")
  expect_same_estimates(expect_silent(rcglm(y ~ x, data, both)), rcglm(y ~ x, data, audited))
  expect_same_estimates(
    rclm(time ~ x, data, me_known(x = 0.49, `log(id)` = 1)),
    rclm(time ~ x, data, me_known(x = 0.49))
  )
  expect_error(rcglm(y ~ m, data, both), class = "corrcal_error_unused")
  expect_error(
    rcglm(y ~ x + z, data, me_validation(x = "xt", zz = "zt")), class = "corrcal_error_unused"
  )
  expect_error(rcglm(y ~ x + zt, data, both), "second measure", class = "corrcal_error_formula")
})

test_that("times keep the fit's unit", {
  data$start <- as.POSIXct("2020-01-01", "UTC")
  data$end <- data$start + c(30, ceiling(data$time[-1] * 30) * 86400)
  data$seconds <- as.double(data$end) - as.double(data$start)
  fit <- rccox(Surv(end - start, ev) ~ x, data, audited)
  plain <- rccox(Surv(seconds, ev) ~ x, data, audited)
  expected <- predict(plain, data[2:4, ], type = "survival")
  expect_equal(predict(fit, data[2:4, ], type = "survival"), expected)
  data$span <- data$end - data$start
  days <- transform(data[2:4, ], span = end - start)
  expect_equal(predict(update(fit, Surv(span, ev) ~ .), days, type = "survival"), expected)
  expect_equal(
    predict(rcglm(y ~ x + as.numeric(end - start), data, audited), data[2:4, ]),
    predict(rcglm(y ~ x + seconds, data, audited), data[2:4, ])
  )
})

test_that("a date may be audited as a time of day, in any zone", {
  data$start <- as.Date("2020-01-01")
  data$end <- data$start + ceiling(data$time * 30)
  data$true <- replace(data$end + data$m, -(1:500), NA)
  error <- me_validation(x = "xt", end = "true")
  fit <- rccox(Surv(end - start, ev) ~ x, data, error)
  data$true <- as.POSIXct(format(data$true), "Asia/Tokyo")
  timed <- expect_silent(rccox(Surv(end - start, ev) ~ x, data, error))
  expect_identical(timed$study$true_companions, fit$study$true_companions)
})

test_that("a Cox model, which has no intercept, may assume independent errors", {
  error <- me_validation(x = "xt", .independent = TRUE)
  fit <- expect_silent(rccox(Surv(time, ev) ~ x, data, error, method = "calibration"))
  calibrated <- rc_calibrated(fit)$x
  theirs <- survival::coxph(survival::Surv(time, ev) ~ calibrated, data)
  expect_equal(unname(coef(fit)), unname(coef(theirs)), tolerance = 1e-6)
})

test_that("strata may be spelt as for coxph()", {
  fit <- rccox(Surv(time, ev) ~ x + survival::strata(m, g), data, audited)
  rows <- data[data$g == "a", ][1:2, ]
  plain <- update(fit, . ~ x + strata(m, g))
  expect_equal(predict(fit, rows, times = 2), predict(plain, rows, times = 2))
  formula <- with_survival(Surv(time, ev) ~ x + factor(m):strata(g))
  theirs <- coef(survival::coxph(formula, data))
  # coxph() makes the last level the reference, by leaving it NA.
  expect_equal(
    unname(coef(rccox(formula, data, audited, method = "naive"))),
    unname(theirs[!is.na(theirs)]) * c(1, -1, -1, -1), tolerance = 1e-6
  )
})
