# The README's picture. Usage, with the package installed: Rscript data-raw/readme-figure.R
library(afibsim)

cohort <- af_simulate(5000, seed = 1)
picture <- plot(af_progression(cohort, origin = "paroxysmal", to = 40))
ggplot2::ggsave(
  "man/figures/progression.png", picture,
  width = 7, height = 3, dpi = 110, bg = "white"
)
