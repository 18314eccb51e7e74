# A model whose one measure has a closed form: first episodes come at rate `onset`.
toy_model <- function(n, onset) data.frame(v0 = rep(onset, n), v1 = 0, r0 = 1e4, lambda = 0)
toy_target <- data.frame(measure = "incidence", age_min = 0, age_max = 29, value = 0.02, se = 0.002)

calibrate_toy <- function(priors = list(onset = c(0.005, 0.06)), model = toy_model, n = 2000, ...) {
  af_calibrate(
    model, toy_target, priors,
    n = n, design_size = 16, mortality = NULL, thresholds = list(paroxysmal = 0), ...
  )
}

skip_without_samplers <- function() {
  testthat::skip_if_not_installed("mcmc")
  testthat::skip_if_not_installed("posterior")
}

toy_objective <- function(model = toy_model, ...) {
  af_objective(
    model, toy_target, ...,
    n = 5000, mortality = NULL, thresholds = list(paroxysmal = 0), seed = 1
  )
}

# Of `toy_objective()` at the target, from about 2,250 first episodes.
monte_carlo_error <- 0.02 / sqrt(2250)
