# Waits for a job that the engine has started, and returns its result. Waiting happens in short
# calls so that Ctrl-C reaches R; leaving for any reason cancels the job.
run_job <- function(job, control) {
  force(job)
  bar <- NULL
  on.exit({
    call_engine("close", "I", job)
    if (!is.null(bar)) close(bar)
  })
  repeat {
    done <- call_engine("await", "D", job, 100L)
    if (is.null(bar) && done < 1 && shows_progress(control)) {
      bar <- utils::txtProgressBar(style = 3)
    }
    if (!is.null(bar)) {
      utils::setTxtProgressBar(bar, done)
    }
    if (done == 1) {
      return(call_engine("result", "[D", job))
    }
    # R looks for an interrupt here.
    Sys.sleep(0)
  }
}
