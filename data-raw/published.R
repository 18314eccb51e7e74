# Builds the data set `af_published`. Usage: Rscript data-raw/published.R

figures <- read.csv("data-raw/published.csv", na.strings = "")
sources <- read.csv("data-raw/sources.csv")

# A calibration needs every target's uncertainty, and most abstracts give none.
assumed <- with(figures, is.na(se) & is.na(lower) & is.na(events) & is.na(n))
figures$se[assumed] <- figures$value[assumed] / 10
figures$se_assumed <- assumed
figures$citation <- sources$citation[match(figures$source, sources$source)]

af_published <- figures
save(af_published, file = "data/af_published.rda", compress = "xz", version = 2)
