# From a sheet's cells to seconds: since 1970 for a log with dates, else on the log's own scale.

time_roles <- c("start", "end", "observed_from", "observed_to")
blank_words <- c("", "na", "n/a", "null", "nan", "-", "--", "\u2013", "\u2014", ".", "#n/a")
ongoing_words <- c("ongoing", "in progress", "running", "open", "still running")

#' Give a sheet one string for each row and role in `times`, with dates and times of day joined
#' @param sheet List from `read_sheet()`.
#' @noRd
join_time_cells <- function(sheet) {
  roles <- intersect(c(time_roles, "duration"), names(sheet$cells))
  sheet$times <- lapply(stats::setNames(nm = roles), function(role) {
    blanks <- c(blank_words, if (role %in% c("end", "duration")) ongoing_words)
    cells <- lapply(sheet$cells[[role]], \(x) replace(x, tolower(x) %in% blanks, ""))
    if (length(cells) == 1) {
      return(cells[[1]])
    }
    dated <- vapply(cells, \(x) sum(!is.na(split_dates(utils::head(x[nzchar(x)], 20))[, 1])), 0)
    if (dated[[2]] > dated[[1]] || clock_part(sheet$headings[[role]][[2]]) == "date") {
      cells <- rev(cells)
    }
    # Spreadsheets store a date as its midnight, and a time as one on a day in 1899.
    date <- sub("[ T]00:00(:00(\\.0+)?)?Z?$", "", cells[[1]])
    time <- sub("^1899-12-3[01][ T](.*?)Z?$", "\\1", cells[[2]], perl = TRUE)
    if (role != "end") {
      check_cells_by(sheet, nzchar(date) & !nzchar(time), date, "has a date but no time")
    }
    ifelse(
      !nzchar(time), "", ifelse(!is.na(split_dates(time)[, 1]), time, trimws(paste(date, time)))
    )
  })
  sheet
}

#' Do a sheet's times look like dates, as text or as Excel's day numbers?
#' @inheritParams join_time_cells
#' @param options List of the user's arguments.
#' @noRd
has_dates <- function(sheet, options) {
  text <- unlist(sheet$times[intersect(time_roles, names(sheet$times))], use.names = FALSE)
  sample <- utils::head(text[nzchar(text)], 200)
  counts_excel_days(sheet, options) || any(!is.na(split_dates(sample)[, 1]))
}

#' Are a sheet's times Excel's day numbers?
#' @inheritParams has_dates
#' @noRd
counts_excel_days <- function(sheet, options) {
  if (!is.null(options$unit)) {
    return(options$unit == "excel")
  }
  start <- sheet$times$start[nzchar(sheet$times$start)]
  any(grepl("date", sheet$headings$start, ignore.case = TRUE)) && length(start) > 0 &&
    all(grepl("^[2-6]\\d{4}([.,]\\d+)?( |$)", start))
}

#' The seconds in a column's bare numbers, or `NA`
#' @param role String.
#' @inheritParams has_dates
#' @noRd
column_unit <- function(sheet, role, options) {
  given <- if (role == "duration") options$duration_unit else options$unit
  units <- c(
    if (!is.null(given)) unit_size(given), heading_unit(sheet$headings[[role]][[1]]),
    if (role == "duration" && !is.null(options$unit)) unit_size(options$unit)
  )
  c(units[!is.na(units)], NA)[[1]]
}

#' Read a column of durations, or of times since the log's own zero, as seconds
#' @inheritParams column_unit
#' @noRd
read_elapsed <- function(sheet, role, options) {
  text <- sheet$times[[role]]
  seconds <- parse_elapsed(text, column_unit(sheet, role, options), sheet$decimal_mark)
  failed <- is.na(seconds) & nzchar(text)
  if (any(failed)) {
    excel <- if (role != "duration") ' For dates as Excel counts them, use "excel".'
    argument <- if (role == "duration") "duration_unit" else "unit"
    check_cells_by(
      sheet, failed & !is.na(parse_elapsed(text, 60, sheet$decimal_mark)), text,
      paste("has a", role, "whose unit is unknown"),
      paste0(
        "Set {.arg ", argument, '} to the unit of a number, or of the first field of "1:30".', excel
      )
    )
  }
  check_cells_by(sheet, failed | is.infinite(seconds), text, paste("has an unreadable", role))
  seconds
}

