# The validation table of vignette("recordings"), from PhysioNet's AF databases.
# Usage, with the package installed: Rscript data-raw/validation.R <folder of records>
library(afibsim)

dead_time <- "3 s"
episodes <- af_read(
  commandArgs(trailingOnly = TRUE), merge_gap = dead_time, min_duration = dead_time
)
spans <- subset(af_spans(episodes), rows >= 10)

#' One record's figures under one model
#' @param id String.
#' @param model String, for `af_fit()`.
assess <- function(id, model) {
  span <- spans[spans$id == id, ]
  whole <- structure(episodes[episodes$id == id, ], spans = span)
  # The early part ends with its last episode still running, so that its end is held out too.
  early <- head(whole, round(2 * nrow(whole) / 3))
  span$to <- max(early$end)
  early_fit <- af_fit(early, dead_time, model = model, spans = span, min_episodes = 2)
  cbind(
    summary(af_fit(whole, dead_time, model = model)),
    held_out = as.numeric(logLik(early_fit, newdata = whole) - logLik(early_fit))
  )
}

models <- c(
  "Constant rates" = "constant", "The paper's model" = "paper", "With r_floor" = "extended"
)
results <- lapply(models, \(model) do.call(rbind, lapply(spans$id, assess, model)))
table <- do.call(rbind, lapply(results, function(result) {
  data.frame(
    recordings = nrow(result), onsets = sum(result$p_onset > 0.05),
    terminations = sum(result$p_termination > 0.05), aic = sum(result$aic < results[[1]]$aic),
    held_out = sum(result$held_out > results[[1]]$held_out)
  )
}))
table[1, c("aic", "held_out")] <- NA
print(table)
write.csv(cbind(model = rownames(table), table), "inst/extdata/validation.csv", row.names = FALSE)
