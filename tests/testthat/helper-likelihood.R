# A cohort with a curved effect, and method "likelihood" written out literally for repeats.

# `x` and `x2` are repeats of `true`, whose effect on every outcome is 0.5 x + 0.25 x^2. `w` is a
# biased measure, with true values `wt` and biomarkers `m1` and `m2`. `ye` shares the error of `x`.
curved_cohort <- function(rows = 1500, seed = 1, share = 0.4) {
  withr::local_seed(seed)
  z <- rnorm(rows)
  true <- 0.3 * z + rnorm(rows)
  second <- function(values) replace(values, -seq_len(share * rows), NA)
  errors <- matrix(rnorm(2 * rows, sd = 0.6), rows)
  effect <- 0.5 * true + 0.25 * true^2 + 0.3 * z
  y <- effect + rnorm(rows)
  failure <- rexp(rows, 0.1 * exp(effect))
  data.frame(
    z, true, y, g = gl(2, 1, rows, c("a", "b")), site = rep_len(1:50, rows),
    weight = runif(rows, 0.5, 2), x = true + errors[, 1], x2 = second(true + errors[, 2]),
    w = 1 + 0.7 * true + 0.3 * z + errors[, 1], wt = second(true),
    m1 = second(true + rnorm(rows, sd = 0.4)), m2 = second(true + rnorm(rows, sd = 0.4)),
    ye = y + errors[, 1] + rnorm(rows, sd = 0.4),
    ye2 = second(y + errors[, 2] + rnorm(rows, sd = 0.4)), yt = second(y),
    case = rbinom(rows, 1, plogis(effect - 1)), count = rpois(rows, exp(effect / 2)),
    time = ceiling(pmin(failure, 4)), event = failure < 4, entry = rbinom(rows, 1, 0.3) * 1.5 - 1
  )
}

repeats <- function() me_reliability(x = "x2")

# The map from a score to the exposure on the working scale, the scores' range, and the index.
literal_scores <- function(readings, z, law) {
  contrasts <- stats::na.omit(readings[, 2] - readings[, 1]) / sqrt(2)
  variance <- mean(contrasts^2)
  counts <- rowSums(!is.na(readings))
  spread <- (if (law == "t") mean(abs(contrasts)) / 0.949 else sqrt(variance)) / sqrt(counts)
  centre <- rowMeans(readings, na.rm = TRUE) + (law == "lognormal") * variance / 2
  line <- lm(centre ~ z)
  given <- mean(resid(line)^2) - mean(variance / counts)
  deviation <- sqrt(given + coef(line)[[2]]^2)
  shrunk <- fitted(line) + resid(line) * sqrt(given / (given + spread^2))
  s <- seq(-1, 1, length.out = 23) * min(2.75, -qnorm(5 / length(z)))
  target <- quantile(shrunk, pnorm(s) * (1 - 1e-10), type = 1) - 0.1 * deviation * s
  shapes <- function(s) cbind(1, s, exp(s), -exp(-s))
  fits <- apply(expand.grid(1, 0:1, 0:1, 0:1), 1, function(used) {
    fit <- lm.wfit(shapes(s) %*% diag(used), target, exp(-s^2 / 2))
    found <- replace(coef(fit), is.na(coef(fit)), 0)
    c(if (all(found[-1] >= 0)) sum(exp(-s^2 / 2) * resid(fit)^2) else Inf, found)
  })
  value <- function(s) drop(shapes(s) %*% fits[-1, which.min(fits[1, ])]) + 0.1 * deviation * s
  reliability <- given / (given + spread^2)
  drawn <- value(0) + (centre - value(0)) * pmin(1, sqrt(2 * reliability))
  ends <- range(value(c(-4.5, 4.5)), drawn + outer(5 * spread * reliability^3, c(-1, 1)))
  list(
    value = value, index = (fitted(line) - coef(line)[[1]]) / deviation, scale = max(spread),
    range = vapply(ends, function(end) uniroot(function(s) value(s) - end, c(-40, 40))$root, 0)
  )
}

