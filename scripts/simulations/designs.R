# Bias and coverage under selection probabilities, weights, clusters, survey designs, external
# studies and known error. The true slope of x is 1. docs/designs.md describes the settings.

studies <- c(sandwich = 2L * studies, bootstrap = studies)
resamples <- 200L

# People whose errors in y and x are correlated. With `cluster`, a quarter of the variance of every
# random term, each occasion's errors included, is shared within the cluster.
people <- function(size, design, cluster = NULL) {
  draw <- function(sd = 1) {
    own <- rnorm(size)
    sd * if (is.null(cluster)) own else sqrt(0.75) * own + 0.5 * rnorm(max(cluster))[cluster]
  }
  z <- draw()
  x <- 0.3 * z + draw()
  residual <- draw()
  y <- 1 + x + 0.5 * z + residual
  measure <- function(sd, shared_sd) {
    shared <- draw(shared_sd)
    list(y + shared + draw(sd), x - shared + draw(sd))
  }
  second <- function() {
    switch(design, validation = list(y, x), biomarker = measure(0.4, 0), measure(0.4, 0.4))
  }
  columns <- c(list(z, x * residual), measure(0.4, 0.4), second(), second())
  list2DF(setNames(columns, c("z", "tilt", "y", "x", "y2", "x2", "y3", "x3")))
}

# Keeps the second measures of the `selected`: by default a simple random quarter.
remeasure <- function(data, selected = sample(nrow(data)) <= nrow(data) / 4) {
  data[!selected, c("y2", "x2", "y3", "x3")] <- NA
  data
}

error_of <- function(design, ...) {
  switch(design,
    validation = me_validation(y = "y2", x = "x2", ...),
    biomarker = me_biomarker(y = "y2", x = c("x2", "x3"), ...),
    reliability = me_reliability(y = "y2", x = "x2"),
    known = me_known(matrix(c(0.32, -0.16, -0.16, 0.32), 2L, dimnames = rep(list(c("y", "x")), 2L)))
  )
}

fit_to <- function(data, error, ...) {
  rclm(y ~ x + z, data, error, se = "none", ..., control = rc_control(threads = 1))
}

# The fifth of records with the most extreme Y* are three times as likely to be audited.
audit <- function(design, ...) {
  data <- people(2000L, design)
  data$extreme <- abs(data$y - 1) > 2.2
  data$p <- ifelse(data$extreme, 0.6, 0.2)
  fit_to(remeasure(data, runif(2000L) < data$p), error_of(design, ...))
}

# People are sampled at a rate that depends on their residual, which biases an unweighted slope.
informative_sample <- function(data) {
  data$w <- ifelse(data$tilt > 0, 1, 2)
  remeasure(data[runif(nrow(data)) < 1 / data$w, ])
}

weighted <- function(design) {
  fit_to(informative_sample(people(2700L, design)), error_of(design), weights = "w")
}

in_clusters <- function(design, size) {
  cluster <- rep(1:100, each = size)
  cbind(people(100L * size, design, cluster), site = cluster, region = cluster %% 5L)
}

clustered <- function(design, ...) {
  fit_to(remeasure(in_clusters(design, 20L)), error_of(design), ...)
}

surveyed <- function(design, jackknife = FALSE) {
  data <- informative_sample(in_clusters(design, 27L))
  data <- survey::svydesign(~site, strata = ~region, weights = ~w, data = data)
  fit_to(if (jackknife) survey::as.svrepdesign(data, "JKn") else data, error_of(design))
}

external <- function(design) {
  fit_to(people(2000L, design)[c("y", "x", "z")], error_of(design, .data = people(500L, design)))
}

