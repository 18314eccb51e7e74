# Finding a log's header, and what each column holds.

column_words <- list(
  start = c("start", "started", "onset", "begin", "began", "beginning", "from"),
  end = c("end", "ended", "stop", "stopped", "offset", "termination", "finish", "to", "until"),
  duration = c("duration", "length", "dur", "lasted"),
  observed = c(
    "observed", "observation", "obs", "monitoring", "monitored", "monitor", "recording",
    "follow", "followup", "span"
  ),
  person = c("patient", "pat", "subject", "participant", "record", "case", "person", "pid", "mrn"),
  number = c("id", "no", "nr", "number", "code", "identifier"),
  rhythm = c("rhythm", "type", "arrhythmia"),
  clock = c("date", "time", "datetime", "timestamp"),
  filler = c(
    "episode", "event", "af", "afib", "at", "of", "the", "in", "up", "local", "utc", "and",
    "hh", "mm", "ss", "dd", "yy", "yyyy", "hms"
  )
)

#' The words of a heading, in lower case
#' @param heading String.
#' @noRd
heading_words <- function(heading) {
  spaced <- gsub("[^[:alnum:]]+", " ", tolower(gsub("([a-z])([A-Z])", "\\1 \\2", heading)))
  # Words that are run together, as in "starttime" or "patientid".
  joined <- "\\b(start|end|stop|onset|patient|pat|subject|record)(?=date|time|id)"
  words <- strsplit(gsub(joined, "\\1 ", spaced, perl = TRUE), " ", fixed = TRUE)[[1]]
  words[nzchar(words)]
}

#' The unit that a heading names, in seconds, or `NA`
#' @inheritParams heading_words
#' @noRd
heading_unit <- function(heading) {
  words <- heading_words(heading)
  layout <- c(hh = 3600, mm = 60)[words[words %in% c("hh", "mm")]]
  unname(c(stats::na.omit(c(layout, unit_size(words))), NA)[[1]])
}

#' Seconds in each unit that a log may use, or `NA`
#' @param unit Character vector.
#' @noRd
unit_size <- function(unit) {
  ifelse(tolower(unit) %in% c("ms", "msec", "milliseconds"), 0.001, seconds_in(unit))
}

#' What a heading says that its column holds, or `NA`
#' @inheritParams heading_words
#' @noRd
heading_role <- function(heading) {
  all_words <- heading_words(heading)
  words <- all_words[is.na(unit_size(all_words)) & !all_words %in% column_words$filler]
  kinds <- rep(names(column_words), lengths(column_words))[match(words, unlist(column_words))]
  roles <- c(
    "start" = "start", "clock start" = "start", "clock" = "clock",
    "end" = "end", "clock end" = "end",
    "duration" = "duration", "clock duration" = "duration", "rhythm" = "rhythm",
    "observed start" = "observed_from", "clock observed start" = "observed_from",
    "end observed" = "observed_to", "clock end observed" = "observed_to",
    "person" = "id", "number person" = "id"
  )
  if (identical(all_words, "id")) {
    return("bare_id")
  }
  unname(roles[paste(sort(unique(kinds), na.last = TRUE, method = "radix"), collapse = " ")])
}

#' Which columns hold what
#' @param headings Character vector.
#' @param named Named list: the headings that the user gave for some roles.
#' @return A named list of column numbers, or `NULL` if a named heading is absent.
#' @noRd
assign_columns <- function(headings, named) {
  given <- lapply(named, \(names) match(tolower(trimws(names)), tolower(headings)))
  if (anyNA(unlist(given))) {
    return(NULL)
  }
  roles <- vapply(headings, heading_role, "", USE.NAMES = FALSE)
  roles[unlist(given)] <- NA
  columns <- split(seq_along(roles), roles)
  columns[names(given)] <- given
  columns[["id"]] <- columns[["id"]] %||% columns[["bare_id"]]
  # A bare date or time belongs to the start, unless the start has that part itself.
  if (is.null(given[["start"]])) {
    own <- clock_part(headings[columns[["start"]]])
    bare <- columns[["clock"]][!clock_part(headings[columns[["clock"]]]) %in% own]
    if (length(own) < 2 && length(bare) > 0) columns[["start"]] <- c(columns[["start"]], bare)
  }
  columns[!names(columns) %in% c("bare_id", "clock")]
}

#' Whether headings speak of a `"date"`, a `"time"`, or `"both"` or neither
#' @inheritParams assign_columns
#' @noRd
clock_part <- function(headings) {
  date <- grepl("date", headings, ignore.case = TRUE)
  time <- grepl("time", headings, ignore.case = TRUE)
  ifelse(date == time, "both", ifelse(date, "date", "time"))
}

