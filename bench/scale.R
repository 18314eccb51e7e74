# Time and peak memory of large jobs, and of a tenth of each. Needs Linux, callr and nanoparquet.
# Usage: Rscript bench/scale.R [job ...]

# Each job takes its share of the full size, and the path of a log if it reads one. It returns the
# number of episodes that it handled.
jobs <- list(
  progression = function(share, log) {
    cohort <- af_simulate(1e6 * share, seed = 1)
    curves <- af_progression(cohort)
    # This sum is past 2^31, and comes by another route than the cohort's own.
    stopifnot(round(sum(curves$onsets_mean * curves$n_patients)) == sum(cohort$n_episodes))
    sum(cohort$n_episodes)
  },
  population = function(share, log) {
    people <- af_population(1e7 * share, seed = 1)
    sum(af_simulate(people, mortality = af_mortality(), seed = 1)$n_episodes)
  },
  export = function(share, log) {
    cohort <- af_simulate(5000 * share, seed = 1)
    af_write(cohort, tempfile())
    sum(cohort$n_episodes)
  },
  read = function(share, log) nrow(af_read(log, tz = "Europe/London")),
  fit = function(share, log) {
    params <- af_params(
      v0 = 5000, v1 = 0, v_max = 6e4, r0 = 5e4, lambda = 0, alpha = 9e3, beta = 2e4, r_floor = 2e4
    )
    episodes <- af_episodes(af_simulate(1, params, age_end = 140 * share, seed = 1))
    summary(af_fit(episodes))$n_episodes
  }
)

#' Write a log of 100 patients, and return its path
#' @param n Whole number of episodes.
write_log <- function(n) {
  id <- seq_len(n) %% 100
  onset <- as.POSIXct("2024-01-01 02:30", "UTC") + (seq_len(n) %/% 100) * 3 * 3600 + id
  path <- tempfile(fileext = ".csv")
  rows <- paste(id, format(onset, "%d/%m/%Y %H:%M:%S"), "00:05:30", sep = ",")
  writeLines(c("id,onset,duration", rows), path)
  path
}

#' Run a job in a fresh process
#' @param name String.
#' @param share Number.
measure <- function(name, share) {
  callr::r(function(job, share, log) {
    library(afibsim)
    seconds <- system.time(episodes <- suppressMessages(job(share, log)))[["elapsed"]]
    peak <- grep("^VmHWM", readLines("/proc/self/status"), value = TRUE)
    megabytes <- as.numeric(gsub("\\D", "", peak)) * 1.024e-3
    c(episodes = episodes, seconds = seconds, megabytes = megabytes)
  }, list(jobs[[name]], share, if (name == "read") write_log(1e6 * share)))
}

chosen <- commandArgs(trailingOnly = TRUE)
for (name in if (length(chosen) > 0) chosen else names(jobs)) {
  tenth <- measure(name, 0.1)
  whole <- measure(name, 1)
  cat(sprintf(
    "%-12s %14s episodes %7.1f s %6.0f MB at most; %.1f times the time of a tenth\n", name,
    format(whole[["episodes"]], big.mark = ",", scientific = FALSE), whole[["seconds"]],
    whole[["megabytes"]], whole[["seconds"]] / tenth[["seconds"]]
  ))
}
