# Logistic, Poisson and Cox models: the precision of each method, and the coverage of its own
# kind of interval.
for (file in c("settings.R", "settings-outcomes.R", "fits.R")) {
  source(file.path("scripts", file), local = TRUE)
}
set.seed(1)

usual <- c("binary_published", "binary_charts", "survival", "strong")

# The error in x's slope, whether its 95% interval covers, and whether the fit warned.
judge <- function(fit, slope) {
  c(coef(fit)[["x"]] - slope, prod(confint(fit, "x") - slope) < 0, attr(fit, "warned"))
}

# The same for a method with its sandwich, without the cost of survey's raking weights.
judge_rival <- function(method, fit, handle, slope) {
  found <- corrcal:::engine_fit(handle, method, names(coef(fit)), TRUE)
  error <- found$coefficients[["x"]] - slope
  c(error, abs(error) < qnorm(0.975) * sqrt(found$vcov["x", "x"]), NA)
}

or_failure <- function(judgement) {
  tryCatch(judgement, corrcal_error = function(cause) rep(NA, 3L))
}

# A row for each method. `one_study` gives a column of judgements for each.
summarise <- function(setting, slope, one_study) {
  studies <- if (setting %in% usual) 2L * studies else studies
  results <- replicate(studies, one_study())
  average <- function(values) rowMeans(values, na.rm = TRUE)
  errors <- results[1L, , ]
  data.frame(
    setting, studies, method = rownames(errors), pct_bias = 100 * average(errors) / slope,
    mcse = 100 * apply(errors, 1L, sd, na.rm = TRUE) / sqrt(studies) / slope,
    mse = 100 * average(errors^2), coverage = average(results[2L, , ]),
    warns = average(results[3L, , ]), failed = rowSums(is.na(errors))
  )
}

covers_well <- function(table) share_within(table$coverage, 0.93, 0.97, table$studies)

audit_table <- function(draw, setting) {
  slope <- attr(draw, "slope")
  table <- summarise(setting, slope, function() {
    fit <- tryCatch(fit_outcome(draw(), "adaptive"), corrcal_error = function(cause) NULL)
    # What defeats this method, such as separation in the subset, defeats the others.
    if (is.null(fit)) {
      return(cbind(subset = rep(NA, 3L), raking = NA, adaptive = NA))
    }
    rivals <- corrcal:::with_analysis(fit, function(handle) {
      sapply(c("subset", "raking"), function(method) {
        or_failure(judge_rival(method, fit, handle, slope))
      })
    })
    cbind(rivals, adaptive = judge(fit, slope))
  })
  table$ratio <- table$mse / table["raking", "mse"]
  table$met <- covers_well(table)
  limit <- if (setting == "binary_charts") 0.65 else 1.05
  table["adaptive", "met"] <- table["adaptive", "met"] && table["adaptive", "ratio"] <= limit
  table
}

each_setting <- function(settings, tabulate) {
  do.call(rbind, Map(tabulate, settings, names(settings)))
}

harder <- !names(audited_outcomes) %in% usual
audits <- each_setting(audited_outcomes[!harder], audit_table)
report("Audits: 100 x MSE, and its ratio to raking's", audits)

repeats_table <- function(draw, setting) {
  slope <- attr(draw, "slope")
  summarise(setting, slope, function() {
    data <- draw()
    sapply(c("calibration", "score"), function(method) {
      or_failure(judge(fit_outcome(data, method, "reliability"), slope))
    })
  })
}

repeats <- each_setting(repeated_outcomes, repeats_table)
consistent <- repeats$method == "score" & repeats$setting != "skewed"
repeats$met <- !consistent | abs(repeats$pct_bias) < 3 & covers_well(repeats)
report("Repeats: the score, which must be unbiased under normal errors, and calibration", repeats)

# Here the target is for the default method; the others are shown for comparison.
audits <- each_setting(audited_outcomes[harder], audit_table)
audits$met <- audits$met | audits$method != "adaptive"
report("Harder audits: the adaptive method, beside the others", audits)
