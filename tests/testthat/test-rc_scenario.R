test_that("a bad setting gets an error that names it", {
  bad <- list(
    N = list(N = 10.5), n = list(n = 2000), n = list(n = c(25, 50)), n = list(n = "100"),
    n_repeat = list(n_repeat = c(20, 30)), n_repeat = list(design = "validation", n_repeat = 10),
    design = list(design = "audit"), beta_x = list(beta_x = NULL), beta_x = list(beta_x = NA),
    beta_x = list(beta_x = c(y = 1)), beta_x = list(beta_x = c(a = 1, 2)),
    beta_x.a = list(beta_x = c(a = 1, a = 2)), beta_z = list(beta_z = "one"),
    residual_sd = list(residual_sd = 0), sd = list(sd = c(1, 2)), sd.z = list(sd = c(z = 1)),
    mean.z = list(beta_z = 1, mean = c(x = 1)), mean = list(mean = Inf), mean = list(mean = mean),
    cor = list(beta_z = 1, cor = 1), cor = list(beta_z = 1, cor = matrix(c(1, 0.2, 0.3, 1), 2)),
    cor = list(beta_z = 1, cor = matrix(c(1, 0, 0, 1), 2, dimnames = list(c("x", "w"), NULL))),
    error_sd_x = list(error_sd_x = -1), error_cor = list(error_cor = 1.2),
    error_cor = list(beta_x = 1:2, error_cor = -0.9), error_shape = list(error_shape = 1),
    error_shape = list(errors = "mixture", error_shape = 1), error_prob = list(error_prob = 30),
    bias.z = list(bias = list(z = c(intercept = 1))), bias.x.w = list(bias = list(x = c(w = 1))),
    bias.x = list(bias = c(x = 1)), residual_cor_x = list(error_cor = 0.9, residual_cor_x = 0.9),
    biomarker_sd_y = list(biomarker_sd_y = 1), independent = list(independent = TRUE),
    outcome = list(outcome = ""), name = list(name = 1), N = list(N = factor(1000))
  )
  for (i in seq_along(bad)) {
    error <- expect_error(do.call(rc_scenario, bad[[i]]), class = "corrcal_error_argument")
    expect_match(conditionMessage(error), paste0("`", names(bad)[i], "`"), fixed = TRUE)
  }
})

test_that("names decide which variable a setting belongs to", {
  ordered <- matrix(c(1, 0.1, 0.2, 0.1, 1, 0.3, 0.2, 0.3, 1), 3)
  named <- structure(ordered, dimnames = rep(list(c("x", "a", "b")), 2L))[3:1, 3:1]
  base <- rc_scenario(N = 20, n = 5, beta_z = c(a = 1, b = 2), sd = 1:3, cor = ordered)
  shuffled <- update(base, sd = c(b = 3, x = 1, a = 2), cor = named)
  expect_identical(c(rc_simulate(shuffled, 1)), c(rc_simulate(base, 1)))
})

test_that("update() keeps names and checks the result, as does using an edited list", {
  scenario <- rc_scenario(beta_x = c(fat = 1), beta_z = 2)
  expect_identical(update(scenario, beta_x = 5)$beta_x, c(fat = 5))
  expect_identical(update(scenario, beta_z = NULL), rc_scenario(beta_x = c(fat = 1)))
  expect_error(update(scenario, size = 5), "`size`", class = "corrcal_error_argument")
  expect_error(update(scenario, 5), class = "corrcal_error_argument")
  scenario$n <- 1e6
  expect_error(rc_simulate(scenario), "`n`", class = "corrcal_error_scenario")
  expect_output(print(update(scenario, n = 7, bias = list(y = c(z = 0.5)))), "y: z = 0.5")
})

test_that("scenarios come back from a file bit for bit", {
  file <- withr::local_tempfile()
  withr::local_options(OutDec = ",")
  withr::local_seed(1)
  odd <- c("a \"b\" \\", "caf\u00e9\t<&>")
  scenario <- rc_scenario(
    "biomarker", n_repeat = c(20L, 10L), beta_x = stats::setNames(rnorm(2) / 3e7, odd),
    beta_z = rnorm(20) * 10^(-9:10), error_cor = cor(matrix(rnorm(30), 10)),
    intercept = c(named = pi), bias = list(y = c(intercept = 0.1, z3 = 1 / 3)), name = "\u00fc\n"
  )
  expect_identical(rc_load_scenario(rc_save_scenario(scenario, file)), scenario)
  several <- list(first = rc_scenario(beta_x = NULL, beta_z = 1), scenario)
  expected <- list(update(several$first, name = "first"), scenario)
  expect_identical(rc_load_scenario(rc_save_scenario(several, file)), expected)
})

