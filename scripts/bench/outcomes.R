# Logistic, Poisson and Cox fits: speed, memory and growth.
set.seed(1)
Surv <- survival::Surv # nolint: object_name_linter.

# A cohort from draw_cohort() with 10 columns, whose outcome is replaced; a survival time is one
# more. Every slope is 0.3, and 5% have a second measure. An audit finds errors in every outcome.
outcome_cohort <- function(model, design, rows) {
  cohort <- draw_cohort("validation", rows, rows, covariates = 8L)
  true <- cohort$x1_2
  risk <- exp(-1.5 + 0.3 * (true + Reduce(`+`, cohort[paste0("z", 1:8)])))
  outcomes <- switch(model,
    logistic = list(y = stats::rbinom(rows, 1, risk / (1 + risk))),
    poisson = list(y = stats::rpois(rows, risk)),
    cox = {
      failure <- stats::rexp(rows, risk)
      time <- pmin(failure, stats::runif(rows, 0, 3))
      list(y = time == failure, time = time)
    }
  )
  outcomes <- lapply(outcomes, as.double)
  cohort[names(outcomes)] <- outcomes
  cohort$y_2 <- NULL
  if (design == "validation") {
    cohort[paste0(names(outcomes), "_2")] <- outcomes
    cohort$y <- abs(cohort$y - stats::rbinom(rows, 1, 0.05))
    cohort$time <- if (model == "cox") cohort$time * exp(stats::rnorm(rows, sd = 0.2))
  } else {
    cohort$x1_2 <- true + stats::rnorm(rows, sd = 0.7)
  }
  second <- endsWith(names(cohort), "_2")
  cohort[second] <- lapply(cohort[second], replace, -sample.int(rows, rows / 20), NA)
  cohort
}

# A fit, described so that this process or another can make it.
outcome_case <- function(model, design, method, rows = 1e6) {
  cohort <- outcome_cohort(model, design, rows)
  formula <- cohort_formula(cohort)
  if (model == "cox") {
    formula[[2L]] <- quote(Surv(time, y))
  }
  family <- switch(model, logistic = "binomial", poisson = "poisson")
  list(
    fitter = if (model == "cox") "rccox" else "rcglm", formula = formula, cohort = cohort,
    error = cohort_error(cohort, design), arguments = as.list(c(method = method, family = family))
  )
}

corrected <- function(case, ...) {
  arguments <- utils::modifyList(case$arguments, list(...))
  do.call(case$fitter, c(list(case$formula, quote(case$cohort), case$error), arguments))
}

uncorrected <- function(case) {
  environment(case$formula) <- environment()
  if (case$fitter == "rccox") {
    survival::coxph(case$formula, case$cohort)
  } else {
    stats::glm(case$formula, case$arguments$family, case$cohort)
  }
}

# The baseline, which takes seconds, is timed once between two sets of corrcal's fits.
large_fit <- function(model, design, method) {
  message("Timing: ", model, ", ", design, ", ", method)
  case <- outcome_case(model, design, method)
  fit <- corrected(case)
  ours <- function() replicate(3L, seconds(function() corrected(case)))
  before <- ours()
  baseline_s <- seconds(function() case$naive <<- coef(uncorrected(case)))
  ours_s <- stats::median(c(before, ours()))
  naive <- coef(corrected(case, method = "naive", se = "none"))
  # Calibration is an approximation, which at this size is plain to see.
  allowed <- 4 * sqrt(vcov(fit)["x1", "x1"]) + if (method == "calibration") 0.01 else 0
  if (!(max(abs(naive - case$naive)) < 1e-6 && abs(coef(fit)[["x1"]] - 0.3) < allowed)) {
    stop("A wrong answer: ", model, ", ", method, call. = FALSE)
  }
  apart <- do.call(measure_apart, c(case[names(case) != "naive"], fits = 2L))
  ratio <- baseline_s / ours_s
  peak_ratio <- apart$peak_mb / apart$data_mb
  data.frame(
    model, design, method, ours_s, baseline_s, ratio, first_s = apart$first,
    apart[c("data_mb", "peak_mb")], peak_ratio,
    added_ratio = (apart$peak_mb - apart$before_mb) / apart$data_mb,
    met = ratio >= (if (model == "cox") 8 else 5) && peak_ratio <= 5
  )
}

