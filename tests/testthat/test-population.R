test_that("a patient depends on the seed and their id alone", {
  withr::local_seed(1)
  before <- .Random.seed
  expect_identical(af_population(3, seed = 1), af_population(10, seed = 1)[1:3, ])
  expect_identical(.Random.seed, before)
  expect_identical(nrow(af_population(0)), 0L)
})

test_that("the population's values can be changed, and are checked", {
  people <- af_population(20000, t_c_mean = 80, t_c_female = 5, t_c_sd = 10, female = 0.3, seed = 1)
  expect_share(people$sex == "female", 0.3)
  expect_mean(people$t_c[people$sex == "male"], 80)
  expect_mean(people$t_c[people$sex == "female"], 85)
  expect_error(af_population(1, tc_mean = 80), "tc_mean")
  expect_error(af_population(1, t_c_sd = -1), "t_c_sd.*-1")
})

test_that("on a fresh seed the population meets its sixteen published figures", {
  cohort <- af_simulate(af_population(2e5, seed = 404), mortality = af_mortality(), seed = 404)
  fit <- af_measure(cohort, af_published[af_published$fitted, ])
  expect_lt(max(abs(log(fit$ratio))), log(1.5))
  # Lifetime risk is one figure, given for each sex.
  figure <- ifelse(fit$measure == "lifetime_risk", "lifetime_risk", fit$target)
  close <- tapply(abs(fit$ratio - 1) <= 0.2, figure, all)
  expect_length(close, 16)
  expect_gte(sum(close), 12)
})
