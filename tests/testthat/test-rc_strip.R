people <- transform(
  plain_audit(), name = sprintf("SECRET-%03d", 1:600), w = 1 + seq_len(600) / 601, h = letters[g]
)
row.names(people) <- sprintf("SECRET-ROW-%03d", 1:600)

# Looks for names, and for the bytes of anyone's measures.
expect_impersonal <- function(x, most = 8000) {
  bytes <- serialize(x, NULL)
  expect_lt(length(bytes), most)
  expect_length(grepRaw("SECRET", bytes, fixed = TRUE), 0L)
  values <- stats::na.omit(unlist(people[c(1:3, 599:600), c("x", "y", "z", "xt", "w")]))
  patterns <- lapply(values, writeBin, raw(), endian = "big")
  expect_length(unlist(lapply(patterns, grepRaw, bytes, fixed = TRUE)), 0L)
}

test_that("nothing about a person is left, however the fit was made", {
  within_function <- function(records, degree = 2) {
    note <- "SECRET"
    half <- function(value) value / degree
    rclm(y ~ x + poly(z, degree) + half(site), records, audited_x(), subset = name != "SECRET-009")
  }
  other <- me_validation(x = "xt", .data = people[1:200, ])
  design <- survey::svydesign(~site, weights = ~w, data = people)
  fits <- list(
    within_function(people),
    do.call(rclm, list(y ~ x, people, audited_x(), weights = people$w, cluster = people$site)),
    do.call(rclm, list(y ~ x + z, people[201:600, ], other)),
    rclm(y ~ x + z, design, audited_x(), "adaptive"),
    rclm(y ~ x + I(nchar(name) * z), people, me_validation(x = "xt", .prob = ~g), "raking"),
    rclm(y ~ x + z, transform(people, z = replace(z, 5L, NA)), audited_x(), na.action = na.exclude),
    with(people, rclm(y ~ x + z, error = audited_x(), se = "bootstrap", B = 2000, seed = 1))
  )
  for (fit in fits) {
    expect_gt(length(serialize(fit, NULL)), 20000)
    stripped <- rc_strip(fit)
    expect_impersonal(stripped)
    expect_identical(class(stripped), class(fit))
    expect_identical(rc_strip(stripped), stripped)
    expect_equal(
      predict(stripped, people[1:3, ], interval = "prediction", se.fit = TRUE),
      predict(fit, people[1:3, ], interval = "prediction", se.fit = TRUE)
    )
    expect_identical(coef(summary(stripped)), coef(summary(fit)))
    expect_identical(anova(stripped), anova(fit))
    expect_impersonal(rc_strip(summary(fit)), 12000)
  }
})

test_that("a stripped fit answers in a new process, without Java", {
  skip_if_not_installed("generics")
  centre <- 0.5
  formula <- y ~ x + I(z - mean(z)) + relevel(factor(h), "b") + I(site - centre)
  fit <- rclm(formula, people, audited_x(), se = "bootstrap", B = 50, seed = 1)
  new <- data.frame(x = 1, z = 2, h = "a", site = 3)
  answers <- function(fit, new) {
    list(
      generics::tidy(fit, conf.int = TRUE, type = "percentile"), generics::glance(fit),
      stats::predict(fit, new, interval = "confidence"), stats::confint(fit, level = 0.7)
    )
  }
  environment(answers) <- globalenv()
  file <- withr::local_tempfile()
  saveRDS(list(fit = rc_strip(fit), new = new, answers = answers), file)
  found <- in_new_process(env = c(SAVED = file), {
    saved <- readRDS(Sys.getenv("SAVED"))
    list(
      answers = saved$answers(saved$fit, saved$new),
      printed = utils::capture.output(saved$fit, summary(saved$fit)),
      java = isNamespaceLoaded("rJava")
    )
  })
  expect_equal(found$answers, answers(fit, new))
  expect_match(found$printed, "600 in the cohort, 200 in the subset", all = FALSE)
  expect_false(found$java)
})

test_that("a prediction far from the origin keeps its digits", {
  fit <- rclm(y ~ x + time, transform(people, time = 1e9 + z), audited_x())
  new <- data.frame(x = 0, time = 1e9)
  expect_equal(predict(rc_strip(fit), new, se.fit = TRUE), predict(fit, new, se.fit = TRUE))
})