settings <- list(
  "known .prob, validation" = function() audit("validation", .prob = "p"),
  "known .prob, biomarker" = function() audit("biomarker", .prob = "p"),
  "strata .prob, validation" = function() audit("validation", .prob = ~extreme),
  "weights, validation" = function() weighted("validation"),
  "weights, reliability" = function() weighted("reliability"),
  "clusters, validation" = function() clustered("validation", cluster = "site"),
  "clusters, biomarker" = function() clustered("biomarker", cluster = "site"),
  "clusters, reliability" = function() clustered("reliability", cluster = "site"),
  "survey design, validation" = function() surveyed("validation"),
  "jackknife design, reliability" = function() surveyed("reliability", jackknife = TRUE),
  "external validation" = function() external("validation"),
  "external biomarker" = function() external("biomarker"),
  "known error" = function() fit_to(people(2000L, "known"), error_of("known"))
)

# A row for each correcting method that the setting allows, or for each of `methods`.
measure_setting <- function(name, setting, se, methods = NULL, count = studies[[se]]) {
  set.seed(1)
  results <- do.call(rbind, lapply(seq_len(count), function(study) {
    table <- as.data.frame(rc_compare(setting(), methods, se = se, B = resamples))
    table[table$term == "x" & !endsWith(table$method, "naive"), ]
  }))
  do.call(rbind, lapply(split(results, results$method), function(one) {
    data.frame(
      setting = name, method = one$method[1L], studies = nrow(one),
      bias = mean(one$estimate) - 1, bias_mcse = sd(one$estimate) / sqrt(nrow(one)),
      sd = sd(one$estimate), mean_se = mean(one$std.error),
      coverage = mean(one$conf.low <= 1 & 1 <= one$conf.high)
    )
  }))
}

is_unbiased <- function(table) {
  abs(table$bias) <= monte_carlo_margin(2 * nrow(table)) * table$bias_mcse
}
covers <- function(table) share_within(table$coverage, 0.93, 0.97, table$studies)

# The bootstrap costs more, so it has one setting for each way of resampling.
resampled <- c(
  settings[c(
    "known .prob, validation", "weights, reliability", "clusters, biomarker", "external validation",
    "known error"
  )],
  "survey design, reliability" = function() surveyed("reliability")
)

for (se in names(studies)) {
  chosen <- if (se == "sandwich") settings else resampled
  table <- do.call(rbind, Map(measure_setting, names(chosen), chosen, se))
  table$met <- is_unbiased(table) & covers(table) & table$studies == studies[[se]]
  report(paste("Designs:", se, "variance"), table)
}

# These must fail, or the settings above would prove nothing.
ignored <- function(name, setting, methods = "calibration") {
  measure_setting(name, setting, "sandwich", methods, count = 500L)
}
biased <- rbind(
  ignored(".prob ignored", function() audit("validation"), c("calibration", "subset", "raking")),
  ignored("weights ignored", function() {
    fit_to(informative_sample(people(2700L, "validation")), error_of("validation"))
  })
)
narrow <- ignored("clusters ignored", function() clustered("validation"))
report("Designs: ignoring the design fails", rbind(
  cbind(biased, met = !is_unbiased(biased)), cbind(narrow, met = narrow$coverage < 0.93)
))

# The user's own survey calls on rc_survey(): the slope, and the mean of y, which is also 1.
measure_raked <- function(name, count = 1000L) {
  set.seed(1)
  results <- replicate(count, {
    design <- rc_survey(settings[[name]]())
    line <- survey::svyglm(y2 ~ x2 + z, design)
    mean <- survey::svymean(~y2, design)
    cbind(estimate = c(coef(line)[["x2"]], coef(mean)), se = sqrt(c(vcov(line)[2, 2], vcov(mean))))
  })
  error <- results[, "estimate", ] - 1
  data.frame(
    setting = name, call = c("svyglm", "svymean"), studies = count, bias = rowMeans(error),
    bias_mcse = apply(error, 1L, sd) / sqrt(count), sd = apply(error, 1L, sd),
    mean_se = rowMeans(results[, "se", ]),
    coverage = rowMeans(abs(error) <= qnorm(0.975) * results[, "se", ])
  )
}
table <- measure_raked("survey design, validation")
report(
  "Designs: survey calls on rc_survey()", cbind(table, met = is_unbiased(table) & covers(table))
)
