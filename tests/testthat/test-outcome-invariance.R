data <- outcome_cohort()
binary <- me_validation(x = "xt", y = "yt")
survival <- me_validation(x = "xt", time = "timet", event = "eventt")

test_that("the defaults follow the design", {
  fit <- rcglm(y ~ x + z, data, binary)
  expect_s3_class(fit, c("rcglm", "rcfit"), exact = TRUE)
  expect_identical(c(fit$method, fit$variance$se), c("adaptive", "jackknife"))
  fit <- rccox(Surv(time0, event0) ~ x + z, data, me_reliability(x = "x2"), se = NULL)
  expect_s3_class(fit, c("rccox", "rcfit"), exact = TRUE)
  expect_identical(c(fit$method, fit$variance$se, fit$ties), c("calibration", "sandwich", "efron"))
})

test_that("a binary outcome may be numbers, logical or a factor", {
  expected <- rcglm(y ~ x + z, data, binary)
  words <- function(value, levels) factor(c("no", "yes")[value + 1], levels)
  recoded <- list(
    transform(data, y = y == 1, yt = yt == 1), transform(data, y = y == 1),
    transform(data, yt = yt == 1),
    transform(data, y = words(y, c("no", "yes")), yt = words(yt, c("yes", "no"))),
    transform(data, y = words(y, c("unused", "no", "yes")), yt = c("no", "yes")[yt + 1])
  )
  for (other in recoded) {
    expect_same_estimates(rcglm(y ~ x + z, other, binary), expected)
  }
  expect_same_estimates(rcglm(y ~ x + z, data, binary, "quasibinomial"), expected)
  expect_same_estimates(
    rcglm(I(y == 2) ~ x + z, transform(data, y = y + 1, yt = yt + 1), binary), expected
  )
})

test_that("a Cox fit depends on the order of the times alone, however the outcome is written", {
  expected <- rccox(Surv(time, event) ~ x + strata(g), data, survival)
  others <- list(
    rccox(survival::Surv(event = event == 1, time = time^3) ~ x + strata(g) - 1, data, survival),
    rccox(Surv(0 * time, time, event) ~ x + survival::strata(g), data, survival),
    rccox(Surv(time, event) ~ x + strata(g == "a") + strata(g == "b"), data, survival),
    rccox(
      Surv(time, event) ~ x + strata(g),
      transform(data, event = event + 1, eventt = eventt + 1, timet = timet + z * 1e-13), survival
    )
  )
  for (other in others) {
    expect_same_estimates(other, expected)
  }
})

test_that("terms have coxph()'s names and order", {
  formulas <- c(
    Surv(time0, event0) ~ g * x + poly(z, 2), Surv(time0, event0) ~ x * strata(g),
    Surv(time0, event0) ~ z + x:strata(g) + strata(g)
  )
  for (formula in formulas) {
    fit <- rccox(formula, data, me_validation(x = "xt"), method = "naive")
    expect_equal(coef(fit), coef(plain_fit(formula, data, ties = "efron")), tolerance = 1e-8)
    expect_identical(colnames(model.matrix(fit)), names(coef(fit)))
  }
})

test_that("a stratum may be the only one, or have nobody validated", {
  expected <- rccox(Surv(time, event) ~ x, data[data$g == "a", ], survival)
  formula <- Surv(time, event) ~ x + strata(g)
  expect_same_estimates(rccox(formula, data, survival, subset = g == "a"), expected)
  expect_same_estimates(rccox(formula, droplevels(data[data$g == "a", ]), survival), expected)
  data$late <- seq_len(nrow(data)) > 500
  expect_no_condition(fit <- rccox(Surv(time, event) ~ x + strata(late), data, survival))
  expect_warning(
    curves <- predict(fit, data[c(1, 600), ], times = 1), class = "corrcal_warning_follow_up"
  )
  expect_identical(c(is.na(curves)), c(FALSE, TRUE))
})

test_that("strata and offsets may have errors too", {
  known <- !is.na(data$xt)
  data$gt <- replace(data$g, !known, NA)
  data$yearst <- replace(data$years, !known, NA)
  recorded <- transform(data, g = replace(g, seq(5, 600, 10), "a"), years = round(years + 0.3))
  fit <- rccox(
    Surv(time0, event0) ~ z + strata(g), recorded, me_validation(g = "gt"), method = "subset"
  )
  expected <- plain_fit(Surv(time0, event0) ~ z + strata(g), data[known, ], ties = "efron")
  expect_same_estimates(fit, expected)
  formula <- count0 ~ z + offset(log(years))
  fit <- rcglm(formula, recorded, me_validation(years = "yearst"), poisson, "subset")
  expect_equal(coef(fit), coef(glm(formula, poisson, data[known, ])), tolerance = 1e-7)
})

