# One study in the several shapes that people hold it in.

# Wide, with up to three measures of x and y, up to two biomarkers, and an audit that mostly agrees.
shaped_cohort <- function(seed, n = 300L) {
  withr::with_seed(seed, {
    z <- rnorm(n)
    x <- 8 + 0.5 * z + rnorm(n)
    y <- 1 + x + z + rnorm(n)
    wide <- data.frame(
      id = sample(1e6, n), z, g = gl(3, 1, n), site = sample(40, n, TRUE), w = runif(n, 1, 3)
    )
    visits <- sample(3, n, TRUE)
    for (visit in 1:3) {
      shared <- rnorm(n, sd = 0.3)
      taken <- ifelse(visits >= visit, 1, NA)
      wide[paste0(c("x", "y"), c("", 2, 3)[visit])] <- list(
        taken * (x + shared + rnorm(n, sd = 0.4)), taken * (y + shared + rnorm(n, sd = 0.4))
      )
      wide[[paste0("b", visit)]] <- ifelse(visits > visit, x + rnorm(n, sd = 0.3), NA)
    }
    wide$audited <- runif(n) < 0.5
    wide$xt <- ifelse(wide$audited, ifelse(runif(n) < 0.4, x, wide$x), NA)
    wide$yt <- ifelse(wide$audited, ifelse(runif(n) < 0.4, y, wide$y), NA)
    wide
  })
}

shuffled <- function(data, seed) {
  withr::with_seed(seed, data[sample(nrow(data)), , drop = FALSE])
}

# A row for each visit.
long_form <- function(wide) {
  visits <- lapply(1:3, function(visit) {
    rows <- wide[c("id", "z", "g", "site", "w")]
    rows[c("x", "y")] <- wide[paste0(c("x", "y"), c("", 2, 3)[visit])]
    cbind(rows, b = wide[[paste0("b", visit)]], visit)
  })
  long <- do.call(rbind, visits)
  long <- long[!is.na(long$x), ]
  row.names(long) <- NULL
  long
}

corrections_only <- function(wide) {
  wide$xt[which(wide$xt == wide$x)] <- NA
  wide$yt[which(wide$yt == wide$y)] <- NA
  wide
}

expect_same_fit <- function(fit, reference) {
  testthat::expect_equal(coef(fit), coef(reference), tolerance = 1e-8)
  testthat::expect_equal(vcov(fit), vcov(reference), tolerance = 1e-8)
  testthat::expect_equal(nobs(fit), nobs(reference))
}

# The value of `code` without the package's warnings, for comparing two fits of one small study.
uncautioned <- function(code) {
  suppressWarnings(code, classes = "corrcal_warning")
}
