design_cases <- function() {
  base <- rc_scenario(N = 200, n = 80, beta_z = -1, cor = 0.3, error_sd_x = 0.6, error_cor = 0.4)
  two_phase <- c("naive", "calibration", "efficient", "subset", "subset_naive", "raking")
  one_phase <- c("naive", "calibration", "efficient", "moments")
  list(
    list(update(base, beta_x = 1:2, n_repeat = 30), one_phase),
    list(update(base, error_sd_y = 0), one_phase),
    list(update(base, design = "validation", residual_cor_x = 0.3), c(two_phase, "moments")),
    list(update(base, design = "validation", independent = TRUE), "calibration"),
    list(update(base, design = "validation", beta_x = NULL), c("calibration", "efficient")),
    list(update(base, design = "biomarker", n_repeat = 40, biomarker_sd_x = 0.4), two_phase)
  )
}

fit_replicate <- function(scenario, study_seed, replicate, method, ...) {
  d <- rc_simulate(scenario, study_seed, replicate)
  suppressWarnings(
    rclm(formula(d), d, rc_error_model(d), method, seed = attr(d, "bootstrap_seed"), ...),
    classes = "corrcal_warning"
  )
}

test_that("each replicate is rclm() on the simulated cohort", {
  for (case in design_cases()) {
    for (se in c("sandwich", "bootstrap")) {
      study <- rc_study(case[[1L]], case[[2L]], 3, seed = 5, se = se, B = 20, keep = TRUE)
      for (method in case[[2L]]) {
        kept <- attr(study, "replicates")
        kept <- kept[kept$method == method & kept$replicate == 3L, ]
        fit <- fit_replicate(case[[1L]], 5, 3, method, se = se, B = 20)
        # rclm() rakes with survey, which stops sooner than the engine.
        tolerance <- if (method == "raking") 1e-6 else 1e-10
        expect_equal(stats::setNames(kept$estimate, kept$term), coef(fit), tolerance = tolerance)
        expect_equal(kept$std.error, unname(sqrt(diag(vcov(fit)))), tolerance = tolerance)
      }
    }
  }
})

test_that("the true fit is least squares on the truth, with HC0", {
  scenario <- design_cases()[[1L]][[1L]]
  kept <- attr(rc_study(scenario, "true", 2, seed = 1, keep = TRUE), "replicates")
  fit <- lm(y_true ~ x1_true + x2_true + z, rc_simulate(scenario, 1))
  influence <- (model.matrix(fit) * residuals(fit)) %*% summary(fit)$cov.unscaled
  expect_equal(kept$estimate[kept$replicate == 1L], unname(coef(fit)))
  expect_equal(kept$std.error[kept$replicate == 1L], unname(sqrt(colSums(influence^2))))
})

test_that("small_sample reaches the estimator", {
  scenario <- rc_scenario(N = 200, n = 20)
  control <- rc_control(small_sample = FALSE)
  kept <- attr(rc_study(scenario, "efficient", 2, 1, keep = TRUE, control = control), "replicates")
  plain <- unname(coef(fit_replicate(scenario, 1, 1, "efficient", control = control)))
  expect_equal(kept$estimate[kept$replicate == 1L], plain)
  expect_gt(abs(plain[2L] - coef(fit_replicate(scenario, 1, 1, "efficient"))[[2L]]), 1e-6)
})

test_that("coverage is that of confint(), for every type of interval", {
  scenario <- rc_scenario(N = 60, n = 8, error_sd_x = 2)
  fits <- lapply(1:25, function(r) {
    fit_replicate(scenario, 2, r, "calibration", se = "bootstrap", B = 50)
  })
  for (type in c("wald", "fieller", "percentile", "bca")) {
    study <- rc_study(scenario, "calibration", 25, 2, "bootstrap", 50, type, 0.7, keep = TRUE)
    kept <- subset(attr(study, "replicates"), term == "x")
    sets <- suppressWarnings(lapply(fits, confint, "x", 0.7, type), classes = "corrcal_warning")
    holds <- function(limits) isTRUE(limits[1L] <= 1 && 1 <= limits[2L])
    covers <- vapply(sets, function(set) holds(set) && !holds(attr(set, "excluded")), NA)
    expect_identical(kept$covers, covers)
    expect_identical(kept$unbounded, vapply(sets, function(set) is.infinite(set[1L]), NA))
    expect_true(any(covers) && !all(covers))
    expect_identical(study$unbounded[2L] > 0, type == "fieller")
  }
})

test_that("the measures summarise the fits that did not fail", {
  scenario <- rc_scenario("validation", N = 100, n = 7, beta_x = -2, beta_z = 0)
  study <- rc_study(scenario, "raking", 200, seed = 1, keep = TRUE)
  kept <- subset(attr(study, "replicates"), term == "x")
  failed <- is.na(kept$estimate)
  expect_true(any(failed) && !all(failed))
  expect_error(fit_replicate(scenario, 1, which(failed)[1L], "raking"), class = "corrcal_error")
  kept <- kept[!failed, ]
  error <- kept$estimate + 2
  mcse <- function(values) sd(values) / sqrt(length(values))
  expected <- list(
    truth = -2, pct_bias = -50 * mean(error), pct_bias_mcse = 50 * mcse(error), se = sd(error),
    se_mcse = mcse((error - mean(error))^2) / (2 * sd(error)), ase = mean(kept$std.error),
    ase_mcse = mcse(kept$std.error), mse = mean(error^2), mse_mcse = mcse(error^2),
    coverage = mean(abs(error) <= qnorm(0.975) * kept$std.error), coverage_mcse = mcse(kept$covers),
    bias = mean(error), bias_mcse = mcse(error), median_bias = median(error),
    pct_median_bias = -50 * median(error), failed = sum(failed), reps = 200L
  )
  expect_equal(as.list(study[study$term == "x", names(expected)]), expected)
  expect_identical(study$pct_bias[study$term == "z"], NA_real_)
  expect_output(print(study), "Failed")
})

