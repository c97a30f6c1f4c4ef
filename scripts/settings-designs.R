# Untidy studies in other designs than a simple random audit, named as in settings.R. The second
# measure is xt and yt whatever the design, and a biomarker's repeat is xu and yu.

# Records that look extreme are audited with certainty, and ordinary ones 2% of the time.
unequal_audit <- function(d) {
  d$p <- pmin(1, 0.02 + 0.05 * (d$x^2 + (d$y - 1)^2)^2 / 20)
  d[runif(nrow(d)) > d$p, c("xt", "yt")] <- NA
  d
}

three_exposures <- function(N = 2000, n = 150, sd = function() 0.6) {
  d <- truth(N)
  d$x2t <- 0.5 * d$xt + rnorm(N)
  d$x3t <- 0.3 * d$x2t + lognormal(N)
  d$yt <- d$yt - 0.3 * d$x2t + 0.2 * d$x3t
  d <- record(d, sd())
  d$x2 <- d$x2t + 0.4 * (d$x - d$xt) + sd() * rnorm(N)
  d$x3 <- d$x3t + sd() * rnorm(N)
  d[-sample(N, n), c("xt", "x2t", "x3t", "yt")] <- NA
  d
}

# The SD of each reading's errors: `usual`, but for a share of gross ones.
mostly <- function(N, usual, wrong = 0.05, gross = 3) ifelse(runif(N) < wrong, gross, usual)

repeats <- function(N, n, sd = function() 0.6, draw = rnorm) {
  d <- truth(N, draw)
  again <- record(d, sd())
  d <- record(d, sd())
  d[c("xt", "yt")] <- again[c("x", "y")]
  audit(d, n)
}

biomarkers <- function(N, n, repeated, sd = function() 0.6, own = function() 0.5, draw = rnorm) {
  d <- record(truth(N, draw), sd())
  d[c("xu", "yu", "xt", "yt")] <- lapply(d[c("xt", "yt", "xt", "yt")], function(true) {
    true + own() * rnorm(N)
  })
  d[-seq_len(n), c("xt", "yt")] <- NA
  d[seq_len(N) > repeated, c("xu", "yu")] <- NA
  d
}

design_settings <- list(
  validation = list(
    unequal = function() unequal_audit(record(truth(2000))),
    unequal_charts = function() unequal_audit(record(truth(2000), mostly(2000, 0))),
    three_exposures = three_exposures,
    three_exposures_charts = function() three_exposures(sd = function() mostly(2000, 0))
  ),
  reliability = list(
    repeats = function() repeats(2000, 200),
    repeats_skewed = function() repeats(1000, 100, draw = lognormal),
    repeats_gross = function() repeats(2000, 200, function() mostly(2000, 0.4)),
    repeats_charts = function() repeats(2000, 100, function() mostly(2000, 0))
  ),
  biomarker = list(
    biomarkers_once = function() biomarkers(2000, 200, 0),
    biomarkers_few_repeats = function() biomarkers(2000, 200, 20),
    biomarkers_weak_report = function() biomarkers(500, 400, 400, function() 3),
    biomarkers_noisy = function() biomarkers(2000, 300, 150, function() 1.5, function() 1.2),
    biomarkers_gross_report = function() biomarkers(2000, 200, 50, function() mostly(2000, 0.4)),
    biomarkers_gross = function() {
      biomarkers(2000, 200, 100, function() mostly(2000, 0.4), function() mostly(2000, 0.4))
    }
  )
)
