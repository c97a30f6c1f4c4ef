test_that("the layout gives each coefficient its name, term and source of error", {
  data <- mixed_cohort("validation", size = 300)
  layout <- ignoring_weakness(rclm(y ~ g * x + z, data, mixed_error("validation")))$layout
  expect_identical(layout$names, colnames(model.matrix(y ~ g * x + z, data)))
  expect_identical(layout$term, attr(model.matrix(y ~ g * x + z, data), "assign"))
  expect_identical(layout$names[layout$exposures], c("x", "gb:x", "gc:x"))
  expect_identical(layout$columns[layout$sources[, "x"]], c("x", "gb:x", "gc:x"))
  expect_identical(layout$columns[layout$sources[, "y"]], "y")
})

test_that("a Cox model's layout has no intercept", {
  data <- transform(plain_audit(), time = exp(-y / 4), event = site %% 3 > 0)
  fit <- rccox(Surv(time, event) ~ z + x + strata(g), data, audited_x())
  expect_identical(fit$layout[c("names", "exposures")], list(names = c("z", "x"), exposures = 2L))
  expect_identical(rebuilt_layout(fit), fit$layout)
})

test_that("fits saved without a layout get it, whether stripped or not", {
  for (format in 1:2) {
    for (then in readRDS(test_path("fixtures", sprintf("fits-format-%d.rds", format)))) {
      expect_null(then$fit[["layout"]])
      layout <- check_fit(then$fit)$layout
      expect_identical(layout$names, names(then$fit$coefficients))
      expect_identical(unname(layout$prone), unname(then$fit$study$prone))
      if (format > 1L) {
        expect_identical(check_fit(then$stripped, rows = FALSE)$layout, layout)
      }
    }
  }
})
