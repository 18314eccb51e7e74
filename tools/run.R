# Simulates the paper's 5,000 patients and prints their summary. Usage: Rscript tools/run.R
source("tools/setup.R")
use_checkout()

seconds <- system.time(cohort <- afibsim::af_simulate(5000, seed = 1))[["elapsed"]]
print(summary(cohort))
cat(sprintf(
  "\n%.1f million episodes in %.2f seconds, on the %s code path\n",
  sum(cohort$n_episodes) / 1e6, seconds, afibsim::af_kernel()
))
