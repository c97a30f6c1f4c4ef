clean <- known_cohort()
clean$k <- rep_len(c(3, 5, 8, 13, 21), nrow(clean))
designs <- known_designs()

# Under every design, `data` must give the fit and the predictions that `reference` gives.
expect_same_fit <- function(data, reference = clean, formula = y ~ x + z + g + k) {
  results <- function(data, error) {
    fit <- rclm(formula, data, error)
    lapply(list(coef(fit), vcov(fit), nobs(fit), predict(fit, data[1:5, ])), unname)
  }
  for (error in designs) {
    expect_equal(expect_silent(results(data, error)), results(reference, error))
  }
}

changed <- function(columns, change, data = clean) {
  data[columns] <- lapply(data[columns], change)
  data
}

measures <- c("x", "y", "x2", "y2", "xv", "yv", "xb", "xb2", "yb")

test_that("tibbles and data.tables are data frames", {
  skip_if_not_installed("tibble")
  skip_if_not_installed("data.table")
  expect_same_fit(tibble::as_tibble(clean))
  table <- data.table::as.data.table(clean)
  expect_same_fit(table)
  fit <- rclm(y ~ x + z, table, designs$reliability)
  before <- fitted(fit)
  data.table::set(table, 1:400, "x", 0)
  expect_identical(fitted(fit), before)
})

test_that("labelled columns are their values, and SPSS's missing codes are missing", {
  skip_if_not_installed("haven")
  expect_same_fit(changed(c(measures, "k"), function(v) haven::labelled(v, c(low = 3), "A label")))
  reference <- clean
  reference$z[10L] <- reference$y[390L] <- NA
  coded <- changed(measures, function(v) {
    haven::labelled_spss(replace(v, is.na(v), -99), c(refused = -99), na_values = -99)
  }, reference)
  coded$z <- haven::labelled_spss(replace(clean$z, 10L, 998), na_range = c(990, 999))
  expect_same_fit(coded, reference)
  file <- withr::local_tempfile(fileext = ".sav")
  haven::write_sav(changed("g", as.character, coded), file)
  expect_same_fit(haven::read_sav(file, user_na = TRUE), reference)
})

test_that("as_factor() in the formula still sees the labels", {
  skip_if_not_installed("haven")
  codes <- c(m = 1, f = 2, no = 9)
  clean$sex <- haven::labelled_spss(rep_len(codes, 400L), codes, na_values = 9)
  fit <- rclm(y ~ x + haven::as_factor(sex), clean, designs$reliability)
  expect_identical(names(coef(fit))[-(1:2)], "haven::as_factor(sex)f")
  expect_identical(nobs(fit), 267L)
})

test_that("integer64 columns are numbers, as measures, covariates, weights and clusters", {
  skip_if_not_installed("bit64")
  whole <- changed(c(measures, "w"), function(v) round(100 * v))
  long <- changed(c(measures, "k", "w", "site"), bit64::as.integer64, whole)
  expect_same_fit(long, whole)
  sampled <- function(data) vcov(rclm(y ~ x, data, designs$validation, weights = w, cluster = site))
  expect_equal(sampled(long), sampled(whole))
})

test_that("logical, character and one-column matrix columns are what they stand for", {
  flags <- transform(clean, k = k > 5)
  expect_same_fit(flags, changed("k", as.numeric, flags))
  expect_same_fit(changed("g", as.character))
  expect_same_fit(changed(c(measures, "z"), function(v) scale(v, FALSE, FALSE)))
  expect_same_fit(changed(measures, I))
  binary <- changed(c("x", "xv", "y", "yv"), function(v) v > stats::median(v, na.rm = TRUE))
  estimate <- function(data) unname(coef(rclm(y ~ x + z, data, designs$validation)))
  expected <- estimate(changed(c("x", "xv", "y", "yv"), as.numeric, binary))
  expect_equal(estimate(binary), expected)
  expect_equal(estimate(changed(c("xv", "yv"), as.numeric, binary)), expected)
  expect_equal(estimate(changed(c("x", "y"), as.numeric, binary)), expected)
})

