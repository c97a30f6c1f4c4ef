# How time and memory grow.
set.seed(1)

case <- function(design, rows, columns, note = "", ..., heap = NULL, fits = 6L) {
  message("Measuring: ", design, ", ", rows, " x ", columns, " ", note)
  cohort <- draw_cohort(design, rows, rows / 20, covariates = columns - 2L)
  error <- cohort_error(cohort, design)
  found <- measure_apart("rclm", cohort_formula(cohort), cohort, error, list(...), heap, fits)
  cbind(design, rows, columns, note, found)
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
