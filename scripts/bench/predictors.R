# A logistic fit to a million machine-made labels, with ten predictors of the truth.
set.seed(1)
rows <- 1e6
cohort <- data.frame(z = matrix(stats::rnorm(5 * rows), rows))
true <- stats::rbinom(rows, 1, stats::plogis(-1 + 0.3 * rowSums(cohort)))
formula <- stats::reformulate(names(cohort), "y")
scores <- paste0("score", 1:10)
cohort[scores] <- lapply(1:10, function(j) stats::plogis((2 * true - 1) / j + stats::rnorm(rows)))
cohort$y <- +(cohort$score1 > 0.5)

timed <- do.call(rbind, lapply(c(1000, rows / 20), function(audited) {
  message("Timing: ten predictors, with ", audited, " audited")
  cohort$true <- replace(true, -sample.int(rows, audited), NA)
  error <- me_validation(y = "true", .predictors = stats::reformulate(scores))
  ours <- function() rcglm(formula, cohort, error)
  fit <- ours()
  if (!all(abs(coef(fit) - c(-1, rep(0.3, 5))) < 4 * sqrt(diag(vcov(fit))))) {
    stop("A wrong answer with predictors", call. = FALSE)
  }
  before <- replicate(2L, seconds(ours))
  baseline_s <- seconds(function() stats::glm(formula, stats::binomial, cohort))
  ours_s <- stats::median(c(before, replicate(2L, seconds(ours))))
  data.frame(audited, ours_s, baseline_s, ratio = baseline_s / ours_s, met = ours_s <= baseline_s)
}))
cat("\nN = 1e6 with ten predictors (must: no slower than glm() uncorrected)\n")
print(timed, digits = 3, row.names = FALSE)
