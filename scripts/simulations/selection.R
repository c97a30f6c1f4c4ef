# rc_select() against a random audit of the same size, in the same cohorts and with the same default
# estimator; and, for a rare outcome, against case-control sampling and Neyman allocation.
source("scripts/settings.R", local = TRUE)
library(survival)

studies <- 2L * studies

# The settings keep everyone's truth here, and only say how many they would audit.
audit <- function(d, n) structure(d, size = n)

# One of five sites has all the errors.
linear_site <- function() {
  d <- transform(truth(2000), site = sample(5, 2000, TRUE))
  audit(record(d, 0.9 * (d$site == 1)), 200)
}
cox_site <- function() {
  d <- transform(survival_study(2000, 2000), site = sample(5, 2000, TRUE))
  d[d$site > 1, c("x", "time", "event")] <- d[d$site > 1, c("xt", "time_t", "event_t")]
  audit(d, 300)
}

control <- rc_control(threads = 1)
models <- list(
  linear = list(outcome = quote(y), naive = lm, fit = rclm, truths = c(x = "xt", y = "yt")),
  logistic = list(
    outcome = quote(y), naive = function(formula, d) glm(formula, binomial, d), fit = rcglm,
    truths = c(x = "xt", y = "yt")
  ),
  cox = list(
    outcome = quote(Surv(time, event)), fit = rccox,
    naive = function(formula, d) coxph(formula, d, model = TRUE),
    truths = c(x = "xt", time = "time_t", event = "event_t")
  )
)

study_formula <- function(d, model) {
  reformulate(c("x", grep("^z", names(d), value = TRUE)), model$outcome)
}

fit_audited <- function(d, model, audited, prob = NULL, se = "none", method = "adaptive") {
  d[model$truths] <- lapply(d[model$truths], replace, !audited, NA)
  if (is.numeric(prob)) {
    d$prob <- prob
    prob <- "prob"
  }
  error <- do.call(me_validation, c(as.list(model$truths), list(.prob = prob)))
  suppressWarnings(model$fit(
    study_formula(d, model), d, error, method = method, se = se, control = control
  ))
}

# The estimate after waves of these shares of the audit, its interval, and the standard error that
# the last wave expected. A share `lost` of the charts cannot be found.
in_waves <- function(d, model, naive, shares = c(1, 2) / 3, lost = 0) {
  sizes <- diff(round(attr(d, "size") * cumsum(c(0, shares))))
  missing <- runif(nrow(d)) < lost
  asked <- logical(nrow(d))
  fit <- naive
  for (i in seq_along(sizes)) {
    wave <- rc_select(
      fit, sizes[i], "x", prone = names(model$truths), predictors = intersect("site", names(d)),
      exclude = asked & missing, data = if (i == 1L) d
    )
    asked <- asked | wave$selected
    refit <- function(...) fit_audited(d, model, asked & !missing, wave$prob, ...)
    fit <- if (i == length(sizes)) {
      refit(se = "jackknife")
    } else {
      # As ?rc_select advises for a pilot that cannot be fitted.
      tryCatch(refit(), corrcal_error = function(failure) refit(method = "naive"))
    }
  }
  c(coef(fit)[["x"]], confint(fit, "x"), attr(wave, "precision")$std.error)
}

at_random <- function(d, model, lost = 0) {
  audited <- seq_len(nrow(d)) %in% sample(nrow(d), attr(d, "size")) & runif(nrow(d)) >= lost
  coef(fit_audited(d, model, audited))[["x"]]
}

# The ratio of two mean squares from the same studies, and its Monte Carlo error.
mse_ratio <- function(errors, baseline) {
  ratio <- mean(errors^2) / mean(baseline^2)
  spread <- sd(errors^2 - ratio * baseline^2) / mean(baseline^2)
  c(ratio = ratio, mcse = spread / sqrt(length(errors)))
}

# A row for each study: the random audit's estimate, in_waves()'s results, and any of `others`.
run <- function(draw, model, lost = 0, others = function(d, naive) NULL, ...) {
  set.seed(1)
  do.call(rbind, lapply(seq_len(studies), function(study) {
    d <- draw()
    naive <- model$naive(study_formula(d, model), d)
    tryCatch(
      c(at_random(d, model, lost), in_waves(d, model, naive, lost = lost, ...), others(d, naive)),
      corrcal_error = function(failure) NULL
    )
  }))
}

judge <- function(setting, results, slope, most = 1.05) {
  errors <- results[, 2L] - slope
  ratio <- mse_ratio(errors, results[, 1L] - slope)
  coverage <- mean(results[, 3L] <= slope & slope <= results[, 4L])
  failed <- studies - nrow(results)
  data.frame(
    setting, t(ratio), most, coverage, bias_in_sd = mean(errors) / sd(errors),
    expected_over_sd = median(results[, 5L]) / sd(errors), failed,
    met = ratio[["ratio"]] <= most & share_within(coverage, 0.93, 1, studies) &
      failed <= 0.005 * studies
  )
}

