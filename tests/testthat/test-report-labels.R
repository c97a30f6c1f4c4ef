test_that("a long name is wrapped whole, and only an endless one loses its middle", {
  expect_identical(wrap_names("protein_density_recall_1", 16L), "protein_density_\nrecall_1")
  expect_identical(wrap_names(c("bmi", ""), 16L), c("bmi", ""))
  endless <- wrap_names(paste0("start", strrep("x", 500L), "end"), 12L)
  expect_match(gsub("\n", "", endless), "^startx+\\.\\.x+end$")
  expect_lte(max(nchar(strsplit(endless, "\n")[[1L]])), 13L)
})

test_that("labels of points that nearly coincide take different sides", {
  withr::local_pdf(withr::local_tempfile(), width = 7, height = 5)
  grDevices::dev.control("enable")
  plot(0:1, 0:1, type = "n")
  label_points(rep(0.5, 3L), rep(0.5, 3L), c("101", "102", "103"))
  drawn <- lapply(utils::tail(grDevices::recordPlot()[[1L]], 3L), function(item) item[[2L]][[2L]])
  expect_length(unique(lapply(drawn, `[`, c("x", "y"))), 3L)
})

test_that("a comparison prints the exposures first and the intercept last, and keeps its rows", {
  comparison <- rc_compare(rclm(y ~ z + x, known_cohort(), known_designs()$validation))
  expect_identical(comparison$term[1:3], c("(Intercept)", "z", "x"))
  headings <- grep("^\\S+:$", capture.output(comparison), value = TRUE)
  expect_identical(headings, c("x:", "z:", "(Intercept):"))
})

test_that("a sweep from a corrected fit reports that fit's estimate, and one from a formula none", {
  fit <- rclm(y ~ x + z, known_cohort(), known_designs()$reliability)
  sweep <- rc_sensitivity(fit, reliability = c(0.7, 0.9))
  expect_identical(attr(sweep, "fitted"), coef(fit)["x"])
  expect_match(paste(capture.output(sweep), collapse = " "), "own estimate of x is")
  expect_null(attr(rc_sensitivity(y ~ x, known_cohort(), list(x = 0.8)), "fitted"))
})
