changed <- "corrcal_error_data_changed"

test_that("data sorted or edited in place stop whatever needs the rows", {
  skip_if_not_installed("data.table")
  edits <- list(
    function(data) data.table::setkeyv(data, "z"),
    function(data) data.table::setorderv(data, "site"),
    function(data) data.table::set(data, 5002L, "y", 0)
  )
  for (edit in edits) {
    data <- data.frame(lapply(plain_audit(), rep, 20L))
    fit <- rclm(y ~ x + z, data, audited_x())
    before <- list(confint(fit), predict(fit, data.frame(x = 1, z = 1)))
    data.table::setDT(data)
    expect_silent(sigma(fit))
    edit(data)
    for (use in list(sigma, fitted, residuals, model.frame, rc_influence, rc_compare, rc_strip)) {
      expect_error(use(fit), "changed", class = changed)
    }
    expect_error(confint(fit, type = "fieller"), class = changed)
    expect_identical(list(confint(fit), predict(fit, data.frame(x = 1, z = 1))), before)
    expect_warning(update(fit), class = "corrcal_warning_data_changed")
  }
})

test_that("sorting is noticed where the model's columns are copies, and renaming is harmless", {
  skip_if_not_installed("data.table")
  data <- plain_audit()
  fit <- rclm(y ~ x + z, data, audited_x(), subset = site > 1)
  data.table::setnames(data, "z", "renamed")
  expect_true("z" %in% names(rc_survey(fit)$phase1$full$variables))
  data.table::setorderv(data, "y")
  expect_error(rc_survey(fit), class = changed)
})

test_that("a fit shares its columns with the data", {
  skip_if_not_installed("data.table")
  data <- plain_audit()
  fit <- rclm(y ~ x + z, data, audited_x())
  expect_identical(fit$data, data)
  addresses <- vapply(list(data$z, fit$data$z, fit$model$z), function(z) data.table::address(z), "")
  expect_length(unique(addresses), 1L)
})

test_that("update() warns when a name in the call has come to mean other rows", {
  audit <- plain_audit()
  moved <- "corrcal_warning_data_changed"
  fits <- list()
  for (level in 1:2) {
    part <- audit[audit$g == level, ]
    fits[[level]] <- list(
      rclm(y ~ x, part, audited_x()), rclm(y ~ x, audit, audited_x(), subset = g == level)
    )
  }
  expect_warning(update(fits[[1L]][[1L]]), "`data`", class = moved)
  expect_warning(update(fits[[1L]][[2L]], . ~ . + z), "`subset`", class = moved)
  expect_silent(update(fits[[1L]][[1L]], data = part))
  part$new <- replace(part$z, 1L, NA)
  expect_silent(update(fits[[2L]][[1L]], . ~ . + new))
  expect_silent(update(fits[[2L]][[2L]], . ~ . + z))
})

test_that("every method refuses a fit from a later release", {
  fit <- rclm(y ~ x, plain_audit(), audited_x())
  fit$format_version <- 99
  uses <- list(
    print, coef, vcov, nobs, model.matrix, model.frame, formula, terms, weights, df.residual,
    fitted, summary, confint, anova, update, sigma, rc_strip
  )
  for (use in uses) {
    expect_error(use(fit), class = "corrcal_error_version")
  }
})
