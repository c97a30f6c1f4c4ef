# Long tails that are real, alone and with gross errors, and errors that an audit can miss.
for (file in c("settings.R", "settings-outcomes.R", "settings-tails.R", "fits.R")) {
  source(file.path("scripts", file), local = TRUE)
}
set.seed(1)

# The error in a coefficient, whether its 95% interval covers, and whether the fit warned.
judge <- function(fit, truth, term = "x") {
  c(
    error = coef(fit)[[term]] - truth, covers = prod(confint(fit, term) - truth) < 0,
    warns = attr(fit, "warned")
  )
}

describe <- function(results, truth) {
  data.frame(
    pct_bias = 100 * mean(results["error", ]) / truth,
    mcse = 100 * sd(results["error", ]) / sqrt(ncol(results)) / abs(truth),
    mse = 1000 * mean(results["error", ]^2), coverage = mean(results["covers", ]),
    warns = mean(results["warns", ]), silent = mean(!results["covers", ] & !results["warns", ])
  )
}

# `own_bias` is what the fit to everyone's true values shows, and `efficient` that method's MSE.
run_setting <- function(draw) {
  slope <- attr(draw, "slope")
  model <- attr(draw, "model")
  results <- replicate(studies, {
    data <- draw()
    fit <- fit_tail_study(data, model)
    true <- if (is.null(attr(data, "truth"))) slope else plain_slope(attr(data, "truth"), model)
    efficient <- if (model == "linear") rival_slopes(fit, "efficient") else NA
    c(judge(fit, slope), true = true - slope, efficient = unname(efficient) - slope)
  })
  cbind(
    describe(results, slope), own_bias = 100 * mean(results["true", ]) / slope,
    efficient = 1000 * mean(results["efficient", ]^2)
  )
}

tabulate_settings <- function(settings) {
  cbind(setting = names(settings), do.call(rbind, lapply(settings, run_setting)))
}

real <- tabulate_settings(c(made_tails, real_tails))
margin <- monte_carlo_margin(nrow(real))
real$met <- abs(real$pct_bias - real$own_bias) < 4 + margin * real$mcse &
  share_within(real$coverage, 0.92, 1) & share_within(real$silent, 0, 0.08) &
  share_within(real$warns, 0, 0.05) & (real$setting != "costs" | real$mse <= real$efficient / 2)
report("Real tails, by the adaptive method: 1000 x MSE", real)

doubtful <- tabulate_settings(doubtful_tails)
doubtful$met <- share_within(doubtful$silent, 0, 0.08)
report("Tails that the audit may miss, or that have gross errors too", doubtful)

# Before a real tail the other methods must be right or warn, and without errors be silent.
cases <- expand.grid(
  setting = c("costs", "costs_exact", "creatinine", "creatinine_exact"),
  method = c("calibration", "efficient"), stringsAsFactors = FALSE
)
others <- do.call(rbind, Map(function(setting, method) {
  draw <- c(made_tails, real_tails)[[setting]]
  results <- replicate(
    studies, judge(fit_tail_study(draw(), "linear", method), attr(draw, "slope"))
  )
  data.frame(setting, method, describe(results, attr(draw, "slope")))
}, cases$setting, cases$method))
others$met <- share_within(others$silent, 0, 0.08) &
  (!endsWith(others$setting, "exact") | share_within(others$warns, 0, 0.05))
# There a few audited rows have most of the leverage, and `few_rows` says so.
report("Real tails, by the other methods", others, known = others$setting == "creatinine_exact")

truths <- c(`(Intercept)` = -3.8, x = 0.4)
cases <- data.frame(specificity = c(0.995, 1, 0.995), method = c("adaptive", "adaptive", "raking"))
missed <- do.call(rbind, Map(function(specificity, method) {
  results <- replicate(studies, {
    fit <- fit_outcome(missed_cases(specificity), method)
    mapply(judge, truths, names(truths), MoreArgs = list(fit = fit))
  })
  rows <- lapply(names(truths), function(term) describe(results[, term, ], truths[[term]]))
  data.frame(specificity, method, term = names(truths), do.call(rbind, rows))
}, cases$specificity, cases$method))
missed$met <- share_within(missed$silent, 0, 0.08)
report("Missed cases", missed)

# The warning's advice must work: the next wave has to reach the far-out records.
reached <- replicate(studies / 5, {
  repeat {
    data <- doubtful_tails$subgroup()
    if (!any(data$xt > 4, na.rm = TRUE)) break
  }
  any(attr(data, "truth")$x[rc_select(fit_tail_study(data, "linear"), 30)$selected] > 4)
})
advice <- data.frame(reached = mean(reached), met = mean(reached) >= 0.95)
report("Waves of 30 that reach a subgroup which the first audit missed", advice)
