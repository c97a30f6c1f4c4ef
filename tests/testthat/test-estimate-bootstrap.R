boot_fit <- function(data, design, method = "calibration", replicates = 200, seed = 1, ...) {
  rclm(y ~ x + z, data, mixed_error(design), method, "bootstrap", replicates, seed, ...)
}

# How often each person appears in the first resamples, a column for each.
resamples_of <- function(fit, count) {
  with_analysis(fit, function(handle) {
    sapply(seq_len(count) - 1L, function(b) {
      call_engine("resample", "[D", handle, fit$variance$seed, b)
    })
  })
}

audit <- mixed_cohort("validation", size = 200)

test_that("a replicate is the whole analysis of its resample, raking by survey included", {
  for_each_method(function(design, method) {
    data <- mixed_cohort(design, size = 200)
    control <- rc_control(small_sample = FALSE)
    fit <- boot_fit(data, design, method, 3, weights = w, control = control)
    counts <- resamples_of(fit, 3L)
    for (b in 1:3) {
      again <- data[rep(1:200, counts[, b]), ]
      again <- rclm(y ~ x + z, again, mixed_error(design), method, weights = w, control = control)
      expect_each_close(fit$bootstrap$replicates[b, ], coef(again), 1e-8, paste(design, method))
    }
  })
})

test_that("the engine rakes a resample as survey does when called by hand", {
  fit <- boot_fit(audit, "validation", "raking", 3)
  counts <- resamples_of(fit, 3L)
  for (b in 1:3) {
    data <- audit[rep(1:200, counts[, b]), ]
    naive <- lm(y ~ x + z, data)
    data$score <- model.matrix(naive) * residuals(naive)
    design <- survey::twophase(list(~1, ~1), subset = ~ !is.na(x2), data = data, method = "approx")
    raked <- survey::calibrate(design, ~score, phase = 2, calfun = "raking", epsilon = 1e-10)
    expect_each_close(fit$bootstrap$replicates[b, ], coef(survey::svyglm(y2 ~ x2 + z, raked)), 1e-8)
  }
})

test_that("stratum probabilities are estimated again in each replicate", {
  error <- mixed_error("validation", .prob = ~band)
  for (method in c("calibration", "raking")) {
    fit <- rclm(y ~ x, audit, error, method, "bootstrap", B = 2, seed = 1)
    again <- rclm(y ~ x, audit[rep(1:200, resamples_of(fit, 1L)), ], error, method)
    expect_each_close(fit$bootstrap$replicates[1L, ], coef(again), 1e-8)
  }
})

test_that("resamples keep each pattern's size, a cluster's people together, and studies apart", {
  data <- mixed_cohort("reliability", size = 200)
  pattern <- is.na(data$x2) + is.na(data$x3)
  counts <- resamples_of(boot_fit(data, "reliability"), 20L)
  expect_true(all(rowsum(counts, pattern) == as.vector(table(pattern))))
  expect_gt(max(counts), 2)

  counts <- resamples_of(boot_fit(data, "reliability", cluster = family), 20L)
  expect_identical(counts, counts[match(data$family, data$family), ])
  expect_true(all(colSums(counts[!duplicated(data$family), ]) == 30))

  outside <- mixed_error("validation", .data = transform(audit, x = x + 0.01))
  fit <- rclm(y ~ x, data, outside, se = "bootstrap", seed = 1)
  counts <- resamples_of(fit, 20L)
  expect_true(all(colSums(counts[1:200, ]) == 200))
  expect_true(all(colSums(counts[-(1:200), ]) == fit$counts$subset))
})

test_that("the variance and the intervals are the textbook's functions of the replicates", {
  fit <- boot_fit(audit, "validation", replicates = 999)
  replicates <- fit$bootstrap$replicates
  expect_equal(vcov(fit), cov(replicates))
  expect_equal(
    unname(confint(fit, level = 0.9, type = "percentile")),
    unname(t(apply(replicates, 2L, quantile, c(0.05, 0.95))))
  )
  influence <- rc_influence(fit)[, "x"]
  acceleration <- sum(influence^3) / (6 * sum(influence^2)^1.5)
  bias <- qnorm(mean(replicates[, "x"] < coef(fit)[["x"]]))
  z <- bias + qnorm(c(0.025, 0.975))
  expect_equal(
    as.vector(confint(fit, "x", type = "bca")),
    quantile(replicates[, "x"], pnorm(bias + z / (1 - acceleration * z)), names = FALSE)
  )
  expect_error(
    confint(rclm(y ~ x, audit, mixed_error("validation")), type = "bca"),
    class = "corrcal_error_no_bootstrap"
  )
})

test_that("a BCa limit that does not exist is NA, with a warning", {
  fit <- boot_fit(audit, "validation")
  fit$bootstrap$replicates[, "x"] <- fit$bootstrap$replicates[, "x"] + 100
  expect_warning(limits <- confint(fit, "x", type = "bca"), class = "corrcal_warning_bca")
  expect_true(all(is.na(limits)))
})

