people <- everyday_cohort(1200L)
# Half of the cases are audited, and a fifth of the others. Their true times differ too.
people <- withr::with_seed(2, transform(people,
  xt = ifelse(runif(1200) < 0.2 + 0.3 * ev, t, NA), timet = time * runif(1200, 0.6, 1.3),
  evt = ifelse(runif(1200) < 0.1, 1 - ev, ev)
))
audit <- people[!is.na(people$xt), c("id", "xt", "timet", "evt")]
people <- people[c("id", "x", "m", "time", "ev")]
cut_rows <- function(data) survival::survSplit(data, cut = c(2, 5), end = "time", event = "ev")
rows <- cut_rows(people)
split_times <- Surv(tstart, time, ev) ~ x + m

test_that("`id` clusters the variance, and counts people", {
  data <- cut_rows(everyday_cohort(1200L))
  for (error in list(me_validation(x = "xt"), me_reliability(x = "x2"))) {
    fit <- expect_silent(rccox(split_times, data, error, id = id))
    expect_same_estimates(fit, rccox(split_times, data, error, cluster = id), 1e-12)
  }
  expect_output(print(fit), "People: +1,200 in the cohort, 300 in the subset")
  expect_identical(fit$counts$people, 1200L)
  data$site <- data$id %% 60
  for (fitter in list(rclm, rcglm)) {
    fit <- function(...) fitter(ev ~ x, data, me_validation(x = "xt"), ...)
    expect_same_estimates(fit(id = "id"), fit(cluster = id))
    expect_same_estimates(fit(id = ~id, cluster = site), fit(cluster = site))
    expect_error(fit(id = id, cluster = tstart), "more than one", class = "corrcal_error_cluster")
    expect_error(fit(id = replace(id, 3, NA)), "row 3", class = "corrcal_error_key")
  }
})

test_that("an audit with a row a person joins split rows, which then fit as the whole ones do", {
  errors <- list(
    me_validation(x = "xt", .from = audit, .prob = ~ev),
    me_validation(x = "xt", time = "timet", ev = "evt", .from = audit, .prob = ~ev),
    me_validation(time = "timet", .from = audit, .prob = ~ev),
    me_validation(ev = "evt", .from = audit, .prob = ~ev)
  )
  for (error in errors) {
    whole <- rccox(Surv(time, ev) ~ x + m, people, error, method = "subset", id = id)
    for (data in list(rows, rows[withr::with_seed(1, sample(nrow(rows))), ])) {
      fit <- expect_silent(rccox(split_times, data, error, method = "subset", id = id))
      expect_same_estimates(fit, whole)
    }
  }
  expect_output(print(fit), paste(nrow(audit), "rows of .from by id"))
  truth <- merge(people, audit)
  weights <- (table(people$ev) / table(truth$ev))[truth$ev + 1]
  fit <- rccox(split_times, rows, errors[[2L]], method = "subset", id = id)
  theirs <- survival::coxph(survival::Surv(timet, evt) ~ xt + m, truth, weights = c(weights))
  expect_equal(unname(coef(fit)), unname(coef(theirs)), tolerance = 1e-7)
  expect_lt(max(abs(coef(update(fit, method = "adaptive")) - coef(fit))), 0.15)
})

test_that("without `id` the join says to give it", {
  error <- me_validation(x = "xt", .from = audit, .by = id)
  expect_error(rccox(split_times, rows, error, cluster = id), "`id`", class = "corrcal_error_key")
  expect_error(me_validation(x = "xt", .id = id), "`id` of", class = "corrcal_error_argument")
})

test_that("a person's truth in all the rows of their cluster asks for `id`", {
  data <- merge(rows, transform(audit, timet = timet + 5), all.x = TRUE)
  for (error in list(me_validation(time = "timet"), me_validation(ev = "evt"))) {
    found <- testthat::capture_warnings(rccox(split_times, data, error, cluster = id))
    expect_match(found, "once for each", all = FALSE)
  }
  data <- transform(rows, timet = ifelse(id <= 300, time, NA), evt = ifelse(id <= 300, ev, NA))
  expect_silent(rccox(split_times, data, me_validation(time = "timet", ev = "evt"), cluster = id))
})

test_that("one true value for an exposure that changes draws a warning", {
  error <- me_validation(x = "xt", .from = audit, .prob = ~ev)
  expect_warning(
    rccox(split_times, transform(rows, x = x + tstart / 10), error, id = id), "`.by`",
    class = "corrcal_warning_key"
  )
})

