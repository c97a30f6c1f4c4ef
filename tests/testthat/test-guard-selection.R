cohort <- withr::with_seed(1, local({
  truth <- rnorm(4000)
  z <- rnorm(4000)
  again <- seq_len(4000) <= 1200
  data.frame(
    truth, z, site = rep(1:40, each = 100), y = 1 + truth + 0.5 * z + rnorm(4000),
    x = truth + rnorm(4000, sd = 0.7), x2 = ifelse(again, truth + rnorm(4000, sd = 0.7), NA),
    xt = ifelse(again, truth, NA)
  )
}))
repeats <- me_reliability(x = "x2")
not_random <- "corrcal_warning_not_random"

test_that("choosing rows by an error-prone value warns in the designs that it biases", {
  truncated <- "corrcal_warning_truncated"
  for (error in list(repeats, me_known(x = 0.49))) {
    expect_warning(
      fit <- rclm(y ~ x + z, cohort, error, subset = abs(x) < 2), "error-prone `x`",
      class = truncated
    )
    expect_gt(coef(fit)[["x"]], 1.1)
  }
  expect_warning(
    rclm(y ~ x + z, cohort, repeats, subset = is.na(x2) | x2 < 2), "`x2`", class = truncated
  )
  expect_silent(rclm(y ~ x + z, cohort, me_validation(x = "xt"), subset = abs(x) < 2))
  expect_silent(rclm(y ~ x + z, cohort, repeats, subset = z > 0 & !is.na(x)))
  expect_silent(rclm(y ~ x + z, cohort, repeats, subset = x < 100))
})

test_that("a score for categories of an error-prone variable is taken to be misclassified", {
  trend <- y ~ findInterval(x, c(-0.7, 0, 0.7)) + z
  expect_warning(
    rclm(trend, cohort, repeats), "only 4 values", class = "corrcal_warning_misclassified"
  )
  expect_silent(rclm(trend, cohort, me_validation(x = "xt")))
  expect_silent(rclm(y ~ I(2 * x) + z, cohort, repeats))
})

test_that("an audit of cases without `.prob` warns, for every kind of outcome", {
  wilms <- transform(survival::nwtco, histol = ifelse(in.subcohort | rel == 1, histol, NA))
  forgotten <- me_validation(instit = "histol")
  expect_warning(rcglm(rel ~ factor(instit), wilms, forgotten), "is higher", class = not_random)
  expect_warning(
    rccox(Surv(edrel, rel) ~ factor(instit), wilms, forgotten), "is commoner", class = not_random
  )
  expect_silent(rcglm(rel ~ factor(instit), wilms, me_validation(instit = "histol", .prob = ~rel)))
  high <- transform(cohort, x2 = ifelse(y > 2, x2, NA))
  expect_warning(rclm(y ~ x + z, high, repeats), "Keep the repeats", class = not_random)
  low <- transform(cohort, xt = ifelse(y < 1 | site <= 4, truth, NA))
  expect_warning(rclm(y ~ x + z, low, me_validation(x = "xt")), "`y` is lower", class = not_random)
})

test_that("an audit by a covariate, or of whole clusters, is not said to follow the outcome", {
  by_covariate <- transform(cohort, xt = ifelse(z > 0.5, truth, NA))
  expect_silent(rclm(y ~ x + z, by_covariate, me_validation(x = "xt")))
  # Sites differ by 4 in turn, and the audited ones are not quite half of each kind.
  sites <- transform(
    cohort, y = y + 4 * site %% 2, xt = ifelse(site < 21 | site %in% c(21, 23, 25), truth, NA)
  )
  audited <- me_validation(x = "xt")
  expect_warning(rclm(y ~ x + z, sites, audited), class = not_random)
  expect_silent(rclm(y ~ x + z, sites, audited, cluster = site))
  design <- survey::svydesign(~site, weights = rep(1, 4000), data = sites)
  expect_silent(rclm(y ~ x + z, design, audited))
})

test_that("a few repeats may all be at a common value, but many may not", {
  cohort$x <- pmax(cohort$x, 0.5)
  zeros <- function(count) transform(cohort, x2 = ifelse(seq_along(x) <= count, 0.5, NA))
  expect_s3_class(suppressWarnings(rclm(y ~ x, zeros(10), repeats)), "rclm")
  expect_error(rclm(y ~ x, zeros(100), repeats), class = "corrcal_error_uninformative")
})
