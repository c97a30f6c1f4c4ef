# Method "likelihood" beside calibration. CORRCAL_SETTINGS keeps the settings whose names match it.
source("scripts/settings-likelihood.R", local = TRUE)
control <- rc_control(threads = 1)

# Each term's estimate and standard error, and whether the fit warned; NA if it failed.
fit_study <- function(setting, data, method) {
  warned <- FALSE
  fit <- tryCatch(
    withCallingHandlers(
      get(setting$model)(setting$formula, data, setting$error, method = method, control = control),
      corrcal_warning = function(said) {
        warned <<- TRUE
        invokeRestart("muffleWarning")
      }
    ),
    corrcal_error = function(cause) NULL
  )
  terms <- names(setting$truth)
  if (is.null(fit)) {
    return(matrix(NA_real_, length(terms), 3L))
  }
  cbind(coef(fit)[terms], sqrt(diag(vcov(fit)))[terms], warned)
}

summarise_studies <- function(fits, truth) {
  part <- function(j) matrix(fits[, j, ], length(truth))
  mean_of <- function(values) rowMeans(values, na.rm = TRUE)
  misses <- part(1L) - truth
  data.frame(
    pct_bias = 100 * mean_of(misses) / truth,
    mcse = 100 * apply(misses, 1L, sd, na.rm = TRUE) / abs(truth) / sqrt(ncol(misses)),
    rmse = sqrt(mean_of(misses^2)), coverage = mean_of(abs(misses) < qnorm(0.975) * part(2L)),
    warns = mean_of(part(3L)), failed = rowSums(is.na(misses)), row.names = NULL
  )
}

measure <- function(name, setting, count) {
  set.seed(1)
  straight <- identical(names(setting$truth), "x")
  fits <- replicate(count, simplify = "array", {
    data <- setting$draw()
    methods <- c("likelihood", if (straight) "calibration")
    do.call(cbind, lapply(methods, fit_study, setting = setting, data = data))
  })
  own <- summarise_studies(fits[, 1:3, , drop = FALSE], setting$truth)
  other <- if (straight) summarise_studies(fits[, 4:6, , drop = FALSE], setting$truth) else own * NA
  row <- data.frame(
    setting = name, term = names(setting$truth), studies = count, own,
    mse_ratio = (own$rmse / other$rmse)^2, cal_bias = other$pct_bias,
    cal_coverage = other$coverage, cal_warns = other$warns
  )
  # A setting takes a minute or more, so show each as it ends.
  message(paste(do.call(paste, format(row, digits = 3)), collapse = "\n"))
  row
}

measure_all <- function(settings, count) {
  kept <- grep(Sys.getenv("CORRCAL_SETTINGS"), names(settings), value = TRUE)
  do.call(rbind, Map(measure, kept, settings[kept], count))
}

table <- measure_all(design_settings, studies)
if (!is.null(table)) {
  most <- c(modest = 1.15, large = 0.6, skewed_cox = 0.6, multiplied = 0.6)[table$setting]
  table$met <- abs(table$pct_bias) < 5 & table$coverage >= 0.92 & table$coverage <= 0.97 &
    table$failed == 0 & (is.na(most) | table$mse_ratio <= most)
  report("Likelihood (must: a bias under 5%, coverage 0.92 to 0.97, and the MSE ratios)", table)
}

table <- measure_all(held_out_settings, ceiling(studies / 5))
if (!is.null(table)) {
  cat("\nLikelihood in settings that it was not designed on (no target)\n")
  print(table, digits = 3, row.names = FALSE)
}