large <- rbind(
  large_fit("logistic", "validation", "adaptive"),
  large_fit("logistic", "reliability", "calibration"),
  large_fit("logistic", "reliability", "score"),
  large_fit("poisson", "validation", "adaptive"),
  large_fit("cox", "validation", "adaptive"),
  large_fit("cox", "reliability", "calibration")
)
cat("\nN = 1e6 (must: 5 x glm() or 8 x coxph(), and a peak of 5 x the data at most)\n")
print(large, digits = 3, row.names = FALSE)

message("Measuring: Cox's growth")
sizes <- c(2.5e5, 1e6, 4e6)
growth <- do.call(rbind, lapply(sizes, function(rows) {
  case <- outcome_case("cox", "validation", "adaptive", rows)
  cbind(rows, do.call(measure_apart, c(case, fits = if (rows > 1e6) 4L else 8L)))
}))
growth$ns_per_n_log_n <- 1e9 * growth$warm / (sizes * log2(sizes))
growth$met <- c(NA, exp(diff(log(growth$ns_per_n_log_n))) <= 1.2)
cat("\nCox, with more rows (must: the time over N log N rises by at most a fifth a step)\n")
print(growth, digits = 3, row.names = FALSE)

wilms <- transform(
  survival::nwtco,
  histol = ifelse(in.subcohort | rel == 1, histol, NA), late = stage >= 3, years = age / 12
)

# One raked fit to these rows, as survey's manual makes it.
survey_raking <- function(rows, model) {
  data <- wilms[rows, ]
  naive <- if (model == "cox") {
    survival::coxph(Surv(edrel, rel) ~ I(instit == 2) + late + years, data)
  } else {
    stats::glm(rel ~ I(instit == 2) + late + years, stats::binomial(), data)
  }
  scores <- if (model == "cox") {
    stats::residuals(naive, "score")
  } else {
    stats::model.matrix(naive) * stats::residuals(naive, "response")
  }
  data$scores <- scale(unname(scores), center = FALSE)
  data$audited <- !is.na(data$histol)
  design <- survey::twophase(
    list(~1, ~1), strata = list(NULL, ~rel), subset = ~audited, data = data, method = "approx"
  )
  raked <- survey::calibrate(design, ~scores, phase = 2, calfun = "raking")
  unname(coef(if (model == "cox") {
    survey::svycoxph(Surv(edrel, rel) ~ I(histol == 2) + late + years, raked)
  } else {
    survey::svyglm(rel ~ I(histol == 2) + late + years, raked, family = stats::quasibinomial())
  }))
}

raking_bootstrap <- function(model) {
  message("Timing: the raking bootstrap, ", model)
  formula <- if (model == "cox") Surv(edrel, rel) ~ . else rel ~ .
  formula[[3L]] <- quote(I(instit == 2) + late + years)
  error <- me_validation(instit = "histol", .prob = ~rel)
  fitter <- if (model == "cox") rccox else rcglm
  ours <- function() fitter(formula, wilms, error, method = "raking", se = "bootstrap", B = 500)
  theirs <- list(estimate = survey_raking(seq_len(nrow(wilms)), model))
  found <- answer(ours())
  before <- replicate(3L, seconds(ours))
  loop_s <- seconds(function() {
    draws <- replicate(500L, survey_raking(sample.int(nrow(wilms), replace = TRUE), model))
    theirs$se <<- apply(draws, 1L, stats::sd)
  })
  ours_s <- stats::median(c(before, replicate(4L, seconds(ours))))
  stop_unless_agreed(found, theirs, paste("the raking bootstrap,", model))
  data.frame(model, ours_s, loop_s, ratio = loop_s / ours_s, met = loop_s / ours_s >= 100)
}

bootstraps <- rbind(raking_bootstrap("logistic"), raking_bootstrap("cox"))
cat("\nThe raking bootstrap on nwtco, B = 500 (must: 100 x survey)\n")
print(bootstraps, digits = 3, row.names = FALSE)
