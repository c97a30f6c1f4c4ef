# Methods that NAMESPACE cannot declare.

when_loaded <- function(package, action) {
  if (isNamespaceLoaded(package)) {
    action()
  }
  setHook(packageEvent(package, "onLoad"), function(...) action())
}

.onLoad <- function(libname, pkgname) {
  register_for_format_1(libname, pkgname)
  when_loaded("texreg", register_with_texreg)
  when_loaded("ggeffects", register_with_ggeffects)
  when_loaded("marginaleffects", register_with_marginaleffects)
}

# Before version 2, ggeffects lacks this generic and asks insight::get_predicted() instead.
register_with_ggeffects <- function() {
  ggeffects <- asNamespace("ggeffects")
  if (exists("get_predictions", ggeffects, inherits = FALSE)) {
    for (class in c("rcfit", "rclm")) {
      registerS3method("get_predictions", class, ggeffects_predictions, ggeffects)
    }
  }
}

# marginaleffects takes other packages' models only if this option names their class.
register_with_marginaleffects <- function() {
  classes <- union(getOption("marginaleffects_model_classes"), c("rcfit", "rclm"))
  options(marginaleffects_model_classes = classes)
}

# texreg's extract() is an S4 generic, and the package's own namespace is sealed by now.
register_with_texreg <- function() {
  where <- new.env()
  methods::setPackageName("corrcal", where)
  for (class in c("rclm", "rcglm", "rccox")) {
    methods::setOldClass(class, where = where)
    methods::setMethod(texreg::extract, class, texreg_table, where = where)
  }
}
