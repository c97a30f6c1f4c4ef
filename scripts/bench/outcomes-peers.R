# Precision and time beside the packages that also correct these models from an audit, each on the
# same studies. Times include standard errors, but for sleev's, which take minutes: those are timed
# in one further study.
for (file in c("settings.R", "settings-outcomes.R", "fits.R")) {
  source(file.path("scripts", file), local = TRUE)
}
set.seed(1)

# Each gives the slope of x.
meerva_slope <- function(data) {
  audited <- !is.na(data$xt)
  columns <- function(x, rows) cbind(x = x, z = data$z)[rows, ]
  both <- function(truth, first, letter) {
    values <- list(truth[audited], first[audited], first[!audited])
    stats::setNames(values, paste0(letter, c("_val", "s_val", "s_non")))
  }
  outcomes <- if (is.null(data[["y"]])) {
    c(both(data$time_t, data$time, "y"), both(data$event_t, data$event, "e"), familyr = "Cox")
  } else {
    c(both(data$yt, data$y, "y"), familyr = "binomial")
  }
  regressors <- list(
    x_val = columns(data$xt, audited), xs_val = columns(data$x, audited),
    xs_non = columns(data$x, !audited)
  )
  # Its second-last coefficient is x's, with an intercept or without.
  slopes <- do.call(meerva::meerva.fit, c(regressors, outcomes))$coef_beta
  slopes[1L, ncol(slopes) - 1L]
}

# The sieve is that of sleev's own example: 20 cubic B-splines, shared between the two values of z.
sleev_slope <- function(data, se = FALSE) {
  data <- sleev::spline2ph(x = "x", data = data, size = 20, degree = 3, group = "z")
  fit <- sleev::logistic2ph(
    y_unval = "y", y = "yt", x_unval = "x", x = "xt", z = "z", data = data, hn_scale = 1 / 2,
    se = se
  )
  # A table without standard errors, else a vector. The second is x's, and NA if it failed.
  as.matrix(fit$coefficients)[2L, 1L]
}

corrcal_slope <- function(method) {
  function(data) coef(fit_outcome(data, method))[["x"]]
}

compare_with <- function(peer, peer_slope, setting, studies) {
  if (!requireNamespace(peer, quietly = TRUE)) {
    message(peer, " is not installed, so it is left out.")
    return(NULL)
  }
  message("Comparing: ", peer, ", ", setting)
  draw <- audited_outcomes[[setting]]
  fitters <- list(corrcal_slope("adaptive"), peer_slope)
  results <- replicate(studies, {
    data <- draw()
    vapply(fitters, function(fitter) {
      start <- Sys.time()
      error <- fitter(data) - attr(draw, "slope")
      c(100 * error^2, 1000 * as.double(Sys.time() - start, units = "secs"))
    }, numeric(2L))
  })
  failed <- is.na(results[1L, 2L, ])
  squares <- results[1L, , !failed]
  mse <- rowMeans(squares)
  ratio <- mse[1L] / mse[2L]
  # By the delta method, with the studies paired.
  ratio_mcse <- stats::sd(squares[1L, ] - ratio * squares[2L, ]) / sqrt(sum(!failed)) / mse[2L]
  times <- apply(results[2L, , ], 1L, stats::median)
  data.frame(
    setting, peer, studies, peer_failed = sum(failed), ours_mse = mse[1L], peer_mse = mse[2L],
    ratio, ratio_mcse, ours_ms = times[1L], peer_ms = times[2L]
  )
}

peers <- rbind(
  compare_with("meerva", meerva_slope, "binary_published", 500L),
  compare_with("meerva", meerva_slope, "binary_charts", 500L),
  compare_with("meerva", meerva_slope, "survival", 500L),
  compare_with("sleev", sleev_slope, "binary_published", 100L)
)
if (!is.null(peers)) {
  cat("\nThe adaptive method beside its peers: 100 x MSE, their ratio, and the median time\n")
  print(peers, digits = 3, row.names = FALSE)
}
if ("sleev" %in% peers$peer) {
  data <- audited_outcomes$binary_published()
  taken <- seconds(function() utils::capture.output(sleev_slope(data, se = TRUE)))
  cat(sprintf("\nOne fit of sleev with its standard errors: %.0f s\n", taken))
}
