test_that("sizes that Java would end R for are refused", {
  for (chosen in list("-Xmx8000", "-Xmx4k", c("-Xms2g", "-Xmx1g"), c("-Xmx2g", "-Xmx0"))) {
    expect_error(check_java_sizes(chosen), "-Xmx", class = "corrcal_error_java_start")
  }
  for (chosen in list(character(), "-Xms64m", c("-Xms1g", "-Xmx1024m"), c("-Xmx1", "-Xmx1g"))) {
    expect_silent(check_java_sizes(chosen))
  }
})

test_that("R survives any option that stops Java, and can go on once it is corrected", {
  skip_if(is.na(java_command()), "Java's launcher cannot be found")
  result <- in_new_process({
    attempt <- function(chosen) {
      options(java.parameters = chosen)
      tryCatch(require_jvm(), corrcal_error_java_start = conditionMessage)
    }
    refused <- lapply(
      list("-Xmx8000", "-Xss1k", "-XX:MaxHeapSize=8000", c("-XX:+UseG1GC", "-XX:+UseSerialGC")),
      attempt
    )
    Sys.setenv(JAVA_TOOL_OPTIONS = "-Xms2g")
    refused <- c(refused, attempt("-Xmx1g"))
    Sys.unsetenv("JAVA_TOOL_OPTIONS")
    attempt("-Xmx256m")
    list(refused = unlist(refused), heap = jvm$heap)
  })
  expect_length(result$refused, 5L)
  expect_match(result$refused, "java.parameters")
  expect_match(result$refused[2L], "stack size")
  expect_identical(result$heap, 2^28)
})

test_that("the user's own 512 MB is respected, and rJava's default is not mistaken for it", {
  own <- in_new_process({
    options(java.parameters = "-Xmx512m")
    require_jvm()
    jvm$heap
  })
  expect_identical(own, 2^29)
  after_loading <- in_new_process({
    loadNamespace("rJava")
    chosen_java_options()
  })
  expect_length(after_loading, 0L)
})
