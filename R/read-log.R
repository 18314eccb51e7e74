# An episode log: its rows as episodes, and each patient's observed span.

af_spellings <- c("af", "afib", "(afib", "a-fib", "atrial fibrillation", "at/af", "af/at")

# What a spreadsheet's last rows put in the column of ids.
summary_words <- c("total", "totals", "subtotal", "grand total", "sum", "mean", "average", "median")

#' Read an episode log
#' @param input String or data frame.
#' @param named Named list: the headings that the user gave for some roles.
#' @param spans `NULL`, a path or a data frame.
#' @param options List of the user's other arguments.
#' @param call Environment of the user's call.
#' @return A log; see `finish_log()`.
#' @noRd
read_log <- function(input, named, spans, options, call) {
  sheets <- list(join_time_cells(read_sheet(input, named, options, call)))
  if (is.null(sheets[[1]]$times[["start"]])) {
    abort("{.file {sheets[[1]]$name}} has no column for the start of episodes.", call = call)
  }
  if (!is.null(spans)) sheets[[2]] <- read_span_sheet(spans, named, options, call)
  dated <- any(vapply(sheets, has_dates, NA, options))
  if (dated) options$date_order <- options$date_order %||% find_date_order(sheets)
  tables <- lapply(sheets, \(sheet) c(read_times(sheet, options, dated), list(sheet = sheet)))
  if (is.null(options$tz) && any(vapply(tables, `[[`, NA, "zoneless"))) {
    cli::cli_inform("Reading times as UTC, with no clock changes. Set {.arg tz} if they are local.")
  }

  log <- tables[[1]]
  log$id <- tables[[1]]$id <- sheet_ids(log$sheet, input)
  if (length(tables) > 1) tables[[2]]$id <- sheet_ids(tables[[2]]$sheet, unique(log$id))
  without <- setdiff(log$id, log$id[!is.na(log$start)])
  if (length(without) > 0) cli::cli_inform("Patient{?s} {.val {without}} {?has/have} no episode.")
  episodes <- which(!is.na(log$start) & is_wanted_rhythm(log$sheet, options$rhythms))
  result <- list(id = log$id[episodes], start = log$start[episodes], end = log$end[episodes])
  result$spans <- log_spans(tables, call)
  log$sheet$row <- log$sheet$row[episodes]
  result <- close_episodes(result, log$sheet, log$sheet$times$start[episodes])
  if (dated) from_calendar(result, options$tz %||% "UTC") else result
}

#' Read a table of spans, whose starts and ends are those of observation
#' @inheritParams read_log
#' @noRd
read_span_sheet <- function(spans, named, options, call) {
  if (!is.data.frame(spans)) check_path(spans, "spans", call)
  options["sheet"] <- list(NULL)
  # The log's own name for the id column applies here too, if this table has it.
  sheet <- tryCatch(
    read_sheet(spans, named[names(named) == "id"], options, call),
    afibsim_error = \(error) read_sheet(spans, list(), options, call)
  )
  if (is.null(sheet$cells[["observed_from"]])) {
    renamed <- c(start = "observed_from", end = "observed_to")[names(sheet$cells)]
    names(sheet$cells) <- names(sheet$headings) <- ifelse(
      is.na(renamed), names(sheet$cells), renamed
    )
  }
  sheet$cells <- sheet$cells[names(sheet$cells) %in% c("id", "observed_from", "observed_to")]
  join_time_cells(sheet)
}

#' Each row's patient
#' @param sheet List from `read_sheet()`.
#' @param fallback For a sheet with no id column: the log's path or data frame, or its only id.
#' @noRd
sheet_ids <- function(sheet, fallback) {
  id <- sheet$cells[["id"]][[1]]
  if (!is.null(id)) {
    shown <- do.call(paste, unname(sheet$times))
    check_cells_by(sheet, tolower(id) %in% blank_words, shown, "has no patient id")
    check_cells_by(
      sheet, tolower(id) %in% summary_words, id, "looks like a summary, not a patient",
      "Delete the row, or rename the patient."
    )
    return(id)
  }
  if (is.null(sheet$times[["start"]])) {
    if (length(fallback) != 1) {
      abort("{.arg spans} has no column of patient ids.", call = sheet$call)
    }
    return(rep(fallback, length(sheet$row)))
  }
  id <- if (is.data.frame(fallback)) "1" else tools::file_path_sans_ext(basename(fallback))
  cli::cli_inform("Found no column of ids, so all rows are patient {.val {id}}. See {.arg id}.")
  rep(id, length(sheet$row))
}

#' Which rows are of a rhythm that counts as AF
#' @param rhythms Character vector, or `NULL` if the user gave none.
#' @inheritParams sheet_ids
#' @noRd
is_wanted_rhythm <- function(sheet, rhythms) {
  rhythm <- sheet$cells[["rhythm"]][[1]]
  if (is.null(rhythm)) {
    if (!is.null(rhythms)) {
      abort(
        "{.file {sheet$name}} has no column {.field rhythm} or {.field type}.", call = sheet$call
      )
    }
    return(TRUE)
  }
  other <- !tolower(rhythm) %in% tolower(rhythms %||% af_spellings) & nzchar(sheet$times$start)
  if (is.null(rhythms)) {
    check_cells_by(
      sheet, other, rhythm, "may not be AF", "List the values that count as AF in {.arg rhythms}."
    )
  } else if (any(other)) {
    cli::cli_inform("Leaving out {sum(other)} row{?s} of {.val {unique(rhythm[other])}}.")
  }
  !other
}

