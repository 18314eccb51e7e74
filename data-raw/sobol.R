# Sobol' indices of the paper's model, for vignette("sensitivity").
# Usage, with afibsim and sensitivity installed: Rscript data-raw/sobol.R
library(afibsim)
set.seed(1)

# Each parameter is uniform within 20% of the paper's value, and t_c within 5 years.
paper <- unlist(af_params()[c("v1", "t_c", "t_d", "alpha", "beta", "r0", "lambda", "boost")])
reach <- replace(0.2 * paper, "t_c", 5)
draw <- function(n) as.data.frame(Map(\(x, by) runif(n, x - by, x + by), paper, reach))
design <- sensitivity::sobolmartinez(NULL, draw(10000), draw(10000))

# Each row of the design is a patient. One life for each seed averages out the luck.
outcomes <- Reduce(`+`, lapply(1:8, function(seed) {
  cohort <- af_simulate(design$X, age_end = 150, seed = seed)
  with(cohort, cbind(
    "Age at paroxysmal AF" = age_paroxysmal, "Age at permanent AF" = age_permanent,
    "Episodes in a life" = n_episodes
  )) / 8
}))

indices <- do.call(rbind, lapply(colnames(outcomes), function(outcome) {
  sensitivity::tell(design, as.vector(scale(outcomes[, outcome])))
  data.frame(
    outcome = outcome, parameter = names(paper), first = design$S$original,
    total = design$T$original, lower = design$T$`min. c.i.`, upper = design$T$`max. c.i.`
  )
}))
indices[-(1:2)] <- round(indices[-(1:2)], 4)
write.csv(indices, "inst/extdata/sobol.csv", row.names = FALSE)
