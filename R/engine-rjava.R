# The only file that talks to rJava. It is reached through `rJava::`, so that loading corrcal loads
# neither rJava nor a JVM.

# What start_jvm() learns: `pid` (the process that owns the JVM), `heap` (its limit in bytes) and
# `shared` (whether another package started it). `spent` counts bytes since the last collection.
jvm <- new.env(parent = emptyenv())
jvm$pid <- NA_integer_
jvm$spent <- 0

# Calls a static method of one of the bridge classes in org.corrcal. `returns` is a JNI signature,
# or "S" for a string.
call_bridge <- function(bridge, method, returns, ...) {
  call_static(paste0("org/corrcal/", bridge), method, returns, ...)
}

call_engine <- function(method, returns, ...) {
  call_bridge("Engine", method, returns, ...)
}

# The engine's NaN stands for "none".
nan_as_na <- function(values) {
  replace(values, is.nan(values), NA_real_)
}

# Cuts the engine's array into a list of parts, from their named lengths. The rest is `rest`.
cut_flat <- function(flat, ...) {
  sizes <- c(...)
  sizes <- c(sizes, rest = length(flat) - sum(sizes))
  parts <- as.list(sizes)
  for (j in seq_along(sizes)) {
    parts[[j]] <- flat[sum(sizes[seq_len(j - 1L)]) + seq_len(sizes[[j]])]
  }
  parts
}

call_static <- function(class_name, method, returns, ...) {
  require_jvm()
  # Evaluated here, an error in an argument is not mistaken for one of Java's.
  list(...)
  # Nor is an exception that another package left pending.
  rJava::.jcheck(silent = TRUE)
  withCallingHandlers(
    {
      value <- rJava::.jcall(class_name, returns, method, ..., check = FALSE)
      # .jcall()'s own check misses an exception in a void method.
      rJava::.jcheck()
      value
    },
    error = stop_translated
  )
}

# Makes `x` cross as a Java array. rJava does that by itself, and frees the array on return, for any
# length but one. A .jarray() would hold its memory until R next collects garbage.
as_array <- function(x) {
  if (length(x) != 1L) {
    return(x)
  }
  require_jvm()
  rJava::.jarray(x)
}

# Refuses work that cannot fit in the heap, before any data is copied there.
require_heap <- function(bytes) {
  require_jvm()
  if (bytes > jvm$heap) {
    stop_memory(paste("This needs about", format_megabytes(bytes), "of Java memory"), bytes)
  }
  invisible()
}

# Left to itself, Java would rather take more memory than reuse what earlier large fits have left.
# A JVM that another package started may be slow to collect, and is left alone.
make_room <- function(bytes) {
  require_heap(bytes)
  if (jvm$spent > 2^26 && bytes > 2^24 && !jvm$shared) {
    call_static("java/lang/System", "gc", "V")
    jvm$spent <- 0
  }
  jvm$spent <- jvm$spent + bytes
}

require_jvm <- function() {
  if (!identical(jvm$pid, Sys.getpid())) {
    if (is.na(jvm$pid)) start_jvm() else stop_forked()
  }
}

# Start-up ----------------------------------------------------------------------------------------

start_jvm <- function() {
  jar <- find_jar()
  chosen <- chosen_java_options()
  load_rjava()
  shared <- rJava::.jniInitialized
  if (!shared) {
    launch_jvm(chosen)
  }
  rJava::.jcheck(silent = TRUE)
  version <- rJava::.jcall("java/lang/System", "S", "getProperty", "java.specification.version")
  check_java_version(version)
  if (shared && jvm_threads_are_gone()) {
    stop_forked()
  }
  rJava::.jaddClassPath(jar)
  runtime <- rJava::.jcall("java/lang/Runtime", "Ljava/lang/Runtime;", "getRuntime")
  jvm$heap <- rJava::.jcall(runtime, "J", "maxMemory")
  # Asked once, because in a container Java reads files to answer.
  jvm$processors <- rJava::.jcall(runtime, "I", "availableProcessors")
  jvm$shared <- shared
  jvm$pid <- Sys.getpid()
}

find_jar <- function() {
  jar <- system.file("java", "corrcal.jar", package = "corrcal")
  if (!nzchar(jar)) {
    stop_corrcal(
      "jar_missing", "This copy of corrcal lacks its engine, corrcal.jar. Install corrcal again, ",
      "from its tarball or from a checkout with Maven on the path."
    )
  }
  jar
}

install_java_remedy <- paste(
  "Install Java 11 or later, run `R CMD javareconf` in a terminal (on Windows, set JAVA_HOME),",
  "and restart R."
)

load_rjava <- function() {
  tryCatch(suppressWarnings(loadNamespace("rJava")), error = function(cause) {
    stop_corrcal(
      "java_missing", "corrcal needs Java, and the rJava package could not load it. ",
      install_java_remedy, " `library(rJava)` shows the details."
    )
  })
}

launch_jvm <- function(chosen) {
  check_java_options(chosen)
  tryCatch(rJava::.jinit(parameters = jvm_parameters(chosen)), error = function(cause) {
    stop_java_start(paste0(first_line(cause), ". R must be restarted"))
  })
}

# `version` is "1.8" for Java 8, and "9", "10", ... since.
check_java_version <- function(version) {
  major <- as.integer(sub("^(1\\.)?([0-9]+).*", "\\2", version))
  if (major < 11L) {
    stop_corrcal("java_old", "R is using Java ", major, ", which is too old. ", install_java_remedy)
  }
}

# A fork keeps only the calling thread, so none of the JVM's named threads is left. Only Linux lists
# them: elsewhere a fork goes unseen unless corrcal was used before it.
jvm_threads_are_gone <- function() {
  threads <- Sys.glob("/proc/self/task/*/comm")
  # A thread may end between the listing and the reading.
  read_name <- function(file) tryCatch(readLines(file), condition = function(ended) NULL)
  length(unique(lapply(threads, read_name))) == 1L
}

# Errors ------------------------------------------------------------------------------------------

stop_translated <- function(cause) {
  if (inherits(cause, "Fault")) {
    fault <- cause[["jobj"]]
    stop_corrcal(
      rJava::.jcall(fault, "S", "code"), rJava::.jcall(fault, "S", "getMessage"),
      fields = list(
        stage = rJava::.jcall(fault, "S", "stage"),
        columns = rJava::.jcall(fault, "[I", "columns")
      )
    )
  }
  if (inherits(cause, "OutOfMemoryError")) {
    stop_memory("Java ran out of memory", jvm$heap)
  }
  stop_corrcal(
    "engine", "The engine failed unexpectedly (", first_line(cause), "). ",
    "This is a fault in corrcal: please report it with the call that led to it."
  )
}

stop_memory <- function(problem, bytes) {
  gigabytes <- sprintf("%.0f", ceiling(2 * bytes / 2^30))
  stop_corrcal(
    "memory", problem, "; ",
    if (jvm$shared) "another package started Java with a limit of " else "its limit is ",
    format_megabytes(jvm$heap), ". Restart R and, if the computer has that much to spare, run ",
    "`options(java.parameters = \"-Xmx", gigabytes, "g\")` before ",
    if (jvm$shared) "loading any package that uses Java." else "using corrcal."
  )
}

stop_forked <- function() {
  stop_corrcal(
    "fork", "corrcal cannot run in a process forked after Java started, as by ",
    "`parallel::mclapply()` or `future::multicore`. Use `parallel::makeCluster()` or ",
    "`future::multisession` instead."
  )
}

format_megabytes <- function(bytes) {
  paste(format_count(bytes / 2^20), "MB")
}
