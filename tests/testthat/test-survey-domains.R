test_that("a design's subset() is bootstrapped as a domain, with the PSUs that it emptied", {
  audit <- transform(plain_audit(), band = (site + 1L) %/% 2L, w = 1)
  audit$y <- audit$y + withr::with_seed(2, rnorm(50))[audit$site]
  # Every stratum has two PSUs, of which the domain takes one in most and both in a few.
  audit$inside <- audit$site %% 2L == 1L | audit$site <= 10L
  fit <- function(data, ...) rclm(y ~ x + z, data, audited_x(), ..., B = 500, seed = 1)
  for (strata in list(~band, NULL)) {
    design <- survey::svydesign(~site, strata = strata, weights = ~w, data = audit)
    domain <- subset(design, inside)
    expect_identical(max(sampled_units(domain)$unit), 50L)
    bootstrap <- standard_errors(fit(domain, se = "bootstrap"))
    by_argument <- standard_errors(fit(design, se = "bootstrap", subset = inside))
    expect_each_close(bootstrap, by_argument, 0.15)
    expect_each_close(bootstrap, standard_errors(fit(domain)), 0.15)
    expect_equal(vcov(fit(domain)), vcov(fit(design, subset = inside)))
    expect_equal(
      confint(fit(domain, se = "jackknife")),
      confint(fit(design, se = "jackknife", subset = inside))
    )
  }
})
