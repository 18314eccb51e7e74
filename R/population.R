#' A calibrated community population
#'
#' TBD
#' @param n Whole number of patients.
#' @export
af_population <- function(n, ..., female = 0.5, seed = NULL) {
  id <- seq_len(check_count(n))
  p <- population_values(rlang::list2(...))
  female <- check_number(female, "probability")
  seed <- resolve_seed(seed)
  is_female <- patient_uniforms(id, seed, 0) < female
  deviation <- function(index) {
    stats::qnorm(0.5 + (patient_uniforms(id, seed, index) - 0.5) * (2 * stats::pnorm(3) - 1))
  }
  onset <- deviation(2)
  recovery <- p$correlation * onset + sqrt(1 - p$correlation^2) * deviation(3)
  v1 <- 1 / (exp(-p$log_v1_mean - p$log_v1_sd * onset) + 1 / highest_v1)
  shared <- lapply(p[intersect(parameter_names, names(p))], rep, length(id))
  new_frame(c(
    list(
      id = id, sex = structure(2L - is_female, levels = c("female", "male"), class = "factor"),
      t_c = p$t_c_mean + p$t_c_female * is_female + p$t_c_sd * deviation(1),
      v1 = v1, v_max = p$v_max_ratio * v1,
      r0 = exp(p$log_r70_mean + p$log_r70_sd * recovery + 70 * p$lambda)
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
    if (name == "correlation" && abs(check_number(changes[[name]], arg = name, call = call)) > 1) {
      abort("{.arg correlation} must be between -1 and 1, not {changes[[name]]}.", call = call)
    }
    signed <- grepl("_mean$|_female$|^correlation$", name)
    range <- if (signed) "finite" else c(parameter_ranges, "non_negative")[[
      match(name, parameter_names, nomatch = length(parameter_names) + 1)
    ]]
    values[[name]] <- check_number(changes[[name]], range, arg = name, call = call)
  }
  values
}