check <- function(setting, draw, model = "linear", slope = attr(draw, "slope"), most = 1.05, ...) {
  judge(setting, run(draw, models[[model]], ...), c(slope, 0.5)[1L], most)
}

# Wright's exact form of Neyman allocation, as in optimall: each further record goes to the stratum
# where it lowers the variance most.
neyman <- function(sizes, spreads, total, least = rep(2L, length(sizes))) {
  stratum <- rep(seq_along(sizes), pmin(sizes, total) - least)
  held <- sequence(pmin(sizes, total) - least, least)
  gain <- (sizes * spreads)[stratum] / sqrt(held * (held + 1))
  least + tabulate(stratum[order(-gain)[seq_len(total - sum(least))]], length(sizes))
}

# Adds to those `audited` until each stratum has its count.
draw_within <- function(strata, counts, audited = logical(length(strata))) {
  for (s in seq_along(counts)) {
    left <- which(strata == s & !audited)
    audited[left[sample.int(length(left), counts[s] - sum(audited[strata == s]))]] <- TRUE
  }
  audited
}

slope_influence <- function(design, y, coefficients, weights = 1) {
  fitted <- plogis(drop(design %*% coefficients))
  information <- crossprod(design, weights * fitted * (1 - fitted) * design)
  drop(design %*% solve(information)[, 2L]) * (y - fitted)
}

peer_designs <- function(d, naive) {
  estimate <- function(strata, audited) {
    coef(fit_audited(cbind(d, strata), models$logistic, audited, ~strata))[["x"]]
  }
  spreads <- function(values, strata) vapply(split(values, strata), sd, 0)
  cut_at <- function(values, shares) findInterval(values, quantile(values, shares)) + 1L
  influence <- slope_influence(cbind(1, d$x, d$z), d$y, coef(naive))
  by_influence <- cut_at(influence, 1:6 / 7)
  counts <- neyman(tabulate(by_influence), spreads(influence, by_influence), 600)
  # Two waves, as optimall is meant to be used: the first learns the true influence values' spread.
  cells <- 3L * d$y + cut_at(d$x, c(0.2, 0.8))
  first <- pmin(tabulate(cells), c(33L, 34L, 33L, 33L, 34L, 33L))
  pilot <- draw_within(cells, first)
  weights <- (tabulate(cells) / first)[cells[pilot]]
  truths <- cbind(1, d$xt, d$z)[pilot, ]
  found <- glm.fit(truths, d$yt[pilot], weights / mean(weights), family = quasibinomial())
  learnt <- spreads(slope_influence(truths, d$yt[pilot], coef(found), weights), cells[pilot])
  one_wave <- rc_select(naive, 600, prone = c("x", "y"))
  c(
    coef(fit_audited(d, models$logistic, one_wave$selected, one_wave$prob))[["x"]],
    estimate(d$y, draw_within(d$y + 1L, c(300L, 300L))),
    estimate(by_influence, draw_within(by_influence, counts)),
    estimate(cells, draw_within(cells, neyman(tabulate(cells), learnt, 600, first), pilot))
  )
}

report("Two waves over a random audit: linear models", do.call(
  rbind, Map(check, names(hard_settings), hard_settings)
))

# A gain is a ratio that Monte Carlo error could not give.
report("Other outcomes and designs", rbind(
  check("errors at one site, linear", linear_site, most = 0.9),
  check("errors at one site, Cox", cox_site, "cox", log(1.5), most = 0.9),
  check("three waves, a fifth of charts lost", linear_site, shares = rep(1 / 3, 3), lost = 0.2),
  check("logistic, published", binary_settings$published, "logistic"),
  check("logistic, charts", binary_settings$charts, "logistic"),
  check("Cox", function() audit(survival_study(2000, 2000), 400), "cox", log(1.5))
))

rare <- run(function() audit(rare_outcome(), 600), models$logistic, others = peer_designs)
report("A rare outcome, in waves of 200 and 400", judge("rare_outcome", rare, 0.7, most = 0.5))

ratios <- t(apply(rare[, c(2L, 6:9)] - 0.7, 2L, mse_ratio, rare[, 1L] - 0.7))
report("Designs for the rare outcome (must: none beats two waves)", data.frame(
  design = c(
    "rc_select(), 200 + 400", "rc_select(), 600 at once", "case-control",
    "Neyman, naive influence", "Neyman, 200 + 400"
  ),
  ratios, met = ratios[, "ratio"] >= ratios[1L, "ratio"]
))
