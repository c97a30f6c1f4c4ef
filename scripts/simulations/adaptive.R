# The adaptive method beside the others on untidy errors: its precision, its intervals and tests,
# and how often the other methods warn that they cannot be trusted.
for (file in c("settings.R", "settings-designs.R", "settings-held-out.R")) {
  source(file.path("scripts", file), local = TRUE)
}
source("scripts/fits.R", local = TRUE)
set.seed(1)

studies <- 2L * studies
general <- c("subset", "raking", "calibration", "efficient")
rivals <- c(general, "moments")

# A column for each study: each method's error in x's slope, and adaptive's p-values at the truth.
run_setting <- function(draw, design = "validation") {
  others <- switch(design,
    validation = rivals,
    reliability = c("calibration", "efficient", "moments"),
    biomarker = if (all(is.na(draw()$xu))) c("calibration", "efficient") else general
  )
  slope <- c(attr(draw, "slope"), 0.5)[1L]
  z_slope <- c(attr(draw, "z_slope"), 0.5)[1L]
  replicate(studies, {
    data <- draw()
    fit <- fit_setting(data, design, "adaptive")
    table <- coef(summary(fit))[c("x", "z"), ]
    p <- 2 * pt(-abs(table[, 1L] - c(slope, z_slope)) / table[, 2L], df.residual(fit))
    slopes <- setNames(rep(NA, length(rivals)), rivals)
    slopes[others] <- rival_slopes(fit, others)
    c(c(slopes, adaptive = table["x", 1L]) - slope, p = p, warned = attr(fit, "warned"))
  })
}

describe <- function(results) {
  mse <- 1000 * rowMeans(results[c(rivals, "adaptive"), ]^2, na.rm = TRUE)
  covers <- function(term, level) mean(results[paste0("p.", term), ] > 1 - level)
  data.frame(
    t(mse), ratio = mse[["adaptive"]] / min(mse[intersect(general, names(mse))], na.rm = TRUE),
    cover_80 = covers("x", 0.8), cover_95 = covers("x", 0.95), cover_99 = covers("x", 0.99),
    cover_z = covers("z", 0.95), warns = mean(results["warned", ]),
    silent = mean(results["p.x", ] <= 0.05 & !results["warned", ])
  )
}

tabulate_settings <- function(settings, ...) {
  rows <- lapply(settings, function(draw) describe(run_setting(draw, ...)))
  cbind(setting = names(settings), do.call(rbind, rows))
}

audits <- tabulate_settings(c(hard_settings, held_out_settings))
limits <- c(normal = 1.05, curved = 1.2, charts_5 = 0.35, charts_wild = 0.35)[audits$setting]
limits[is.na(limits)] <- 1.1
gross <- grepl("charts|typing|mixed_units|wrong_patient|missing_codes", audits$setting)
audits$met <- audits$ratio <= limits & share_within(audits$cover_95, 0.93, 0.975, studies) &
  share_within(audits$silent, 0, 0.08, studies) &
  (gross | share_within(audits$warns, 0, 0.05, studies))
report(
  "Audits: 1000 x MSE, and its ratio to the best of the four general methods", audits,
  known = audits$setting %in% c("curved", "misclassified", "many_zeros") & audits$ratio < 1.5
)

clustered <- tabulate_settings(list(sites = sites))
clustered$met <- share_within(pmin(clustered$cover_95, clustered$cover_z), 0.93, 1, studies)
report("Twenty sites", clustered)

for (design in names(design_settings)) {
  table <- tabulate_settings(design_settings[[design]], design)
  table$met <- share_within(table$cover_95, 0.93, 1, studies)
  if (design == "biomarker") {
    repeated <- !is.nan(table$subset)
    table$met <- table$met & (!repeated | table$adaptive <= pmin(table$subset, table$efficient))
  }
  report(paste("Other designs:", design), table)
}

joint_size <- function(method) {
  mean(replicate(studies, {
    data <- hard_settings$covariates_20()
    small <- fit_setting(data[c("x", "y", "z", "xt", "yt")], "validation", method, se = "none")
    anova(small, fit_setting(data, "validation", method, se = "jackknife"))[2L, "Pr(>F)"]
  }) < 0.05)
}
joint <- data.frame(method = "adaptive", size = joint_size("adaptive"))
joint$met <- joint$size <= 0.08
report("The joint test of 19 null covariates, at the 5% level", joint)

# How often a method with its sandwich warns, covers, and misses without a warning.
warning_rates <- function(setting, method) {
  draw <- hard_settings[[setting]]
  slope <- c(attr(draw, "slope"), 0.5)[1L]
  rates <- rowMeans(replicate(studies, {
    fit <- fit_setting(draw(), "validation", method)
    covers <- prod(confint(fit, "x") - slope) < 0
    c(warns = attr(fit, "warned"), covers = covers, silent_miss = !covers && !attr(fit, "warned"))
  }))
  warns <- rates[["warns"]]
  met <- switch(setting, normal = warns <= 0.03, charts_5 = warns >= 0.8, TRUE) &&
    share_within(rates[["silent_miss"]], 0, 0.08, studies)
  data.frame(setting, method, t(rates), met)
}
cases <- expand.grid(
  setting = c("normal", "charts_5", "skewed", "proportional"),
  method = c("calibration", "efficient"), stringsAsFactors = FALSE
)
report("Warnings", do.call(rbind, Map(warning_rates, cases$setting, cases$method)))
