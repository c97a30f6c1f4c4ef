# A random cohort with every kind of column that the estimators' tests need. `y`, `x` and `v` have
# correlated errors, and `f` is misclassified. Second measures end in 2 and, where repeated, in 3.
mixed_cohort <- function(design, seed = 1, size = 90) {
  withr::local_seed(seed)
  draw <- function(sd = 1) stats::rnorm(size, sd = sd)
  data <- data.frame(
    z = draw(), g = factor(rep_len(c("a", "b", "c"), size)), shift = draw(),
    w = stats::runif(size, 0.5, 2), p = stats::runif(size, 0.45, 0.9),
    band = rep_len(c("north", "south"), size), family = sample(rep_len(1:30, size))
  )
  x <- 8 + 0.4 * data$z + draw()
  v <- 0.3 * x + draw()
  y <- 20 + x - 0.5 * v + 0.5 * data$z + (data$g == "b") + draw()
  measure <- function(sd) {
    shared <- draw(sd)
    data.frame(y = y + shared + draw(sd), x = x + shared + draw(sd), v = v + draw(sd))
  }
  selected <- stats::runif(size) < data$p
  repeated <- selected & stats::runif(size) < 0.7
  data[c("y", "x", "v")] <- measure(0.3)
  data[c("y2", "x2", "v2")] <- measure(if (design %in% c("reliability", "biomarker")) 0.3 else 0)
  data[c("y3", "x3", "v3")] <- measure(0.3)
  data$f2 <- factor(ifelse(v + draw() > 2.4, "high", "low"))
  data$f <- replace(data$f2, stats::runif(size) < 0.15, "low")
  data[!selected, c("y2", "x2", "v2", "f2")] <- NA
  data[!repeated, c("y3", "x3", "v3")] <- NA
  data
}

mixed_measures <- function(design, prone = c("y", "x")) {
  occasions <- if (design %in% c("reliability", "biomarker")) 2:3 else 2L
  lapply(stats::setNames(prone, prone), paste0, occasions)
}

# `design` may also be "independent": validation with `.independent = TRUE`.
mixed_error <- function(design, prone = c("y", "x"), ...) {
  arguments <- c(mixed_measures(design, prone), list(...))
  switch(design,
    reliability = do.call(me_reliability, arguments),
    validation = do.call(me_validation, arguments),
    independent = do.call(me_validation, c(arguments, .independent = TRUE)),
    biomarker = do.call(me_biomarker, arguments)
  )
}

methods_by_design <- list(
  reliability = c("calibration", "moments", "naive"),
  validation = c(
    "calibration", "efficient", "moments", "raking", "subset", "subset_naive", "naive"
  ),
  independent = "calibration",
  biomarker = c("calibration", "efficient", "raking", "subset", "subset_naive", "naive")
)

# Calls `check(design, method)` for every method that each design defines.
for_each_method <- function(check, designs = names(methods_by_design), except = NULL) {
  for (design in designs) {
    for (method in setdiff(methods_by_design[[design]], except)) check(design, method)
  }
}

# Small random data often calibrate weakly or give narrow intervals, which is beside the point of a
# test of arithmetic.
ignoring_weakness <- function(code) {
  kinds <- c("weak", "few_clusters", "few_rows", "small_variance", "gross_errors")
  suppressWarnings(code, classes = paste0("corrcal_warning_", kinds))
}

ignoring_differential <- function(code) {
  suppressWarnings(code, classes = "corrcal_warning_differential_error")
}

standard_errors <- function(fit) {
  sqrt(diag(stats::vcov(fit)))
}

# Unlike expect_equal(), which averages, this holds every element to the relative tolerance.
expect_each_close <- function(actual, expected, tolerance, label = NULL) {
  stopifnot(length(actual) == length(expected), length(actual) > 0L)
  expect_lt(max(abs(as.vector(actual) / as.vector(expected) - 1)), tolerance, label = label)
}
