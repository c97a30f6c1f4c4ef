# The calls of one graphics routine, such as "C_rect", that drawing a plot at 7 x 5 inches makes.
drawn_with <- function(routine, code) {
  withr::local_pdf(withr::local_tempfile(), width = 7, height = 5)
  grDevices::dev.control("enable")
  force(code)
  calls <- lapply(grDevices::recordPlot()[[1L]], function(item) as.list(item[[2L]]))
  lapply(Filter(function(call) identical(call[[1L]]$name, routine), calls), `[`, -1L)
}

texts_drawn <- function(code) unlist(lapply(drawn_with("C_text", code), `[[`, 2L))

data <- outcome_cohort()
exposure <- me_validation(x = "xt")
misclassified <- rcglm(y ~ x + z, data, me_validation(x = "xt", y = "yt"))

test_that("pooled residuals' limits allow for weights and clusters", {
  data$w <- rep_len(c(1, 1, 20), nrow(data))
  fit <- rcglm(y0 ~ x + z, data, exposure, method = "naive", weights = w, cluster = site)
  residuals <- residuals(fit, "response")
  groups <- findInterval(data$z, c(-0.5, 0.5))
  by_hand <- vapply(0:2, function(group) {
    rows <- groups == group
    sqrt(sum(tapply((data$w * residuals)[rows], data$site[rows], sum)^2)) / sum(data$w[rows])
  }, 0)
  expect_equal(pooled_errors(fit, residuals, groups), by_hand)
})

test_that("the residuals of an outcome with error are given no limits", {
  limits <- function(fit) {
    lines <- drawn_with("C_plotXY", plot(fit, "residuals"))[-1L]
    sum(vapply(lines, function(line) all(is.finite(line[[1L]]$y)), NA))
  }
  expect_identical(limits(rcglm(y0 ~ x + z, data, exposure)), 2L)
  expect_identical(limits(misclassified), 0L)
})

test_that("a binary outcome's pairs are counted", {
  counts <- table(data$y, data$yt)
  expect_setequal(
    grep("^n = ", texts_drawn(plot(rc_diagnose(misclassified))), value = TRUE),
    paste("n =", counts[counts > 0])
  )
})

test_that("a sweep is shaded alike in any order of its rows", {
  reliability <- list(fibre = c(0.01, 0.5, 0.7, 0.9))
  sweep <- rc_sensitivity(fat ~ fibre + age + sex, diet_repeats, reliability)
  expect_identical(sweep$possible, c(FALSE, TRUE, TRUE, TRUE))
  shading <- function(sweep) drawn_with("C_rect", plot(sweep))[[1L]]
  expect_identical(shading(sweep[c(3L, 4L, 1L, 2L), ]), shading(sweep))
})

test_that("a selection's plot shortens a long name, and never its groups' limits", {
  names(data)[names(data) == "x"] <- long <- "systolic_blood_pressure_at_baseline"
  wave <- rc_select(lm(reformulate(long, "z"), data), 50, prone = long, seed = 1)
  labels <- unlist(lapply(drawn_with("C_axis", plot(wave)), `[[`, 3L))
  for (group in attr(wave, "groups")$group) {
    expect_true(any(endsWith(labels, paste0(" ", group))))
  }
})

test_that("a wrapped name keeps to its number of lines", {
  wrapped <- wrap_names("systolic_blood_pressure_baseline_mmHg", 12L)
  expect_lte(lengths(strsplit(wrapped, "\n")), 3L)
  expect_match(wrapped, "^systolic_.*mmHg$")
})

test_that("subset() keeps a result whole, and rbind() does not merge two scenarios", {
  study <- function(...) rc_study(rc_scenario(...), c("true", "naive"), reps = 2, seed = 1)
  first <- study(error_sd_x = 0.3)
  expect_identical(subset(first, method == "naive"), first[first$method == "naive", ])
  expect_null(attr(first[1:3], "description"))
  expect_identical(first[, "method"], first$method)
  expect_identical(class(rbind(first, study(error_sd_x = 1))), "data.frame")
  expect_s3_class(rbind(first, study(n = 50)), "rc_study")
})
