audit_table <- function(wide) wide[wide$audited, c("id", "xt", "yt")]
cohort_table <- function(wide) wide[c("id", "x", "y", "z", "g", "site", "w")]
wide_audit <- me_validation(x = "xt", y = "yt")

join_audit <- function(cohort, audit, by = "id") {
  rclm(y ~ x + z, cohort, me_validation(x = "xt", y = "yt", .from = audit, .by = by))
}

test_that("a joined audit gives the wide fit, whatever the order of either table", {
  methods <- c("calibration", "moments", "efficient", "adaptive", "subset", "raking")
  for (seed in 1:12) {
    wide <- shaped_cohort(seed)
    wide$z[seed + 0:5] <- NA
    fit <- function(data, error) {
      method <- methods[seed %% 6 + 1]
      uncautioned(if (seed > 6) {
        rclm(y ~ log(x) + z, data, error, method, weights = w, cluster = site, subset = site > 2)
      } else {
        rclm(y ~ x + z + g, data, error, method)
      })
    }
    audit <- shuffled(audit_table(wide), seed)
    joined <- fit(shuffled(cohort_table(wide), -seed), me_validation(
      x = xt, y = yt,
      .from = audit, .by = id
    ))
    reference <- fit(wide, wide_audit)
    expect_same_fit(joined, reference)
    expect_equal(fitted(joined)[names(fitted(reference))], fitted(reference))
  }
})

test_that("several rows for a key are repeats, where the design has repeats", {
  wide <- shaped_cohort(1)
  cohort <- shuffled(cohort_table(wide), 1)
  visits <- shuffled(long_form(wide), 2)
  later <- visits[visits$visit > 1, ]
  expect_same_fit(
    rclm(y ~ x + z, cohort, me_reliability(x, y, .from = later, .by = "id")),
    rclm(y ~ x + z, wide, me_reliability(x = c("x2", "x3"), y = c("y2", "y3")))
  )
  error <- me_reliability(x, y, .from = visits[visits$id %% 2 == 0, ], .by = "id")
  expect_warning(rclm(y ~ x + z, cohort, error), "`.id`", class = "corrcal_warning_placeholder")
  reference <- rclm(y ~ x + z, wide, me_biomarker(x = c("b1", "b2")), "subset")
  lab <- visits[c("id", "visit", "b")]
  error <- me_biomarker(x = "b", .from = lab, .by = "id", .order = visit)
  expect_same_fit(rclm(y ~ x + z, cohort, error, "subset"), reference)
  long <- transform(visits, b = NULL, y = wide$y[match(id, wide$id)])
  error <- me_biomarker(x = "b", .id = id, .order = visit, .from = lab, .by = c(id, visit))
  expect_same_fit(rclm(y ~ x + z, long, error, "subset"), reference)

  audit <- audit_table(wide)
  expect_error(
    join_audit(cohort, rbind(audit, audit[3, ])), paste("more than one row for `id`", audit$id[3]),
    class = "corrcal_error_key"
  )
  expect_error(
    join_audit(rbind(cohort, cohort_table(wide)[wide$audited, ][1, ]), audit),
    "of `data` have the same `id`",
    class = "corrcal_error_key"
  )
})

test_that("keys may be several, with other names, and a column may keep its name", {
  wide <- shaped_cohort(2)
  wide$record <- ave(wide$id, wide$site, FUN = seq_along)
  audit <- with(wide[wide$audited, ], data.frame(centre = site, record, x = xt, y = yt, p = 0.5))
  keys <- c(site = "centre", "record")
  cohort <- wide[c("site", "record", "x", "y", "z")]
  reference <- rclm(y ~ x + z, wide, wide_audit)
  errors <- list(
    me_validation(x = "x", y = "y", .from = audit, .by = keys),
    me_validation(x, y, .from = audit, .by = c(site = centre, record)),
    me_validation(x, y, .from = audit, .by = c(site = "centre", "record"), .prob = p)
  )
  for (error in errors) {
    fit <- rclm(y ~ x + z, cohort, error)
    expect_same_fit(fit, reference)
  }
  expect_identical(fit$data, cohort)
  expect_same_fit(update(fit, . ~ z), update(reference, . ~ z))
  expect_equal(
    coef(survey::svyglm(y.from ~ x.from + z, rc_survey(fit))),
    coef(update(reference, method = "raking")),
    ignore_attr = TRUE, tolerance = 1e-6
  )
})

