# Copies the installed engine's table of methods to where R reads it without starting Java. Run it
# after changing org.corrcal.method.Method, and install again.
writeLines(corrcal:::call_bridge("Catalogue", "lines", "[S"), "inst/catalogue.dcf")
