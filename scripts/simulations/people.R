# Follow-up split into rows, with people audited whole: at random, by case, or by rc_select().
library(survival)

draw_people <- function(count = 1000L) {
  truth <- rnorm(count)
  failure <- rexp(count, 0.05 * exp(truth / 2))
  data <- data.frame(
    id = seq_len(count), truth, x = truth + rnorm(count, sd = 0.7), time = pmin(failure, 8),
    event = +(failure < 8)
  )
  survSplit(data, cut = c(2, 4, 6), end = "time", event = "event")
}

model <- Surv(tstart, time, event) ~ x

fit_audit <- function(data, chosen, ...) {
  data$true <- ifelse(chosen, data$truth, NA)
  do.call(rccox, list(model, data, me_validation(x = "true", ...), id = "id"))
}

audits <- list(
  random = function(data) fit_audit(data, data$id <= 200L),
  by_case = function(data) {
    cases <- data$id[data$event == 1]
    chosen <- c(sample(cases, 100L), sample(setdiff(data$id, cases), 100L))
    fit_audit(data, data$id %in% chosen, .prob = ~event)
  },
  two_waves = function(data) {
    naive <- do.call(coxph, list(model, data, id = quote(id), model = TRUE))
    first <- rc_select(naive, 70L, prone = "x", data = data)
    second <- rc_select(fit_audit(cbind(data, p = first$prob), first$selected, .prob = "p"), 130L)
    fit_audit(cbind(data, p = second$prob), first$selected | second$selected, .prob = "p")
  }
)

table <- do.call(rbind, lapply(names(audits), function(name) {
  set.seed(1)
  results <- replicate(studies, {
    fit <- suppressWarnings(audits[[name]](draw_people()), "corrcal_warning")
    c(coef(fit), prod(confint(fit) - 0.5) < 0)
  })
  data.frame(
    audit = name, bias = mean(results[1L, ]) - 0.5, sd = sd(results[1L, ]),
    coverage = mean(results[2L, ])
  )
}))
table$met <- share_within(table$coverage, 0.93, 0.97) & table$sd <= table$sd[1L]
report("People audited whole (must: cover 0.93 to 0.97, and do as well as a random audit)", table)
