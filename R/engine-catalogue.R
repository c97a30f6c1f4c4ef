# What the engine declares and R must also know, even without Java. scripts/catalogue.R copies it
# from org.corrcal.Catalogue to the file that is read here, once, at installation.
catalogue <- local({
  records <- read.dcf(system.file("catalogue.dcf", package = "corrcal", mustWork = TRUE))
  apply(records, 1L, function(record) strsplit(record[!is.na(record)], "; "), simplify = FALSE)
})

# A squared ratio of the calibration to its standard error below this is weak.
weak_strength <- as.double(catalogue[[1L]]$weak_strength)

finding_kinds <- catalogue[[1L]]$finding_kinds

catalogue_table <- function(key) {
  records <- Filter(function(record) key %in% names(record), catalogue)
  stats::setNames(records, vapply(records, `[[`, "", key))
}

# For each design: its `label`, what its `second_measure` is called, its `default_method`, and its
# `traits`, which org.corrcal's Design explains.
design_table <- catalogue_table("design")

# For each method, in the order of display: its `label`, the outcome `models` that it serves, its
# `traits`, what it `needs`, its default `variance`, its `intervals`, and the designs under which it
# makes each assumption.
method_table <- catalogue_table("method")

# `error` is an error model, or a scenario or diagnosis, which name their design alike.
design_of <- function(error) {
  design_table[[engine_design(error)]]
}

design_has <- function(error, trait) {
  any(design_table[[engine_design(error)]]$traits == trait)
}

method_has <- function(method, trait) {
  any(method_table[[method]]$traits == trait)
}

# Whether the method makes any use of what is known of the errors.
corrects <- function(method) {
  !method_has(method, "first_measures_only")
}

integrates <- function(method) {
  method_has(method, "integrates")
}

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

# Asked many times in each fit, so without the cost of `$` on an object with a class.
engine_design <- function(error) {
  independent <- .subset2(error, "independent")
  if (is.null(independent) || !independent) .subset2(error, "design") else "validation_independent"
}
