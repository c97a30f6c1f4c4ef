# A new process sees only an installed corrcal, not one loaded from its sources.
skip_without_subprocess <- function() {
  skip_if_not_installed("callr")
  skip_if(length(find.package("corrcal", .libPaths(), quiet = TRUE)) == 0L, "not installed")
}

# Runs `code` in a new R process, inside the installed package's namespace, and returns its value.
in_new_process <- function(code, libpath = .libPaths(), env = character()) {
  skip_without_subprocess()
  callr::r(
    function(code) eval(code, new.env(parent = asNamespace("corrcal"))),
    list(substitute(code)),
    libpath = libpath, env = c(callr::rcmd_safe_env(), env), timeout = 300
  )
}
