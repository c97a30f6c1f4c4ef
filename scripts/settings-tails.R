# Audits of data with long tails that are real, in the manner of settings.R. They need that file and
# fits.R. Each study keeps everyone's true values in its attribute "truth".

coin <- function(N, p) rbinom(N, 1, p)
misread <- function(x, sensitivity, specificity) {
  coin(length(x), ifelse(x == 1, sensitivity, 1 - specificity))
}
noisy <- function(values, sd) values * rlnorm(length(values), 0, sd)

# `cohort` draws true values under the first measures' names, and `spoil` gives them their errors.
tail_study <- function(slope, cohort, spoil, n, model = "linear", prone = c("x", "y")) {
  structure(slope = slope, model = model, function() {
    true <- cohort()
    d <- spoil(true)
    d[paste0(prone, "t")] <- true[prone]
    d[-sample(nrow(d), n), paste0(prone, "t")] <- NA
    structure(d, truth = true)
  })
}

# The slope of x in the uncorrected model.
plain_slope <- function(d, model) {
  coef(switch(model,
    linear = lm(y ~ x + z, d),
    logistic = glm(y ~ x + z, binomial, d),
    count = glm(y ~ x + z, quasipoisson, d),
    cox = survival::coxph(survival::Surv(time, event) ~ x + z, d)
  ))[["x"]]
}

fit_tail_study <- function(data, model, method = "adaptive", ...) {
  if (model != "linear") {
    return(fit_outcome(data, method, ...))
  }
  fit_setting(data, "validation", method, ...)
}

costs <- function(N = 3000) {
  x <- coin(N, 0.3)
  data.frame(z = rnorm(N), x, y = (1 + 0.8 * x) * rlnorm(N, -1.3^2 / 2, 1.3))
}
miscoded_costs <- function(d) {
  d$x <- misread(d$x, 0.92, 0.98)
  d$y <- d$y * rlnorm(nrow(d), -0.2, 0.4)^coin(nrow(d), 0.2)
  d
}
visits <- function(N = 3000) {
  d <- data.frame(z = rnorm(N), x = coin(N, 0.3))
  cbind(d, y = rpois(N, exp(0.5 + 0.5 * d$x + 0.2 * d$z) * rlnorm(N, -0.72, 1.2)))
}
skewed_hazard <- function(N = 3000) {
  d <- data.frame(z = rnorm(N), x = rlnorm(N))
  failure <- rexp(N, 0.08 * exp(0.15 * d$x + 0.3 * d$z))
  d$time <- pmin(failure, runif(N, 2, 8))
  cbind(d, event = as.numeric(d$time == failure))
}
noisy_exposure <- function(d) transform(d, x = noisy(x, 0.2))

made_tails <- list(
  costs = tail_study(0.8, costs, miscoded_costs, 150),
  costs_exact = tail_study(0.8, costs, identity, 150),
  visits = tail_study(0.5, visits, n = 300, model = "count", function(d) {
    transform(d, x = misread(x, 0.92, 0.98), y = rbinom(length(y), y, 0.9))
  }),
  visits_exact = tail_study(0.5, visits, identity, 300, "count"),
  skewed_hazard = tail_study(0.15, skewed_hazard, noisy_exposure, 300, "cox", "x"),
  skewed_hazard_exact = tail_study(0.15, skewed_hazard, identity, 300, "cox", "x")
)

# The audit often holds none of the extremes, or they are mixed with gross errors.
doubtful_tails <- list(
  # 2% of people really are 7 standard deviations out.
  subgroup = tail_study(0.5 / (1 + 49 * 0.02 * 0.98), n = 100, function() {
    d <- data.frame(z = rnorm(3000), core = rnorm(3000))
    with(d, data.frame(z, x = core + 7 * coin(3000, 0.02), y = 0.5 * core + 0.3 * z + rnorm(3000)))
  }, function(d) transform(d, x = x + rnorm(3000, sd = 0.3), y = y + rnorm(3000, sd = 0.3))),
  costs_in_cents = tail_study(0.8, costs, n = 150, function(d) {
    transform(miscoded_costs(d), y = y * 100^coin(3000, 0.02))
  }),
  costs_with_codes = tail_study(0.8, costs, n = 150, function(d) {
    transform(miscoded_costs(d), y = ifelse(coin(3000, 0.005) == 1, 9999, y))
  }),
  # The outcome has a real tail, and the exposure gross errors.
  tail_and_charts = tail_study(0.5, n = 150, function() {
    with(truth(3000), data.frame(z, x = xt, y = 0.5 * xt + 0.5 * z + 2 * lognormal(3000)))
  }, function(d) transform(d, x = x + coin(3000, 0.05) * rnorm(3000, sd = 4))),
  charts_2 = structure(function() charts(2000, 100, 0.02, 4), slope = 0.5, model = "linear")
)

# Cohorts drawn from a real data set, whose own slope is the truth: once with errors, once without.
# If it has a `recorded` version of its own, that is the first measure.
from_real <- function(name, d, model, spoil, N, n, prone = c("x", "y")) {
  d <- na.omit(d)
  slope <- plain_slope(d, model)
  cohort <- function() d[sample(nrow(d), N, TRUE), ]
  studies <- lapply(list(spoil, identity), function(errors) {
    tail_study(slope, cohort, errors, n, model, prone)
  })
  setNames(studies, paste0(name, c("", "_exact")))
}
noisy_both <- function(d) transform(d, x = noisy(x, 0.1), y = noisy(y, 0.1))
as_recorded <- function(d) transform(d, x = recorded_x, y = recorded_y)

real_tails <- c(
  from_real("creatinine", with(survival::flchain, data.frame(x = creatinine, y = kappa, z = age)),
    "linear", noisy_both, 3000, 150
  ),
  from_real("nodes",
    with(survival::rotterdam, data.frame(x = nodes, time = dtime, event = death, z = age)),
    "cox", function(d) transform(d, x = round(noisy(x, 0.25))), 3000, 300, "x"
  ),
  from_real("bilirubin", with(survival::pbcseq, data.frame(x = bili, y = albumin, z = age)),
    "linear", function(d) transform(d, x = noisy(x, 0.2), y = noisy(y, 0.05)), 2000, 150
  ),
  from_real("crime", with(MASS::Boston, data.frame(x = crim, y = medv, z = rm)),
    "linear", noisy_both, 2000, 150
  ),
  from_real("absences",
    with(MASS::quine, data.frame(x = +(Eth == "A"), y = Days, z = +(Sex == "M"))),
    "count", function(d) transform(d, x = misread(x, 0.95, 0.95), y = round(noisy(y, 0.2))), 2000,
    200
  ),
  from_real("self_report",
    with(mice::selfreport, data.frame(x = hm, y = wm, z = age, recorded_x = hr, recorded_y = wr)),
    "linear", as_recorded, 2000, 150
  )
)

# A 3% outcome that is missed more often in the unexposed. 100 recorded cases and 100 others are
# audited, and half of such audits find no missed case.
missed_cases <- function(specificity = 0.995) {
  d <- data.frame(z = rnorm(5000), x = coin(5000, 0.3))
  d$yt <- coin(5000, plogis(-3.8 + 0.4 * d$x + 0.5 * d$z))
  d$y <- d$stratum <- misread(d$yt, ifelse(d$x == 1, 0.9, 0.6), specificity)
  d$yt[-unlist(lapply(split(seq_len(5000), d$y), head, 100))] <- NA
  d
}
