# Lints all R code. The usage linter must see what the scripts and tests see when they run.
library(afibsim)
library(testthat)
shared <- c(Sys.glob("tests/testthat/helper-*.R"), "tools/setup.R", "bench/timing.R")
for (file in shared) sys.source(file, globalenv())

files <- list.files(pattern = "[.](R|Rmd)$", recursive = TRUE, all.files = TRUE)
lints <- parallel::mclapply(files[!startsWith(files, "docs/")], lintr::lint, mc.cores = 2)
for (found in lints[lengths(lints) > 0]) print(found)
quit(status = as.integer(sum(lengths(lints)) > 0))
