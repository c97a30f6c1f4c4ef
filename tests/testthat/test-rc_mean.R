# Wilms tumour, with the central reading for the subcohort and for every relapse.
reviewed_wilms <- function() {
  data <- survival::nwtco
  data[c("local", "central", "late")] <- list(data$instit == 2, data$histol == 2, data$stage > 2)
  data$read <- data$in.subcohort | data$rel == 1
  data$central[!data$read] <- NA
  data
}
by_relapse <- me_validation(local = "central", .prob = ~rel)
two_phases <- function(data) {
  survey::twophase(list(~1, ~1), strata = list(NULL, ~rel), subset = ~read, data = data)
}

test_that("the subset's prevalences and their logit limits are survey's", {
  data <- reviewed_wilms()
  means <- rc_mean(~local, data, by_relapse, by = ~late, method = "subset")
  for (group in c(FALSE, TRUE)) {
    found <- means[means$group == group, ]
    reference <- survey::svymean(~ I(+central), subset(two_phases(data), late == group))
    share <- unname(coef(reference))
    se <- as.vector(survey::SE(reference))
    expect_equal(found$naive, mean(data$local[data$late == group]))
    expect_equal(found$estimate, share)
    expect_equal(found$std.error, se, tolerance = 0.02)
    limits <- plogis(qlogis(share) + c(-1.96, 1.96) * se / (share * (1 - share)))
    expect_equal(c(found$conf.low, found$conf.high), limits, tolerance = 0.01)
  }
})

test_that("by default the cohort sharpens the prevalence", {
  data <- reviewed_wilms()
  means <- rc_mean(~local, data, by_relapse)
  expect_lt(means$std.error, 0.9 * rc_mean(~local, data, by_relapse, method = "subset")$std.error)
  expect_lt(abs(means$estimate - mean(data$histol == 2)), 2 * means$std.error)
  expect_identical(coef(means), c(all = means$estimate))
  expect_equal(drop(vcov(means)), means$std.error^2, ignore_attr = TRUE)
  expect_gt(confint(means, level = 0.8)[1L], means$conf.low)
  expect_output(print(means), "Prevalence of local")
})

test_that("a mean is the regression estimator, on its own scale", {
  data <- plain_audit()
  means <- rc_mean(~x, data, audited_x(), method = "efficient")
  expect_equal(means$estimate, mean(predict(lm(xt ~ x, data), data)), tolerance = 0.02)
  expect_equal(means$estimate - means$conf.low, means$conf.high - means$estimate)
  expect_output(print(means), "Mean of x")
  data$again <- replace(data$truth + rev(data$x - data$truth), -(1:200), NA)
  repeats <- rc_mean(~x, data, me_reliability(x = "again"), by = ~g)
  people <- tapply(rowMeans(data[c("x", "again")], na.rm = TRUE), data$g, mean)
  expect_true(all(abs(repeats$estimate - people) < 0.2 * repeats$std.error))
  expect_equal(rc_mean(~x, data, me_known(c(x = 0.36)))$estimate, mean(data$x))
})

test_that("a factor's second level is counted, in a data frame or a survey", {
  data <- transform(reviewed_wilms(), weight = 1 + late)
  data[c("first", "second")] <- lapply(data[c("local", "central")], factor, labels = c("no", "yes"))
  design <- survey::svydesign(~1, weights = ~weight, data = data)
  expect_equal(
    coef(rc_mean(~first, design, me_validation(first = "second", .prob = ~rel))),
    coef(rc_mean(~local, data, by_relapse, weights = weight))
  )
})

test_that("a rare condition's limits stay between 0 and 1", {
  data <- data.frame(label = rep(c(1, 0), c(20L, 980L)), true = NA)
  data$true[c(1:3, 101:197)] <- rep(c(1, 0), c(1L, 99L))
  means <- suppressWarnings(rc_mean(~label, data, me_validation(label = "true")))
  expect_lt(means$estimate, 2 * means$std.error)
  expect_gt(means$conf.low, 0)
  expect_lt(means$conf.high, 1)
})

test_that("what has no mean, or no correction, is refused", {
  data <- transform(plain_audit(), high = +(x > 0), again = +(xt > 0))
  expect_error(rc_mean(y ~ x, data, audited_x()), "one-sided", class = "corrcal_error")
  expect_error(rc_mean(~ x + z, data, audited_x()), "one variable", class = "corrcal_error")
  expect_error(rc_mean(~x, data, audited_x(), by = "g"), "`by`", class = "corrcal_error")
  expect_error(rc_mean(~g, data, audited_x(), by = ~ I(x > 0)), "`g`", class = "corrcal_error")
  expect_error(
    rc_mean(~high, data, me_reliability(high = "again")), "high", class = "corrcal_error"
  )
})

test_that("the table of recorded against true is weighted for the sampling", {
  data <- reviewed_wilms()
  found <- rc_diagnose(rcglm(rel ~ local + late, data, by_relapse))
  design <- two_phases(data)
  expect_equal(found$confusion$audited, c(table(data$local, data$central)))
  shares <- prop.table(survey::svytable(~ local + central, design))
  expect_equal(found$confusion$share, c(shares))
  rate <- function(formula, rows) survey::svyratio(formula, rows, design)
  references <- list(
    rate(~ I(local * central), ~ I(+central)), rate(~ I((!local) * !central), ~ I(+!central)),
    rate(~ I(local * central), ~ I(+local)), rate(~ I((!local) * !central), ~ I(+!local))
  )
  rates <- found$classification
  expect_identical(rates$measure, c("sensitivity", "specificity", "ppv", "npv"))
  expect_equal(rates$estimate, unname(vapply(references, coef, 0)))
  widths <- 2 * 1.96 * vapply(references, survey::SE, 0)
  expect_each_close(rates$conf.high - rates$conf.low, widths, 0.2)
  expect_output(print(found), "sensitivity for TRUE")
})

test_that("a factor has rates for each level, and a number has none", {
  data <- transform(plain_audit(), band = cut(x, c(-9, -1, 1, 9)), true = cut(xt, c(-9, -1, 1, 9)))
  found <- rc_diagnose(rclm(y ~ band + z, data, me_validation(band = "true"), "adaptive"))
  counts <- table(data$band, data$true)
  rates <- found$classification
  expect_equal(rates$estimate[rates$measure == "sensitivity"], unname(diag(prop.table(counts, 2L))))
  expect_equal(rates$estimate[rates$measure == "ppv"], unname(diag(prop.table(counts, 1L))))
  expect_null(rc_diagnose(rclm(y ~ x + z, data, audited_x()))$confusion)
})
