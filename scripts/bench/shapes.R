# What a join, or long form, adds to the time of the same fit on wide data.
source("scripts/bench/timing.R", local = TRUE)
set.seed(1)
rows <- 1e6
wide <- data.frame(z = rnorm(rows), xt = rnorm(rows))
wide <- transform(wide, x = xt + rnorm(rows, sd = 0.6), y = xt + z + rnorm(rows))
audited <- sample(rows, 1e5)
wide$xt[-audited] <- NA
serial <- sample(rows)

median_seconds <- function(fit) {
  stats::median(replicate(3L, seconds(function() suppressWarnings(fit()))))
}

compare <- function(shape, fit, reference) {
  stopifnot(isTRUE(all.equal(vcov(suppressWarnings(fit())), vcov(reference()))))
  times <- c(wide = median_seconds(reference), shaped = median_seconds(fit))
  data.frame(shape, as.list(times), added = times[["shaped"]] - times[["wide"]])
}

# `own` and `other` spell the keys of the two tables. With `strays`, 100 more match nothing.
join <- function(shape, own, other = own, strays = FALSE) {
  cohort <- cbind(wide[c("x", "y", "z")], own(serial))
  extra <- if (strays) rows + 1:100
  audit <- cbind(xt = c(wide$xt[audited], numeric(length(extra))), other(c(serial[audited], extra)))
  error <- me_validation(x = "xt", .from = audit, .by = setdiff(names(audit), "xt"))
  compare(
    shape, function() rclm(y ~ x + z, cohort, error),
    function() rclm(y ~ x + z, wide, me_validation(x = "xt"))
  )
}

number <- function(id) data.frame(id)
text <- function(format) function(id) data.frame(id = sprintf(format, id))
joins <- rbind(
  join("integer key", number),
  join("text key", text("P%07d")),
  join("text key, 100 unmatched", text("P%07d"), strays = TRUE),
  join("text against number", text("%07d"), number),
  join("two keys", function(id) data.frame(site = sprintf("S%d", id %% 100), record = id %/% 100)),
  if (requireNamespace("bit64", quietly = TRUE)) {
    join("integer64 key", function(id) number(bit64::as.integer64("202001010000000000") + id))
  }
)
cat("\nA join of 1e6 rows with 1e5, in seconds (must: it adds under 1)\n")
print(transform(joins, met = added < 1), digits = 2, row.names = FALSE)

wide$x2 <- wide$xt + rnorm(rows, sd = 0.6)
long <- rbind(
  cbind(wide[c("x", "y", "z")], id = serial, visit = 1),
  with(wide[audited, ], data.frame(x = x2, y, z, id = serial[audited], visit = 2))
)
long <- long[sample(nrow(long)), ]
cat("\nLong form, 1e6 people of whom 1e5 have a second visit\n")
print(digits = 2, row.names = FALSE, compare(
  "shuffled rows", function() rclm(y ~ x + z, long, me_reliability(x, .id = id, .order = visit)),
  function() rclm(y ~ x + z, wide, me_reliability(x = "x2"))
))