# `x` is the nodes. `joint()` gives each row's density of a node and its readings, from 15
# parameters, whose `start` and `ridge` follow.
literal_readings <- function(data, law, nodes = 70) {
  readings <- cbind(data$x, data$x2)
  z <- (data$z - mean(data$z)) / sqrt(mean((data$z - mean(data$z))^2))
  scores <- literal_scores(if (law == "lognormal") log(readings) else readings, z, law)
  s <- scores$range[1] + diff(scores$range) * (seq_len(nodes) - 0.5) / nodes
  x <- if (law == "lognormal") exp(scores$value(s)) else scores$value(s)
  bend <- function(s) (pmax(s, 0)^3 - pmax(s - 1, 0)^3) / 6
  bends <- cbind(bend(s), bend(-s), bend(s - 1), bend(-s - 1))
  u <- scores$index
  density <- function(reading, sd) {
    found <- outer(reading, x, switch(law,
      normal = function(w, x) dnorm(w, x, sd),
      t = function(w, x) dt((w - x) / sd, 5) / sd,
      lognormal = function(w, x) dlnorm(w, log(x) - sd^2 / 2, sd)
    ))
    replace(found, is.na(found), 1)
  }
  log_sd <- densities <- NULL
  joint <- function(p) {
    if (!identical(log_sd, p[15])) {
      log_sd <<- p[15]
      densities <<- density(data$x, exp(p[15])) * density(data$x2, exp(p[15]))
    }
    prior <- exp(
      cbind(1, z, u^2) %*% matrix(p[1:6], 3) %*% rbind(s, s^2 / 2) +
        cbind(1, u) %*% matrix(p[7:14], 2) %*% t(bends)
    )
    prior / rowSums(prior) * densities
  }
  list(
    x = x, joint = joint, start = c(0, 0, 0, -1, numeric(10), log(scores$scale)),
    ridge = c(0, 0.01, 0.02, 0, 2, 0.02, rep(0.002, 8), 0)
  )
}

numerical_slopes <- function(f, at, step = 1e-4) {
  vapply(seq_along(at), function(j) {
    (f(replace(at, j, at[j] + step)) - f(replace(at, j, at[j] - step))) / (2 * step)
  }, f(at))
}

literal_maximum <- function(by_row, start, ridge) {
  loss <- function(p) min(sum(ridge * p^2) / 2 - sum(by_row(p)), 1e10, na.rm = TRUE)
  nlminb(start, loss, control = list(iter.max = 500, eval.max = 2000, rel.tol = 1e-11))$par
}

# The sandwich of estimating functions that are given by row.
literal_sandwich <- function(by_row, at, ridge) {
  bread <- solve(numerical_slopes(function(p) colSums(by_row(p)) - ridge * p, at, 1e-3))
  sqrt(diag(bread %*% crossprod(by_row(at)) %*% t(bread)))
}

# The `estimate` and `se` of the outcome's parameters. `outcome(p, x)` is each row's density at
# each node, and `start` starts those parameters.
literal_likelihood <- function(data, law, outcome, start, se = TRUE) {
  readings <- literal_readings(data, law)
  by_row <- function(p) log(rowSums(readings$joint(p[1:15]) * outcome(p[-(1:15)], readings$x)))
  ridge <- c(readings$ridge, 0 * start)
  best <- literal_maximum(by_row, c(readings$start, start), ridge)
  scores <- function(p) numerical_slopes(by_row, p)
  list(estimate = best[-(1:15)], se = if (se) literal_sandwich(scores, best, ridge)[-(1:15)])
}

# The same for y ~ x + I(x^2) + z by least squares on the columns' posterior means.
literal_mean_model <- function(data) {
  readings <- literal_readings(data, "normal")
  by_row <- function(p) log(rowSums(readings$joint(p)))
  columns <- function(p) {
    posterior <- prop.table(readings$joint(p), 1)
    cbind(1, posterior %*% cbind(readings$x, readings$x^2), data$z)
  }
  best <- literal_maximum(by_row, readings$start, readings$ridge)
  estimate <- unname(qr.solve(columns(best), data$y))
  scores <- function(p) {
    means <- columns(p[1:15])
    cbind(numerical_slopes(by_row, p[1:15]), means * drop(data$y - means %*% p[16:19]))
  }
  ridge <- c(readings$ridge, numeric(4))
  list(estimate = estimate, se = literal_sandwich(scores, c(best, estimate), ridge)[16:19])
}
