# What the engine declares and R must also know, even without Java. scripts/catalogue.R copies it
# from org.corrcal.Catalogue to the file that is read here, once, at installation.
catalogue <- local({
  records <- read.dcf(system.file("catalogue.dcf", package = "corrcal", mustWork = TRUE))
  apply(records, 1L, function(record) strsplit(record[!is.na(record)], "; "), simplify = FALSE)
})

# A squared ratio of the calibration to its standard error below this is weak.
weak_strength <- as.double(catalogue[[1L]]$weak_strength)

finding_kinds <- catalogue[[1L]]$finding_kinds

# For each method, in the order of display: its `label`, the outcome `models` that it serves, what
# it `needs`, its default `variance`, its `intervals`, and the designs under which it makes each
# assumption.
method_table <- stats::setNames(catalogue[-1L], vapply(catalogue[-1L], `[[`, "", "method"))

# `model` is the class of the fit, such as "rclm".
method_names <- function(model) {
  names(Filter(function(method) model %in% method$models, method_table))
}

method_label <- function(method) {
  method_table[[method]]$label
}

method_needs <- function(method, need) {
  need %in% method_table[[method]]$needs
}

method_assumes <- function(method, assumption, error) {
  engine_design(error) %in% method_table[[method]][[assumption]]
}

engine_design <- function(error) {
  if (isTRUE(error$independent)) "validation_independent" else error$design
}
