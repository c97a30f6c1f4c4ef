# Charts that are mostly right and sometimes wildly wrong: y = 1 + 0.5 x + 0.5 z + N(0, 1). The
# first `n` rows have true values (`xt`, `yt`), a repeat (`x2`, `y2`) and biomarkers (`xb`, ...).
untidy_cohort <- function(rows = 1500L, n = 120L, seed = 1L, wrong = 0.05, noise = 0,
                          draw = stats::rnorm) {
  withr::local_seed(seed)
  z <- stats::rnorm(rows)
  x <- 0.3 * z + draw(rows)
  y <- 1 + 0.5 * x + 0.5 * z + stats::rnorm(rows)
  read <- function() {
    sd <- ifelse(stats::runif(rows) < wrong, 4, noise)
    error <- stats::rnorm(rows)
    list(x = x + sd * error, y = y + sd * (stats::rnorm(rows) - error) / sqrt(2))
  }
  audited <- function(values, count = n) replace(values, -seq_len(count), NA)
  biomarker <- function(truth, ...) audited(truth + stats::rnorm(rows, sd = 0.5), ...)
  again <- read()
  data.frame(
    read(), z, xt = audited(x), yt = audited(y), x2 = audited(again$x), y2 = audited(again$y),
    xb = biomarker(x), xb2 = biomarker(x, n %/% 2L), yb = biomarker(y),
    site = rep_len(1:40, rows), w = stats::runif(rows, 1, 2), x_true = x, y_true = y
  )
}

untidy_designs <- function() {
  list(
    validation = me_validation(x = "xt", y = "yt"),
    reliability = me_reliability(x = "x2", y = "y2"),
    biomarker = me_biomarker(x = c("xb", "xb2"), y = "yb")
  )
}

# The classes, without their prefix, of the warnings that `code` raises.
cautions <- function(code) {
  found <- character()
  withCallingHandlers(code, corrcal_warning = function(caution) {
    found <<- c(found, sub("corrcal_warning_", "", class(caution)[1L], fixed = TRUE))
    invokeRestart("muffleWarning")
  })
  found
}

trimming <- rc_control(tails = "trim")