#' The first row that heads a start, and an end or a duration, or `NA`
#' @param cells List of character columns.
#' @inheritParams assign_columns
#' @noRd
find_header <- function(cells, named) {
  heads_log <- function(row) {
    headings <- vapply(cells, `[[`, "", row)
    columns <- assign_columns(substr(headings, 1, 200), named)
    has <- function(...) any(c(...) %in% names(columns))
    has("start", "observed_from") && has("end", "duration", "observed_to")
  }
  Position(heads_log, seq_len(min(header_search_rows, max(lengths(cells), 0))))
}

#' Read a file or a data frame into the columns of a log
#' @param input String or data frame.
#' @param named Named list: the headings that the user gave for some roles.
#' @param options List of the user's other arguments.
#' @param call Environment of the user's call.
#' @return A sheet: a list with `cells` and `headings` by role, each row's number in `row`,
#'   the `delimiter` if any, and the `name` and `call` for messages.
#' @noRd
read_sheet <- function(input, named, options, call) {
  has_header <- function(cells) !is.na(find_header(cells, named))
  cells <- if (is.data.frame(input)) {
    frame_cells(input, options$tz)
  } else if (is_workbook(input)) {
    read_workbook(input, options$sheet, has_header, call)
  } else {
    read_delimited(input, options$encoding, has_header, call)
  }
  name <- if (is.data.frame(input)) "the data frame" else input
  header <- find_header(cells, named)
  if (is.na(header)) {
    first <- vapply(cells, \(column) substr(c(column, "")[[1]], 1, 40), "")
    abort(c(
      "Found no header in {.file {name}} with a start, and an end or a duration.",
      x = if (length(named) > 0) "It must have the column{?s} {.val {unlist(named)}}.",
      i = if (any(nzchar(first))) "The first row is {.val {first[nzchar(first)]}}.",
      i = "Name the columns with {.arg id}, {.arg start}, and {.arg end} or {.arg duration}."
    ), call = call)
  }
  headings <- vapply(cells, `[[`, "", header)
  filled <- Reduce(`|`, lapply(cells, nzchar))
  repeats_header <- Reduce(`&`, Map(`==`, cells, headings))
  rows <- which(filled & !repeats_header & seq_along(filled) > header)
  columns <- assign_columns(headings, named)
  sheet <- list(
    cells = lapply(columns, \(numbers) lapply(cells[numbers], `[`, rows)),
    headings = lapply(columns, \(numbers) headings[numbers]),
    row = rows - is.data.frame(input), delimiter = attr(cells, "delimiter"), name = name,
    call = call
  )
  check_cells_by(
    sheet, attr(cells, "widths")[rows] == 1, cells[[1]][rows], "is not part of the table"
  )
  check_sheet_shape(sheet, lapply(cells, `[`, rows), headings)
  sheet
}

#' Is a file an Excel workbook, by its name or its first bytes?
#' @param path String.
#' @noRd
is_workbook <- function(path) {
  signature <- paste(readBin(normalizePath(path), "raw", 4), collapse = "")
  signature %in% c("504b0304", "d0cf11e0") || grepl("[.]xlsx$", path, ignore.case = TRUE)
}

#' Refuse columns that compete for a role, and rows that do not fit under the header
#' @param sheet List from `read_sheet()`.
#' @param body List of all columns' cells below the header.
#' @param headings Character vector.
#' @noRd
check_sheet_shape <- function(sheet, body, headings) {
  for (role in names(sheet$headings)) {
    rivals <- sheet$headings[[role]]
    most <- if (role %in% c("id", "duration", "rhythm")) 1 else 2
    if (length(rivals) > most || anyDuplicated(tolower(rivals))) {
      abort(c(
        "In {.file {sheet$name}}, the columns {.val {rivals}} could all be the {role}.",
        i = "Name the right one in the call, or remove the others."
      ), call = sheet$call)
    }
  }
  if (is.null(sheet$delimiter)) {
    return(invisible())
  }
  for (column in body[seq_along(body) > max(which(nzchar(headings)))]) {
    check_cells_by(sheet, nzchar(column), column, "has more cells than the header")
  }
  for (column in body) {
    swallowed <- grepl(sprintf("\n(.*[%s]){%d}", sheet$delimiter, length(headings) - 1), column)
    check_cells_by(sheet, swallowed, column, "has a quote that runs on into later rows")
  }
}

#' Stop at the first row with a fault
#' @param faulty Logical vector, one for each row; `NA` is no fault.
#' @param shown Character vector: what to show of each row.
#' @param fault String that completes "Row 3 of the file ...".
#' @param hint String of cli markup, or `NULL`.
#' @inheritParams check_sheet_shape
#' @noRd
check_cells_by <- function(sheet, faulty, shown, fault, hint = NULL) {
  rows <- which(faulty)
  if (length(rows) > 0) {
    others <- length(rows) - 1
    value <- describe(substr(shown[rows[1]], 1, 80))
    abort(c(
      "Row {sheet$row[rows[1]]} of {.file {sheet$name}} {fault}: {value}.",
      x = if (others > 0) "The same goes for {others} more row{?s}.",
      i = hint
    ), call = sheet$call)
  }
}
