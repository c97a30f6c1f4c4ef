local_plan <- function(..., env = parent.frame()) {
  skip_if_not_installed("future")
  skip_without_subprocess()
  old <- future::plan(...)
  withr::defer(future::plan(old), env)
}

small_grid <- function(...) {
  scenarios <- lapply(20:28, function(size) rc_scenario(N = 80, n = size, errors = "lognormal"))
  rc_study(scenarios, c("true", "efficient"), 10, 1, "bootstrap", 10, keep = TRUE, ...)
}

test_that("worker processes give the results of a sequential run", {
  expected <- small_grid()
  table <- rc_paper_table("S6a", 10, 1)
  local_plan("multisession", workers = 2L)
  withr::local_seed(1)
  before <- .Random.seed
  expect_output(found <- small_grid(control = rc_control(progress = TRUE)), "100%")
  expect_identical(found, expected)
  expect_identical(rc_paper_table("S6a", 10, 1), table)
  expect_identical(.Random.seed, before)
  # Both workers did start an engine of their own.
  owners <- lapply(1:2, function(i) future::future(asNamespace("corrcal")$jvm$pid))
  expect_length(setdiff(unlist(future::value(owners)), c(Sys.getpid(), NA)), 2L)
})

test_that("a batchtools plan gives the results of a sequential run", {
  skip_if_not_installed("future.batchtools")
  run <- function() rc_study(rc_scenario(N = 80, n = 30), reps = 10, seed = 1)
  expected <- run()
  withr::local_dir(withr::local_tempdir())
  local_plan(future.batchtools::batchtools_local)
  expect_identical(run(), expected)
})

test_that("a forked plan is refused with the remedy", {
  skip_on_os("windows")
  withr::local_options(parallelly.fork.enable = TRUE, future.fork.enable = TRUE)
  local_plan("multicore", workers = 2L)
  expect_error(small_grid(), "multisession", class = "corrcal_error_fork")
})

test_that("a multicore plan that cannot fork runs here", {
  expected <- small_grid()
  local({
    local_plan("multicore", workers = 1L)
    expect_identical(small_grid(), expected)
  })
  withr::local_options(parallelly.fork.enable = FALSE, future.fork.enable = FALSE)
  suppressWarnings(local_plan("multicore", workers = 2L))
  expect_identical(small_grid(), expected)
})

test_that("a cluster of forked workers is refused too", {
  skip_on_os("windows")
  skip_if_not_installed("future")
  refusal <- in_new_process({
    scenario <- rc_scenario(N = 80, n = 30)
    cluster <- parallel::makeForkCluster(1L)
    future::plan("cluster", workers = cluster)
    tryCatch(rc_study(scenario, reps = 10), error = class, finally = parallel::stopCluster(cluster))
  })
  expect_true("corrcal_error_fork" %in% refusal)
})

test_that("a worker with another version of corrcal is refused", {
  expect_error(run_on_worker(list(), list(), "0.0.1"), class = "corrcal_error_version")
})