test_that("someone whose true exit is not after their entry was never at risk", {
  data <- merge(transform(people, entry = time / 4), audit, all.x = TRUE)
  early <- which(!is.na(data$xt))[1:12]
  data$timet[early] <- data$entry[early] - 0.1
  error <- me_validation(x = "xt", time = "timet", ev = "evt", .prob = ~ev)
  formula <- Surv(entry, time, ev) ~ x
  expect_error(rccox(formula, data, error), "`id`", class = "corrcal_error_time")
  fit <- rccox(formula, data, error, id = id, method = "subset")
  data$w <- c(table(data$ev) / table(data$ev[!is.na(data$xt)]))[data$ev + 1]
  theirs <- survival::coxph(survival::Surv(entry, timet, evt) ~ xt, data[-early, ], weights = w)
  expect_equal(unname(coef(fit)), unname(coef(theirs)), tolerance = 1e-7)
  expect_output(print(fit), "12 proved never")
  expect_true(all(is.finite(vcov(update(fit, method = "adaptive")))))
})

test_that("audited entries and recurrent events keep to their rows", {
  share_out <- function(true, recorded) {
    frame <- model.frame(with_survival(Surv(a, b, e) ~ 1), recorded)
    subset <- list(frame = frame, person = c(1, 1, 1, 2, 2), last = c(0, 0, 1, 0, 1) == 1)
    unname(unclass(true_follow_up(quote(Surv(a, b, e)), true, subset))[, 1:3])
  }
  recorded <- data.frame(a = c(0, 2, 4, 0, 2), b = c(2, 4, 6, 2, 3), e = c(1, 0, 1, 0, 0))
  expect_identical(
    share_out(transform(recorded, b = c(3, 3, 3, 7, 7)), recorded),
    cbind(c(0, 2, 3, 0, 2), c(2, 3, 3, 2, 7), c(1, 1, 0, 0, 0))
  )
  expect_identical(
    share_out(transform(recorded, a = c(3, 3, 3, -1, -1)), recorded),
    cbind(c(2, 3, 4, -1, 2), c(2, 4, 6, 2, 3), c(0, 0, 1, 0, 0))
  )
})

test_that("a sampling stratum that changes with time is refused", {
  expect_error(
    rccox(split_times, rows, me_validation(x = "xt", .from = audit, .prob = ~tstart), id = id),
    "changes between", class = "corrcal_error_prob"
  )
})

test_that("strangers whose ages meet are never taken for one person", {
  data <- everyday_cohort()
  data$entry <- withr::with_seed(3, sample(40:50, 2000, replace = TRUE))
  data <- transform(data, exit = entry + ceiling(time), set = rep(1:100, each = 20))
  slope <- function(data) {
    coef(suppressWarnings(
      rccox(Surv(entry, exit, ev) ~ x + strata(set), data, me_reliability(x = "x2")),
      "corrcal_warning_approximation"
    ))
  }
  expect_equal(slope(data[withr::with_seed(1, sample(2000)), ]), slope(data), tolerance = 1e-10)
})

test_that("rc_select() chooses people, in every wave", {
  naive <- survival::coxph(with_survival(split_times), rows, id = id)
  each <- function(values) unname(c(tapply(values, rows$id, mean)))
  first <- rc_select(naive, 150, prone = "x", seed = 1, exclude = id <= 10 & tstart == 0)
  expect_identical(sort(unique(each(first$selected))), c(0, 1))
  expect_identical(sum(each(first$selected)), 150)
  expect_equal(first$prob, each(first$prob)[rows$id])
  expect_equal(sum(each(first$prob)[-(1:10)]), 150)
  expect_true(all(is.na(first$prob[rows$id <= 10])))
  expect_output(print(first), "150 of 1,200 people")
  truth <- everyday_cohort(1200L)$t
  rows <- transform(rows, xt = ifelse(first$selected, truth[id], NA), prob = first$prob)
  pilot <- expect_silent(rccox(split_times, rows, me_validation(x = "xt", .prob = prob), id = id))
  second <- rc_select(pilot, 100, seed = 1)
  expect_identical(sum(each(second$selected)), 100)
  expect_false(any(second$selected & first$selected))
  expect_equal(second$prob, each(second$prob)[rows$id])
  expect_error(rc_select(pilot, 1051), "1,050 people", class = "corrcal_error_argument")
})

test_that("rc_select() takes the person for a fit that cannot name one", {
  wave <- rc_select(glm(ev ~ x + factor(tstart), binomial, rows), 80, prone = "x", id = "id")
  expect_identical(wave$id, rows$id)
  expect_identical(wave$selected, wave$id %in% wave$id[wave$selected])
  expect_length(unique(wave$id[wave$selected]), 80L)
  naive <- survival::coxph(with_survival(split_times), rows, cluster = id)
  expect_warning(rc_select(naive, 80, prone = "x"), "`id`", class = "corrcal_warning_unclustered")
  expect_silent(rc_select(naive, 80, prone = "x", id = id))
})
