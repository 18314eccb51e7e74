#' A calibrated community population
#'
#' Patients for [af_simulate()] who, with [af_mortality()], have AF about as often, and about as
#' much, as people in community studies. **It is for research, not for decisions about a patient.**
#'
#' Patients differ in three independent ways. Each is normal; the last two are cut off at three
#' standard deviations.
#' * When vulnerability rises: `t_c` has mean `t_c_mean` in men, `t_c_female` more in women, and
#'   SD `t_c_sd`.
#' * How high it rises: `log(v1)` has mean `log_v1_mean` and SD `log_v1_sd`, before `v1` is softly
#'   capped at the paper's 2,920. `v_max` is `v_max_ratio` times `v1`.
#' * How fast episodes end: the log of the recovery rate at age 70 has mean `log_r70_mean` and SD
#'   `log_r70_sd`.
#'
#' The values named after [parameters][af_params()] are shared by all, and override `params`.
#'
#' The defaults are the best fit of [af_calibrate()] to sixteen figures of [af_published], whose
#' help page has the assumptions. Lifetime risk is one figure, fitted for each sex. Each figure was
#' given a standard error of 10%. So few figures cannot fix thirteen values: the priors of
#' `data-raw/population.R` in the package's source decide much of them, the difference between the
#' sexes above all.
#'
#' The figures that were not fitted come from other populations, decades and ways of finding AF, and
#' disagree with the fitted ones too: at 80 and over, Go et al. found about half of Rotterdam's
#' prevalence. Other misses are the model's own. Prevalence keeps rising among the oldest, where the
#' studies level off, and persistent AF turns permanent too soon. Over a third of diagnoses come
#' only after permanent AF has begun. Nobody here is treated.
#'
#' @param n Whole number of patients.
#' @param ... Named numbers that replace the calibrated values below. This makes `af_population` a
#'   model for [af_calibrate()].
#' @param female Number from 0 to 1: the chance that a patient is born female.
#' @inheritParams af_simulate
#' @return A data frame with `id`, `sex`, and columns of parameters. A patient depends only on the
#'   seed and their id.
#' @examples
#' people <- af_population(2000, seed = 1)
#' summary(af_simulate(people, mortality = af_mortality(), seed = 1))
#' @order 1
#' @export
af_population <- function(n, ..., female = 0.5, seed = NULL) {
  id <- seq_len(check_count(n))
  p <- population_values(rlang::list2(...))
  female <- check_number(female, "probability")
  seed <- resolve_seed(seed)
  is_female <- patient_uniforms(id, seed, 0) < female
  deviation <- function(index, limit = 3) {
    stats::qnorm(0.5 + (patient_uniforms(id, seed, index) - 0.5) * (2 * stats::pnorm(limit) - 1))
  }
  v1 <- 1 / (exp(-p$log_v1_mean - p$log_v1_sd * deviation(2)) + 1 / highest_v1)
  shared <- lapply(p[intersect(parameter_names, names(p))], rep, length(id))
  new_frame(c(
    list(
      id = id, sex = structure(2L - is_female, levels = c("female", "male"), class = "factor"),
      t_c = p$t_c_mean + p$t_c_female * is_female + p$t_c_sd * deviation(1, Inf),
      v1 = v1, v_max = p$v_max_ratio * v1,
      r0 = exp(p$log_r70_mean + p$log_r70_sd * deviation(3) + 70 * p$lambda)
    ),
    shared
  ))
}

# The paper's value. Without a cap, a few patients with a million episodes take most of the time.
highest_v1 <- 2920

#' The population's values, with the user's changes
#' @param changes List of the user's dots.
#' @param call Environment of the user's call.
#' @noRd
population_values <- function(changes, call = caller_env()) {
  given <- rlang::names2(changes)
  unknown <- given[!given %in% names(population_defaults) | duplicated(given)]
  if (length(unknown) > 0) {
    abort(c(
      "Unknown, unnamed or repeated argument{?s} {.val {unknown}}.",
      i = "The population's values are {.arg {names(population_defaults)}}."
    ), call = call)
  }
  values <- population_defaults
  for (name in given) {
    range <- if (name %in% parameter_names) parameter_ranges[[name]] else "non_negative"
    if (grepl("_mean$|_female$", name)) range <- "finite"
    values[[name]] <- check_number(changes[[name]], range, arg = name, call = call)
  }
  values
}
