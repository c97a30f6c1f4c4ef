# How often the warnings about the input come on sound data that resemble its faults, and on those.

rows <- 1000L
audited <- me_validation(x = "xt")

# `draw` gives the truth, and `read` a reading of it. `n` rows have second measures.
cohort <- function(draw = rnorm, read = function(t) t + rnorm(rows, sd = 0.7), n = 200L) {
  t <- draw(rows)
  seen <- seq_len(rows) <= n
  data.frame(
    id = seq_len(rows), t, x = read(t), xt = ifelse(seen, t, NA), x2 = ifelse(seen, read(t), NA),
    z = rnorm(rows), m = rbinom(rows, 1, 0.5), y = c(scale(t)) / 2 + rnorm(rows)
  )
}

fit <- function(data, formula = y ~ x + z, error = audited) {
  rclm(formula, data, error, se = "none")
}

long <- function(data, copies = integer()) {
  again <- data[!is.na(data$x2), ]
  again$x <- again$x2
  fit(rbind(data, again, data[copies, ]), error = me_reliability("x", .id = "id"))
}

coded <- function(data, value, count) {
  data$xt[seq_len(count)] <- value
  fit(data)
}

# A Poisson sample. `given` makes its chances into those that the fit is told.
sampled <- function(given = identity, n = 200, spread = 1) {
  data <- cohort(n = rows)
  chance <- pmin(1, n * prop.table(0.2 + abs(data$x * data$y)^spread))
  data$xt[runif(rows) > chance] <- NA
  data$prob <- given(chance)
  fit(data, error = me_validation(x = "xt", .prob = "prob"))
}

noisy <- function(sd, digits = 10L) function(t) round(t + rnorm(rows, sd = sd), digits)
times <- function(sd) function(t) t * exp(rnorm(rows, sd = sd))
costs <- function(count) round(rlnorm(count, 3, 1.5))
flipped <- function(t) abs(t - rbinom(rows, 1, 0.1))
missing_some <- function(t) rbinom(rows, 1, ifelse(t == 1, 0.86, 0.06))
binary <- function(count) rbinom(count, 1, 0.3)
boxes <- function(data) fit(replace(data, "xt", list(replace(data$xt, is.na(data$xt), 0))))
with_column <- function(data, make) fit(cbind(data, made = make(data)), y ~ x + z + m + made)

# For each warning, words of its message, and then sound and faulty studies.
cases <- list(
  list("to be made from", list(
    close_proxy = function() with_column(cohort(), function(d) d$x + rnorm(rows, sd = 0.1) > 0),
    rare_covariate = function() with_column(cohort(), function(d) d$id %in% c(1, sample(rows, 11))),
    score = function() with_column(cohort(read = noisy(1, 0L)), function(d) d$t > 0),
    separated = function() {
      data <- cohort()
      data[c("x", "xt")] <- data[c("x", "xt")] + 15 * data$m
      fit(data, y ~ x + m)
    }
  ), list(
    product = function() with_column(cohort(), function(d) d$x * d$m),
    cut_point = function() with_column(cohort(), function(d) d$x > 1)
  )),
  list("exactly equal", list(
    heights = function() long(cohort(function(n) rnorm(n, 170, 9), noisy(0.4, 0L))),
    heaped = function() {
      long(cohort(function(n) rlnorm(n, 2.5, 0.5), function(t) 5 * noisy(0.3, 0L)(t / 5)))
    },
    many_zeros = function() long(cohort(function(n) rlnorm(n) * binary(n), times(0.4)))
  ), list(copies = function() long(cohort(), 501:520))),
  list("a code for", list(
    costs = function() fit(cohort(costs, function(t) round(times(0.5)(t)))),
    few_costs = function() fit(cohort(costs, times(0.5), n = 30L)),
    counts = function() fit(cohort(function(n) rnbinom(n, 0.3, mu = 2), noisy(1))),
    pressures = function() fit(cohort(function(n) round(rnorm(n, 85, 12)), noisy(8))),
    saturations = function() fit(cohort(function(n) 100 - rpois(n, 2), noisy(1))),
    changes = function() fit(cohort(function(n) round(rt(n, 3) * 3), noisy(2)))
  ), list(
    minus_nine = function() coded(cohort(), -9, 5L),
    nines = function() coded(cohort(function(n) round(rexp(n, 1 / 700)), noisy(50, 0L)), 999, 30L)
  )),
  list("a checkbox", list(
    all_audited = function() fit(cohort(binary, missing_some, n = rows))
  ), list(checkbox = function() boxes(cohort(binary, flipped, n = 500L)))),
  list("a scale or knots", list(
    unreliable = function() fit(cohort(read = noisy(1.7), n = 40L), y ~ scale(x)),
    skewed = function() fit(cohort(rlnorm, times(0.7), n = 40L), y ~ scale(x))
  ), list(
    pounds = function() {
      fit(cohort(function(n) rnorm(n, 75, 14), function(t) 2.2 * noisy(5)(t)), y ~ scale(x))
    }
  )),
  list("selection probabilities", list(
    unequal = sampled, few_unequal = function() sampled(n = 50, spread = 2),
    equal = function() sampled(spread = 0)
  ), list(first_waves = function() {
    sampled(function(chance) ifelse(runif(rows) < 0.5, chance / 2.5, chance))
  }))
)

share_warned <- function(study, words, count) {
  set.seed(1)
  mean(replicate(count, {
    said <- character()
    withCallingHandlers(study(), corrcal_warning = function(cause) {
      said <<- c(said, conditionMessage(cause))
      invokeRestart("muffleWarning")
    })
    any(grepl(words, said))
  }))
}

table <- do.call(rbind, lapply(cases, function(case) {
  settings <- c(case[[2L]], case[[3L]])
  data.frame(
    warning = case[[1L]], setting = names(settings),
    sound = seq_along(settings) <= length(case[[2L]]),
    warns = vapply(settings, share_warned, 0, case[[1L]], studies)
  )
}))
table$met <- ifelse(table$sound, share_within(table$warns, 0, 0.01), table$warns >= 0.9)
report("Input warnings (must: at most 1% of sound studies, and 90% of faulty ones)", table)
