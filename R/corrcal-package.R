#' @details
#' Start with [rclm()], [rcglm()] or [rccox()]. Each takes the formula you would give `lm()`,
#' `glm()` or `coxph()`, and a description of the second measures: [me_reliability()] for repeats,
#' [me_validation()] for audited true values and [me_biomarker()] for biomarkers. [diet_repeats],
#' [clinic_audit] and [whi_sim] are simulated examples of the three. [corrcal-choosing] says which
#' method to use.
#'
#' @section Java:
#' The computations run in Java (version 11 or later), which starts at the first fit.
#'
#' * **Memory.** Java may use up to half of the computer's memory. For another limit, set for
#'   example `options(java.parameters = "-Xmx8g")` before the first fit. If another package starts
#'   Java first, its limit holds, often 512 MB: set the option before loading that package.
#' * **Parallel loops.** Java does not survive a fork, so `parallel::mclapply()` and
#'   `future::multicore` cannot be used once it has started. `parallel::makeCluster()` and
#'   `future::multisession` work.
#'
#' Trouble with Java is reported as an error of class `corrcal_error` and one of these:
#'
#' | class | cause |
#' | --- | --- |
#' | `corrcal_error_java_missing` | rJava could not load Java. |
#' | `corrcal_error_java_old` | Java is older than version 11. |
#' | `corrcal_error_java_start` | Java would not start with the options given. |
#' | `corrcal_error_jar_missing` | The package was installed without its engine. |
#' | `corrcal_error_memory` | The work does not fit in Java's memory limit. |
#' | `corrcal_error_fork` | The process was forked after Java started. |
#' | `corrcal_error_engine` | A fault in corrcal itself. |
#' @keywords internal
"_PACKAGE"
