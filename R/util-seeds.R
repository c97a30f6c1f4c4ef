check_seed <- function(seed) {
  if (is.null(seed)) {
    return(NULL)
  }
  if (!is_number(seed) || seed != round(seed) || abs(seed) > .Machine$integer.max) {
    stop_argument("seed", "NULL or a whole number within R's integer range", seed)
  }
  as.integer(seed)
}

# NULL takes one number from R's generator, so that set.seed() works; a given seed leaves it alone.
resolve_seed <- function(seed) {
  if (is.null(seed)) sample.int(.Machine$integer.max, 1L) else check_seed(seed)
}

# For code that can only draw from R's generator.
with_private_seed <- function(seed, code) {
  global <- globalenv()
  saved <- global$.Random.seed
  on.exit(if (is.null(saved)) rm(".Random.seed", envir = global) else global$.Random.seed <- saved)
  set.seed(seed, kind = "Mersenne-Twister", sample.kind = "Rejection")
  code
}
