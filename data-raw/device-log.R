# Simulates the example log of an implanted monitor: no row is from a real patient.
# Usage, with the package installed: Rscript data-raw/device-log.R
library(afibsim)

patients <- data.frame(
  id = c("0417", "0522", "0630", "0781", "0904"),
  v0 = c(150, 60, 400, 6, 0), v_max = c(9000, 4000, 6000, 100, 0),
  r0 = c(9000, 3000, 30000, 9000, 1),
  r_floor = c(500, 200, 1500, 500, 0)
)
params <- af_params(v1 = 0, lambda = 0, alpha = 4000, beta = 2500, mu = 4000, nu = 2500)
days <- 180
episodes <- af_episodes(af_simulate(patients, params, age_end = days / 365.25, seed = 3))

# The device needs 30 seconds to see any change of rhythm, and keeps local time.
dead_time <- 30
year <- 365.25 * 86400
earlier <- sequence(af_spans(episodes)$rows) - 1
onset <- round(episodes$start * year + (2 * earlier + 1) * dead_time)
duration <- round(episodes$duration * year + dead_time)
implanted <- setNames(
  as.POSIXct("2025-01-06 09:00", "Europe/London") + 0:4 * 7 * 86400, patients$id
)
clock <- function(time) format(time, "%d/%m/%Y %H:%M:%S")

log <- data.frame(
  id = episodes$id, onset = clock(implanted[episodes$id] + onset),
  duration = sprintf("%02d:%02d:%02d", duration %/% 3600, duration %% 3600 %/% 60, duration %% 60)
)
log$duration[onset + duration > days * 86400] <- "ongoing"
log <- log[onset < days * 86400, ]
log <- rbind(log, data.frame(id = setdiff(patients$id, log$id), onset = "", duration = ""))
first <- !duplicated(log$id)
log$from <- ifelse(first, clock(implanted[log$id]), "")
log$to <- ifelse(first, clock(implanted[log$id] + days * 86400), "")

writeLines(c(
  "Simulated episode log of an implanted monitor (no real patients)", "",
  "Patient ID,Episode onset,Duration,Monitoring start,Monitoring end",
  do.call(paste, c(log, sep = ","))
), "inst/extdata/device-log.csv")
