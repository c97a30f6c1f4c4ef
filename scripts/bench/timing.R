# What the parts of the benchmark share.

# Seconds for one call, averaged over `calls`.
seconds <- function(work, calls = 1L) {
  gc()
  start <- Sys.time()
  for (call in seq_len(calls)) {
    work()
  }
  as.double(Sys.time() - start, units = "secs") / calls
}

answer <- function(fit) {
  list(estimate = unname(coef(fit)), se = unname(sqrt(diag(vcov(fit)))))
}

# Standard errors come from different resamples or formulas, so they agree only roughly.
stop_unless_agreed <- function(ours, theirs, work) {
  apart <- max(abs(ours$estimate - theirs$estimate) / ours$se)
  if (!(apart < 0.01) || !all(abs(ours$se / theirs$se - 1) < 0.2)) {
    stop(
      "The answers differ: ", work, ". Estimates are ", signif(apart, 2), " SE apart, ",
      "and the SEs' ratios are ", toString(signif(ours$se / theirs$se, 3)), ".",
      call. = FALSE
    )
  }
}

measure <- function(file, fitter, formula, error, arguments, heap, fits) {
  if (!is.null(heap)) {
    rJava::.jinit(parameters = heap)
  }
  cohort <- readRDS(file)
  if (fitter == "rccox") {
    loadNamespace("survival")
  }
  megabytes <- function(field) {
    # Only Linux reports it.
    status <- if (file.exists("/proc/self/status")) readLines("/proc/self/status")
    as.double(gsub("[^0-9]", "", c(grep(field, status, value = TRUE), NA)[1L])) / 1024
  }
  before_mb <- megabytes("^VmRSS")
  arguments <- c(list(formula, quote(cohort), error), arguments)
  fit <- function() do.call(getExportedValue("corrcal", fitter), arguments)
  times <- replicate(fits, system.time(fit())[["elapsed"]])
  # Java is still compiling during the early fits, which would flatter the growth in time.
  data.frame(
    first = times[1L], warm = stats::median(utils::tail(times, fits / 2)),
    data_mb = as.double(utils::object.size(cohort)) / 2^20, before_mb,
    peak_mb = megabytes("^VmHWM")
  )
}

# The time and memory of a fit in a process of its own, which reads its cohort from a file so that
# drawing it does not count. `before_mb` is what R, its packages and the cohort take without a fit.
measure_apart <- function(fitter, formula, cohort, error, arguments, heap = NULL, fits = 6L) {
  file <- tempfile()
  on.exit(unlink(file))
  saveRDS(cohort, file, compress = FALSE)
  callr::r(measure, list(file, fitter, formula, error, arguments, heap, fits))
}
