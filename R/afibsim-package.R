#' @section Time:
#' Ages and durations are years of 365.25 days in every result, and rates are per year. An argument
#' that is a duration takes years, a [difftime], or text such as `"14.4 min"`, `"7 days"` or
#' `"month"`. A month is a twelfth of a year.
#'
#' @section Options:
#' * `afibsim.threads`: the number of threads. By default 2, or 1 on a machine with one processor.
#' * `afibsim.kernel`: forces a code path; see [af_kernel()].
#' * `afibsim.max_rows`: the most rows a result may have, by default 100 million. A larger request
#'   is refused before anything is allocated.
#' * `afibsim.max_windows`: the most rows that [af_progression()] may have, by default 200,000.
#'   Each needs about 5 kB for each thread.
#' * `afibsim.max_file_size`: the largest file that [af_read()] opens, by default 500 million bytes.
#' * `afibsim.max_episodes`: the most episodes one patient may have, by default 5 million. It stops
#'   runaway parameters.
#'
#' Runs that last over two seconds show a progress bar.
#'
#' @section Several processes or machines:
#' Where a [future::plan()] other than `sequential` is set, simulation, analyses, calibration,
#' fitting and export are spread over its workers, with results identical to one process. Each
#' worker uses no more threads than it has been given cores. See `vignette("scale")`.
#'
#' @keywords internal
#' @importFrom rlang %||% .data caller_arg caller_env
#' @useDynLib afibsim, .registration = TRUE, .fixes = "c_"
"_PACKAGE"
