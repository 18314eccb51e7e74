# The look that all plots share. `plot()` returns what `autoplot()` builds.

# Okabe and Ito's palette, which readers with colour blindness can tell apart.
plot_colours <- c(
  blue = "#0072B2", vermilion = "#D55E00", green = "#009E73", orange = "#E69F00",
  purple = "#CC79A7", sky = "#56B4E9", black = "#000000", grey = "#999999"
)

#' The theme of every plot
#' @noRd
plot_theme <- function() {
  ggplot2::theme_minimal(base_size = 11) +
    ggplot2::theme(
      panel.grid.minor = ggplot2::element_blank(),
      legend.position = "bottom",
      plot.title.position = "plot"
    )
}

#' The body of every `plot()` method
#' @param x A result with an `autoplot()` method.
#' @param ... Passed to that method.
#' @noRd
plot_result <- function(x, ...) {
  check_installed("ggplot2", "to draw plots", call = caller_env())
  ggplot2::autoplot(x, ...)
}
