library(testthat)
library(corrcal)

test_check("corrcal")
