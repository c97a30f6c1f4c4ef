# Variables remeasured in different rows, against the rows that have them all. The slope is 0.5.
source("scripts/settings.R", local = TRUE)
set.seed(1)
control <- rc_control(threads = 1)

# Keeps the columns of x in `each` rows and those of y in `each`, of which `shared` are the same.
substudies <- function(d, each = 300, shared = 50) {
  rows <- sample(nrow(d), 2 * each - shared)
  d[-utils::head(rows, each), grep("^x.", names(d))] <- NA
  d[-utils::tail(rows, each), grep("^y.", names(d))] <- NA
  d
}

with_biomarkers <- function(d) {
  d[c("xb", "yb")] <- d[c("xt", "yt")] + rnorm(2 * nrow(d), sd = 0.5)
  d
}

with_repeats <- function(d) {
  for (occasion in 2:4) {
    d[paste0(c("x", "y"), occasion)] <- record(d)[c("x", "y")]
  }
  d
}

errors <- list(
  biomarker = function(...) me_biomarker(x = "xb", y = "yb", ...),
  validation = function(...) me_validation(x = "xt", y = "yt", ...),
  reliability = function(...) me_reliability(x = "x2", y = "y2", ...),
  uneven = function(.partial) {
    me_reliability(x = c("x2", if (.partial) c("x3", "x4")), y = "y2", .partial = .partial)
  }
)

setting <- function(design, methods, draw) list(design = design, methods = methods, draw = draw)
every <- c("calibration", "moments", "adaptive")
instrumented <- c("calibration", "adaptive")
settings <- list(
  biomarkers = setting("biomarker", instrumented, function() {
    substudies(with_biomarkers(record(truth(2000))))
  }),
  biomarkers_apart = setting("biomarker", instrumented, function() {
    substudies(with_biomarkers(record(truth(2000))), shared = 0)
  }),
  audits = setting("validation", every, function() substudies(record(truth(2000)))),
  audits_apart = setting("validation", "calibration", function() {
    substudies(record(truth(2000)), shared = 0)
  }),
  repeats = setting("reliability", every, function() substudies(with_repeats(record(truth(2000))))),
  four_and_two = setting("uneven", every, function() {
    d <- with_repeats(record(truth(1000)))
    d[-(1:200), c("x2", "x3", "x4", "y2")] <- NA
    d
  }),
  gross_errors = setting("validation", "adaptive", function() {
    substudies(record(truth(2000), 3 * rbinom(2000, 1, 0.05)))
  }),
  skewed = setting("validation", "adaptive", function() substudies(record(truth(2000, lognormal)))),
  differential = setting("validation", "adaptive", function() {
    d <- record(truth(2000))
    d$x <- d$x + 0.5 * (d$yt - 0.5 * d$xt - 0.5 * d$z)
    substudies(d)
  }),
  close_fit = setting("validation", "adaptive", function() {
    substudies(record(truth(2000, spread = function(x) 0.1)))
  }),
  covariates_20 = setting("validation", "adaptive", function() {
    extra <- matrix(rnorm(2000 * 19), 2000, dimnames = list(NULL, paste0("z", 2:20)))
    substudies(record(cbind(truth(2000), extra)))
  })
)

# The slope's error, and whether its interval covers; NA if there is no fit.
outcome <- function(d, design, method, partial, ...) {
  formula <- stats::reformulate(c("x", grep("^z", names(d), value = TRUE)), "y")
  error <- errors[[design]](.partial = partial)
  fit <- tryCatch(
    suppressWarnings(rclm(formula, d, error, method, ..., control = control)),
    corrcal_error = function(refused) NULL
  )
  if (is.null(fit)) c(NA, NA) else c(coef(fit)[["x"]] - 0.5, prod(confint(fit)["x", ] - 0.5) < 0)
}

performance <- function(name, method, ...) {
  design <- settings[[name]]$design
  runs <- vapply(seq_len(studies), function(replicate) {
    d <- settings[[name]]$draw()
    c(outcome(d, design, method, TRUE, ...), outcome(d, design, method, FALSE, se = "none")[1L])
  }, numeric(3L))
  data.frame(
    setting = name, method, bias = mean(runs[1L, ]), mse = mean(runs[1L, ]^2),
    mse_complete = mean(runs[3L, ]^2), coverage = mean(runs[2L, ])
  )
}

covers <- function(coverage) share_within(coverage, 0.93, 0.97)

results <- do.call(rbind, lapply(names(settings), function(name) {
  do.call(rbind, lapply(settings[[name]]$methods, performance, name = name))
}))
results$met <- covers(results$coverage) & (results$setting != "biomarkers" | results$mse <= 0.005) &
  (is.na(results$mse_complete) | results$mse < results$mse_complete)
report("Partial second measures (must: cover, and beat the complete rows alone)", results)

variances <- do.call(rbind, lapply(c("bootstrap", "jackknife"), function(se) {
  cbind(se, performance("biomarkers", "calibration", se = se, B = 200))
}))
report("The other kinds of variance", transform(variances, met = covers(coverage)))