test_that("unused levels and wholly empty rows change nothing", {
  expect_same_fit(changed("g", function(g) factor(g, c("none", "a", "b", "other", "c"))))
  file <- withr::local_tempfile()
  clean$high <- ifelse(clean$x > 3, "yes", "no")
  clean$high_true <- ifelse(clean$xv > 3, "yes", "no")
  utils::write.csv(clean[c(1:100, NA, 101:400, NA, NA), ], file, na = "", row.names = FALSE)
  for (factors in c(FALSE, TRUE)) {
    gappy <- utils::read.csv(file, stringsAsFactors = factors)
    expect_same_fit(gappy, formula = y ~ x + poly(z, 2) + g)
    misclassified <- function(data) {
      error <- me_validation(high = "high_true")
      coef(ignoring_differential(rclm(y ~ high, data, error, weights = w, cluster = site)))
    }
    expect_equal(misclassified(gappy), misclassified(clean))
  }
  expect_identical(rclm(y ~ x, gappy, designs$known)$counts$missing, 3L)
})

test_that("a repeat column with nothing in it is no repeat", {
  estimate <- function(error) rclm(y ~ x + z, clean, error)[c("coefficients", "vcov")]
  for (nothing in list(NA, NA_real_, NA_character_, "", " ", factor(NA))) {
    clean$x3 <- clean$y3 <- nothing
    expect_equal(
      estimate(me_reliability(x = c("x3", "x2"), y = c("y3", "y2"))), estimate(designs$reliability)
    )
    expect_equal(estimate(me_biomarker(x = c("xb", "x3"))), estimate(me_biomarker(x = "xb")))
    expect_error(estimate(me_reliability(x = "x3")), "`x3`", class = "corrcal_error_subset")
  }
})

test_that("names may have spaces and accents, in any locale", {
  odd <- c(y = "\u00e9nergie j", x = "prot\u00e9ines (g)", g = "r\u00e9gion", x2 = "2e \u00e9")
  data <- stats::setNames(clean[names(odd)], odd)
  error <- do.call(me_reliability, stats::setNames(list(odd[["x2"]]), odd[["x"]]))
  expected <- unname(coef(rclm(y ~ x + g, clean, me_reliability(x = "x2"))))
  skip_if_not(l10n_info()[["UTF-8"]])
  formula <- stats::reformulate(".", as.name(odd[["y"]]))
  fit <- rclm(formula, data, error)
  expect_equal(unname(coef(fit)), expected)
  expect_named(coef(fit), names(coef(lm(formula, data[1:3]))))
  expect_equal(predict(fit, data, exposures = "error_prone"), fitted(fit))
  file <- withr::local_tempfile()
  utils::write.csv(data, file, row.names = FALSE)
  in_c <- in_new_process(env = c(LC_ALL = "C", DATA = file), {
    data <- utils::read.csv(Sys.getenv("DATA"), check.names = FALSE)
    error <- do.call(me_reliability, stats::setNames(list(names(data)[4L]), names(data)[2L]))
    fit <- rclm(stats::reformulate(".", as.name(names(data)[1L])), data, error)
    list(coef = unname(stats::coef(fit)), printed = utils::capture.output(summary(fit)))
  })
  expect_equal(in_c$coef, expected)
  expect_match(in_c$printed, "400 in the cohort", all = FALSE)
})

test_that("a decimal comma changes only what is printed", {
  formula <- y ~ x + I(z * 0.5) + factor(k / 2)
  expected <- unname(confint(rclm(formula, clean, designs$biomarker, "raking")))
  withr::local_options(OutDec = ",")
  fit <- expect_silent(rclm(formula, clean, designs$biomarker, "raking"))
  expect_equal(unname(confint(fit)), expected)
  expect_no_warning(expect_output(print(summary(fit)), "[0-9],[0-9]"))
  expect_equal(predict(fit, clean, exposures = "error_prone"), fitted(fit))
})

test_that("a fit inside a function finds its variables and outlives them", {
  analyse <- function(formula, columns, cut) {
    local_data <- clean
    sampled <- clean$w
    rclm(formula, local_data, me_reliability(x = columns), weights = sampled, subset = k > cut)
  }
  power <- 2
  outside <- clean$z
  fit <- analyse(y ~ x + I(outside^power), "x2", 3)
  direct <- rclm(y ~ x + I(z^2), clean, me_reliability(x = x2), weights = w, subset = k > 3)
  expect_equal(unname(coef(fit)), unname(coef(direct)))
  expect_equal(fitted(fit), fitted(direct))
})

