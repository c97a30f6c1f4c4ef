# How often the warning about units is given, with and without cause.
set.seed(1)
replicates <- 300L

# Each draws two measures of the same people, in the same units.
measures <- list(
  normal = function(n) rnorm(n, 75, 12) + matrix(rnorm(2 * n, 0, 6), n),
  noisy = function(n) rnorm(n, 75, 5) + matrix(rnorm(2 * n, 0, 15), n),
  skewed = function(n) rlnorm(n, 4, 0.5) * matrix(rlnorm(2 * n, 0, 0.7), n),
  heavy = function(n) rnorm(n, 75, 12) + matrix(6 * rt(2 * n, 2), n),
  episodic = function(n) rlnorm(n, 3, 0.5) * matrix(rbinom(2 * n, 1, 0.3) * rexp(2 * n), n)
)

warns <- function(kind, n, convert) {
  x <- measures[[kind]](2L * n)
  if (all(x[, 1L] == 0)) {
    return(warns(kind, n, convert))
  }
  data <- data.frame(y = rnorm(2L * n), x = x[, 1L], x2 = c(convert(x[seq_len(n), 2L]), rep(NA, n)))
  warned <- FALSE
  withCallingHandlers(
    rclm(y ~ x, data, me_reliability(x = "x2"), se = "none"),
    corrcal_warning = function(warning) {
      warned <<- warned || inherits(warning, "corrcal_warning_units")
      invokeRestart("muffleWarning")
    }
  )
  warned
}

rates <- function(cells, convert) {
  rate <- function(kind, n) mean(replicate(replicates, warns(kind, n, convert)))
  mapply(rate, cells$kind, cells$n)
}

cells <- expand.grid(n = c(10L, 25L, 200L), kind = names(measures), stringsAsFactors = FALSE)
cells$false_alarms <- rates(cells, identity)
report("Repeats in the same units", transform(cells, met = false_alarms <= 0.01))

cells <- cells[cells$kind == "normal" | cells$kind == "skewed" & cells$n == 200L, 1:2]
cells$pounds <- rates(cells, function(x) 2.2046 * x)
cells$logged <- rates(cells, log)
report("Repeats in other units", transform(cells, met = pmin(pounds, logged) >= 0.95))
