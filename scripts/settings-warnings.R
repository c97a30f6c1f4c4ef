# Studies that a warning should catch, or leave alone. Each setting draws one study and fits it. x
# is the first measure, xt the truth, xb a biomarker and x2 a repeat; z is exact.

# `fit` takes the data. A `sound` setting meets the method's assumptions, or nearly.
setting <- function(sound, slope, draw, fit) {
  list(sound = sound, slope = slope, draw = draw, fit = fit)
}

coin <- function(p, rows = length(p)) rbinom(rows, 1L, p)
some <- function(values, count) replace(values, -sample(length(values), count), NA)
normal <- function(z) 0.3 * z + sqrt(0.91) * rnorm(length(z))
skewed <- function(z) rlnorm(length(z), 0.2 * z, 0.6)
binary <- function(z) coin(plogis(0.3 * z - 1))

people <- function(model, slope, exposure = normal, base = -1.5, rows = 2000L) {
  z <- rnorm(rows)
  xt <- exposure(z)
  eta <- slope * (xt - mean(xt)) + 0.3 * z
  failure <- rexp(rows, exp(base + eta) / 5)
  time <- pmin(failure, runif(rows, 2, 8))
  y <- switch(model,
    linear = eta + rnorm(rows), logistic = coin(plogis(base + eta)), cox = +(time == failure),
    poisson = rpois(rows, exp(base + eta))
  )
  data.frame(z, xt, y, time)
}

fitter <- function(model, error, method = "calibration", terms = c("x", "z")) {
  formula <- reformulate(terms, if (model == "cox") quote(Surv(time, y)) else "y")
  control <- rc_control(threads = 1)
  function(d) {
    error <- if (is.function(error)) error(d) else error
    switch(model,
      linear = rclm(formula, d, error, method = method, cluster = d$site, control = control),
      cox = rccox(formula, d, error, method = method, control = control),
      rcglm(formula, d, error, if (model == "poisson") poisson else binomial, method = method,
            control = control)
    )
  }
}

validated <- function(sound, model, slope, reading, exposure = normal, base = -1.5, count = 300) {
  setting(sound, slope, function() {
    d <- people(model, slope, exposure, base)
    d$x <- reading(d)
    transform(d, xt = some(d$xt, count))
  }, fitter(model, me_validation(x = "xt")))
}
noisy <- function(d) d$xt + rnorm(nrow(d), sd = 0.7)
recalled <- function(shift) function(d) noisy(d) + shift * d$y
misread <- function(in_cases) {
  function(d) coin(ifelse(d$xt == 1, ifelse(d$y == 1, in_cases, 0.7), 0.05))
}

two_substudies <- function(sound, reading) {
  error <- me_validation(x = "xt", w = "wt", .partial = TRUE)
  setting(sound, 0.4, function() {
    d <- people("logistic", 0.4, base = -1)
    d$x <- reading(d)
    d$wt <- 0.4 * d$xt + rnorm(nrow(d))
    d$w <- d$wt + 0.5 * (d$x - d$xt) + rnorm(nrow(d), sd = 0.5)
    transform(d, xt = some(d$xt, 300), wt = some(d$wt, 300))
  }, fitter("logistic", error, terms = c("x", "w", "z")))
}

external <- function(sound, reading) {
  draw <- function(rows) {
    d <- people("logistic", 0.4, base = -1, rows = rows)
    cbind(d, x = reading(d))
  }
  error <- function(d) me_validation(x = "xt", .data = draw(300L))
  setting(sound, 0.4, function() draw(2000L)[c("x", "y", "z")], fitter("logistic", error))
}

faint_differential_settings <- list(
  recall_slight = validated(FALSE, "logistic", 0.4, recalled(0.15)),
  recall_binary = validated(FALSE, "logistic", 0, misread(0.95), binary, base = 0)
)

differential_settings <- list(
  recall_linear = validated(FALSE, "linear", 0, recalled(0.2)),
  recall_logistic = validated(FALSE, "logistic", 0, recalled(0.5)),
  recall_cox = validated(FALSE, "cox", 0, recalled(0.5)),
  recall_partial = two_substudies(FALSE, recalled(0.5)),
  recall_external = external(FALSE, recalled(0.5)),
  logistic = validated(TRUE, "logistic", 0.4, noisy),
  cox = validated(TRUE, "cox", 0.4, noisy),
  binary = validated(TRUE, "logistic", 0.5, misread(0.7), binary),
  few_errors = validated(TRUE, "logistic", 0.5, function(d) {
    d$xt * coin(0.9, nrow(d))
  }, binary, -2.5),
  gross_errors = validated(TRUE, "linear", 0.5, function(d) {
    d$xt + coin(0.05, nrow(d)) * rnorm(nrow(d), sd = 2)
  }),
  skewed = validated(TRUE, "linear", 0.5, function(d) d$xt * rlnorm(nrow(d), 0, 0.3), skewed),
  partial = two_substudies(TRUE, noisy),
  outcome_error = setting(TRUE, 0.5, function() {
    d <- people("linear", 0.5)
    d <- transform(d, x = noisy(d), yt = y, xt = ifelse(seq_along(y) <= 300, xt, NA), true = xt)
    transform(d, y = y + 0.7 * (x - true) + rnorm(nrow(d), sd = 0.5), yt = yt + 0 * xt)
  }, fitter("linear", me_validation(x = "xt", y = "yt"))),
  clustered = setting(TRUE, 0.5, function() {
    d <- cbind(people("linear", 0.5), site = rep(1:200, each = 10))
    d$x <- noisy(d) + rnorm(200, sd = 0.5)[d$site]
    transform(d, y = y + rnorm(200)[site], xt = ifelse(site <= 50, xt, NA))
  }, fitter("linear", me_validation(x = "xt")))
)