test_that("a name in `subset` means what it does to lm(), with a warning if in doubt", {
  wrapper <- function(formula) {
    cut <- 13
    rclm(formula, clean, designs$reliability, subset = k > cut)
  }
  cut <- 3
  expect_warning(fit <- wrapper(y ~ x), "`cut`", class = "corrcal_warning_ambiguous")
  expect_identical(nobs(fit), nobs(lm(y ~ x, clean, subset = k > cut)))
})

test_that("`subset` and `weights` passed through dots mean what they did where they were written", {
  inner <- function(...) lapply(c(y ~ x), function(formula) rclm(formula, clean, ...))[[1L]]
  outer <- function(...) inner(error = designs$reliability, ...)
  cut <- 0
  sizes <- vapply(c(3, 8), function(cut) nobs(outer(subset = k > cut)), 0L)
  expect_identical(sizes, c(320L, 160L))
  sampled <- rep(1, 400L)
  weighted <- function(sampled) outer(weights = sampled)
  direct <- rclm(y ~ x, clean, designs$reliability, weights = w)
  expect_identical(coef(weighted(clean$w)), coef(direct))
  i <- 8
  fits <- lapply(c(y ~ x, y ~ x + z), rclm, clean, designs$reliability, subset = k > i)
  expect_identical(vapply(fits, nobs, 0L), c(160L, 160L))
  sweep <- function(...) rc_sensitivity(y ~ x, clean, c(x = 0.8), ...)
  expect_identical(sweep(subset = k > i), rc_sensitivity(y ~ x, clean, c(x = 0.8), subset = k > 8))
})

test_that("text that the model converts or matches is left alone", {
  data <- transform(clean, day = format(as.Date("2020-01-01") + 1:400, "%Y%m%d"))
  formula <- y ~ x + as.Date(day, "%Y%m%d") + endsWith(day, "1")
  expect_silent(rclm(formula, data, designs$reliability))
  later <- rclm(y ~ x, data, designs$reliability, subset = as.Date(day, "%Y%m%d") > "2020-01-31")
  expect_identical(nobs(later), 370L)
})

test_that("a dot leaves out the second measures", {
  data <- clean[c("y", "x", "z", "xb", "xb2", "yb")]
  expected <- coef(rclm(y ~ x + z, clean, designs$biomarker))
  expect_equal(coef(rclm(y ~ ., data, designs$biomarker)), expected)
  data$id <- c(NA, paste0("p", 2:400))
  expect_equal(coef(rclm(y ~ . - id, data, designs$biomarker)), expected)
})

test_that("one number read as text is shown, with its column and row", {
  for (value in c("27,4", ".", "n/a", "<0.5")) {
    for (column in c("y", "x", "z", "x2", "y2", "w")) {
      for (type in c(as.character, as.factor)) {
        data <- changed(column, function(v) type(replace(v, 7L, value)))
        expect_error(
          rclm(y ~ x + z, data, designs$reliability, weights = w),
          paste0("`", column, "` holds .* row 7 is \"", value, "\""), class = "corrcal_error_type"
        )
      }
    }
    data <- changed("w", function(v) replace(v, 7L, value))
    expect_error(rclm(y ~ x + log(w), data, designs$known), "`w` holds text.*row 7")
  }
})

test_that("a whole column of numbers as text does not become a factor", {
  styles <- c("%.2f", "%.1f kg", "$%.2f", "%.1f%%", "1\u00a0%03.0f", "\u2212%.1f", "\u2264 %.1f")
  texts <- c(lapply(styles, sprintf, 50 * clean$w), list(sub(".", ",", clean$w, fixed = TRUE)))
  for (text in texts) {
    clean$z <- text
    expect_error(rclm(y ~ x + z, clean, designs$known), "`z`.*row 1", class = "corrcal_error_type")
  }
  clean$z <- replace(clean$k, 9L, ".")
  expect_error(rclm(y ~ x + z, clean, designs$known), "row 9", class = "corrcal_error_type")
  clean$z <- sub(".", ",", clean$k / 2, fixed = TRUE)
  expect_error(rclm(y ~ x + z, clean, designs$known), "1,5", class = "corrcal_error_type")
})

