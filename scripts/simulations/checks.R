# For each check of docs/checks.md: the harm of its fault, how often it is caught, and how often the
# same study without the fault draws the warning.
source("scripts/settings.R", local = TRUE)
source("scripts/settings-designs.R", local = TRUE)
source("scripts/settings-warnings.R", local = TRUE)

shapes <- list(
  normal = normal, skewed = function(z) log1p(4 * skewed(z)),
  rounded = function(z) round(normal(z), 1)
)

# x is the first measure, x2 a repeat, xb and xb2 biomarkers, and xv the truth, each in `count`.
study <- function(model, exposure, count = 200, rows = 1000L, sd = 0.7, base = -1, slope = 0.5) {
  d <- people(model, slope, function(z) as.vector(scale(exposure(z))), base, rows)
  reading <- function() d$xt + rnorm(rows, sd = sd)
  d <- cbind(d, x = reading(), x2 = reading(), xb = reading(), xb2 = reading(), xv = d$xt)
  d[-seq_len(count), c("x2", "xb", "xb2", "xv")] <- NA
  cbind(d, id = seq_len(rows))
}

repeats <- me_reliability(x = "x2")
audit <- me_validation(x = "xv")
visits <- function(d, first) {
  later <- d[!is.na(d$x2), ]
  data.frame(id = later$id, x2 = c(later$x2, if (first) later$x))
}

# `fit(d, faulty)` fits a study with or without the fault. `...` goes to study().
fault <- function(class, model, fit, ...) {
  list(class = class, fit = fit, draw = function(exposure) study(model, exposure, ...))
}
# For a fault that `spoil` puts into the data.
spoilt <- function(class, model, error, spoil, method = "calibration", ...) {
  fit <- fitter(model, error, method)
  fault(class, model, function(d, faulty) fit(if (faulty) spoil(d) else d), ...)
}

faults <- list(
  binary_repeats = spoilt("misclassified", "linear", repeats, function(d) {
    read <- function() abs((d$xt > 0) - coin(0.15, nrow(d)))
    transform(d, y = y + 0.5 * ((xt > 0) - xt), x = read(), x2 = read() + 0 * x2)
  }),
  cut_off = fault("truncated", "linear", function(d, faulty) {
    if (faulty) {
      return(rclm(y ~ x + z, d, repeats, subset = abs(x) < 1.5))
    }
    rclm(y ~ x + z, d, repeats, subset = z < 1.5 & !is.na(x))
  }),
  own_people = fault("overlap", "linear", function(d, faulty) {
    own <- !is.na(d$xv)
    # The harm is small unless the exposure explains most of the outcome.
    d$y <- 0.5 * d$xt + rnorm(nrow(d), sd = 0.15)
    rclm(y ~ x + z, d[faulty | !own, ], me_validation(x = "xv", .data = d[own, ]))
  }, count = 500, sd = 1),
  corrections = fault("corrections_only", "linear", function(d, faulty) {
    wrong <- coin(0.1, nrow(d)) == 1
    d$x <- if (faulty) d$xt + wrong * rnorm(nrow(d), sd = 3) else d$x
    rclm(y ~ x + z, transform(d, xv = replace(xv, faulty & !wrong, NA)), audit)
  }, count = 600),
  reversed_event = fault("coding", "logistic", function(d, faulty) {
    d$yv <- (if (faulty) 1 - d$y else d$y) + 0 * d$xv
    d$y <- abs(d$y - coin(0.1, nrow(d)))
    rcglm(y ~ x + z, d, me_validation(x = "xv", y = "yv"), method = "subset")
  }),
  coded_repeats = spoilt("placeholder", "linear", repeats, function(d) {
    transform(d, x2 = replace(x2, is.na(x2), -9))
  }),
  filled_repeats = spoilt("placeholder", "linear", repeats, function(d) {
    transform(d, x2 = ifelse(is.na(x2), x, x2))
  }),
  copied_repeats = spoilt("placeholder", "linear", repeats, function(d) {
    transform(d, x2 = x + 0 * x2)
  }),
  first_listed = fault("placeholder", "linear", function(d, faulty) {
    rclm(y ~ x + z, d[c("id", "x", "y", "z")], me_reliability(
      x = "x2", .from = visits(d, faulty), .by = "id"
    ))
  }),
  other_units = spoilt("units", "linear", repeats, function(d) transform(d, x2 = 2.2 * x2)),
  systematic = spoilt("dependent_error", "linear", audit, function(d) {
    transform(d, x = x - 0.3 * xt)
  }, "moments"),
  useless_measure = spoilt("weak", "linear", audit, function(d) transform(d, x = x - 0.9 * xt)),
  small_subset = spoilt("small_subset", "linear", audit, function(d) {
    transform(d, xv = replace(xv, -(1:8), NA))
  }, "subset"),
  few_repeats = spoilt("few_repeats", "linear", me_biomarker(x = c("xb", "xb2")), function(d) {
    transform(d, xb2 = replace(xb2, -(1:8), NA))
  }, "subset"),
  few_events = spoilt("few_events", "logistic", audit, function(d) {
    transform(d, y = coin(plogis(0.5 * xt + 0.3 * z - 4)))
  }, "subset"),
  overdispersed = spoilt("overdispersion", "poisson", repeats, function(d) {
    transform(d, y = rnbinom(nrow(d), size = 1, mu = exp(0.5 * xt + 0.3 * z + 1)))
  }, "score", base = 1)
)

# The slope's error, whether its interval covers, whether the warning came, and the standard error.
one_study <- function(fault, exposure, faulty) {
  warned <- FALSE
  fit <- withCallingHandlers(
    fault$fit(fault$draw(exposure), faulty),
    corrcal_warning = function(cause) {
      warned <<- warned || inherits(cause, paste0("corrcal_warning_", fault$class))
      invokeRestart("muffleWarning")
    }
  )
  c(coef(fit)[["x"]] - 0.5, prod(confint(fit, "x") - 0.5) < 0, warned, sqrt(vcov(fit)["x", "x"]))
}

measure <- function(fault, count) {
  set.seed(1)
  run <- function(exposures, faulty) {
    vapply(exposures, function(exposure) {
      tryCatch(one_study(fault, exposure, faulty), corrcal_error = function(refusal) rep(NaN, 4L))
    }, numeric(4L))
  }
  faulty <- run(rep(shapes["normal"], count), TRUE)
  sound <- run(rep_len(shapes, count), FALSE)
  data.frame(
    class = fault$class, refused = sum(is.na(c(faulty[1L, ], sound[1L, ]))),
    median_bias = median(faulty[1L, ], na.rm = TRUE), coverage = mean(faulty[2L, ], na.rm = TRUE),
    se_ratio = median(faulty[4L, ], na.rm = TRUE) / mad(faulty[1L, ], na.rm = TRUE),
    caught = mean(faulty[3L, ], na.rm = TRUE), false_alarms = mean(sound[3L, ], na.rm = TRUE)
  )
}

table <- do.call(rbind, lapply(faults, measure, studies))
harmful <- table$coverage < 0.93 | abs(table$median_bias) > 0.05 | table$se_ratio > 1.5
table$met <- harmful & table$caught > 0.5 & share_within(table$false_alarms, 0, 0.05)
report(
  "Checks (must: a wrong estimate or interval, mostly caught, false alarms at most 5%)",
  cbind(fault = row.names(table), table)
)