test_that("a file of format 1 keeps its meaning", {
  loaded <- rc_load_scenario(test_path("fixtures", "scenarios-format-1.json"))
  expect_identical(loaded[[1L]], rc_scenario(
    "biomarker", N = 300, n = 60, n_repeat = c(30, 10), beta_x = c(protein = -0.2, fat = 0.1),
    beta_z = c(bmi = 0.013), intercept = 7.5, residual_sd = 0.2,
    mean = c(bmi = 28, protein = 2.6, fat = 3.5), sd = c(0.2, 0.3, 5.5),
    cor = rbind(c(1, -0.3, 0.1), c(-0.3, 1, 0.2), c(0.1, 0.2, 1)), error_sd_x = c(0.1, 0.15),
    error_sd_y = 0.3, error_cor = 0.25, errors = "mixture", error_shape = c(0.2, 2, 1.5),
    error_prob = 0.9, extra_prob_y = 0.1, extra_sd_y = 0.5,
    bias = list(protein = c(intercept = 0.2, protein = -0.1), energy = c(bmi = -0.011)),
    residual_cor_x = c(0.2, 0), residual_cor_y = -0.1, biomarker_sd_x = 0.18,
    biomarker_sd_y = 0.08, outcome = "energy", name = "every field"
  ))
  # Spelt out, because files that leave a field out depend on its default.
  expected <- list(
    design = "validation", N = 300, n = 40, n_repeat = NULL, beta_x = c(x = 2), beta_z = NULL,
    intercept = 0, residual_sd = 1, mean = 0, sd = 1, cor = 0, error_sd_x = 1, error_sd_y = 1,
    error_cor = 0, errors = "normal", error_shape = NULL, error_prob = 1, extra_prob_y = 0,
    extra_sd_y = 0, bias = NULL, residual_cor_x = 0, residual_cor_y = 0, biomarker_sd_x = 0,
    biomarker_sd_y = 0, independent = TRUE, outcome = "y", name = NULL
  )
  expect_identical(unclass(loaded[[2L]])[names(expected)], expected)
  # A published seed must keep giving the same cohort. These are release 0.1.0's draws.
  first_values <- vapply(loaded, function(scenario) rc_simulate(scenario, 1)[1L, 1L], 0)
  expect_equal(first_values, c(6.95241505689, -0.00944327508071, 0.8046369208), tolerance = 1e-10)
})

test_that("a bad file gets an error that names the file and the field", {
  file <- withr::local_tempfile()
  good <- readLines(test_path("fixtures", "scenarios-format-1.json"))
  expect_refused <- function(from, to, message) {
    writeLines(sub(from, to, good, fixed = TRUE), file)
    error <- expect_error(rc_load_scenario(file), class = "corrcal_error_scenario")
    expect_match(conditionMessage(error), message)
    expect_match(conditionMessage(error), basename(file), fixed = TRUE)
  }
  expect_refused("\"format_version\": 1", "\"format_version\": 3", "`format_version`.*Update")
  expect_refused("\"format_version\": 1,", "", "`format_version` is missing")
  expect_refused("corrcal-scenarios", "other", "`format`")
  expect_refused("\"n\": 40", "\"n\": 400", "scenario 2 .*`n` must be .* to 300, not 400")
  expect_refused("\"n\": 40", "\"n\": 40, \"n\": 50", "n` is given twice")
  expect_refused("\"beta_x\": 2,", "", "scenario 2 .*`beta_x` is missing")
  expect_refused("\"N\": 300", "\"M\": 300", "`shared.M`")
  expect_refused("\"error_sd_y\"", "\"error_sdy\"", "`error_sdy`")
  expect_refused("\"residual_sd\": 0.2", "\"residual_sd\": \"0.2\"", "`residual_sd`")
  expect_refused("\"residual_sd\": 0.2", "\"residual_sd\": 1e999", "residual_sd`")
  expect_refused("\"residual_sd\": 0.2", "\"residual_sd\": 0,2", "not valid JSON at line 14")
  expect_refused("[0.2, 0.3, 5.5]", "[0.2, null, 5.5]", "`sd`")
  expect_refused("[0.1, 0.2, 1]]", "[0.1, 0.2]]", "`cor`")
  expect_refused("[30, 10]", strrep("[", 1e4), "not valid JSON")
  writeBin(as.raw(c(0x1f, 0x8b, 0)), file)
  expect_error(rc_load_scenario(file), "UTF-8", class = "corrcal_error_scenario")
  expect_error(rc_load_scenario(tempdir()), class = "corrcal_error_file")
  expect_error(rc_save_scenario(rc_scenario(), file.path(file, "a")), class = "corrcal_error_file")
})
