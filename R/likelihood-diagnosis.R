# What rc_diagnose() gives for a fit by method "likelihood".

# The second measures beside what the model predicts from the first, for every exposure.
compared_seconds <- function(record) {
  do.call(rbind, unname(Map(function(own, name) {
    cbind(variable = rep(name, nrow(own$seconds)), own$seconds)
  }, record$exposures, names(record$exposures))))
}

likelihood_diagnosis <- function(fit) {
  structure(class = "rc_diagnose", list(
    flags = likelihood_flags(fit$likelihood), seconds = compared_seconds(fit$likelihood),
    method = fit$method, design = fit$error$design,
    description = c(Method = method_label(fit$method), describe_data(fit), describe_likelihood(fit))
  ))
}

likelihood_diagnosis_report <- function(x, digits) {
  second <- design_of(x)$second_measure
  tables <- lapply(split(x$seconds, x$seconds$variable), function(own) {
    figures <- own[c("first", "mean", "mean_predicted", "sd", "sd_predicted")]
    table <- cbind(
      format_count(own$n), do.call(cbind, lapply(figures, format, digits = digits)),
      ifelse(own$mean_flag | own$sd_flag, "yes", "")
    )
    dimnames(table) <- list(
      seq_len(nrow(own)), c("Rows", "First", "Mean", "Predicted", "SD", "Predicted", "Flag")
    )
    table
  })
  verdict <- if (length(x$flags) > 0L) paste(x$flags, collapse = "; ") else "none"
  names(tables) <- sprintf("The %s of %s, beside the model's prediction", second, names(tables))
  new_report(
    c(x$description, `Red flags` = verdict), tables,
    if (length(tables) == 0L) {
      "Not checked: the model of the error. That needs an error, and 20 rows with a second measure."
    } else {
      paste(
        "The rows with a second measure are in bands of the value that the model predicts for it,",
        "from the first measure and the covariates. SD is the scatter about that prediction. A",
        "flag means that a mean or an SD is off by more than chance explains, and enough to matter."
      )
    }
  )
}