test_that("keys that differ in type, spaces, case or leading zeros match", {
  wide <- shaped_cohort(3)
  wide$id[which(wide$audited)[1]] <- 1e5
  reference <- rclm(y ~ x + z, wide, wide_audit)
  with_keys <- function(own, other) {
    audit <- replace(audit_table(wide), "id", list(other(wide$id[wide$audited])))
    join_audit(replace(cohort_table(wide), "id", list(own(wide$id))), audit)
  }
  spelt <- function(format) function(id) sprintf(format, as.integer(id))
  silent <- list(
    list(as.integer, as.double), list(as.double, as.character), list(spelt("%08d"), as.integer),
    list(as.integer, function(id) factor(spelt(" %d")(id))), list(as.integer, spelt("%d\u00a0")),
    list(spelt("P%d"), spelt("P%d ")), list(spelt("\u00a0P%d"), spelt("P%d"))
  )
  for (pair in silent) {
    expect_same_fit(expect_no_warning(with_keys(pair[[1]], pair[[2]])), reference)
  }
  named <- list(
    case = c("P%d", "p%d"), `leading zeros` = c("%08d", "%d"), `leading zeros` = c("P%d", "P%08d"),
    `a decimal point` = c("%d", "%d.0"), `spaces and case` = c("ab%d", " AB%d")
  )
  for (j in seq_along(named)) {
    expect_warning(
      fit <- with_keys(spelt(named[[j]][1]), spelt(named[[j]][2])),
      paste("only in", names(named)[j]),
      class = "corrcal_warning_key"
    )
    expect_same_fit(fit, reference)
  }
  twins <- function(id) replace(spelt("Ab%d")(id), which(!wide$audited)[1], "aB100000")
  expect_error(with_keys(twins, spelt("AB%d")), "only in case", class = "corrcal_error_key")
})

test_that("long integers never pass through doubles", {
  skip_if_not_installed("bit64")
  wide <- shaped_cohort(4)
  # An audit that leaves most errors in place makes them look differential.
  wide$xt[wide$audited] <- (wide$x + 0.1 * sin(wide$id))[wide$audited]
  reference <- rclm(y ~ x + z, wide, wide_audit)
  wide$id <- bit64::as.integer64("900000000000000000") + seq_len(nrow(wide))
  as_text <- function(table) transform(table, id = paste0("0", as.character(id)))
  expect_same_fit(join_audit(cohort_table(wide), audit_table(wide)), reference)
  expect_same_fit(join_audit(cohort_table(wide), as_text(audit_table(wide))), reference)
  expect_same_fit(join_audit(as_text(cohort_table(wide)), audit_table(wide)), reference)
  rounded <- transform(audit_table(wide), id = suppressWarnings(as.double(id)))
  expect_error(join_audit(wide, rounded), "in `.from` was read as a number")
  wide$id <- bit64::as.integer64(seq_len(nrow(wide)))
  expect_same_fit(join_audit(wide, transform(audit_table(wide), id = as.integer(id))), reference)
})

test_that("keys that match nothing are counted and shown, and a missing key matches nothing", {
  wide <- shaped_cohort(5)
  cohort <- cohort_table(wide)
  cohort$id[which(!wide$audited)[1:2]] <- NA
  strays <- data.frame(id = c(2e6, NA, NA), xt = c(1, 2, NA), yt = c(1, 2, NA))
  expect_warning(
    fit <- join_audit(cohort, rbind(strays, audit_table(wide))),
    "2 rows of `.from`, where `id` is 2000000 and NA",
    class = "corrcal_warning_unmatched"
  )
  expect_same_fit(fit, rclm(y ~ x + z, wide, wide_audit))
  expect_output(print(fit), "2 with a key that\\s+matches\\s+nothing")
  expect_error(
    join_audit(cohort, transform(audit_table(wide), id = -id)), "give the table as `.data`",
    class = "corrcal_error_key"
  )
  wide$id <- as.Date("2021-01-01") + seq_len(nrow(wide))
  expect_error(
    join_audit(wide, transform(audit_table(wide), id = format(id, "%d/%m/%Y"))), "`as.Date()`",
    fixed = TRUE
  )
  expect_error(
    join_audit(wide, transform(audit_table(wide), id = format(id), xt = replace(xt, 1, "n/a"))),
    paste0("row ", which(wide$audited)[1], " is \"n/a\""),
    class = "corrcal_error_type"
  )
})

test_that("a join serves survey designs and the other functions", {
  wide <- shaped_cohort(6)
  fit <- join_audit(cohort_table(wide), audit_table(wide))
  reference <- rclm(y ~ x + z, wide, wide_audit)
  expect_equal(rc_compare(fit)$std.error, rc_compare(reference)$std.error)
  expect_equal(rc_plan(fit, n = 250)$std.error, rc_plan(reference, n = 250)$std.error)
  expect_equal(rc_sensitivity(fit)$estimate, rc_sensitivity(reference)$estimate)
  design <- function(data) survey::svydesign(~site, weights = ~w, data = data)
  expect_same_fit(
    rclm(y ~ x + z, design(cohort_table(wide)), fit$error),
    rclm(y ~ x + z, design(wide), wide_audit)
  )
})

test_that("a stripped fit keeps no key and no joined value", {
  wide <- transform(shaped_cohort(7), id = paste0("patient-", id))
  audit <- rbind(audit_table(wide), data.frame(id = "patient-unknown", xt = 1, yt = 1))
  audited <- me_validation(x = "xt", y = "yt", .from = audit, .by = id)
  long <- me_reliability(x, y, .id = id)
  fits <- uncautioned(list(
    update(rclm(y ~ x + z, cohort_table(wide), audited), . ~ z),
    rclm(y ~ x + z, long_form(wide), long)
  ))
  for (fit in fits) {
    expect_length(grepRaw("patient-", serialize(fit$data, NULL)), 1L)
    expect_length(grepRaw("patient-", serialize(rc_strip(fit), NULL)), 0L)
    expect_output(print(rc_strip(fit)), "Joined|Visits")
  }
})
