# This runs while the package is installed. The tarball has no configure script, which would need
# make or Rtools, so only this can refuse one whose engine failed to build.
local({
  engine_file <- function(name) system.file("java", name, package = "corrcal")
  if (Sys.getenv("R_INSTALL_PKG") == "corrcal" && !nzchar(engine_file("corrcal.jar"))) {
    failure <- engine_file("failure.txt")
    stop(
      "corrcal's engine was not built. Building it needs Maven, a JDK and a shell (on Windows, ",
      "Rtools). A released tarball needs none of them.\n",
      if (nzchar(failure)) paste(readLines(failure), collapse = "\n"),
      call. = FALSE
    )
  }
})
