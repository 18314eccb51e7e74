library(testthat)
library(afibsim)

test_check("afibsim")
