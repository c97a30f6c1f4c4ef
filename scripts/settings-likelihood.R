# Studies for method "likelihood". Each setting has a `draw` of one study, the `model` and `formula`
# to fit, and the true coefficient of each term in `truth`. x is the first measure, x2 a repeat in
# a quarter of 4,000 rows, and z is exact.

coin <- function(n, p) rbinom(n, 1, p)

with_outcome <- function(data, model, eta, noise = rnorm) {
  n <- nrow(data)
  failure <- rexp(n, 0.05 * exp(eta))
  data$time <- pmin(failure, runif(n, 2, 8))
  data$y <- switch(model,
    rclm = eta + noise(n), rcglm = coin(n, plogis(eta - 1.5)), rccox = +(data$time == failure)
  )
  data
}

setting <- function(model, truth, terms, draw, error = me_reliability(x = "x2")) {
  outcome <- if (model == "rccox") quote(survival::Surv(time, y)) else "y"
  formula <- reformulate(c(terms, "z"), outcome)
  list(model = model, truth = truth, formula = formula, draw = draw, error = error)
}

repeated <- function(model, truth, exposure, reading, effect, terms = names(truth), noise = rnorm,
                     rows = 4000) {
  setting(model, truth, terms, function() {
    z <- rnorm(rows)
    true <- exposure(z)
    data <- data.frame(z, x = reading(true), x2 = ifelse(coin(rows, 0.25) == 1, reading(true), NA))
    with_outcome(data, model, effect(true) + 0.3 * z, noise)
  })
}

normal <- function(z) 0.3 * z + sqrt(0.91) * rnorm(length(z))
skewed <- function(sd) function(z) rlnorm(length(z), 0.2 * z, sd)
spiky <- function(z) {
  0.3 * z + (rlnorm(length(z), 0, 0.8) - exp(0.32)) / sqrt((exp(0.64) - 1) * exp(0.64))
}
plus <- function(sd) function(x) x + rnorm(length(x), sd = sd)
times <- function(x) x * rlnorm(length(x), -0.125, 0.5)
line <- function(slope, centre = 0) function(x) slope * (x - centre)
bowl <- function(x) 0.2 * x + 0.25 * x^2 - 0.3

# The settings on which the method's constants were chosen.
design_settings <- list(
  modest = repeated("rcglm", c(x = 0.4), normal, plus(1), line(0.4)),
  large = repeated("rcglm", c(x = 1.4), normal, plus(1), line(1.4)),
  large_cox = repeated("rccox", c(x = 1), normal, plus(1), identity),
  skewed = repeated("rcglm", c(x = 0.5), skewed(0.7), plus(1), line(0.5, 1.3)),
  skewed_cox = repeated("rccox", c(x = 0.4), skewed(0.7), plus(1), line(0.4, 1.3)),
  multiplied = repeated("rccox", c(x = 0.5), skewed(0.6), times, line(0.5, 1.2)),
  heavy_errors = repeated(
    "rcglm", c(x = 0.7), normal, function(x) x + rt(length(x), 4) / sqrt(2), line(0.7)
  ),
  u_shape = repeated("rccox", c(`I(x^2)` = 0.25), normal, plus(0.8), bowl, c("x", "I(x^2)")),
  threshold = repeated(
    "rcglm", c(`I(x > 0.5)TRUE` = 0.8), normal, plus(0.8), function(x) 0.8 * (x > 0.5), "I(x > 0.5)"
  ),
  plateau = repeated("rclm", c(`pmin(x, 1)` = 0.5), spiky, plus(0.8), function(x) 0.5 * pmin(x, 1))
)

two_peaks <- function(z) plus(0.45)(0.2 * z + 1.8 * (coin(length(z), 0.35) - 0.35))
with_zeros <- function(z) coin(length(z), plogis(0.8 + 0.4 * z)) * rlnorm(length(z), 0.2 * z, 0.6)
curved <- c(x = 0.2, `I(x^2)` = 0.25)

