cohort <- known_cohort()
designs <- known_designs()

test_that("too wide a model is refused before its matrix is built", {
  # Built, the first of these matrices would take 320 GB, and the last formula would never expand.
  rows <- 2e5
  data <- data.frame(y = as.double(1:rows), x = 1, id = paste0("p", 1:rows))
  data$a <- factor(1:rows %% 90)
  data$b <- factor(1:rows %% 89)
  error <- me_known(c(y = 1))
  expect_error(rclm(y ~ x + id, data, error), "`id`.*200,000", class = "corrcal_error_limit")
  expect_error(
    rclm(y ~ x + factor(id), data, error), "200,001.*1,000", class = "corrcal_error_limit"
  )
  expect_error(rclm(y ~ a * b, data, error), "8,010", class = "corrcal_error_limit")
  wide <- data.frame(y = 1:3, matrix(0, 3L, 5000L))
  expect_error(rclm(y ~ ., wide, error), class = "corrcal_error_limit")
  product <- stats::reformulate(paste0("X", 1:40, collapse = " * "), "y")
  for (formula in c(y ~ .^2, y ~ .^6, product)) {
    expect_error(rclm(formula, wide[1:60], error), class = "corrcal_error_limit")
  }
})

test_that("columns are counted as model.matrix() makes them", {
  cohort$h <- factor(cohort$site %% 4L)
  formulas <- c(y ~ 1, y ~ x * g * h, y ~ g:h, y ~ g / x, y ~ poly(x, 3) * h, y ~ (x + z + g)^2)
  for (formula in formulas) {
    frame <- model.frame(formula, cohort)
    expect_equal(count_model_columns(frame), ncol(model.matrix(formula, frame)))
  }
  expect_equal(count_terms(quote((a + b + c)^2 + d * e + f:(g + h) - a:b), 0), 11)
})

test_that("too many replicates are refused", {
  expect_error(
    rclm(y ~ x, cohort, designs$reliability, se = "bootstrap", B = 1e6 + 1),
    "1,000,000", class = "corrcal_error_limit"
  )
})

test_that("a large model's columns are those of model.matrix()", {
  data <- transform(known_cohort(10001L), h = ordered(site %% 4L), old = z > 1)
  contrasts(data$h, 2L) <- contr.poly(4L)
  formula <- y ~ g + x + h + site + old
  for (contrasts in list(NULL, list(g = "contr.sum"))) {
    fit <- rclm(formula, data, designs$validation, "naive", contrasts = contrasts)
    reference <- lm(formula, data, contrasts = contrasts)
    expect_equal(coef(fit), coef(reference))
    expect_equal(model.matrix(fit), model.matrix(reference))
  }
})

test_that("a model too large for the heap is refused before its matrix is built", {
  result <- in_new_process({
    options(java.parameters = "-Xmx64m")
    data <- data.frame(y = stats::rnorm(2e5), g = paste0("g", 1:2e5 %% 900))
    invisible(gc(reset = TRUE))
    failure <- tryCatch(rclm(y ~ g, data, me_known(c(y = 0.1))), error = identity)
    list(failure = failure, megabytes = gc()["Vcells", "max used"] * 8 / 2^20)
  })
  expect_s3_class(result$failure, "corrcal_error_memory")
  expect_lt(result$megabytes, 200)
})

test_that("a million rows with any outcome fit in a heap of three times their columns", {
  skip_on_cran()
  slopes <- in_new_process({
    options(java.parameters = "-Xmx256m")
    set.seed(1)
    data <- as.data.frame(matrix(stats::rnorm(9e6), 1e6))
    failure <- stats::rexp(1e6, exp(0.3 * data$V1 - 1))
    data <- transform(
      data,
      x = V1 + stats::rnorm(1e6, sd = 0.5), time = pmin(failure, 1), event = failure < 1,
      y = stats::runif(1e6) < stats::plogis(0.3 * V1), V1 = replace(V1, -(1:5e4), NA),
      again = replace(V1 + stats::rnorm(1e6, sd = 0.5), -(1:5e4), NA)
    )
    terms <- c("x", paste0("V", 2:9))
    binary <- stats::reformulate(terms, "y")
    survival <- stats::reformulate(terms, quote(Surv(time, event)))
    fits <- list(
      rcglm(binary, data, me_validation(x = "V1")),
      rcglm(binary, data, me_reliability(x = "again"), method = "score"),
      rccox(survival, data, me_validation(x = "V1")),
      rccox(survival, data, me_reliability(x = "again"))
    )
    vapply(fits, function(fit) coef(fit)[["x"]], 0)
  })
  expect_lt(max(abs(slopes - 0.3)), 0.02)
})

test_that("10,000 fits, some of which fail, leave nothing on the heap", {
  skip_on_cran()
  result <- in_new_process({
    options(java.parameters = "-Xmx32m")
    data <- transform(corrcal::diet_repeats[1:200, ], twice = 2 * age)
    error <- me_reliability(fat = "fat2", fibre = "fibre2")
    used_after <- function(fits) {
      for (i in seq_len(fits)) {
        if (i %% 50L == 0L) {
          stopifnot(inherits(try(rclm(fat ~ fibre + age + twice, data, error), TRUE), "try-error"))
        } else {
          se <- if (i %% 50L == 1L) "bootstrap" else "sandwich"
          rclm(fat ~ fibre, data, error, se = se, B = 20)
        }
      }
      gc()
      call_static("java/lang/System", "gc", "V")
      runtime <- call_static("java/lang/Runtime", "getRuntime", "Ljava/lang/Runtime;")
      rJava::.jcall(runtime, "J", "totalMemory") - rJava::.jcall(runtime, "J", "freeMemory")
    }
    before <- used_after(200L)
    list(growth = used_after(10000L) - before, handles = call_engine("close", "I", -1L))
  })
  # 20 bytes a fit.
  expect_lt(result$growth, 2e5)
  expect_identical(result$handles, 0L)
})

test_that("a whole fit in a forked process is refused with the remedy", {
  skip_on_os("windows")
  failure <- in_new_process({
    fit <- rclm(fat ~ fibre, corrcal::diet_repeats, me_reliability(fibre = "fibre2"))
    parallel::mccollect(parallel::mcparallel(tryCatch(stats::update(fit), error = identity)))[[1L]]
  })
  expect_s3_class(failure, "corrcal_error_fork")
})
