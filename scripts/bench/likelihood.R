# Method "likelihood", with standard errors: beside simex in a small study, and beside the
# uncorrected fit in a large one. simex is timed only if it is installed.
source("scripts/settings-likelihood.R", local = TRUE)
set.seed(1)
error <- me_reliability(x = "x2")

# The median elapsed and processor seconds of one call.
timed <- function(work, runs, calls = 1L) {
  times <- replicate(runs, system.time(for (call in seq_len(calls)) work()))
  c(elapsed = median(times["elapsed", ]), cpu = median(colSums(times[1:2, , drop = FALSE]))) / calls
}

small <- design_settings$large$draw()
ours <- function() rcglm(y ~ x + z, small, error, method = "likelihood")
invisible(timed(ours, 1L, 60L))
own <- timed(ours, 5L, 10L)
cat("\nA logistic model, N = 4,000, true slope 1.4 (target: 50 times as fast as simex)\n")
if (requireNamespace("simex", quietly = TRUE)) {
  extrapolated <- NULL
  # Its jackknife variance, which is the quicker of its two.
  theirs <- timed(runs = 3L, function() {
    plain <- glm(y ~ x + z, binomial, small, x = TRUE)
    extrapolated <<- simex::simex(plain, "x", measurement.error = 1, asymptotic = FALSE)
  })
  print(digits = 3, data.frame(
    slope = c(coef(ours())[["x"]], coef(extrapolated)[["x"]]),
    rbind(likelihood = own, simex = theirs),
    times_as_fast = c(theirs[["elapsed"]] / own[["elapsed"]], NA)
  ))
} else {
  cat("simex is not installed. The likelihood takes", signif(own[["elapsed"]], 2), "s.\n")
}

rows <- 5e5
covariates <- matrix(rnorm(rows * 10), rows, dimnames = list(NULL, paste0("z", 1:10)))
true <- normal(covariates[, 1L])
large <- data.frame(
  covariates, x = plus(0.8)(true), x2 = ifelse(coin(rows, 0.1) == 1, plus(0.8)(true), NA)
)
right <- c("splines::ns(x, 3)", colnames(covariates))

compare <- function(model, outcome, uncorrected) {
  data <- with_outcome(large, model, 0.4 * true + 0.1 * rowSums(covariates))
  formula <- reformulate(right, outcome)
  fit <- get(model)(formula, data, error)
  at <- data.frame(x = c(-1, 1), covariates[c(1L, 1L), ])
  if (abs(diff(predict(fit, at)) - 0.8) > 0.05) {
    stop("The corrected curve of ", model, "() misses the truth.", call. = FALSE)
  }
  own <- timed(function() get(model)(formula, data, error), 2L)
  plain <- timed(function() vcov(uncorrected(formula, data = data)), 2L)
  data.frame(
    model, seconds = own[["elapsed"]], uncorrected = plain[["elapsed"]],
    ratio = own[["elapsed"]] / plain[["elapsed"]], cpu_ratio = own[["cpu"]] / plain[["cpu"]]
  )
}

table <- rbind(
  compare("rcglm", "y", function(...) glm(family = binomial, ...)),
  compare("rccox", quote(survival::Surv(time, y)), survival::coxph)
)
table$met <- table$ratio <= 3
cat("\nA spline and 10 covariates, N = 500,000 (target: at most 3 times the uncorrected fit)\n")
print(table, digits = 3, row.names = FALSE)
