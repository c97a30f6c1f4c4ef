# The options with which Java starts. Some bad ones would end or hang R, so they are checked first.

# The user's flags, with defaults for the heap and the collector where they chose none.
jvm_parameters <- function(chosen, inherited = inherited_java_options()) {
  lacks <- function(pattern) !any(grepl(pattern, c(chosen, inherited)))
  c(
    # An unknown flag hangs rJava, and an old Java must start to be told that it is too old.
    "-XX:+IgnoreUnrecognizedVMOptions",
    # Ctrl-C stays with R.
    "-Xrs",
    # No statistics file in the temporary folder.
    "-XX:-UsePerfData",
    # The next large fit would have to ask the system for the same memory again.
    if (lacks("MaxHeapFreeRatio")) "-XX:MaxHeapFreeRatio=100",
    if (lacks("-Xmx|MaxHeapSize|MaxRAM")) "-XX:MaxRAMPercentage=50.0",
    # G1 reuses the last fit's large arrays at once, where the other collectors grow the heap.
    # Naming a second collector would stop the JVM from starting.
    if (lacks("-XX:[+-]Use[[:alnum:]]+GC")) "-XX:+UseG1GC",
    # In the large regions of a large heap, arrays of a few megabytes would wait to be collected.
    if (lacks("G1HeapRegionSize")) "-XX:G1HeapRegionSize=2m",
    # Touching new memory a small page at a time can double the time of a short bootstrap.
    if (lacks("HugePages|LargePages") && offers_huge_pages()) "-XX:+UseTransparentHugePages",
    chosen
  )
}

# Call it before loading rJava, which until version 1.0-13 fills in the option as it loads.
chosen_java_options <- function() {
  chosen <- getOption("java.parameters")
  filled_in <- identical(chosen, "-Xmx512m") && isNamespaceLoaded("rJava") &&
    package_version(getNamespaceVersion("rJava")) < "1.0-13"
  if (!filled_in) as.character(chosen[!is.na(chosen)])
}

inherited_java_options <- function() {
  Sys.getenv(c("JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS"))
}

check_java_options <- function(chosen) {
  check_java_sizes(chosen)
  if (any(nzchar(c(chosen, inherited_java_options())))) {
    rehearse_java(jvm_parameters(chosen))
  }
}

# Java needs a few megabytes to start, and the engine a few more to load.
smallest_heap <- 8 * 2^20

check_java_sizes <- function(chosen) {
  refuse <- function(...) {
    stop_corrcal(
      "java_start", "Java cannot start with ", ..., " in the option `java.parameters`. Give each ",
      "size as its own string, a whole number followed by m or g, such as \"-Xmx4g\"."
    )
  }
  sizes <- grep("^-X(mx|ms|mn|ss)", chosen, value = TRUE)
  mistyped <- sizes[!grepl("^-X..[0-9]+[kmgtKMGT]?$", sizes)]
  if (length(mistyped) > 0L) {
    refuse(enumerate(mistyped))
  }
  unit <- match(tolower(sub(".*[0-9]", "", sizes)), c("k", "m", "g", "t"), 0L)
  bytes <- as.double(gsub("\\D", "", sizes)) * 1024^unit
  # Of a flag given twice, the last counts.
  most <- utils::tail(which(startsWith(sizes, "-Xmx")), 1L)
  least <- utils::tail(which(startsWith(sizes, "-Xms")), 1L)
  if (any(bytes[most] < smallest_heap)) {
    refuse(enumerate(sizes[most]), ", a limit of only ", count_of(bytes[most], "byte"), ",")
  }
  if (any(bytes[least] > bytes[most])) {
    refuse(enumerate(sizes[least]), ", which is above the limit ", enumerate(sizes[most]), ",")
  }
}

# A JVM that dislikes its options ends the process that holds it, so another process tries first.
rehearse_java <- function(parameters) {
  command <- java_command()
  output <- if (!is.na(command)) {
    arguments <- shQuote(c(parameters, "-version"))
    suppressWarnings(system2(command, arguments, stdout = TRUE, stderr = TRUE, timeout = 20))
  }
  # Other statuses mean that it could not be run or was still busy, which proves nothing.
  if (identical(attr(output, "status"), 1L)) {
    said <- output[!grepl("^Picked up|^Error: |during initialization|^$", output)]
    stop_java_start(strtrim(sub("\\.$", "", c(said, "it gave no reason")[1L]), 200L))
  }
}

# The launcher of the Java that rJava loads, or NA.
java_command <- function() {
  libraries <- strsplit(Sys.getenv("LD_LIBRARY_PATH"), ":", fixed = TRUE)[[1L]]
  servers <- libraries[endsWith(libraries, "/lib/server")]
  homes <- c(dirname(dirname(servers)), Sys.getenv("JAVA_HOME"))
  launcher <- if (.Platform$OS.type == "windows") "java.exe" else "java"
  commands <- file.path(homes[nzchar(homes)], "bin", launcher)
  commands[file.exists(commands)][1L]
}

stop_java_start <- function(reason) {
  stop_corrcal(
    "java_start", "Java could not start: ", reason, ". Check `getOption(\"java.parameters\")` ",
    "and the JAVA_TOOL_OPTIONS variable."
  )
}

# Whether Linux gives huge pages on request. Java prints a warning if it asks in vain.
offers_huge_pages <- function(setting = "/sys/kernel/mm/transparent_hugepage/enabled") {
  file.access(setting, 4L) == 0L && any(grepl("[madvise]", readLines(setting), fixed = TRUE))
}
