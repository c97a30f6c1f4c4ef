data <- outcome_cohort()
models <- list(
  logistic = list(
    formula = y ~ x + z + g, exact = y0 ~ x + z, family = binomial(),
    error = me_validation(x = "xt", y = "yt")
  ),
  poisson = list(
    formula = count ~ x * z + offset(log(years)), exact = count0 ~ x + z + offset(log(years)),
    family = poisson(), error = me_validation(x = "xt", count = "countt")
  ),
  efron = list(
    formula = Surv(entry, time, event) ~ x + z + strata(g), exact = Surv(time0, event0) ~ x + z,
    ties = "efron", error = me_validation(x = "xt", time = "timet", event = "eventt")
  ),
  breslow = list(
    formula = Surv(time, event) ~ x + g + offset(z / 2), ties = "breslow",
    exact = Surv(entry, time0, event0) ~ x + z + strata(g),
    error = me_validation(x = "xt", time = "timet", event = "eventt")
  )
)

corrected <- function(model, formula, data, error, ...) {
  if (is.null(model$ties)) {
    rcglm(formula, data, error, model$family, weights = "w", ...)
  } else {
    rccox(formula, data, error, model$ties, weights = "w", ...)
  }
}

plain <- function(model, formula = model$formula) {
  function(data, w) plain_fit(formula, data, w, model$family, model$ties)
}

test_that("nwtco gives the survey package's coefficients and standard errors", {
  error <- me_validation(instit = "histol", .prob = ~rel)
  terms <- ~ I(instit == 2) + I(stage >= 3) + I(age / 12)
  expect_published <- function(fit, coefficients, errors) {
    expect_lt(max(abs(coef(fit) - coefficients)), 1e-6)
    expect_lt(max(abs(tail(sqrt(diag(vcov(fit))), 3) / errors - 1)), 0.03)
  }
  logistic <- function(method) rcglm(update(terms, rel ~ .), wilms_cohort(), error, method = method)
  cox <- function(method) {
    rccox(update(terms, Surv(edrel, rel) ~ .), wilms_cohort(), error, method = method)
  }
  expect_published(
    logistic("subset"), c(-2.6313352, 1.6118802, 0.4739590, 0.0820945), c(0.1787, 0.1362, 0.02512)
  )
  expect_published(
    logistic("raking"), c(-2.7654733, 1.7014321, 0.5948628, 0.1034456), c(0.1597, 0.1050, 0.01915)
  )
  expect_published(cox("subset"), c(1.4178516, 0.4877915, 0.0552238), c(0.1455, 0.1250, 0.02339))
  expect_published(cox("raking"), c(1.4899691, 0.6057030, 0.0702115), c(0.1307, 0.0983, 0.01914))
})

test_that("with no error every method is glm() or coxph(), with robust standard errors", {
  exact <- transform(data, xt = x, yt = y, countt = count, timet = time, eventt = event, x2 = x)
  for (model in models) {
    expected <- plain(model)(exact, exact$w)
    fits <- c(
      lapply(c("naive", "subset", "raking", "adaptive"), function(method) {
        corrected(model, model$formula, exact, model$error, method = method, se = "sandwich")
      }),
      list(corrected(model, model$formula, exact, me_validation(x = "xt"), method = "calibration"))
    )
    for (fit in fits) {
      expect_equal(coef(fit), coef(expected), tolerance = 1e-8)
      expect_equal(unname(vcov(fit)), unname(robust_vcov(expected)), tolerance = 1e-7)
    }
  }
  for (model in models[1:2]) {
    fit <- corrected(model, model$exact, exact, me_known(x = 0), method = "score")
    expected <- plain(model, model$exact)(exact, exact$w)
    expect_equal(coef(fit), coef(expected), tolerance = 1e-8)
    expect_equal(vcov(fit), robust_vcov(expected), tolerance = 1e-7)
  }
})

