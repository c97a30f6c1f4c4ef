# Audits in which columns outside the model predict the truth. A setting has a `formula`, its
# `family`, the `measures` that give the true values, its `predictors`, the true `slopes`, and
# `draw()`, which gives a study.

audit_rows <- function(data, measures, n) {
  data[-sample(nrow(data), n), unlist(measures)] <- NA
  data
}

made_setting <- function(family, measures, predictors, slope, cohort, n = 300) {
  force(n)
  list(
    formula = y ~ x + z, family = family, measures = measures, predictors = predictors,
    slopes = c(x = slope), draw = function() audit_rows(cohort(3000), measures, n)
  )
}

# A second proxy, with half the error of the first.
waist_cohort <- function(rows) {
  z <- rnorm(rows)
  xt <- 0.3 * z + rnorm(rows)
  y <- 0.5 * xt + 0.5 * z + rnorm(rows)
  data.frame(z, xt, y, x = xt + rnorm(rows), extra = xt + rnorm(rows, sd = 0.5))
}

# A classifier's badly scaled score, and its verdict.
classifier_cohort <- function(rows) {
  z <- rnorm(rows)
  x <- rnorm(rows)
  yt <- rbinom(rows, 1, plogis(-1 + 0.7 * x - 0.5 * z))
  extra <- plogis(1.2 * (2 * yt - 1) + 0.5 * z + 0.5 * x + rnorm(rows))^3
  data.frame(z, x, yt, extra, y = +(extra > 0.5))
}

with_noise <- function(cohort) {
  function(rows) cbind(cohort(rows), noise = matrix(rnorm(20 * rows), rows))
}
noise <- reformulate(paste0("noise.", 1:20))

# `most` is the largest share of the MSE without predictors that a setting may have.
made_predictors <- list(
  waist = c(made_setting("gaussian", list(x = "xt"), ~extra, 0.5, waist_cohort), most = 0.55),
  classifier = c(
    made_setting("binomial", list(y = "yt"), ~extra, 0.7, classifier_cohort), most = 0.65
  )
)
for (n in c(100, 300)) {
  made_predictors[paste0(c("waist", "classifier"), "_noise_", n)] <- lapply(list(
    made_setting("gaussian", list(x = "xt"), noise, 0.5, with_noise(waist_cohort), n),
    made_setting("binomial", list(y = "yt"), noise, 0.7, with_noise(classifier_cohort), n)
  ), c, most = if (n == 100) 1.1 else 1.05)
}

as_true <- function(data, measures) replace(data, names(measures), data[unlist(measures)])

# Cohorts of 2,000 drawn from a data set with both measures of everyone. Its own fit is the truth.
real_setting <- function(data, formula, family, measures, predictors, n) {
  data <- data[complete.cases(data[c(all.vars(formula), unlist(measures))]), ]
  list(
    formula = formula, family = family, measures = measures, predictors = predictors,
    slopes = coef(glm(formula, family, as_true(data, measures)))[-1L],
    draw = function() audit_rows(data[sample(nrow(data), 2000, TRUE), ], measures, n)
  )
}

# The data set's twelfth row has its measured height and weight the wrong way round.
davis <- carData::Davis
davis[12L, c("weight", "height")] <- davis[12L, c("height", "weight")]
sizes <- ~ hr + wr + edu + web
real_predictors <- list(
  body_mass = real_setting(
    mice::selfreport[mice::selfreport$src == "krul", ], br ~ age + sex, "gaussian",
    list(br = "bm"), sizes, 150
  ),
  obesity = real_setting(
    mice::selfreport, I(br >= 30) ~ age + sex, "binomial", list(br = "bm"), sizes, 300
  ),
  weight_on_height = real_setting(
    mice::selfreport, wr ~ hr + sex, "gaussian", list(wr = "wm", hr = "hm"), ~ age + br + edu, 150
  ),
  relapse = real_setting(
    survival::nwtco, rel ~ I(instit == 2) + I(stage > 2) + age, "binomial", list(instit = "histol"),
    ~ edrel + factor(study) + factor(stage), 400
  ),
  histology = real_setting(
    survival::nwtco, I(instit == 2) ~ I(stage > 2) + age, "binomial", list(instit = "histol"),
    ~ rel + edrel + factor(study), 400
  ),
  davis_weight = real_setting(davis, repwt ~ sex, "gaussian", list(repwt = "weight"), ~repht, 100),
  davis_height = real_setting(
    davis, repwt ~ repht + sex, "gaussian", list(repwt = "weight", repht = "height"),
    ~ I(repwt / repht^2), 100
  )
)