test_that("the order of rows, the units of columns and the threads change nothing", {
  fitters <- list(
    function(data, ...) rcglm(y ~ x + z, data, binary, ...),
    function(data, ...) rccox(Surv(time, event) ~ x + z, data, survival, ...),
    function(data, ...) rcglm(y0 ~ x + z, data, me_reliability(x = "x2"), method = "score", ...)
  )
  for (fit in fitters) {
    expected <- fit(data)
    expect_same_estimates(fit(data[rev(seq_len(nrow(data))), ]), expected)
    moved <- fit(transform(data, z = 1e6 + z * 1e3))
    expect_equal(
      coef(moved)[c("x", "z")] * c(1, 1e3), coef(expected)[c("x", "z")], tolerance = 1e-7
    )
    expect_equal(vcov(moved)["x", "x"], vcov(expected)["x", "x"], tolerance = 1e-6)
    replicates <- lapply(c(1, 3), function(threads) {
      control <- rc_control(threads = threads)
      fit(data, se = "bootstrap", B = 30, seed = 1, control = control)$bootstrap
    })
    expect_identical(replicates[[1]], replicates[[2]])
  }
  for (fit in fitters[1:2]) {
    expect_same_estimates(fit(transform(data, x = 50 + 2.2 * x)), fit(data), 1e-6)
  }
})

test_that("splitting follow-up into rows of one cluster changes nothing", {
  data$id <- seq_len(nrow(data))
  split <- survival::survSplit(with_survival(Surv(time0, event0) ~ .), data, cut = c(0.6, 1.6))
  error <- me_validation(x = "xt")
  whole <- rccox(Surv(time0, event0) ~ x + z, data, error, method = "subset", cluster = id)
  pieces <- update(whole, Surv(tstart, time0, event0) ~ ., data = split)
  expect_same_estimates(pieces, whole)
})

test_that("whole weights are repeated rows", {
  data$copies <- rep_len(1:3, nrow(data))
  copied <- data[rep(seq_len(nrow(data)), data$copies), ]
  for (method in c("raking", "calibration")) {
    fit <- function(data, ...) {
      error <- me_validation(x = "xt")
      coef(rccox(Surv(time0, event0) ~ x + z, data, error, "breslow", method, "none", ...))
    }
    expect_equal(fit(data, weights = copies), fit(copied), tolerance = 1e-7)
  }
})

test_that("known probabilities and survey designs give survey's results", {
  data$p <- ifelse(data$y == 1, 0.9, 0.5)
  data[data$y == 0 & seq_len(600) %% 2 == 0, c("xt", "yt")] <- NA
  fit <- rcglm(y ~ x + z, data, me_validation(x = "xt", y = "yt", .prob = "p"), method = "subset")
  truth <- true_rows(data)
  expected <- plain_fit(y ~ x + z, truth, 1 / truth$p, binomial())
  expect_equal(vcov(fit), robust_vcov(expected), tolerance = 1e-7)

  design <- survey::svydesign(~site, strata = ~ I(site %% 2), weights = ~w, data = data)
  error <- me_validation(x = "xt")
  fit <- rcglm(y0 ~ x + z, design, error, method = "naive")
  expect_same_estimates(fit, survey::svyglm(y0 ~ x + z, design, family = quasibinomial()), 1e-4)
  replicated <- survey::as.svrepdesign(design)
  expected <- survey::withReplicates(replicated, function(w, data) {
    coef(plain_fit(y0 ~ x + z, data, w, binomial()))
  })
  fit <- rcglm(y0 ~ x + z, replicated, error, method = "naive")
  expect_equal(vcov(fit), vcov(expected), tolerance = 1e-6, ignore_attr = TRUE)
  design <- survey::svydesign(~site, weights = ~w, data = data)
  formula <- with_survival(Surv(time0, event0) ~ x + z)
  fit <- rccox(formula, design, error, method = "naive")
  expect_same_estimates(fit, survey::svycoxph(formula, design), 1e-6)
  for (se in c("sandwich", "jackknife")) {
    clustered <- rccox(formula, data, error, se = se, weights = w, cluster = site)
    expect_same_estimates(rccox(formula, design, error, se = se), clustered, 0.01)
  }
})