test_that("a subset that finds no error leaves the adaptive fit as the cohort's", {
  sound <- transform(data, xt = x + 0 * xt, yt = y + 0 * yt)
  fit <- rcglm(y ~ x + z, sound, me_validation(x = "xt", y = "yt"), se = "sandwich")
  trusted <- rc_diagnose(fit)$trust == 1
  fit <- rcglm(y ~ x + z, sound[trusted, ], me_validation(x = "xt", y = "yt"), se = "sandwich")
  expected <- plain_fit(y ~ x + z, sound[trusted, ], family = binomial())
  expect_equal(coef(fit), coef(expected), tolerance = 1e-8)
  expect_equal(vcov(fit), robust_vcov(expected), tolerance = 1e-7)
})

test_that("subset, raking and adaptive agree with their definitions", {
  wild <- transform(data, x = x + 10 * (seq_along(x) %% 25 == 0))
  for (model in models) {
    fit <- function(method) {
      suppressWarnings(
        corrected(model, model$formula, wild, model$error, method = method),
        "corrcal_warning_gross_errors"
      )
    }
    truth <- true_rows(wild)
    expect_equal(coef(fit("subset")), coef(plain(model)(truth, truth$w)), tolerance = 1e-8)
    expect_equal(coef(fit("raking")), literal_raking(plain(model), wild), tolerance = 1e-7)
    adaptive <- fit("adaptive")
    trust <- unname(rc_diagnose(adaptive)$trust)
    expect_lt(median(trust[seq(25, 600, 25)]), 0.5)
    expect_equal(coef(adaptive), literal_raking(plain(model), wild, trust), tolerance = 1e-7)
  }
})

test_that("calibration fits the model to the calibrated exposure, in every design", {
  external <- outcome_cohort(seed = 2)[1:200, c("x", "xt", "z")]
  for (model in models) {
    exact <- if (identical(model$ties, "breslow")) c("z", "g", "entry") else "z"
    designs <- c(literal_calibrations(data, exact), list(list(
      me_validation(x = "xt", .data = external), predict(lm(xt ~ x + z, external), data)
    )))
    for (design in designs) {
      fit <- suppressWarnings(
        corrected(model, model$exact, data, design[[1]], method = "calibration"),
        "corrcal_warning_approximation"
      )
      expected <- plain(model, model$exact)(transform(data, x = design[[2]]), data$w)
      expect_equal(coef(fit), coef(expected), tolerance = 1e-8)
    }
  }
})

test_that("the score methods solve their equations", {
  score <- function(formula, family) {
    coef(rcglm(formula, data, me_reliability(x = "x2"), family, "score", weights = w))
  }
  counts <- count0 ~ x + z + offset(log(years))
  totals <- c(
    literal_score(score(y0 ~ x + z, binomial), data, data$y0, "logistic"),
    literal_score(score(counts, poisson), data, data$count0, "poisson", log(data$years)),
    literal_score(score(counts, quasipoisson), data, data$count0, "corrected", log(data$years)),
    literal_score(score(y0 ~ x + z, poisson), data, data$y0, "corrected")
  )
  expect_lt(max(abs(totals)), 1e-7)
})

test_that("the one-step jackknife and the bootstrap agree with the sandwich", {
  for (model in models[c("logistic", "efron")]) {
    cases <- c(
      lapply(c("subset", "raking", "adaptive"), list, model$formula, model$error),
      list(list("calibration", model$exact, me_reliability(x = "x2"))),
      if (is.null(model$ties)) list(list("score", model$exact, me_reliability(x = "x2")))
    )
    for (case in cases) {
      errors <- vapply(c("sandwich", "jackknife", "bootstrap"), function(se) {
        fit <- corrected(model, case[[2]], data, case[[3]], method = case[[1]], se = se, seed = 1)
        sqrt(vcov(fit)["x", "x"])
      }, 0)
      expect_lt(max(abs(errors / errors[1] - 1)), 0.15)
    }
  }
})

test_that("the jackknife is close to refitting without each cluster", {
  for (model in models[c("logistic", "efron")]) {
    fit <- function(data, ...) corrected(model, model$formula, data, model$error, ...)
    deleted <- t(vapply(1:40, function(left) {
      coef(fit(data[data$site != left, ], method = "raking", se = "none"))[1:2]
    }, numeric(2)))
    jackknife <- fit(data, method = "raking", se = "jackknife", cluster = data$site)
    expect_equal(diag(vcov(jackknife))[1:2], diag(cov(deleted)) * 39^2 / 40, tolerance = 0.1)
  }
})
