# Simulates the example data in data/. Run from the package's root: Rscript data-raw/example-data.R
# The help pages in R/data.R state these settings.

# Two columns of normal draws with mean 0, the given standard deviations and correlation.
normal_pair <- function(n, sd, correlation) {
  first <- rnorm(n)
  second <- correlation * first + sqrt(1 - correlation^2) * rnorm(n)
  cbind(sd[1L] * first, sd[2L] * second)
}

keep_in <- function(values, rows) {
  replace(values, -rows, NA)
}

simulate_diet_repeats <- function(n = 600L) {
  age <- sample(25:74, n, replace = TRUE)
  sex <- factor(sample(c("female", "male"), n, replace = TRUE))
  fibre <- 22 + 0.05 * age + 3 * (sex == "male") + rnorm(n, sd = 4)
  fat <- 110 - 0.8 * fibre - 0.2 * age + 12 * (sex == "male") + rnorm(n, sd = 8)
  recall <- function() round(cbind(fat, fibre) + normal_pair(n, c(12, 4), 0.4), 1)
  first <- recall()
  second <- recall()
  third <- recall()
  twice <- sample(n, 250L)
  thrice <- sample(twice, 100L)
  data.frame(
    fat = first[, 1L], fibre = first[, 2L], age, sex,
    fat2 = keep_in(second[, 1L], twice), fibre2 = keep_in(second[, 2L], twice),
    fat3 = keep_in(third[, 1L], thrice), fibre3 = keep_in(third[, 2L], thrice)
  )
}

simulate_clinic_audit <- function(n = 1000L, sites = 40L) {
  site <- sort(sample(sites, n, replace = TRUE, prob = runif(sites, 1, 3)))
  sex <- factor(sample(c("female", "male"), n, replace = TRUE))
  age <- 18L + as.integer(rgamma(n, shape = 5, scale = 4))
  log_vl <- 4.5 + 0.2 * (sex == "male") + rnorm(sites, sd = 0.2)[site] + rnorm(n, sd = 0.7)
  root_cd4 <- 30 - 2.5 * log_vl - 1 * (sex == "male") +
    rnorm(sites, sd = 0.8)[site] + rnorm(n, sd = 3)
  # Most records are right. Some have both values wrong, and some the CD4 count alone.
  errors <- rbinom(n, 1L, 0.25) * normal_pair(n, c(3, 0.9), 0.5)
  errors[, 1L] <- errors[, 1L] + rbinom(n, 1L, 0.1) * rnorm(n, sd = 2)
  audited <- sample(n, 250L)
  data.frame(
    cd4 = round((root_cd4 + errors[, 1L])^2), vl = round(10^(log_vl + errors[, 2L])),
    sex, age, site = factor(sprintf("S%02d", site)),
    cd4_val = keep_in(round(root_cd4^2), audited), vl_val = keep_in(round(10^log_vl), audited)
  )
}

simulate_whi <- function(n = 5000L) {
  truth <- normal_pair(n, c(0.199, 5.547), 0.0043)
  protein <- 2.647 + truth[, 1L]
  bmi <- round(28.228 + truth[, 2L], 1)
  # The paper prints a residual SD of 0.101, but its results need about 0.2.
  energy <- 7.76 - 0.192 * protein + 0.013 * bmi + rnorm(n, sd = 0.2)
  reporting <- normal_pair(n, c(0.3, 0.112), -0.12)
  measured <- sample(n, 540L)
  repeated <- sample(measured, 110L)
  biomarker <- function(true, sd, rows) keep_in(true + rnorm(n, sd = sd), rows)
  round(data.frame(
    energy = energy + 0.0054 - 0.0113 * bmi + reporting[, 1L],
    protein = protein + 0.207 + 0.0036 * bmi + reporting[, 2L],
    bmi,
    energy_bm = biomarker(energy, 0.084, measured),
    protein_bm = biomarker(protein, 0.186, measured),
    energy_bm2 = biomarker(energy, 0.084, repeated),
    protein_bm2 = biomarker(protein, 0.186, repeated)
  ), 4)
}

save_data <- function(name, simulate, seed = 1) {
  set.seed(seed)
  assign(name, simulate())
  save(list = name, file = file.path("data", paste0(name, ".rda")), compress = "xz", version = 2)
}

# Seed 1 gives a chance drift between the repeats, whose red flag would puzzle a reader.
save_data("diet_repeats", simulate_diet_repeats, seed = 2)
save_data("clinic_audit", simulate_clinic_audit)
save_data("whi_sim", simulate_whi)
