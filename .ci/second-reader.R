# Reads an export back with hyparquet. Usage: Rscript .ci/second-reader.R <read-parquet.mjs>
library(afibsim)
cohort <- af_simulate(data.frame(id = c("007", "Zo\u00eb", "c", "d")), seed = 1)
folder <- af_write(cohort, tempfile(), rows_per_file = 15000)
files <- list.files(file.path(folder, "episodes"), full.names = TRUE)

output <- tempfile()
stopifnot(
  system2("node", shQuote(c(commandArgs(trailingOnly = TRUE), files)), stdout = output) == 0
)
read <- read.csv(output, colClasses = c(id = "character", censored = "logical"), encoding = "UTF-8")
expected <- af_episodes(cohort)
stopifnot(length(files) > 1, all.equal(c(read), c(expected), tolerance = 1e-15))
cat("hyparquet read", nrow(read), "episodes from", length(files), "files\n")