test_that("Monte Carlo errors match the spread between independent studies", {
  copies <- lapply(1:150, function(i) rc_scenario(N = 60, n = 40, intercept = i, error_sd_x = 0.5))
  study <- subset(rc_study(copies, "calibration", 100, seed = 1), term == "x")
  for (measure in c("pct_bias", "se", "ase", "mse", "coverage")) {
    # An SD from 150 values is itself uncertain by about 6%.
    ratio <- sd(study[[measure]]) / sqrt(mean(study[[paste0(measure, "_mcse")]]^2))
    expect_lt(abs(ratio - 1), 0.25)
  }
})

test_that("results do not depend on threads, other scenarios or other methods", {
  scenarios <- lapply(design_cases()[c(1L, 3L)], `[[`, 1L)
  run <- function(scenarios, methods, threads) {
    rc_study(scenarios, methods, 30, 1, "bootstrap", 10, control = rc_control(threads))
  }
  whole <- run(scenarios, c("true", "efficient", "calibration"), 1)
  expect_identical(run(scenarios, c("true", "efficient", "calibration"), 3), whole)
  part <- whole[whole$design == "validation" & whole$method == "calibration", ]
  alone <- run(scenarios[2L], "calibration", 2)
  expect_identical(c(alone[engine_measures]), c(part[engine_measures]))
})

test_that("scenarios are labelled by name, or by what varies", {
  base <- rc_scenario(N = 50, n = 20)
  grid <- list(base, update(base, n = 30, bias = list(x = c(x = 0.1))), mine = base, base)
  study <- rc_study(grid, "naive", 2, 1)
  expect_s3_class(study, c("rc_study", "data.frame"), exact = TRUE)
  expect_identical(names(study)[1:6], c("scenario", "design", "N", "n", "bias_terms", "method"))
  expect_identical(anyDuplicated(names(study)), 0L)
  expect_identical(
    unique(study$scenario),
    c("n = 20, bias = none", "n = 30, bias = x: x = 0.1", "mine", "n = 20, bias = none #1")
  )
})

test_that("a request that cannot be met says why", {
  scenario <- rc_scenario(N = 50, n = 20)
  expect_error(
    rc_study(list(mine = scenario), "raking"), "validation or biomarker.*\"mine\"",
    class = "corrcal_error_method"
  )
  expect_error(rc_study(scenario, interval = "bca"), class = "corrcal_error_no_bootstrap")
  expect_error(rc_study(scenario, reps = 1e7), class = "corrcal_error_limit")
  for (bad in list(list(methods = "best"), list(reps = 1), list(level = 95), list(seed = 0.5))) {
    expect_error(do.call(rc_study, c(list(scenario), bad)), names(bad), class = "corrcal_error")
  }
  expect_error(rc_study(list(scenario, 1)), "`scenarios`", class = "corrcal_error_argument")
  expect_error(
    rc_study(rc_scenario(N = 5, beta_z = 1:4, n = 5), reps = 2), "`N`", class = "corrcal_error"
  )
  tiny <- rc_scenario("validation", N = 50, n = 2)
  expect_warning(study <- rc_study(tiny, reps = 3), class = "corrcal_warning_method_failed")
  expect_identical(study$failed, rep(c(0L, 0L, 3L), each = 2L))
  expect_identical(is.na(study$mse), study$failed > 0L)
})

test_that("a study prints and plots, whole or in part", {
  study <- rc_study(rc_scenario(N = 50, n = 30, beta_z = 0), reps = 20, seed = 1)
  naive <- study[study$method == "naive" & study$term == "x", ]
  expect_output(print(study, terms = "x"), sprintf("naive +x +%.1f \\(", naive$pct_bias))
  expect_output(print(study), " Bias ")
  expect_output(print(study[c("method", "mse")]), "method +mse")
  withr::local_pdf(NULL)
  settings <- c("mfrow", "mar", "oma", "cex")
  before <- graphics::par(settings)
  expect_silent(plot(study))
  expect_silent(plot(study, "z"))
  expect_silent(plot(study, measures = names(measure_labels)))
  expect_silent(plot(study, measures = "se"))
  expect_identical(graphics::par(settings), before)
  expect_error(plot(study, "w"), "`term`", class = "corrcal_error_argument")
})

test_that("an interrupt stops a study inside its bootstrap, and leaves the engine usable", {
  skip_without_subprocess()
  skip_on_os("windows")
  started <- withr::local_tempfile()
  process <- callr::r_bg(args = list(started), function(started) {
    scenario <- corrcal::rc_scenario(N = 1e5)
    # Each of the two replicates would take many minutes.
    endless <- function() corrcal::rc_study(scenario, "naive", 2, 1, "bootstrap", 1e6)
    trace("run_job", bquote({
      force(job)
      file.create(.(started))
    }), where = asNamespace("corrcal"), print = FALSE)
    outcome <- tryCatch(endless(), interrupt = function(signal) "interrupted")
    rows <- nrow(corrcal::rc_study(scenario, "naive", 2, 1))
    list(outcome, rows, corrcal:::call_engine("close", "I", -1L))
  })
  withr::defer(process$kill())
  while (!file.exists(started) && process$is_alive()) Sys.sleep(0.05)
  Sys.sleep(0.5)
  process$interrupt()
  process$wait(60000)
  expect_identical(process$get_result(), list("interrupted", 2L, 0L))
})