test_that("categories that look like numbers stay categories", {
  categories <- list(
    c("1", "2", "3"), c("<25", "25-30", ">30"), c("0", "1", "2", "3+"), sprintf("%03d", 1:40),
    factor(1:40), c("5 mg", "10 mg", "placebo"), paste0(1:40, "A"), c("0.5", "1")
  )
  for (values in categories) {
    clean$z <- rep(values, length.out = 400L)
    expect_length(coef(rclm(y ~ x + z, clean, designs$known)), length(values) + 1L)
  }
  clean$z <- as.character(clean$site)
  expect_length(coef(rclm(y ~ x + factor(z), clean, designs$known)), 41L)
})

test_that("blank and padded categories are warned of, and an empty column is named", {
  for (value in c("", "a ")) {
    data <- changed("g", function(g) replace(as.character(g), 1:20, value))
    expect_warning(
      rclm(y ~ x + g, data, designs$known), paste0("`g`.*\"", value, "\""),
      class = "corrcal_warning_levels"
    )
  }
  expect_same_fit(changed("g", function(g) paste0(" ", g)))
  expect_error(rclm(y ~ x + z, transform(clean, z = NA), designs$known), "`z` is missing in every")
})

test_that("scale() may be given its arguments by position", {
  slope <- function(formula) coef(rclm(formula, clean, designs$validation))[[2L]]
  expect_equal(slope(y ~ scale(x, 8, 2)), 2 * slope(y ~ x))
  expect_equal(slope(y ~ scale(x, FALSE, 2)), 2 * slope(y ~ x))
  expect_equal(slope(y ~ scale(x, TRUE, FALSE)), slope(y ~ x))
  expect_equal(slope(y ~ scale(x, 8)), slope(y ~ x) * attr(scale(clean$x, 8), "scaled:scale"))
})

test_that("a misspelt column gets the near one suggested", {
  names(clean)[match(c("z", "w", "x2"), names(clean))] <- c("Time", "weight", "x_repeat")
  error <- me_reliability(x = "x_repeat")
  suggests <- function(code, name) {
    expect_error(code, paste0("Did you mean `", name, "`"), class = "corrcal_error")
  }
  suggests(rclm(y ~ x + time, clean, error), "Time")
  suggests(rclm(y ~ x + log(time), clean, error), "Time")
  suggests(rclm(y ~ x + wieght, clean, error), "weight")
  suggests(rclm(y ~ x, clean, me_reliability(x = X_Repeat)), "x_repeat")
  suggests(rclm(y ~ x, clean, me_reliability(X = "x_repeat")), "x")
  suggests(rclm(y ~ x, clean, error, weights = weights), "weight")
  suggests(rclm(y ~ x, clean, error, cluster = Site), "site")
  names(clean)[names(clean) == "Time"] <- "X.U.FEFF.Time"
  suggests(rclm(y ~ x + Time, clean, error), "X.U.FEFF.Time")
  names(clean)[names(clean) == "site"] <- "r\xe9gion"
  suggests(rclm(y ~ x + wieght, clean, error), "weight")
  expect_error(rclm(y ~ x, data.frame(y.x.x2 = "1;2;3"), error), "`sep`")
})

test_that("a column name that occurs twice is refused if it is used", {
  for (name in c("y", "z", "x2")) {
    expect_error(
      rclm(y ~ x + z, cbind(clean, clean[name]), designs$reliability),
      paste0("more than one column named `", name, "`"), class = "corrcal_error_duplicate_column"
    )
  }
  expect_same_fit(cbind(clean, clean["site"]))
})

test_that("a second measure in other units is warned of where the design assumes none", {
  body <- changed(c("x", "x2", "xv"), function(v) 45 + 10 * v)
  for (convert in list(function(kg) 2.2046 * kg, log)) {
    for (formula in c(y ~ x + z, y ~ log(x) + z)) {
      expect_warning(
        withCallingHandlers(
          rclm(formula, changed("x2", convert, body), designs$reliability),
          corrcal_warning_weak = function(warning) invokeRestart("muffleWarning")
        ),
        "`x2`", class = "corrcal_warning_units"
      )
    }
    other <- changed("xv", convert, body)
    expect_match(capture_warnings(rclm(y ~ x, other, designs$independent)), "units", all = FALSE)
    expect_silent(rclm(y ~ x, other, designs$validation))
  }
})