test_that("whatever needs rows says that they were removed", {
  fit <- rclm(y ~ x + z, people, audited_x(), se = "bootstrap", B = 50, seed = 1)
  stripped <- rc_strip(fit)
  needing <- list(
    predict, fitted, residuals, model.frame, model.matrix, weights, plot, update, rc_influence,
    rc_calibrated, rc_compare, rc_diagnose, rc_plan, rc_sensitivity, rc_survey,
    function(fit) confint(fit, type = "fieller"), function(fit) confint(fit, type = "bca"),
    function(fit) confint(fit, type = "percentile", level = 0.7),
    function(fit) predict(fit, people, exposures = "error_prone"),
    function(fit) anova(rclm(y ~ x, people, audited_x()), fit)
  )
  for (use in needing) {
    expect_error(use(stripped), "rc_strip", class = "corrcal_error_stripped")
  }
})

test_that("a diagnosis keeps its flags, and loses the rows behind them", {
  people$xt[3L] <- 60
  fit <- suppressWarnings(rclm(y ~ x + z, people, audited_x()))
  diagnosis <- rc_diagnose(fit)
  expect_match(diagnosis$flags, "SECRET-ROW-003", all = FALSE)
  stripped <- rc_strip(diagnosis)
  expect_impersonal(stripped)
  expect_identical(stripped$systematic, diagnosis$systematic)
  expect_output(print(stripped), "hinges on a likely slip")
  withr::local_pdf(NULL)
  expect_silent(plot(stripped))
  expect_impersonal(rc_strip(fit))
  expect_output(print(summary(rc_strip(fit))), "hinges on a likely slip")
})

test_that("other results are kept whole, or refused if they are rows of people", {
  fit <- rclm(y ~ x + z, people, audited_x())
  results <- list(rc_compare(fit, se = "bootstrap", seed = 1), rc_plan(fit), rc_sensitivity(fit))
  for (result in results) {
    expect_impersonal(rc_strip(result))
    expect_identical(capture.output(rc_strip(result)), capture.output(result))
  }
  expect_impersonal(rc_strip(list(a = fit))$a)
  expect_error(rc_strip(rc_calibrated(fit)), class = "corrcal_error_argument")
  inlined <- rclm(eval(bquote(y ~ x + I(.(people$z[1:30])[site %% 30 + 1]))), people, audited_x())
  expect_error(rc_strip(inlined), "holds data", class = "corrcal_error_formula")
})

test_that("fits saved in the first format can be stripped", {
  for (then in readRDS(test_path("fixtures", "fits-format-1.rds"))) {
    expect_identical(confint(rc_strip(then$fit)), confint(then$fit))
    expect_impersonal(rc_strip(then$fit))
  }
})

test_that("logistic and Cox fits are stripped alike", {
  people <- transform(people, case = as.numeric(y > 1), time = exp(-y), pair = rep(name[1:300], 2))
  new <- people[c(1L, 2L, 2L), ]
  within_function <- function(secret) {
    rcglm(case ~ x + z, people, audited_x(), binomial(link = logit))
  }
  fit <- within_function("SECRET")
  expect_impersonal(rc_strip(fit), 12000)
  expect_equal(predict(rc_strip(fit), new, "response", TRUE), predict(fit, new, "response", TRUE))
  cox <- function(formula) rccox(formula, people, audited_x(), method = "naive")
  for (fit in list(cox(Surv(time) ~ x + z), cox(Surv(time) ~ x + strata(site) + strata(g)))) {
    expect_impersonal(rc_strip(fit), 16000)
    expect_identical(coef(summary(rc_strip(fit))), coef(summary(fit)))
    expect_equal(
      predict(rc_strip(fit), new, reference = "sample"), predict(fit, new, reference = "sample")
    )
    expect_error(predict(rc_strip(fit), new, times = 1), class = "corrcal_error_stripped")
  }
  fit <- cox(Surv(time) ~ x + strata(site))
  expect_equal(predict(rc_strip(fit), new, se.fit = TRUE), predict(fit, new, se.fit = TRUE))
  matched <- rc_strip(cox(Surv(time) ~ x + strata(pair)))
  expect_impersonal(matched, 12000)
  expect_error(predict(matched, new), "reference", class = "corrcal_error_stripped")
})

test_that("long and joined data leave no keys behind", {
  audit <- data.frame(name = c(people$name[1:200], "SECRET-STRAY"), chart = people$truth[1:201])
  joined <- me_validation(x = "chart", .from = audit, .by = "name")
  visits <- rbind(people, transform(people[1:200, ], x = xt + sin(site)))
  long <- me_reliability(x, .id = name)
  for (arguments in list(list(people, joined), list(visits, long))) {
    fit <- suppressWarnings(do.call(rclm, c(list(y ~ x + log(w)), arguments)))
    expect_impersonal(rc_strip(fit))
    expect_impersonal(rc_strip(rc_diagnose(fit)))
    expect_impersonal(rc_strip(suppressWarnings(rc_compare(fit))))
    expect_equal(predict(rc_strip(fit), people[1:2, ]), predict(fit, people[1:2, ]))
  }
})
