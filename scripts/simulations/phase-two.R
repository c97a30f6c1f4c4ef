# A variable measured in the subset alone. Each study resamples the Wilms tumour cohort, and keeps
# histology for every relapse and for a new subcohort of 668. The whole cohort's fit is the truth.
source("scripts/fits.R", local = TRUE)
set.seed(1)

wilms <- transform(survival::nwtco, histology = histol - 1, stage = stage > 2, age = age / 12)
error <- me_validation(.only = "histology", .prob = ~rel)
fitters <- list(
  logistic = function(data, ...) rcglm(rel ~ histology + stage + age, data, error, ...),
  cox = function(data, ...) rccox(Surv(edrel, rel) ~ histology + stage + age, data, error, ...)
)

one_study <- function(fitter, truth) {
  data <- wilms[sample(nrow(wilms), replace = TRUE), c("rel", "edrel", "histology", "stage", "age")]
  data$histology[data$rel == 0 & !seq_len(nrow(data)) %in% sample(nrow(data), 668L)] <- NA
  vapply(c("subset", "adaptive"), function(method) {
    fit <- noting_warnings(fitter(data, method = method))
    limits <- confint(fit, names(truth)) - truth
    cbind(
      error = coef(fit)[names(truth)] - truth, se = sqrt(diag(vcov(fit)))[names(truth)],
      covers = limits[, 1L] * limits[, 2L] < 0, warns = attr(fit, "warned")
    )
  }, matrix(0, 3L, 4L))
}

table <- do.call(rbind, lapply(names(fitters), function(model) {
  truth <- utils::tail(coef(fitters[[model]](wilms, method = "subset")), 3L)
  results <- replicate(studies, one_study(fitters[[model]], truth))
  means <- apply(results, 1:3, mean)
  data.frame(
    model, term = names(truth), pct_bias = 100 * means[, "error", "adaptive"] / truth,
    sd = apply(results[, "error", "adaptive", ], 1L, sd), se = means[, "se", "adaptive"],
    subset_se = means[, "se", "subset"], coverage = means[, "covers", "adaptive"],
    warns = means[, "warns", "adaptive"]
  )
}))
table$met <- share_within(table$coverage, 0.93, 0.97) & share_within(table$warns, 0, 0.05) &
  (table$term == "histology" | table$se < table$subset_se)
report("`.only` in a case-cohort study: the adaptive method, beside the weighted subset", table)
