# Usage: Rscript scripts/r-packages.R missing|install TASK...
#        Rscript scripts/r-packages.R library
# A task needs DESCRIPTION's Imports and its own Config/Needs/<task>; some need Suggests too.

tasks_using_suggests <- c("test", "tarball", "check")

needed_packages <- function(tasks) {
  fields <- c("Imports", paste0("Config/Needs/", tasks))
  if (any(tasks %in% tasks_using_suggests)) {
    fields <- c(fields, "Suggests")
  }
  lists <- read.dcf("DESCRIPTION", fields)
  entries <- unlist(strsplit(lists[!is.na(lists)], ","))
  needed <- trimws(sub("\\(.*", "", entries))
  if ("check" %in% tasks) {
    # R CMD check reads the help of the packages that come with a full R.
    needed <- c(needed, recommended_packages())
  }
  unique(needed[nzchar(needed)])
}

recommended_packages <- function() {
  variables <- readLines(file.path(R.home("share"), "make", "vars.mk"))
  line <- grep("^R_PKGS_RECOMMENDED *=", variables, value = TRUE)
  scan(text = sub(".*=", "", line), what = "", quiet = TRUE)
}

missing_packages <- function(tasks) {
  Filter(function(name) !nzchar(system.file(package = name)), needed_packages(tasks))
}

# The library that install.packages() would use, or offer to create if it could ask.
writable_library <- function() {
  if (file.access(.libPaths()[1L], 2L) != 0L) {
    personal <- path.expand(strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep)[[1L]][1L])
    dir.create(personal, recursive = TRUE, showWarnings = FALSE)
    .libPaths(c(personal, .libPaths()))
  }
  .libPaths()[1L]
}

install_missing <- function(tasks) {
  packages <- missing_packages(tasks)
  if (length(packages) == 0L) {
    return(invisible())
  }
  message("Installing with install.packages(): ", toString(packages))
  repos <- getOption("repos")
  repos[repos == "@CRAN@"] <- utils::getCRANmirrors(local.only = TRUE)$URL[1L]
  install.packages(packages, lib = writable_library(), repos = repos)
  # install.packages() only warns.
  failed <- missing_packages(tasks)
  if (length(failed) > 0L) {
    stop("Could not install: ", toString(failed), call. = FALSE)
  }
}

arguments <- commandArgs(trailingOnly = TRUE)
switch(arguments[1L],
  missing = cat(missing_packages(arguments[-1L])),
  install = install_missing(arguments[-1L]),
  library = cat(writable_library()),
  stop("Unknown command: ", arguments[1L], call. = FALSE)
)
