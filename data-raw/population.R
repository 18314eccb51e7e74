# Calibrates af_population() and writes its defaults and their fit to R/population-values.R.
# Usage, with the package installed: Rscript data-raw/population.R [checkpoint file]
library(afibsim)
future::plan("multisession")

# The studies differ in population and method by more than their sampling errors show, so each
# figure gets the same weight: a standard error of a tenth of its value.
targets <- af_published[af_published$fitted, ]
targets$se <- targets$value / 10

normal <- function(mean, sd) function(p) qnorm(p, mean, sd)
log_normal <- function(median, sd) function(p) qlnorm(p, log(median), sd)
priors <- list(
  t_c_mean = normal(100, 5), t_c_female = normal(4, 2), t_c_sd = log_normal(20, 0.2),
  log_v1_mean = normal(4.5, 0.7), log_v1_sd = log_normal(1.8, 0.2),
  log_r70_mean = normal(9, 0.7), log_r70_sd = log_normal(1.7, 0.3),
  t_d = log_normal(3, 0.4), lambda = log_normal(0.1, 0.3), v_max_ratio = log_normal(2, 0.8),
  mu = log_normal(130, 0.5), beta = log_normal(120, 0.7), diagnosis_rate = log_normal(5.6, 0.7)
)

checkpoint <- c(commandArgs(trailingOnly = TRUE), tempfile())[[1]]
calibration <- af_calibrate(
  af_population, targets, priors,
  n = 60000, checkpoint = checkpoint, seed = 1
)
print(calibration)
print(calibration$rounds)

best <- signif(coef(calibration), 4)
patients <- do.call(af_population, c(2e5, as.list(best), seed = 2))
fit <- af_measure(af_simulate(patients, mortality = af_mortality(), seed = 2), af_published)

#' Rows of a table in roxygen's markdown
#' @param headings Character vector.
#' @param ... Character vectors: the columns.
markdown_table <- function(headings, ...) {
  rule <- paste(rep("---", length(headings)), collapse = "|")
  paste0("#' | ", c(paste(headings, collapse = " | "), rule, paste(..., sep = " | ")), " |")
}

#' The table of some targets
#' @param rows Logical vector over `af_published`.
fit_table <- function(rows) {
  unit <- sub("percent", "%", sub(" person-years", "", fit$unit[rows]))
  markdown_table(
    c("Source", "Target", "Unit", "Published", "Simulated", "Ratio"),
    af_published$source[rows], fit$target[rows], unit, fit$value[rows],
    signif(fit$simulated[rows], 3), sprintf("%.2f", fit$ratio[rows])
  )
}

intervals <- summary(calibration)
writeLines(c(
  "# Written by data-raw/population.R. Do not edit.", "",
  "#' @rdname af_population", "#' @name af_population",
  "#' @section Calibrated values:",
  markdown_table(
    c("Name", "Default", "90% posterior interval"), paste0("`", names(best), "`"), best,
    paste(signif(intervals$lower, 3), "to", signif(intervals$upper, 3))
  ),
  "#'", "#' @section Fit to the calibration targets:",
  "#' From 200,000 patients on a seed that the calibration did not use.", "#'",
  fit_table(af_published$fitted),
  "#'", "#' @section Figures that were not fitted:", fit_table(!af_published$fitted),
  "NULL", "",
  "population_defaults <- list(",
  paste0("  ", names(best), " = ", best, c(rep(",", length(best) - 1), "")), ")"
), "R/population-values.R")
