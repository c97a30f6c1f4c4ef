# What `.predictors` gains, what useless ones cost, and how it compares with the peers' methods.
source("scripts/fits.R", local = TRUE)
source("scripts/settings-predictors.R", local = TRUE)
source("scripts/prediction-powered.R", local = TRUE)
set.seed(1)

fit_with <- function(case, data, predictors, ...) {
  error <- do.call(me_validation, c(case$measures, .predictors = predictors))
  fitter <- if (case$family == "gaussian") rclm else rcglm
  noting_warnings(fitter(case$formula, data, error, method = "adaptive", ...))
}

peer_slopes <- function(setting, data) {
  audited <- !is.na(data[[setting$measures[[1L]]]])
  parts <- list(as_true(data[audited, ], setting$measures), data[audited, ], data[!audited, ])
  parts <- lapply(parts, function(part) {
    frame <- model.frame(setting$formula, part)
    list(x = model.matrix(setting$formula, frame), y = +model.response(frame))
  })
  vapply(list(ppi = ppi_plus_plus, debias = predict_then_debias), function(peer) {
    do.call(peer, c(parts, list(match.fun(setting$family)())))[-1L]
  }, setting$slopes)
}

# For each slope: the errors with and without the predictors and by the peers, and the interval's.
one_study <- function(setting, peers) {
  data <- setting$draw()
  slopes <- setting$slopes
  fit <- fit_with(setting, data, setting$predictors)
  limits <- confint(fit, names(slopes)) - slopes
  estimates <- cbind(
    with = coef(fit)[names(slopes)],
    without = coef(fit_with(setting, data, NULL, se = "none"))[names(slopes)],
    if (peers) rbind(peer_slopes(setting, data))
  )
  cbind(estimates - slopes, covers = limits[, 1L] * limits[, 2L] < 0, warns = attr(fit, "warned"))
}

# The ratio of two MSEs from the same studies, and its Monte Carlo error.
mse_ratio <- function(errors, others) {
  ratio <- mean(errors^2) / mean(others^2)
  c(ratio, sd(errors^2 - ratio * others^2) / mean(others^2) / sqrt(length(errors)))
}

run_settings <- function(settings, peers) {
  do.call(rbind, Map(function(name, setting) {
    results <- replicate(studies, one_study(setting, peers))
    do.call(rbind, lapply(names(setting$slopes), function(term) {
      found <- results[term, , ]
      rivals <- if (peers) c("ppi", "debias") else "without"
      best <- rivals[which.min(rowMeans(found[rivals, , drop = FALSE]^2))]
      ratio <- mse_ratio(found["with", ], found[best, ])
      data.frame(
        setting = name, term, bias_in_sd = mean(found["with", ]) / sd(found["with", ]),
        coverage = mean(found["covers", ]), warns = mean(found["warns", ]),
        of_without = mse_ratio(found["with", ], found["without", ])[1L], against = best,
        ratio = ratio[1L], mcse = ratio[2L], most = if (peers) 1.05 else setting$most
      )
    }))
  }, names(settings), settings))
}

is_precise <- function(table) {
  table$ratio <= table$most + monte_carlo_margin(nrow(table)) * table$mcse
}

made <- run_settings(made_predictors, peers = FALSE)
made$met <- is_precise(made) & share_within(made$coverage, 0.93, 0.97)
report("Predictors: the MSE as a share of that without them", made[-(6:7)])

real <- run_settings(real_predictors, peers = TRUE)
real$met <- is_precise(real)
# Over half of those audits miss the one very heavy man, whom the adaptive method then discounts.
report("Real data: the MSE as a share of the better peer's", real, real$setting == "davis_weight")