# Errors with correlation 0.6 in the exposure and a linear outcome, both repeated.
correlated_outcome <- function(rows = 4000) {
  z <- rnorm(rows)
  true <- normal(z)
  outcome <- bowl(true) + 0.3 * z + rnorm(rows)
  occasion <- function(taken) {
    u <- ifelse(taken, rnorm(rows), NA)
    list(true + 0.8 * u, outcome + 0.6 * u + rnorm(rows, sd = 0.8))
  }
  columns <- c(occasion(rep(TRUE, rows)), occasion(coin(rows, 0.25) == 1))
  data.frame(z, setNames(columns, c("x", "y", "x2", "y2")))
}

# True values with correlation 0.4, and errors with correlation 0.5.
two_exposures <- function(rows = 1500) {
  z <- rnorm(rows)
  x <- normal(z)
  v <- 0.4 * x + sqrt(0.84) * rnorm(rows)
  occasion <- function(taken) {
    u <- ifelse(taken, rnorm(rows), NA)
    list(x + 0.7 * u, v + 0.35 * u + rnorm(rows, sd = 0.606))
  }
  columns <- c(occasion(rep(TRUE, rows)), occasion(coin(rows, 0.4) == 1))
  data <- data.frame(z, setNames(columns, c("x", "v", "x2", "v2")))
  with_outcome(data, "rcglm", 0.6 * x - 0.4 * v + 0.3 * x * v + 0.3 * z)
}

# A questionnaire that flattens the truth and leans with z. A tenth have true values or biomarkers.
questionnaire <- function(model, rows = 4000) {
  function() {
    z <- rnorm(rows)
    true <- normal(z)
    xt <- ifelse(coin(rows, 0.1) == 1, true, NA)
    data <- data.frame(
      z, xt, x = 1 + 0.7 * true + 0.3 * z + rnorm(rows, sd = 0.6), m1 = plus(0.5)(xt),
      m2 = plus(0.5)(xt)
    )
    with_outcome(data, model, bowl(true) + 0.3 * z)
  }
}

kidneys <- stats::na.omit(survival::flchain[c("kappa", "age")])

# Settings that played no part in choosing them.
held_out_settings <- list(
  two_peaks = repeated("rccox", curved, two_peaks, plus(0.8), bowl),
  zeros = repeated("rcglm", c(x = 0.5), with_zeros, times, line(0.5, 1)),
  zeros_hidden = repeated("rcglm", c(x = 0.5), with_zeros, plus(0.8), line(0.5, 1)),
  correlated_outcome = setting(
    "rclm", curved, names(curved), correlated_outcome, me_reliability(x = "x2", y = "y2")
  ),
  two_exposures = setting(
    "rcglm", c(x = 0.6, v = -0.4, `x:v` = 0.3), "x * v", two_exposures,
    me_reliability(x = "x2", v = "v2")
  ),
  validation = setting(
    "rccox", curved, names(curved), questionnaire("rccox"), me_validation(x = "xt")
  ),
  biomarkers = setting(
    "rcglm", curved, names(curved), questionnaire("rcglm"), me_biomarker(x = c("m1", "m2"))
  ),
  skewed_errors = repeated(
    "rcglm", curved, normal, function(x) x + 0.4 * (rgamma(length(x), 4) - 4), bowl
  ),
  gross_errors = repeated(
    "rcglm", c(x = 0.7), normal, function(x) plus(ifelse(coin(length(x), 0.02), 4, 0.6))(x),
    line(0.7)
  ),
  small = repeated("rcglm", c(x = 0.7), normal, plus(0.8), line(0.7), rows = 400),
  # The free light chains of survival::flchain, which have a long right tail, as the truth.
  real_exposure = setting("rccox", c(x = 0.3), "x", function() {
    people <- kidneys[sample(nrow(kidneys), 4000, TRUE), ]
    data <- data.frame(z = (people$age - 64) / 10, x = times(people$kappa))
    data$x2 <- ifelse(coin(4000, 0.25) == 1, times(people$kappa), NA)
    with_outcome(data, "rccox", 0.3 * (people$kappa - 1.4) + 0.3 * data$z)
  })
)
