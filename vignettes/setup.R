#' Set what all vignettes share
#' @param needs Character vector of suggested packages, without which no code is run.
set_up_vignette <- function(needs) {
  options(cli.progress_show_after = Inf, width = 90, knitr.kable.NA = "")
  knitr::opts_chunk$set(
    collapse = TRUE, comment = "#>", fig.width = 7, fig.height = 3.6, dpi = 84,
    eval = all(vapply(needs, requireNamespace, TRUE, quietly = TRUE))
  )
}
