# Calibration recovers three known parameters, and its 90% intervals cover them nine times in ten.
# Usage, with the package installed: Rscript tests/slow/coverage.R [repeats]
library(afibsim)
library(testthat)
options(cli.progress_show_after = Inf)

repeats <- as.numeric(c(commandArgs(trailingOnly = TRUE), 60)[[1]])
truth <- c(age = 100, spread = 18, log_recovery = 8.5)
priors <- list(age = c(90, 112), spread = c(12, 26), log_recovery = c(7, 10))
model <- function(n, age, spread, log_recovery) {
  data.frame(t_c = rnorm(n, age, spread), v1 = 20, r0 = exp(rnorm(n, log_recovery + 70 * 0.11)))
}
params <- af_params(lambda = 0.11, mu = 130)

targets <- data.frame(
  measure = c("prevalence", "prevalence", "incidence", "progression"),
  age_min = c(55, 75, 70, NA), age_max = c(64, 84, 84, NA), years = c(NA, NA, NA, 5)
)
set.seed(1)
everybody <- do.call(model, c(2e6, as.list(truth)))
exact <- af_measure(af_simulate(everybody, params, mortality = af_mortality(), seed = 1), targets)

# Each repeat is a new study, whose figures are off by a normal error of 7%.
studies <- replicate(repeats, exact$simulated * (1 + rnorm(nrow(targets), 0, 0.07)))
results <- parallel::mclapply(seq_len(repeats), mc.cores = 2, function(i) {
  study <- cbind(targets, value = studies[, i], se = 0.07 * exact$simulated)
  summary(af_calibrate(model, study, priors, n = 5000, params = params, seed = i, threads = 1))
})
best <- sapply(results, `[[`, "best")
covered <- sapply(results, \(result) result$lower < truth & truth < result$upper)
print(rbind(truth, mean = rowMeans(best), sd = apply(best, 1, sd), coverage = rowMeans(covered)))

test_that("the estimates centre on the truth, and the intervals cover it", {
  expect_lt(max(abs(rowMeans(best) - truth) / apply(best, 1, sd)), 4 / sqrt(repeats))
  expect_lt(max(abs(rowMeans(covered) - 0.9)), 3 * sqrt(0.9 * 0.1 / repeats))
})