#' Each patient's span in seconds: as given, or else inferred, with a message
#' @param tables List of results of `read_times()`, each with its `sheet` and `id`: the log, and
#'   then any table of spans.
#' @inheritParams read_log
#' @noRd
log_spans <- function(tables, call) {
  log <- tables[[1]]
  id <- sort(unique(unlist(lapply(tables, `[[`, "id"))), method = "radix")
  if (length(tables) > 1) {
    check_cells_by(
      log$sheet, !log$id %in% tables[[2]]$id, log$id, "is of a patient who has no span"
    )
  }
  given <- function(role) {
    value <- rep(NA_real_, length(id))
    for (table in tables) {
      patient <- match(table$id, id)
      new <- rev(which(!is.na(table[[role]]) & is.na(value[patient])))
      value[patient[new]] <- table[[role]][new]
      differs <- table[[role]] != value[patient]
      check_cells_by(table$sheet, differs, table$id, "gives a second span for its patient")
    }
    value
  }
  spans <- list(id = id, from = given("observed_from"), to = given("observed_to"))
  unknown <- is.na(spans$from) | is.na(spans$to)
  if (any(unknown)) spans <- infer_spans(spans, log, sum(unknown), call)
  reversed <- which(spans$to < spans$from)
  if (length(reversed) > 0) {
    abort("The span of patient {describe(id[reversed[1]])} ends before it starts.", call = call)
  }
  new_frame(spans)
}

#' Fill in the missing ends of spans from the episodes
#' @param spans List of `id`, `from` and `to`.
#' @param log The log's own result of `read_times()`.
#' @param count Whole number of patients whose span is incomplete.
#' @inheritParams read_log
#' @noRd
infer_spans <- function(spans, log, count, call) {
  times <- c(log$start, log$end)
  if (all(is.na(times))) {
    abort("{.file {log$sheet$name}} has no episodes, so {.arg spans} must be given.", call = call)
  }
  patient <- rep(match(log$id, spans$id), 2)
  sorted <- order(times, na.last = NA)
  first_of <- function(rows) {
    found <- times[rows][match(seq_along(spans$id), patient[rows])]
    replace(found, is.na(found), times[rows[[1]]])
  }
  spans$from <- ifelse(is.na(spans$from), first_of(sorted), spans$from)
  spans$to <- ifelse(is.na(spans$to), first_of(rev(sorted)), spans$to)
  cli::cli_inform(c(
    "Inferred the observed span of {count} patient{?s}: from their first episode to their last.",
    i = if (!all(spans$id %in% log$id[!is.na(log$start)])) {
      "Patients with no episode get the span of the whole log."
    },
    i = "This overstates the burden. Give the true spans in {.arg spans}."
  ))
  spans
}

#' Sort episodes, end those still running, and check that they fit their spans and each other
#' @param log List of `id`, `start`, `end` and `spans`.
#' @param sheet The sheet, with `row` for these episodes.
#' @param shown Character vector: each start as written.
#' @noRd
close_episodes <- function(log, sheet, shown) {
  patient <- match(log$id, log$spans$id)
  sorted <- order(patient, log$start, log$end, method = "radix")
  patient <- patient[sorted]
  start <- log$start[sorted]
  end <- log$end[sorted]
  sheet$row <- sheet$row[sorted]
  shown <- shown[sorted]
  running <- is.na(end)
  is_last <- !duplicated(patient, fromLast = TRUE)
  check_cells_by(
    sheet, running & !is_last, shown, "has no end, and is not its patient's last episode"
  )
  if (any(running)) {
    cli::cli_inform(
      "Taking {sum(running)} episode{?s} with no end as running when observation ended."
    )
  }
  to <- log$spans$to[patient]
  end[running] <- to[running]
  outside <- start < log$spans$from[patient] | start > to | end > to + time_tolerance
  check_cells_by(sheet, outside, shown, "lies outside its patient's observed span")
  next_start <- replace(c(start[-1], Inf)[seq_along(start)], is_last, Inf)
  overlaps <- end > next_start + time_tolerance
  check_cells_by(sheet, overlaps, shown, paste("overlaps row", sheet$row[which.max(overlaps) + 1]))
  list(
    id = log$id[sorted], start = start, end = pmin(end, next_start, to), censored = running,
    spans = log$spans
  )
}

#' Count each patient's time from the start of their observation
#' @param log A log in seconds since 1970.
#' @param tz String.
#' @noRd
from_calendar <- function(log, tz) {
  zero <- log$spans$from
  patient <- match(log$id, log$spans$id)
  log$start <- log$start - zero[patient]
  log$end <- log$end - zero[patient]
  log$spans$to <- log$spans$to - zero
  log$spans$from <- zero * 0
  log$spans$time_zero <- .POSIXct(zero, tz)
  log
}
