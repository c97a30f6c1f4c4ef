test_that("me_known() takes a variance for each name", {
  expect_identical(me_known(sbp = 25), me_known(c(sbp = 25)))
  expect_identical(me_known(`log(x)` = 1L, y = c(a = 2)), me_known(c(`log(x)` = 1, y = 2)))
  expect_identical(me_known(v = 1, y = 2), me_known(c(v = 1, y = 2)))
  expect_identical(me_known(v = c(x = 1)), me_known(vcov = c(x = 1)))
  expect_error(me_known(c(x = 1), y = 2), "one matrix or vector", class = "corrcal_error_argument")
  expect_error(me_known(sbp = -1), "not a covariance", class = "corrcal_error_argument")
})

test_that("a natural wrong guess is pointed to the right argument", {
  cohort <- shaped_cohort(1)[c("id", "x", "y", "z")]
  audit <- shaped_cohort(1)[c("id", "xt")]
  renamed <- stats::setNames(audit, c("patient", "xt"))
  guesses <- alist(
    `.id` = me_reliability(x, y), `.id` = me_reliability(x = "x"),
    `.id` = me_reliability(x, id = id), `.id` = me_reliability(x, .subject = id),
    `.id` = me_reliability(x, .by = id), `.id` = me_reliability(x = "x2", .order = visit),
    `.id` = me_biomarker(x = "xt", id = "id"),
    `me_reliability(x, .id = id)` = me_reliability(x = "x2", .id = id),
    `.from` = me_validation(x = "xt"), `.from` = me_validation(x = audit$xt),
    `.from` = me_validation(x = "xt", .data = audit), `.from` = me_validation(x = "xt", .by = id),
    `.from` = me_validation(x = "xt", from = audit),
    `.from` = me_validation(x = "xt", data = audit),
    `.from` = me_validation(x = "xt", .data = audit, .by = id),
    `.from` = me_reliability(x = "xt", .data = audit),
    `already read` = me_validation(x = "xt", .from = "audit.csv", .by = id),
    `.by` = me_validation(x = "xt", .from = audit),
    `.by` = me_validation(x = "xt", .from = audit, .id = id),
    `.by` = me_validation(x = "xt", .from = audit, by = "id"),
    `.by = c(` = me_validation(x = "xt", .from = renamed, .by = id),
    `c(id = "patient")` = me_validation(x = "xt", .from = renamed, .by = c(patient = "id")),
    `.partial` = me_validation(x = "xt", partial = TRUE),
    `.partial` = me_reliability(x = c("x2", "x3"), y = "y2"),
    `me_validation()` = me_biomarker(x = "xt", .audited = id),
    `me_known(x = 25)` = me_reliability(x = 25), `me_reliability()` = me_known(x = "x2")
  )
  for (j in seq_along(guesses)) {
    expect_error(
      rclm(y ~ x + z, cohort, eval(guesses[[j]])), names(guesses)[j],
      fixed = TRUE, class = "corrcal_error", info = deparse1(guesses[[j]])
    )
  }
})
