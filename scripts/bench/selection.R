# How long rc_select() takes for a million records.
source("scripts/settings.R", local = TRUE)
set.seed(1)

rows <- 1e6

time_waves <- function(model, d, formula, naive_fit, corrected_fit, truths) {
  d$site <- sample(50L, rows, TRUE)
  choose <- function(fit, n, ...) rc_select(fit, n, seed = 1, predictors = ~ factor(site), ...)
  naive <- naive_fit(formula, data = d)
  first_wave <- function() choose(naive, 2000, prone = names(truths), data = d)
  first <- seconds(first_wave)
  wave <- first_wave()
  d[!wave$selected, truths] <- NA
  d$prob <- wave$prob
  error <- do.call(me_validation, c(as.list(truths), .prob = "prob"))
  pilot <- corrected_fit(formula, d, error, method = "adaptive", se = "none")
  second <- seconds(function() stopifnot(sum(choose(pilot, 4000)$selected) == 4000))
  data.frame(model, first, second, met = max(first, second) < 5)
}

covariates <- as.data.frame(matrix(rnorm(8 * rows), rows))
both <- c(x = "xt", y = "yt")
cat("\nChoosing from 1e6 records (must: each wave under 5 seconds)\n")
print(digits = 3, row.names = FALSE, rbind(
  time_waves(
    "linear, 10 columns", cbind(record(truth(rows)), covariates),
    reformulate(c("x", "z", names(covariates)), "y"), lm, rclm, both
  ),
  time_waves(
    "logistic", rare_outcome(rows), y ~ x + z, function(...) glm(family = binomial, ...), rcglm,
    both
  ),
  time_waves(
    "Cox", survival_study(rows, rows), survival::Surv(time, event) ~ x + z,
    function(formula, data) survival::coxph(formula, data, model = TRUE), rccox,
    c(x = "xt", time = "time_t", event = "event_t")
  )
))
