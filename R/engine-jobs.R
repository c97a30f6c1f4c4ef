# Waits for a job that the engine has started, and returns its result. Waiting happens in short
# calls so that Ctrl-C reaches R; leaving for any reason cancels the job.
run_job <- function(job, control) {
  force(job)
  on.exit(call_engine("close", "I", job))
  with_progress(control, function(report) {
    repeat {
      done <- call_engine("await", "D", job, 100L)
      report(done)
      if (done == 1) {
        return(call_engine("result", "[D", job))
      }
      # R looks for an interrupt here.
      Sys.sleep(0)
    }
  })
}

# Calls `work` with a function that takes the fraction done. Work that is done by its first report
# draws no bar.
with_progress <- function(control, work) {
  bar <- NULL
  on.exit(if (!is.null(bar)) close(bar))
  work(function(done) {
    if (is.null(bar) && done < 1 && shows_progress(control)) {
      bar <<- utils::txtProgressBar(style = 3)
    }
    if (!is.null(bar)) {
      utils::setTxtProgressBar(bar, done)
    }
  })
}

# Resolved at each use, so that a saved fit suits the computer that opens it.
engine_threads <- function(control) {
  threads <- control$threads %||% getOption("corrcal.threads")
  threads <- if (is.null(threads)) {
    require_jvm()
    jvm$processors
  } else {
    check_count(threads, "corrcal.threads", most = most_threads)
  }
  checking <- Sys.getenv(c("_R_CHECK_LIMIT_CORES_", "_R_CHECK_PACKAGE_NAME_"), names = FALSE)
  if (all(checking %in% c("", "false", "FALSE"))) threads else min(threads, 2L)
}
