# More studies with binary, count and survival outcomes, in the manner of settings.R. They need that
# file and fits.R. The true times and events are time_t and event_t, and a repeat of x is xt.

audited_outcomes <- list(
  binary_published = binary_settings$published,
  binary_charts = binary_settings$charts,
  survival = structure(survival_study, slope = log(1.5)),
  # Overdispersed counts over unequal exposure, of which the records miss more when x is low.
  counts = structure(function() {
    d <- truth(2000)
    d$years <- runif(2000, 0.5, 3)
    d$yt <- rnbinom(2000, size = 2, mu = d$years * exp(-1 + 0.4 * d$xt - 0.3 * d$z))
    d$y <- rbinom(2000, d$yt, plogis(1.5 + 0.5 * d$xt)) + rpois(2000, 0.1)
    d$x <- d$xt + 0.6 * lognormal(2000)
    audit(d, 300)
  }, slope = 0.4),
  # About 25 true events among those audited.
  rare_random = structure(function() audit(rare_outcome(5000), 450), slope = 0.7),
  # As many recorded cases as others are audited.
  rare_balanced = structure(function() {
    d <- rare_outcome(5000)
    chosen <- unlist(lapply(split(seq_len(5000), d$y), sample, 225))
    d[-chosen, c("xt", "yt")] <- NA
    cbind(d, stratum = d$y)
  }, slope = 0.7),
  # One chart in twelve is wrong, and then grossly.
  survival_charts = structure(function() {
    d <- failures(truth(2000)[c("z", "xt")])
    wrong <- rbinom(2000, 1, 0.08)
    d$x <- d$xt + wrong * rnorm(2000, sd = 4)
    d$time <- d$time_t * exp(wrong * rnorm(2000))
    d$event <- abs(d$event_t - wrong * rbinom(2000, 1, 0.3))
    d[-sample(2000, 300), c("xt", "time_t", "event_t")] <- NA
    d
  }, slope = 0.5),
  # Twenty sites, whose outcomes are alike through a shared part of the logistic residual.
  binary_sites = structure(function() {
    d <- sites(20, 100)[c("site", "z")]
    shared <- function() 0.5 * rnorm(20)[d$site] + sqrt(0.75) * rnorm(2000)
    d$xt <- 0.3 * d$z + shared()
    d$yt <- as.numeric(pnorm(shared()) < plogis(-1 + 0.7 * d$xt - 0.5 * d$z))
    d$x <- d$xt + 0.6 * shared()
    d$y <- abs(d$yt - rbinom(2000, 1, 0.08))
    audit(d, 400)
  }, slope = 0.7)
)

failures <- function(d) {
  failure <- rexp(nrow(d), 0.15 * exp(0.5 * d$xt - 0.5 * d$z))
  d$time_t <- pmin(failure, runif(nrow(d), 0, 6))
  d$event_t <- as.numeric(d$time_t == failure)
  d
}

# Reliability 0.5, an exact outcome, and a repeat for a quarter.
repeated_outcome <- function(slope, outcome, noise = rnorm) {
  structure(slope = slope, function(N = 5000) {
    true <- rnorm(N)
    d <- data.frame(z = rnorm(N), x = true + noise(N), xt = true + noise(N))
    d$y <- outcome(slope * true - 0.3 * d$z)
    d$xt[-seq_len(N / 4)] <- NA
    d
  })
}
binary <- function(predictor) rbinom(length(predictor), 1, plogis(-2 + predictor))

repeated_outcomes <- list(
  strong = repeated_outcome(1.4, binary),
  counts = repeated_outcome(0.5, function(predictor) rpois(length(predictor), exp(predictor))),
  # The score assumes normal errors, so this shows the price of being wrong.
  skewed = repeated_outcome(1.4, binary, lognormal)
)

# Fits such a study, by the names of its columns.
fit_outcome <- function(data, method, design = "validation", ...) {
  measures <- list(x = "xt", y = "yt", time = "time_t", event = "event_t")
  options <- if (!is.null(data[["stratum"]])) list(.prob = ~stratum)
  arguments <- c(measures[unlist(measures) %in% names(data)], options)
  error <- do.call(paste0("me_", design), arguments, envir = asNamespace("corrcal"))
  terms <- c(grep("^[xz][0-9]*$", names(data), value = TRUE), if (!is.null(data[["years"]])) {
    "offset(log(years))"
  })
  site <- data[["site"]]
  noting_warnings(if (is.null(data[["y"]])) {
    formula <- stats::reformulate(terms, quote(Surv(time, event)))
    corrcal::rccox(formula, data, error, method = method, cluster = site, ...)
  } else {
    formula <- stats::reformulate(terms, "y")
    family <- if (max(data$y) > 1) "poisson" else "binomial"
    corrcal::rcglm(formula, data, error, family, method, cluster = site, ...)
  })
}