test_that("a seed fixes the bits on any number of threads, and leaves R's generator alone", {
  withr::local_seed(1)
  before <- .Random.seed
  replicates <- function(seed, threads = 1) {
    control <- rc_control(threads = threads)
    boot_fit(audit, "validation", "raking", seed = seed, control = control)$bootstrap$replicates
  }
  expect_identical(replicates(7, threads = 2), replicates(7))
  expect_identical(replicates(7, threads = 9), replicates(7))
  expect_false(any(replicates(8) == replicates(7)))
  expect_identical(.Random.seed, before)
  expect_identical(withr::with_seed(3, replicates(NULL)), withr::with_seed(3, replicates(NULL)))
  expect_false(identical(replicates(NULL), replicates(NULL)))
})

test_that("one set of resamples serves every method of a comparison", {
  shared <- attr(rc_compare(boot_fit(audit, "validation")), "replicates")
  expect_setequal(names(shared), c(methods_by_design$validation, "adaptive"))
  for (method in names(shared)) {
    expect_identical(shared[[method]], boot_fit(audit, "validation", method)$bootstrap$replicates)
  }
})

test_that("replicates that fail are counted, reported and left out of the variance", {
  rare <- c(which(!is.na(audit$x2))[1:2], which(is.na(audit$x2))[1:20])
  audit$z <- as.numeric(1:200 %in% rare)
  expect_warning(
    fit <- ignoring_weakness(boot_fit(audit, "validation")), "of 200 replicates",
    class = "corrcal_warning_failed_replicates"
  )
  lacking <- colSums(resamples_of(fit, 200L)[rare[1:2], ]) == 0
  expect_identical(is.na(fit$bootstrap$replicates[, "x"]), lacking)
  expect_identical(fit$bootstrap$failed, sum(lacking))
  expect_equal(vcov(fit), cov(fit$bootstrap$replicates[!lacking, ]))
  expect_output(print(summary(fit)), paste0("(", sum(lacking), " failed)"), fixed = TRUE)
})

test_that("a bootstrap in which every replicate fails is an error", {
  # Sixty levels of two rows: hardly any resample has them all.
  data <- transform(audit[!is.na(audit$x2), ][1:120, ], z = factor(rep(1:60, 2L)))
  expect_error(
    ignoring_weakness(boot_fit(data, "validation", replicates = 5)),
    class = "corrcal_error_bootstrap"
  )
})

test_that("a few wild replicates draw a warning, and tame ones do not", {
  expect_no_warning(boot_fit(audit, "validation"))
  audit$x2[!is.na(audit$x2)] <- rev(na.omit(audit$x2))
  expect_warning(
    fit <- ignoring_differential(
      ignoring_weakness(boot_fit(audit, "validation", replicates = 1000))
    ),
    "`x`.*percentile", class = "corrcal_warning_wild_bootstrap"
  )
  expect_true("x" %in% fit$bootstrap$wild)
})

test_that("a long run draws a progress bar only when asked or interactive", {
  run <- function(progress) {
    # The first wait reports a job half done, however fast the computer is.
    waits <- 0L
    engine <- function(method, ...) {
      if (method == "await" && (waits <<- waits + 1L) == 1L) 0.5 else call_engine(method, ...)
    }
    run_slowly <- run_job
    environment(run_slowly) <- list2env(list(call_engine = engine), parent = environment(run_job))
    with_analysis(boot_fit(audit, "validation"), function(handle) {
      job <- call_engine("startBootstrap", "I", handle, as_array("naive"), 10L, 1L)
      run_slowly(job, rc_control(progress = progress))
    })
  }
  expect_output(run(TRUE), "50%.*100%")
  expect_silent(run(FALSE))
  withr::with_options(list(knitr.in.progress = TRUE), expect_silent(run(NULL)))
})

test_that("Ctrl-C stops a bootstrap and leaves R and the engine usable", {
  skip_on_cran()
  skip_on_os("windows")
  skip_without_subprocess()
  child <- callr::r_bg(function() {
    refit <- function(...) {
      corrcal::rclm(
        energy ~ protein, corrcal::whi_sim, corrcal::me_biomarker(protein = "protein_bm"),
        se = "bootstrap", seed = 1, ...
      )
    }
    before <- refit(B = 20)
    ending <- tryCatch(
      refit(B = 1e6, control = corrcal::rc_control(threads = 1, progress = TRUE)),
      interrupt = function(signal) "interrupted"
    )
    list(
      ending = ending, same = identical(refit(B = 20)$vcov, before$vcov),
      open = asNamespace("corrcal")$call_engine("close", "I", 0L)
    )
  })
  withr::defer(child$kill())
  # The progress bar shows that the job is under way.
  while (child$is_alive() && !grepl("%", child$read_output(), fixed = TRUE)) child$poll_io(1000L)
  child$interrupt()
  child$wait(60000L)
  expect_identical(child$get_result(), list(ending = "interrupted", same = TRUE, open = 0L))
})
