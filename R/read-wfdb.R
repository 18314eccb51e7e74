# PhysioNet records: rhythm notes in `.atr`, with the sampling frequency in `.hea`.

# The format's annotation codes.
wfdb_beat_codes <- c(1:13, 25, 30, 34, 35, 38, 41)
wfdb_rhythm_code <- 28
wfdb_comment_code <- 22

wfdb_default_frequency <- 250

#' Read records into a log
#' @param records Character vector of paths without their extension.
#' @param call Environment of the user's call.
#' @return A log; see `finish_log()`.
#' @noRd
read_wfdb <- function(records, call) {
  ids <- basename(records)
  if (anyDuplicated(ids)) {
    abort("Two records are named {.val {ids[anyDuplicated(ids)]}}.", call = call)
  }
  parts <- lapply(records, read_record, call)
  field <- function(name) unlist(lapply(parts, `[[`, name))
  count <- lengths(lapply(parts, `[[`, "start"))
  list(
    id = rep(ids, count), start = field("start"), end = field("end"), censored = field("censored"),
    spans = new_frame(list(id = ids, from = field("from"), to = field("to")))
  )
}

#' A record's file with a given extension, in either letter case
#' @param record String: the path without an extension.
#' @param extension String.
#' @noRd
record_file <- function(record, extension) {
  paths <- paste0(record, ".", c(extension, toupper(extension)))
  paths[c(which(file.exists(paths)), 1)[[1]]]
}

#' One record's episodes and span, in seconds
#' @inheritParams record_file
#' @inheritParams read_wfdb
#' @noRd
read_record <- function(record, call) {
  header <- read_header(record_file(record, "hea"), call)
  path <- record_file(record, "atr")
  annotations <- read_annotations(path, header$frequency, call)
  is_rhythm <- annotations$code == wfdb_rhythm_code & startsWith(annotations$note, "(")
  time <- annotations$time[is_rhythm]
  if (length(time) == 0) {
    abort("{.file {path}} has no rhythm notes, so its rhythm is unknown.", call = call)
  }
  if (is.unsorted(time) || time[[1]] < 0) {
    abort("The rhythm notes of {.file {path}} are not in order of time.", call = call)
  }
  from <- time[[1]]
  to <- max(observation_end(record, annotations, header, call), from)

  in_af <- trimws(annotations$note[is_rhythm])[time < to] == "(AFIB"
  switches <- c(time[time < to], to)[diff(c(FALSE, in_af, FALSE)) != 0]
  start <- switches[seq_along(switches) %% 2 == 1]
  end <- switches[seq_along(switches) %% 2 == 0]
  list(start = start, end = end, censored = start == from | end == to, from = from, to = to)
}

#' When observation ends: at the last beat, else the header's length, else the last beat in `.qrs`
#' @param annotations List from `read_annotations()`.
#' @param header List from `read_header()`.
#' @inheritParams read_record
#' @noRd
observation_end <- function(record, annotations, header, call) {
  beats <- function(x) x$time[x$code %in% wfdb_beat_codes]
  if (length(beats(annotations)) > 0) {
    return(max(beats(annotations)))
  }
  if (header$samples > 0) {
    return(header$samples / header$frequency)
  }
  path <- record_file(record, "qrs")
  detected <- if (file.exists(path)) beats(read_annotations(path, header$frequency, call))
  if (length(detected) == 0) {
    abort(c(
      "The end of record {.file {record}} is unknown.",
      x = "Its header gives no length, and no {.file .atr} or {.file .qrs} file gives beats."
    ), call = call)
  }
  max(detected)
}

#' A header's sampling `frequency` and its length in `samples`
#' @param path String.
#' @inheritParams read_wfdb
#' @noRd
read_header <- function(path, call) {
  if (!file.exists(path)) {
    abort("The header {.file {path}} is missing. It holds the sampling frequency.", call = call)
  }
  lines <- trimws(strsplit(read_text(path, "latin1", call), "\n", fixed = TRUE)[[1]])
  row <- c(which(nzchar(lines) & !startsWith(lines, "#")), 1)[[1]]
  fields <- strsplit(lines[row], "\\s+")[[1]]
  # A counter frequency may follow the sampling frequency, as in 250/24000(0).
  given <- c(fields[2], sub("[/(].*", "", fields[3]), fields[4])
  numbers <- suppressWarnings(as.numeric(given))
  if (is.na(given[1]) || any(!is.na(given) & !(is.finite(numbers) & numbers >= 0))) {
    abort(c(
      "{.file {path}} is not a WFDB header.",
      x = "Line {row} should give a name, the signals, the frequency and the length."
    ), call = call)
  }
  list(
    frequency = if (isTRUE(numbers[2] > 0)) numbers[2] else wfdb_default_frequency,
    samples = max(numbers[3], 0, na.rm = TRUE)
  )
}

#' An annotation file's `time` in seconds, `code` and `note`
#' @param frequency Number of samples a second, unless the file states its own.
#' @inheritParams read_header
#' @noRd
read_annotations <- function(path, frequency, call) {
  decoded <- .Call(c_read_annotations, read_bytes(path, call))
  stop <- decoded[[3]]
  if (stop$status > 1) {
    abort(c(
      if (stop$status == 2) {
        "{.file {path}} is cut short, or is not a WFDB annotation file: it has no end mark."
      } else {
        "{.file {path}} is damaged, or is not a WFDB annotation file."
      },
      x = "Reading stopped at byte {format_count(stop$position)}."
    ), call = call)
  }
  annotations <- c(decoded[[1]], list(note = decoded[[2]]))
  prefix <- "## time resolution:"
  comments <- annotations$note[annotations$code == wfdb_comment_code & annotations$time == 0]
  stated <- comments[startsWith(comments, prefix)]
  if (length(stated) > 0) {
    frequency <- suppressWarnings(as.numeric(substring(stated[[1]], nchar(prefix) + 1)))
    if (!isTRUE(is.finite(frequency) && frequency > 0)) {
      abort("{.file {path}} states the time resolution {.val {stated[1]}}.", call = call)
    }
  }
  annotations$time <- annotations$time / frequency
  annotations
}
