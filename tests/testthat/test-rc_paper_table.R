test_that("a quick sample of the tables agrees with the published figures", {
  rows <- rc_paper_table(c("2", "S4", "S6a"), reps = 300, seed = 1)
  stable <- is.na(rows$n) | rows$n >= 100
  expect_identical(sum(stable), 84L)
  expect_gte(mean(rows$agrees[stable]), 0.97)
  expect_gte(mean(rows$agrees[!stable], na.rm = TRUE), 0.95)
  expect_identical(sum(rows$failed), 0L)
})

test_that("the WHI setting gives the published errors and the naive bias that theory predicts", {
  rows <- rc_paper_table("S8", reps = 40, seed = 1, B = 2)
  rows <- rows[rows$variance == "sandwich" & rows$term == "x", ]
  expect_lt(max(abs(rows$ase / rows$published_ase - 1)), 0.15)
  slope <- (-0.192 * 0.199^2 - 0.12 * 0.112 * 0.3) / (0.199^2 + 0.112^2)
  naive <- rows[rows$method == "naive", ]
  expect_lt(abs(naive$bias - 0.192 - slope), 4 * naive$bias_mcse)
})

test_that("every table has a result for each published row", {
  rows <- rc_paper_table(paper_tables, reps = 2, seed = 1, B = 5)
  expect_identical(
    c(table(factor(rows$table, paper_tables))),
    stats::setNames(c(70L, 70L, 84L, 10L, 84L, 84L, 56L, 42L, 42L, 6L, 40L, 144L, 8L), paper_tables)
  )
  keys <- c("table", paper_settings, "method", "n", "term", "variance")
  expect_identical(anyDuplicated(rows[keys]), 0L)
  expect_false(anyNA(rows[published_measures]))
  expect_identical(is.na(rows$n), rows$method %in% c("true", "naive"))
  cell <- subset(rows, table == "S4" & rho_t == 0.25 & n == 50 & term == "z")
  expect_equal(unlist(cell[paste0("published_", published_measures)], use.names = FALSE),
    c(-3.70, 1.12, 1.05, 1.28, 0.93)
  )
  expect_identical(cell$pct_bias, 20 * cell$bias)
  alone <- rc_paper_table("S7", reps = 2, seed = 1, published = FALSE)
  expect_identical(c(alone), c(rows[rows$table == "S7", names(alone)]))
  expect_false("agrees" %in% names(alone))
})

test_that("a figure outside its limit is reported as differing", {
  theirs <- data.frame(pct_bias = 0, se = 1, se_unit = 0.01, ase = 1, mse = 1, coverage = 0.95)
  differs <- function(...) {
    ours <- list(
      table = "1", errors = "normal", method = "calibration", n = 100, reps = 1000, truth = 1,
      pct_bias = 0, pct_bias_mcse = sqrt(15), se = 1, coverage = 0.95
    )
    beside_published(as.data.frame(utils::modifyList(ours, list(...))), theirs)$differs
  }
  expect_identical(differs(pct_bias = 14.9, se = 1.124, coverage = 0.915), "")
  expect_identical(differs(pct_bias = 15.1, se = 0.874, coverage = 0.914), "bias, SE, coverage")
  expect_identical(differs(method = "naive", n = NA, coverage = 0.88), "")
  expect_identical(differs(table = "S7", se = 1.15), "")
  expect_identical(differs(n = 50, pct_bias = 99, se = 9, coverage = 0.91), "")
  expect_identical(differs(n = 50, coverage = 0.909), "coverage")
  expect_identical(differs(pct_bias = NA, se = NA, coverage = NA), "bias, SE, coverage")
})

test_that("a table prints and plots beside the published one", {
  rows <- rc_paper_table("S6a", reps = 20, seed = 1)
  expect_output(print(rows), "naive[^\n]*\n\\(published\\) +-34.65")
  expect_output(print(rows[c("method", "se")]), "method +se")
  withr::local_pdf(NULL)
  expect_silent(plot(rows))
  expect_error(plot(rc_paper_table("S6a", 2, 1, FALSE)), class = "corrcal_error_argument")
  for (bad in list("S6", 5, NULL, NA, list("1"), mean)) {
    expect_error(rc_paper_table(bad), "\"S6a\"", class = "corrcal_error_argument")
  }
})

test_that("Figure S1 draws the densities of Table S5's errors", {
  withr::local_pdf(NULL)
  curves <- split(rc_paper_table("Figure S1"), ~errors)
  value <- curves$normal$value
  expect_equal(curves$normal$density, dnorm(value))
  raw <- value * 1.7 + 0.9
  expect_equal(curves$mixture$density, 1.7 * (0.7 * dnorm(raw) + 0.3 * dnorm(raw, 3)))
  spread <- sqrt(exp(0.98) - exp(0.49))
  expect_equal(curves$lognormal$density, spread * dlnorm(value * spread + exp(0.245), 0, 0.7))
})
