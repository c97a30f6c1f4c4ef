# A fit as texreg's extract() gives it. `limits = TRUE` puts limits at `level` in place of standard
# errors. It cannot be called `ci`, which R would match to texreg()'s own `ci.force` and `ci.test`.
texreg_table <- function(model, limits = FALSE, level = 0.95, ...) {
  fit <- check_fit(model, "model", rows = FALSE)
  table <- unname(coefficient_table(fit))
  interval <- unname(confint(fit, level = level))
  counts <- c(`Num. obs.` = nobs(fit), `Num. in subset` = fit$counts$subset)
  with_limits <- check_flag(limits, "limits")
  texreg::createTexreg(
    names(fit$coefficients), table[, 1L], table[, 2L], table[, 4L],
    ci.low = if (with_limits) interval[, 1L] else numeric(),
    ci.up = if (with_limits) interval[, 2L] else numeric(),
    gof.names = names(counts), gof = as.double(counts), gof.decimal = logical(length(counts))
  )
}
