# Studies like those that users bring. Each function draws one: x and y are the first measure, xt
# and yt the truth (NA outside the subset), and every column starting with z is exact. The slope of
# x is 0.5 unless `slope` says otherwise.

truth <- function(N, draw = rnorm, spread = function(x) 1) {
  z <- rnorm(N)
  xt <- 0.3 * z + draw(N)
  data.frame(z, xt, yt = 1 + 0.5 * xt + 0.5 * z + spread(xt) * rnorm(N))
}
record <- function(d, sd = 0.6, rho = -0.5) {
  t <- rnorm(nrow(d))
  d$x <- d$xt + sd * t
  d$y <- d$yt + sd * (rho * t + sqrt(1 - rho^2) * rnorm(nrow(d)))
  d
}
audit <- function(d, n) {
  d[-sample(nrow(d), n), c("xt", "yt")] <- NA
  d
}
charts <- function(N, n, wrong, sd) audit(record(truth(N), sd * rbinom(N, 1, wrong)), n)
lognormal <- function(N) (exp(rnorm(N)) - exp(0.5)) / sqrt((exp(1) - 1) * exp(1))

hard_settings <- list(
  normal = function() audit(record(truth(2000)), 100),
  small = function() audit(record(truth(1000)), 30),
  charts_5 = function() charts(2000, 100, 0.05, 3),
  charts_10 = function() charts(2000, 100, 0.10, 3),
  charts_20 = function() charts(2000, 100, 0.20, 2),
  charts_wild = function() charts(2000, 200, 0.05, 6),
  skewed = function() audit(record(truth(1000, lognormal)), 100),
  proportional = function() {
    d <- truth(1000)
    d$xt <- exp(0.75 * rnorm(1000) + 0.2 * d$z)
    d$yt <- 1 + 0.5 * d$xt + 0.5 * d$z + rnorm(1000)
    t <- rnorm(1000)
    d$x <- d$xt * exp(0.4 * t - 0.08)
    d$y <- d$yt + 0.3 * t + 0.52 * rnorm(1000)
    audit(d, 100)
  },
  uneven_spread = function() {
    d <- truth(1000, spread = function(x) 0.76 * exp(x / 2))
    audit(record(d, 0.46 * exp(d$xt / 2)), 100)
  },
  covariates_20 = function() {
    extra <- matrix(rnorm(600 * 19), 600, dimnames = list(NULL, paste0("z", 2:20)))
    audit(record(cbind(truth(600), extra)), 100)
  },
  curved = structure(function() {
    d <- truth(1000)
    d$yt <- d$yt + 0.3 * d$xt^2 + 0.1 * d$xt^3
    audit(record(d), 100)
  }, slope = 0.827),
  misclassified = function() {
    d <- truth(2000)
    d$xt <- rbinom(2000, 1, 0.3)
    d$yt <- 1 + 0.5 * d$xt + 0.5 * d$z + rnorm(2000)
    d$x <- rbinom(2000, 1, ifelse(d$xt == 1, 0.85, 0.05))
    d$y <- d$yt + 0.5 * (d$x - d$xt) + 0.5 * rnorm(2000)
    audit(d, 150)
  }
)

# Sites share a quarter of every term's variance, and z is the site's. Fit with cluster = site.
sites <- function(G = 20, size = 50) {
  site <- rep(seq_len(G), each = size)
  shared <- function() 0.5 * rnorm(G)[site] + sqrt(0.75) * rnorm(G * size)
  z <- rnorm(G)[site]
  xt <- 0.3 * z + shared()
  yt <- 1 + 0.5 * xt + 0.5 * z + shared()
  t <- shared()
  d <- data.frame(site, z, xt, yt, x = xt + 0.6 * t, y = yt + 0.3 * t + 0.52 * shared())
  audit(d, G * size / 5)
}

# Binary and survival outcomes. `slope` is the log odds ratio or log hazard ratio of x.
binary_settings <- list(
  # Lotspeich et al. (Biometrics, 2022), their setting with a continuous exposure.
  published = structure(function() {
    z <- rbinom(1000, 1, 0.25)
    xt <- rnorm(1000)
    yt <- rbinom(1000, 1, plogis(-1 + xt - 0.5 * z))
    x <- xt + rnorm(1000, sd = sqrt(0.1))
    y <- rbinom(1000, 1, plogis(qlogis(ifelse(yt == 1, 0.95, 0.1)) + x + xt - 0.5 * z))
    audit(data.frame(z, xt, yt, x, y), 250)
  }, slope = 1),
  charts = structure(function() {
    d <- truth(3000)
    d$yt <- rbinom(3000, 1, plogis(-1 + 0.7 * d$xt - 0.5 * d$z))
    wrong <- rbinom(3000, 1, 0.08)
    d$x <- d$xt + wrong * rnorm(3000, sd = 4)
    d$y <- abs(d$yt - wrong * rbinom(3000, 1, 0.3))
    audit(d, 300)
  }, slope = 0.7)
)

# Errors in the exposure, the time and the event, all related. The slope is log(1.5).
survival_study <- function(N = 2000, n = 400) {
  z <- rnorm(N)
  xt <- 0.5 * z + rnorm(N, sd = sqrt(0.75))
  failure <- rexp(N, 0.1 * exp(log(1.5) * xt + log(0.5) * z))
  time_t <- pmin(failure, runif(N, 0, 6))
  event_t <- as.numeric(time_t == failure)
  t <- rnorm(N)
  d <- data.frame(
    z, xt, time_t, event_t, x = 0.9 * xt - 0.2 * z + sqrt(0.5) * t,
    time = time_t * exp(0.1 * xt + 0.15 * t + 0.26 * rnorm(N)),
    event = rbinom(N, 1, plogis(-2.5 + 5 * event_t + 0.5 * xt))
  )
  d[-sample(N, n), c("xt", "time_t", "event_t")] <- NA
  d
}

# A rare outcome (5%) whose recorded cases are 60% true, with the truth for everyone: audit 600 of
# it. The slope is 0.7.
rare_outcome <- function(N = 10000) {
  z <- rbinom(N, 1, 0.25)
  xt <- rnorm(N)
  yt <- rbinom(N, 1, plogis(-3 + 0.7 * xt - 0.5 * z))
  x <- xt + 0.2 * yt + rnorm(N, sd = 0.5)
  data.frame(z, xt, yt, x, y = rbinom(N, 1, ifelse(yt == 1, 0.9, plogis(-3.5 + 0.5 * x))))
}
