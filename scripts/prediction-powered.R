# Two published ways of using a proxy, for linear and logistic models. `true` and `proxy` are the
# audited rows as list(x, y), by their true and recorded values; `rest` is the other rows' records.

scores_at <- function(rows, beta, family) rows$x * drop(rows$y - family$linkinv(rows$x %*% beta))

information_at <- function(rows, beta, family) {
  crossprod(rows$x * drop(family$mu.eta(rows$x %*% beta)), rows$x) / nrow(rows$x)
}

glm_of_rows <- function(rows, family) {
  suppressWarnings(stats::glm.fit(rows$x, rows$y, family = family))$coefficients
}

# PPI++ (Angelopoulos, Duchi and Zrnic 2023, arXiv:2311.01453), with its weight tuned for each
# coefficient in turn and kept from 0 to 1.
ppi_plus_plus <- function(true, proxy, rest, family) {
  start <- glm_of_rows(true, family)
  solve_at <- function(lambda) {
    beta <- start
    for (step in seq_len(if (family$link == "identity") 1L else 8L)) {
      combined <- function(part) part(true) + lambda * (part(rest) - part(proxy))
      beta <- beta + solve(
        combined(function(rows) information_at(rows, beta, family)),
        combined(function(rows) colMeans(scores_at(rows, beta, family)))
      )
    }
    beta
  }
  inverse <- solve(information_at(true, start, family))
  influence <- lapply(list(true, proxy, rest), function(rows) {
    scores_at(rows, start, family) %*% inverse
  })
  spread <- diag(stats::var(rbind(influence[[2L]], influence[[3L]])))
  lambda <- diag(stats::cov(influence[[1L]], influence[[2L]])) /
    ((1 + nrow(true$x) / nrow(rest$x)) * spread)
  c(NA, vapply(seq_along(start)[-1L], function(j) solve_at(min(1, max(0, lambda[j])))[j], 0))
}

# Predict-then-debias (Kluger, Lu, Zrnic, Wang and Bates 2025, arXiv:2501.18577), with its best
# diagonal tuning matrix.
predict_then_debias <- function(true, proxy, rest, family) {
  fits <- lapply(list(true = true, proxy = proxy, rest = rest), function(rows) {
    beta <- glm_of_rows(rows, family)
    influence <- scores_at(rows, beta, family) %*% solve(information_at(rows, beta, family))
    list(beta = beta, influence = influence / nrow(rows$x))
  })
  omega <- colSums(fits$true$influence * fits$proxy$influence) /
    (colSums(fits$proxy$influence^2) + colSums(fits$rest$influence^2))
  fits$true$beta + omega * (fits$rest$beta - fits$proxy$beta)
}
