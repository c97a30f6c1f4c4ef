# Wald tests of several coefficients at once.

wald_statistic <- function(fit, tested) {
  if (!any(tested)) {
    return(0)
  }
  if (anyNA(fit$vcov)) {
    stop_corrcal("argument", "A Wald test needs a variance, and the fit has `se = \"none\"`.")
  }
  # On the correlation scale, so that the rank does not depend on units.
  se <- sqrt(diag(fit$vcov)[tested])
  decomposition <- if (all(se > 0)) qr(fit$vcov[tested, tested] / tcrossprod(se), tol = 1e-11)
  if (!identical(decomposition$rank, sum(tested))) {
    stop_untestable(names(se))
  }
  z <- fit$coefficients[tested] / se
  sum(z * qr.coef(decomposition, z))
}

stop_untestable <- function(terms) {
  stop_corrcal(
    "singular", "The variance of ", enumerate(terms), " is singular, so they cannot be ",
    "tested together. A test needs more clusters, or replicates, than it has coefficients."
  )
}

# c(statistic, df_residual, p) for the Wald statistic of `count` coefficients: chi-squared, or F for
# a fit with degrees of freedom. With clusters it is Hotelling's F where that is the more cautious.
wald_test <- function(fit, wald, count) {
  df <- fit_freedom(fit)
  if (is.infinite(df)) {
    return(c(wald, df, stats::pchisq(wald, count, lower.tail = FALSE)))
  }
  f_test <- function(f, df) c(f, df, stats::pf(f, count, df, lower.tail = FALSE))
  test <- f_test(wald / count, df)
  if (is.infinite(fit$df_joint)) {
    return(test)
  }
  spare <- fit$df_joint - count + 1
  hotelling <- if (spare >= 1) f_test(wald / count * spare / fit$df_joint, spare) else rep(NA, 3L)
  if (isTRUE(hotelling[3L] <= test[3L])) test else hotelling
}
