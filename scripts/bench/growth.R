# How time and memory grow. Each case runs in a process of its own, which reads its cohort from a
# file so that drawing it does not count.
set.seed(1)

measure <- function(file, formula, error, arguments, heap, fits) {
  if (!is.null(heap)) {
    rJava::.jinit(parameters = heap)
  }
  cohort <- readRDS(file)
  peak_mb <- function() {
    # Only Linux reports it.
    status <- if (file.exists("/proc/self/status")) readLines("/proc/self/status")
    as.double(gsub("[^0-9]", "", c(grep("^VmHWM", status, value = TRUE), NA)[1L])) / 1024
  }
  fit <- function() do.call(corrcal::rclm, c(list(formula, quote(cohort), error), arguments))
  times <- replicate(fits, system.time(fit())[["elapsed"]])
  # Java is still compiling during the early fits, which would flatter the growth in time.
  data.frame(
    first = times[1L], warm = stats::median(utils::tail(times, fits / 2)),
    data_mb = as.double(utils::object.size(cohort)) / 2^20, peak_mb = peak_mb()
  )
}

case <- function(design, rows, columns, note = "", ..., heap = NULL, fits = 6L) {
  message("Measuring: ", design, ", ", rows, " x ", columns, " ", note)
  cohort <- draw_cohort(design, rows, rows / 20, covariates = columns - 2L)
  file <- tempfile()
  on.exit(unlink(file))
  saveRDS(cohort, file, compress = FALSE)
  inputs <- list(file, cohort_formula(cohort), cohort_error(cohort, design), list(...), heap, fits)
  rm(cohort)
  cbind(design, rows, columns, note, callr::r(measure, inputs))
}

by_rows <- lapply(c("reliability", "validation", "biomarker"), function(design) {
  both <- rbind(case(design, 1e6, 10L, fits = 20L), case(design, 1e7, 10L, fits = 8L))
  both$first_ratio <- both$first / both$first[1L]
  both$warm_ratio <- both$warm / both$warm[1L]
  both$peak_ratio <- both$peak_mb / both$data_mb
  both$met <- pmax(both$first_ratio, both$warm_ratio) <= 12 & both$peak_ratio <= 5
  both[-(3:4)]
})
cat("\nTen times the rows (must: seconds at most 12 times, peak at most 5 times the data)\n")
print(do.call(rbind, by_rows), digits = 3, row.names = FALSE)

by_columns <- do.call(rbind, lapply(c(50L, 100L, 200L), function(d) case("validation", 1e5, d)))
by_columns$ns_per_n_d2 <- 1e9 * by_columns$warm / by_columns$rows / by_columns$columns^2
cat("\nMore columns (must: the last column does not grow)\n")
print(by_columns[-4L], digits = 3, row.names = FALSE)

cat("\nMore replicates, and a small heap (must: the peak does not follow B, and all run)\n")
print(digits = 3, row.names = FALSE, rbind(
  case("validation", 1e5, 3L, "B = 500", se = "bootstrap", B = 500, fits = 2L),
  case("validation", 1e5, 3L, "B = 10,000", se = "bootstrap", B = 10000, fits = 2L),
  case("reliability", 1e6, 10L, "512 MB heap", heap = "-Xmx512m", fits = 20L)
))