test_that("a biomarker's repeats must share its units, which need not be the first measure's", {
  check <- function(data) rclm(y ~ x + z, data, designs$biomarker, "subset")
  clean$xb2[seq(1L, 400L, by = 2L)] <- NA
  expect_silent(check(changed(c("xb", "xb2"), function(v) 2.2 * v, clean)))
  expect_warning(check(changed("xb2", function(v) 2.2 * v, clean)), "`x`.*`xb2`",
    class = "corrcal_warning_units"
  )
})

test_that("ordinary data raise no alarm about units", {
  expect_silent(rclm(fat ~ fibre * sex, diet_repeats,
    me_reliability(fat = c("fat2", "fat3"), fibre = c("fibre2", "fibre3"))
  ))
  expect_silent(rclm(sqrt(cd4) ~ log10(vl), clinic_audit,
    me_validation(cd4 = "cd4_val", vl = "vl_val", .independent = TRUE)
  ))
  for (seed in 1:30) {
    skewed <- changed(c("x", "x2"), exp, known_cohort(100L, 20L, seed))
    expect_no_match(c("", capture_warnings(rclm(y ~ x, skewed, designs$reliability))), "units")
  }
})

test_that("`subset` sees value labels, and refuses to rank numbers that are text", {
  skip_if_not_installed("haven")
  data <- clean
  data$sex <- haven::labelled(rep_len(c(1L, 1L, 2L, 1L), nrow(data)), c(female = 1L, male = 2L))
  women <- rclm(y ~ x, data, designs$reliability, subset = haven::as_factor(sex) != "male")
  expect_identical(nobs(women), 300L)
  data$bmi <- replace(as.character(round(seq(8, 40, length.out = 400L), 1L)), 1L, ".")
  expect_error(
    rclm(y ~ x, data, designs$reliability, subset = bmi >= 30), "`bmi`.*\"\\.\"",
    class = "corrcal_error_type"
  )
  expect_identical(nobs(rclm(y ~ x, data, designs$reliability, subset = bmi != ".")), 399L)
})

test_that("units, dates and identifiers in text do not become hundreds of levels", {
  texts <- list(
    paste0(round(70 + 10 * clean$z, 1L), "kg"), format(as.Date("2020-01-01") + 1:400),
    paste0("p", 1:400)
  )
  for (text in texts) {
    expect_error(
      rclm(y ~ x + note, transform(clean, note = text), designs$reliability), "`note`",
      class = "corrcal_error_type"
    )
  }
})

test_that("words that differ only in case draw a warning, and short codes do not", {
  fit <- function(...) {
    rclm(y ~ x + g, transform(clean, g = sort(rep_len(c(...), 400L))[rank(z)]), designs$reliability)
  }
  expect_warning(fit("male", "Male", "female"), "\"Male\"", class = "corrcal_warning_levels")
  expect_silent(fit("AA", "Aa", "aa"))
})

test_that("missing second measures filled with a code or the first reading draw a warning", {
  fit <- function(x2, design = me_reliability) {
    ignoring_weakness(rclm(y ~ x, cbind(clean[c("y", "x")], x2), design(x = "x2")))
  }
  for (design in c(me_reliability, me_biomarker)) {
    expect_warning(
      fit(ifelse(is.na(clean$x2), clean$x, clean$x2), design), "`x` equals the first",
      class = "corrcal_warning_placeholder"
    )
  }
  expect_warning(
    fit(ifelse(is.na(clean$xb), -9, clean$xb), me_biomarker), "`x` is -9",
    class = "corrcal_warning_placeholder"
  )
  expect_silent(fit(clean$x + sin(1:400) / 2))
})

test_that("the warning about units names only the column at fault", {
  warned <- capture_warnings(rclm(y ~ x, changed("x2", function(v) 2.2 * v), designs$reliability))
  expect_match(warned, "(from `x2`)", fixed = TRUE, all = FALSE)
})

test_that("a random effect is pointed to `cluster`", {
  expect_error(
    rclm(y ~ x + (1 | g), clean, designs$reliability), "`cluster`", class = "corrcal_error_formula"
  )
})
