# The JDK's own static methods stand in for the engine's where any method will do.

expect_short_error <- function(condition, class, pattern) {
  expect_s3_class(condition, c(class, "corrcal_error", "error", "condition"), exact = TRUE)
  expect_match(conditionMessage(condition), pattern)
  expect_no_match(conditionMessage(condition), "\n")
  expect_lt(nchar(conditionMessage(condition)), 400L)
}

test_that("vectors cross as arrays at any length", {
  for (n in 0:2) {
    for (x in list(seq_len(n), seq_len(n) / 2)) {
      returns <- if (is.integer(x)) "[I" else "[D"
      expect_identical(call_static("java/util/Arrays", "copyOf", returns, as_array(x), n), x)
    }
    # Paths.get(String, String[]) joins its arguments.
    parts <- letters[seq_len(n)]
    path <- call_static("java/nio/file/Paths", "get", "Ljava/nio/file/Path;", "x", as_array(parts))
    expect_identical(rJava::.jcall(path, "I", "getNameCount"), n + 1L)
  }
})

test_that("an engine fault keeps its code, message, stage and columns", {
  study <- call_engine("open", "I", "known", 5L, as_array(0L), 1L, FALSE)
  withr::defer(call_engine("close", "I", study))
  x <- c(1, 4, 2, 8, 5)
  call_engine("addColumns", "I", study, c(x, 2 * x, 3, 1, 4, 1, 5))
  call_engine("setErrorCovariance", "I", study, as_array(0.5))
  fault <- tryCatch(call_engine("fit", "[D", study, "naive", FALSE), error = identity)
  expect_short_error(fault, "corrcal_error_collinear", "^[A-Z]")
  expect_no_match(conditionMessage(fault), "Fault|java")
  expect_identical(fault$stage, "cohort")
  expect_identical(fault$columns, c(2L, 1L))
})

test_that("an unexpected exception is a short error, and the next call works", {
  parse_int <- function(text) call_static("java/lang/Integer", "parseInt", "I", text)
  failure <- tryCatch(parse_int(strrep("x\n", 500L)), error = identity)
  expect_short_error(failure, "corrcal_error_engine", "NumberFormatException")
  expect_identical(parse_int("7"), 7L)
})

test_that("an exception in a void method is raised by that call", {
  expect_error(
    call_static("java/util/Arrays", "sort", "V", c(1, 2), 0L, 5L),
    class = "corrcal_error_engine"
  )
})

test_that("a method that the engine lacks is an engine error", {
  expect_error(call_engine("noSuchMethod", "I"), "noSuchMethod", class = "corrcal_error_engine")
})

test_that("an error in an argument keeps its own class", {
  expect_error(
    call_static("java/lang/Math", "abs", "D", stop_corrcal("argument", "Bad.")),
    class = "corrcal_error_argument"
  )
})

test_that("an exception left pending by another package is not reported", {
  require_jvm()
  rJava::.jcall("java/lang/Integer", "I", "parseInt", "x", check = FALSE)
  expect_identical(call_static("java/lang/Math", "abs", "D", -2), 2)
})

test_that("default flags give way to the user's heap and collector", {
  defaults <- jvm_parameters(NULL, "")
  expect_true(all(c("-XX:MaxRAMPercentage=50.0", "-XX:+UseG1GC") %in% defaults))
  expect_setequal(
    jvm_parameters("-Xmx2g", ""),
    c(setdiff(defaults, "-XX:MaxRAMPercentage=50.0"), "-Xmx2g")
  )
  expect_setequal(jvm_parameters(NULL, "-XX:+UseSerialGC"), setdiff(defaults, "-XX:+UseG1GC"))
})

test_that("huge pages are asked for only where the system offers them and the user is silent", {
  setting <- function(text) withr::local_tempfile(lines = text, .local_envir = parent.frame())
  expect_true(offers_huge_pages(setting("always [madvise] never")))
  expect_false(offers_huge_pages(setting("always madvise [never]")))
  expect_false(offers_huge_pages(tempfile()))
  declined <- jvm_parameters(NULL, "-XX:-UseTransparentHugePages")
  expect_false("-XX:+UseTransparentHugePages" %in% declined)
})

test_that("Java 11 and later are accepted, and older versions are not", {
  for (version in c("11", "17", "25")) expect_silent(check_java_version(version))
  for (version in c("1.8", "9", "10")) {
    expect_error(check_java_version(version), class = "corrcal_error_java_old")
  }
})

test_that("attaching the package is silent and loads no Java", {
  skip_without_subprocess()
  output <- withr::local_tempfile()
  loaded <- callr::r(
    function() {
      library(corrcal)
      loadedNamespaces()
    },
    stdout = output, stderr = "2>&1"
  )
  expect_false(any(c("rJava", "survey") %in% loaded))
  expect_identical(readLines(output), character())
})

