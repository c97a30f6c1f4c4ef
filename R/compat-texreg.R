# A fit as texreg's extract() gives it. With `ci = TRUE` the table has limits at `level` in place of
# standard errors.
texreg_table <- function(model, ci = FALSE, level = 0.95, ...) {
  fit <- check_fit(model, "model", rows = FALSE)
  table <- unname(coefficient_table(fit))
  limits <- unname(confint(fit, level = level))
  counts <- c(`Num. obs.` = nobs(fit), `Num. in subset` = fit$counts$subset)
  with_limits <- check_flag(ci, "ci")
  texreg::createTexreg(
    names(fit$coefficients), table[, 1L], table[, 2L], table[, 4L],
    ci.low = if (with_limits) limits[, 1L] else numeric(),
    ci.up = if (with_limits) limits[, 2L] else numeric(),
    gof.names = names(counts), gof = as.double(counts), gof.decimal = logical(length(counts))
  )
}
