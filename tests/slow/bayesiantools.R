# Samples af_objective() with BayesianTools, which is not suggested because it does not install on
# R 4.2: its residual plots need DHARMa, and so a newer mgcv. Its samplers need neither.
# Usage, with both packages installed: Rscript tests/slow/bayesiantools.R
library(afibsim)
library(testthat)
source("tests/testthat/helper-cases.R")
source("tests/testthat/helper-calibration.R")

test_that("BayesianTools samples the posterior", {
  withr::local_seed(1)
  setup <- BayesianTools::createBayesianSetup(
    toy_objective(output = "log_likelihood"),
    lower = 0.005, upper = 0.06, names = "onset"
  )
  utils::capture.output(
    run <- BayesianTools::runMCMC(setup, "DEzs", list(iterations = 900, message = FALSE))
  )
  draws <- BayesianTools::getSample(run, start = 100)
  # The chains hold about 50 independent draws.
  expect_within_se(mean(draws), 0.0203, sqrt(0.002^2 / 50 + monte_carlo_error^2))
  expect_within_se(log(stats::sd(draws)), log(0.0021), 1 / sqrt(2 * 50))
})