test_that("a small heap refuses early, reports exhaustion and recovers", {
  result <- in_new_process({
    options(java.parameters = "-Xmx64m")
    hash <- function(n) call_static("java/util/Arrays", "hashCode", "I", as_array(numeric(n)))
    list(
      refused = tryCatch(require_heap(1.5 * 2^30), error = identity),
      allowed = require_heap(2^20),
      in_method = tryCatch(
        call_static("java/util/Arrays", "copyOf", "[D", c(1, 2), 10000000L),
        error = identity
      ),
      in_argument = tryCatch(hash(1e7), error = identity),
      # 320 MB in all, so no call may leave its array pinned.
      repeated = vapply(rep(2e6, 20L), hash, 0L)
    )
  })
  expect_short_error(result$refused, "corrcal_error_memory", "1,536 MB.*64 MB.*-Xmx3g.*corrcal")
  expect_null(result$allowed)
  expect_short_error(result$in_method, "corrcal_error_memory", "java.parameters")
  expect_short_error(result$in_argument, "corrcal_error_memory", "java.parameters")
  expect_length(unique(result$repeated), 1L)
})

test_that("a JVM started by another package is used, and named when too small", {
  result <- in_new_process({
    rJava::.jinit(parameters = "-Xmx512m")
    list(
      refused = tryCatch(require_heap(2^30), error = identity),
      engine = call_engine("percentileIntervals", "[D", c(3, 3, 3), 3L, 0.5)
    )
  })
  expect_short_error(result$refused, "corrcal_error_memory", "another package.*before loading")
  expect_identical(result$engine, c(3, 3))
})

test_that("an old Java is named with the remedy", {
  failure <- in_new_process({
    rJava::.jinit()
    rJava::.jcall("java/lang/System", "S", "setProperty", "java.specification.version", "1.8")
    tryCatch(require_jvm(), error = identity)
  })
  expect_short_error(failure, "corrcal_error_java_old", "Java 8.*Install Java 11")
})

test_that("a missing Java is named with the remedy", {
  nowhere <- withr::local_tempdir()
  result <- in_new_process(
    list(
      failure = tryCatch(require_jvm(), error = identity),
      found_java = isNamespaceLoaded("rJava")
    ),
    env = c(JAVA_HOME = nowhere, R_JAVA_LD_LIBRARY_PATH = nowhere, LD_LIBRARY_PATH = nowhere)
  )
  skip_if(result$found_java, "Java cannot be hidden from rJava here")
  expect_short_error(result$failure, "corrcal_error_java_missing", "Install Java 11.*javareconf")
})

test_that("a mistyped heap size is named, and can be put right without a restart", {
  result <- in_new_process({
    options(java.parameters = "-Xmx4gb")
    failure <- tryCatch(require_jvm(), error = identity)
    options(java.parameters = "-Xmx1G")
    require_jvm()
    list(failure = failure, heap = jvm$heap)
  })
  expect_short_error(result$failure, "corrcal_error_java_start", "-Xmx4gb.*java.parameters")
  expect_identical(result$heap, 2^30)
})

test_that("an installation without its jar is named with the remedy", {
  broken <- withr::local_tempdir()
  file.copy(find.package("corrcal", .libPaths(), quiet = TRUE), broken, recursive = TRUE)
  unlink(file.path(broken, "corrcal", "java", "corrcal.jar"))
  failure <- in_new_process(tryCatch(require_jvm(), error = identity), c(broken, .libPaths()))
  expect_short_error(failure, "corrcal_error_jar_missing", "Install corrcal again")
})

test_that("a fork works before Java starts and is refused after", {
  skip_on_os("windows")
  result <- in_new_process({
    absolute <- function() tryCatch(call_static("java/lang/Math", "abs", "D", -2), error = identity)
    in_fork <- function() parallel::mccollect(parallel::mcparallel(absolute()))[[1L]]
    list(before = in_fork(), parent = absolute(), after = in_fork())
  })
  expect_identical(result[c("before", "parent")], list(before = 2, parent = 2))
  expect_short_error(result$after, "corrcal_error_fork", "makeCluster")
})

test_that("a fork is refused after another package started Java", {
  skip_if_not(dir.exists("/proc/self/task"), "threads cannot be listed here")
  failure <- in_new_process({
    rJava::.jinit()
    parallel::mccollect(parallel::mcparallel(tryCatch(require_jvm(), error = identity)))[[1L]]
  })
  expect_short_error(failure, "corrcal_error_fork", "makeCluster")
})

test_that("Ctrl-C still reaches R after Java starts", {
  skip_on_os("windows")
  outcome <- in_new_process({
    require_jvm()
    tryCatch(
      {
        tools::pskill(Sys.getpid(), tools::SIGINT)
        Sys.sleep(10)
        "ignored"
      },
      interrupt = function(condition) "interrupted"
    )
  })
  expect_identical(outcome, "interrupted")
})
