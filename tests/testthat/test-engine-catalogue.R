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

test_that("a design answers from its row", {
  expect_true(design_has(me_biomarker(x = "x2"), "two_phases"))
  expect_false(design_has(me_known(x = 1), "subset"))
  expect_false(design_has(me_validation(x = "x2"), "independent_errors"))
  expect_true(design_has(me_validation(x = "x2", .independent = TRUE), "independent_errors"))
})

test_that("every trait that R asks about is one that the engine declares", {
  asked <- function(code, question) {
    if (!is.call(code)) {
      return(NULL)
    }
    own <- if (identical(code[[1L]], question) && is.character(code[[3L]])) code[[3L]]
    c(own, unlist(lapply(as.list(code), asked, question)))
  }
  bodies <- lapply(Filter(is.function, as.list(asNamespace("corrcal"))), body)
  for (kind in c("design", "method")) {
    traits <- unique(unlist(lapply(bodies, asked, as.name(paste0(kind, "_has")))))
    declared <- unlist(lapply(get(paste0(kind, "_table")), `[[`, "traits"))
    expect_gt(length(traits), 3L)
    expect_identical(setdiff(traits, declared), character())
  }
})
