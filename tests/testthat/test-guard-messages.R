slots_of <- function(text) {
  pieces <- strsplit(text, "[{}]")[[1L]]
  pieces[seq_along(pieces) %% 2L == 0L]
}

test_that("no code is worded twice, and every brace holds a figure and at most a format", {
  expect_identical(anyDuplicated(c(names(check_messages), names(check_phrases))), 0L)
  texts <- c(lapply(check_messages, `[[`, "text"), check_phrases)
  expect_match(unlist(lapply(texts, slots_of)), "^[a-z_]+(\\|[a-z -]+)?$")
})

test_that("every code that the engine's sources report has its wording", {
  sources <- test_path("..", "..", "java", "src", "main", "java", "org", "corrcal", "check")
  skip_if_not(dir.exists(sources), "the engine's sources are not at hand")
  code <- unlist(lapply(list.files(sources, recursive = TRUE, full.names = TRUE), readLines))
  # Codes of several words are written with underscores, and one plain word stands for itself.
  named <- gsub("\"", "", unlist(regmatches(code, gregexpr("\"[a-z]+(_[a-z]+)+\"", code))))
  facts <- unlist(regmatches(code, gregexpr("(?<=number\\(\"|whole\\(\")\\w+", code, perl = TRUE)))
  tables <- c("differential_tests", "implausible_records")
  expect_gt(length(named), 40L)
  expect_identical(
    setdiff(named, c(names(check_messages), names(check_phrases), facts, tables)), character()
  )
})

test_that("a name with braces in it stays text", {
  data <- plain_audit()
  data$`{rows|row}` <- data$x - 0.95 * data$truth
  error <- me_validation(`{rows|row}` = "xt")
  expect_warning(
    rclm(y ~ `{rows|row}`, data, error),
    "{rows|row}", fixed = TRUE, class = "corrcal_warning_weak"
  )
})

test_that("a Cox model with independent errors is checked for systematic error", {
  data <- transform(plain_audit(), time = exp(-y / 4), event = site %% 3 > 0, x = x + 0.5 * z)
  error <- me_validation(x = "xt", .independent = TRUE)
  expect_warning(
    suppressWarnings(
      rccox(Surv(time, event) ~ x + z, data, error, method = "calibration"),
      classes = "corrcal_warning_approximation"
    ),
    "depends on `z`", class = "corrcal_warning_dependent_error"
  )
})