#' Read a column of dates and times
#' @param start_clock Numeric vector: each row's start on the clock, for an end with no date.
#' @inheritParams column_unit
#' @return A list of `first` and `second` as in `instants_showing()`, the `clock` time, and whether
#'   any time was `zoneless`.
#' @noRd
read_instants <- function(sheet, role, options, start_clock = NULL) {
  text <- sheet$times[[role]]
  if (counts_excel_days(sheet, options)) {
    days <- numbers_with(sub(" .*", "", text), sheet$decimal_mark)
    rest <- sub("^[^ ]* ?", "", text)
    time <- parse_time_of_day(rest)
    time$seconds <- pmin(time$seconds, numbers_with(rest, sheet$decimal_mark) * 86400, na.rm = TRUE)
    clock <- round(excel_epoch + days * 86400 + time$seconds, 3)
  } else {
    parts <- split_dates(text)
    undated <- is.na(parts[, 1]) & nzchar(text) & !is.null(start_clock)
    time <- parse_time_of_day(ifelse(undated, text, parts[, 4]))
    clock <- days_in_order(parts, options$date_order) * 86400 + time$seconds
    # An end with no date is the next time that the clock shows it.
    clock[undated] <- (start_clock + (time$seconds - start_clock) %% 86400)[undated]
  }
  check_cells_by(sheet, is.na(clock) & nzchar(text), text, paste("has an unreadable", role))
  zoned <- !is.na(time$offset)
  instants <- lapply(instants_showing(clock, options$tz %||% "UTC"), function(instant) {
    ifelse(zoned, clock - time$offset, instant)
  })
  check_cells_by(
    sheet, is.na(instants$first) & nzchar(text), text, "has a time that the clocks skipped",
    "If the device ignored summer time, leave {.arg tz} unset."
  )
  c(instants, list(clock = clock, zoneless = any(!zoned & nzchar(text))))
}

#' Read all of a sheet's times as seconds
#' @param dated Flag: does the log have dates?
#' @inheritParams has_dates
#' @return A list of `start`, `end`, `observed_from` and `observed_to`, with `NA` for what is not
#'   given, and `zoneless`.
#' @noRd
read_times <- function(sheet, options, dated) {
  sheet$decimal_mark <- options$decimal_mark %||% find_decimal_mark(sheet)
  none <- rep(NA_real_, length(sheet$row))
  read <- function(role, ...) {
    if (dated && !is.null(sheet$times[[role]])) {
      return(read_instants(sheet, role, options, ...))
    }
    seconds <- if (is.null(sheet$times[[role]])) none else read_elapsed(sheet, role, options)
    list(first = seconds, second = seconds, zoneless = FALSE)
  }
  start <- read("start")
  end <- read("end", start$clock)
  from <- read("observed_from")
  to <- read("observed_to")
  # Beside an end, a duration only checks it, and need not be readable for that.
  has_end <- !is.na(end$first)
  duration <- none
  if (!is.null(sheet$times[["duration"]])) {
    unit <- column_unit(sheet, "duration", options)
    checks <- parse_elapsed(sheet$times$duration[has_end], unit, sheet$decimal_mark)
    sheet$times$duration[has_end] <- ""
    duration <- replace(read_elapsed(sheet, "duration", options), has_end, checks)
  }
  c(
    settle_episodes(sheet, start, end, duration, options),
    list(
      observed_from = from$first, observed_to = to$second,
      zoneless = start$zoneless || end$zoneless || from$zoneless || to$zoneless
    )
  )
}

#' Choose between the readings of each row's start and end, and check them against its duration
#' @param start,end Lists from `read_instants()`.
#' @param duration Numeric vector, in seconds.
#' @inheritParams has_dates
#' @noRd
settle_episodes <- function(sheet, start, end, duration, options) {
  shown <- function() {
    do.call(
      paste,
      c(unname(sheet$times[names(sheet$times) %in% c("start", "end", "duration")]), sep = " | ")
    )
  }
  check_cells_by(
    sheet, is.na(start$first) & !(is.na(end$first) & is.na(duration)), shown(), "has no start"
  )
  check_cells_by(sheet, end$second < start$first | duration < 0, shown(), "ends before it starts",
    hint = if (is.null(options$tz)) "If the clocks changed that night, set {.arg tz}."
  )
  starts <- cbind(start$first, start$first, start$second, start$second)
  ends <- cbind(end$first, end$second, end$first, end$second)
  # Either column may be rounded: to the minute, or a long duration to a few digits.
  fits <- !(ends < starts | abs(ends - starts - duration) > 60 + duration / 200) %in% TRUE
  fits <- matrix(fits, ncol = 4)
  check_cells_by(
    sheet, rowSums(fits) == 0, shown(), "has a duration that disagrees with its start and end",
    "Check {.arg duration_unit}. If the clocks changed during the episode, set {.arg tz}."
  )
  pick <- function(times, ties) times[cbind(seq_len(nrow(fits)), max.col(fits, ties))]
  if (is.null(options$repeated_hour)) {
    open <- pick(starts, "first") != pick(starts, "last") |
      pick(ends, "first") != pick(ends, "last")
    check_cells_by(
      sheet, open, shown(), "has a time that occurred twice, as the clocks went back",
      'Add an offset such as "+01:00" to it, or set {.arg repeated_hour} to "first" or "second".'
    )
  }
  ties <- if (identical(options$repeated_hour, "second")) "last" else "first"
  start <- pick(starts, ties)
  end <- pick(ends, ties)
  list(start = start, end = ifelse(is.na(end), start + duration, end))
}
