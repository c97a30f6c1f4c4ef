test_that("R's copy of the catalogue is the engine's, as scripts/catalogue.R would write it", {
  expect_identical(
    readLines(system.file("catalogue.dcf", package = "corrcal")),
    call_bridge("Catalogue", "lines", "[S")
  )
})

test_that("rclm() offers the methods that the catalogue gives it", {
  expect_setequal(eval(formals(rclm)$method), method_names("rclm"))
})

test_that("a method's assumptions depend on the design", {
  audit <- me_validation(x = "x2")
  expect_false(method_assumes("calibration", "independent_errors", audit))
  expect_true(method_assumes("moments", "independent_errors", audit))
  audit <- me_validation(x = "x2", .independent = TRUE)
  expect_true(method_assumes("calibration", "independent_errors", audit))
})