# `chance` is that of a repeat, given the outcome.
repeated <- function(sound, model, method, chance = function(y) 0.25, reading = noisy,
                     exposure = normal, base = -1.5, term = "x") {
  setting(sound, 0.5, function() {
    d <- people(model, 0.5, exposure, base)
    d$xt <- if (term == "log(x)") exp(d$xt) else d$xt
    cbind(d, x = reading(d), x2 = ifelse(coin(chance(d$y), nrow(d)) == 1, reading(d), NA))
  }, fitter(model, me_reliability(x = "x2"), method, c(term, "z")))
}
multiplied <- function(d) d$xt * rlnorm(nrow(d), -0.125, 0.5)

growth_settings <- list(
  multiplied = repeated(FALSE, "logistic", "score", reading = multiplied, exposure = skewed),
  multiplied_count = repeated(FALSE, "poisson", "score", reading = multiplied, exposure = skewed),
  logged = repeated(TRUE, "logistic", "score", reading = multiplied, term = "log(x)"),
  added_to_skewed = repeated(TRUE, "logistic", "score", exposure = skewed)
)

biomarker <- function(sound, model, slope, reading, own) {
  setting(sound, slope, function() {
    d <- people(model, slope, rows = 4000L)
    cbind(d, x = reading(d), xb = some(d$xt + rnorm(nrow(d), sd = own), 1000))
  }, fitter(model, me_biomarker(x = "xb")))
}
rough <- function(d) d$xt + rnorm(nrow(d))

approximation_settings <- list(
  noisy_biomarker = biomarker(TRUE, "logistic", 0.4, noisy, 1.8),
  noisy_biomarker_cox = biomarker(TRUE, "cox", 0.4, noisy, 1.8),
  large_effect = biomarker(FALSE, "logistic", 1.4, rough, 1),
  large_effect_other_units = biomarker(FALSE, "logistic", 1.4, function(d) 0.4 * rough(d), 1)
)

controls <- function(y) 0.15 * (y == 0)
cases <- function(y) ifelse(y == 1, 0.9, 0.05)

selection_settings <- list(
  controls = repeated(TRUE, "logistic", "calibration", controls),
  controls_score = repeated(TRUE, "logistic", "score", controls),
  controls_cox = repeated(TRUE, "cox", "calibration", controls),
  all_controls = repeated(FALSE, "logistic", "calibration", function(y) 1 - y, rough),
  cases = repeated(FALSE, "logistic", "calibration", cases, rough),
  cases_score = repeated(FALSE, "logistic", "score", cases, rough),
  cases_cox = repeated(FALSE, "cox", "calibration", cases, rough),
  high_linear = repeated(FALSE, "linear", "calibration", function(y) y > 1),
  high_efficient = repeated(FALSE, "linear", "efficient", function(y) y > 1)
)

# 100 recorded cases and 100 others are audited.
case_control_audit <- function(d, truths) {
  d[-c(head(which(d$y == 1), 100), head(which(d$y == 0), 100)), truths] <- NA
  d
}
audited_cases <- function(model, exposure, reading) {
  setting(TRUE, 0.4, function() {
    d <- people(model, 0.4, exposure, base = -2.5)
    case_control_audit(cbind(d, x = reading(d)), "xt")
  }, fitter(model, me_validation(x = "xt", .prob = ~y), "raking"))
}
audited_extremes <- function(method) {
  setting(FALSE, 0.5, design_settings$validation$unequal,
          fitter("linear", me_validation(x = "xt", y = "yt", .prob = "p"), method))
}

weight_settings <- list(
  case_control = audited_cases("logistic", normal, noisy),
  case_control_cox = audited_cases("cox", normal, noisy),
  case_control_binary = audited_cases("logistic", binary, misread(0.7)),
  missed_cases = setting(FALSE, 0.4, function() {
    d <- transform(people("logistic", 0.4, binary, base = -3.6, rows = 5000L), x = xt, yt = y)
    d$y <- coin(ifelse(d$yt == 1, ifelse(d$x == 1, 0.9, 0.6), 0.005))
    case_control_audit(d, "yt")
  }, fitter("logistic", me_validation(y = "yt", .prob = ~y), "raking")),
  unequal_raking = audited_extremes("raking"),
  unequal_efficient = audited_extremes("efficient"),
  unequal_calibration = audited_extremes("calibration")
)
