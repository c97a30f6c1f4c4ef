# A cohort with true values `x_true` and `y_true`: y = 1 + 2 x - z + (g == "b") + N(0, 1).
# The first `n` rows have repeats (`x2`, `y2`), true values (`xv`, `yv`) and biomarkers (`xb`, ...).
known_cohort <- function(rows = 400L, n = rows %/% 2L, seed = 1L) {
  withr::local_seed(seed)
  z <- stats::rnorm(rows)
  g <- factor(sample(c("a", "b", "c"), rows, replace = TRUE))
  x <- 3 + 0.5 * z + stats::rnorm(rows)
  y <- 1 + 2 * x - z + (g == "b") + stats::rnorm(rows)
  measure <- function() {
    error <- stats::rnorm(rows, sd = 0.7)
    list(x = x + error, y = y + 0.6 * error + stats::rnorm(rows, sd = 0.5))
  }
  in_subset <- function(values) replace(values, -seq_len(n), NA)
  biomarker <- function(truth) in_subset(truth + stats::rnorm(rows, sd = 0.4))
  second <- measure()
  data.frame(
    measure(), z, g, site = rep_len(1:40, rows), w = stats::runif(rows, 1, 3),
    x2 = in_subset(second$x), y2 = in_subset(second$y), xv = in_subset(x), yv = in_subset(y),
    xb = biomarker(x), xb2 = biomarker(x), yb = biomarker(y), x_true = x, y_true = y
  )
}

known_designs <- function() {
  list(
    reliability = me_reliability(x = "x2", y = "y2"),
    validation = me_validation(x = "xv", y = "yv"),
    independent = me_validation(x = "xv", y = "yv", .independent = TRUE),
    biomarker = me_biomarker(x = c("xb", "xb2"), y = "yb"),
    known = me_known(rbind(x = c(x = 0.49, y = 0.294), y = c(0.294, 0.4264)))
  )
}

# The HC0 variance of a least-squares fit.
least_squares_hc0 <- function(fit) {
  design <- stats::model.matrix(fit)
  crossprod(stats::na.omit(stats::residuals(fit)) * design %*% solve(crossprod(design)))
}
