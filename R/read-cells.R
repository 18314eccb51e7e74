# From a file's bytes to cells of text. Every reader gives a list of character columns, in which
# the position is the row's number in the file, and an empty cell is "".

delimiters <- c(",", ";", "\t", "|")

# The header must be within this many rows of the top.
header_search_rows <- 100

#' Refuse a file, or its unpacked contents, past the limit
#' @param size Number of bytes.
#' @param path String.
#' @param call Environment of the user's call.
#' @noRd
check_file_size <- function(size, path, call) {
  limit <- min(limit_option("max_file_size", 5e8, call), .Machine$integer.max)
  if (size > limit) {
    abort(c(
      "{.file {path}} holds {format_count(size)} bytes, and the limit is {format_count(limit)}.",
      i = "Split the file, or raise {.code options(afibsim.max_file_size)}."
    ), class = "afibsim_too_large", call = call)
  }
}

#' A file's bytes
#' @inheritParams check_file_size
#' @noRd
read_bytes <- function(path, call) {
  check_path(path, "path", call)
  check_file_size(file.size(path), path, call)
  readBin(normalizePath(path), "raw", file.size(path))
}

#' The encoding that bytes declare or betray, or `NULL`
#' @param bytes Raw vector.
#' @noRd
marked_encoding <- function(bytes) {
  marks <- c(fffe0000 = "UTF-32LE", efbbbf = "UTF-8", fffe = "UTF-16LE", feff = "UTF-16BE")
  marked <- startsWith(paste(utils::head(bytes, 4), collapse = ""), names(marks))
  if (any(marked)) {
    return(marks[[which.max(marked)]])
  }
  # Without a mark, UTF-16 shows in a zero beside most characters.
  zero <- utils::head(bytes, 400) == 0
  if (length(zero) < 4) {
    NULL
  } else if (mean(zero[c(FALSE, TRUE)]) > 0.5 && !any(zero[1])) {
    "UTF-16LE"
  } else if (mean(zero[c(TRUE, FALSE)]) > 0.5 && !any(zero[2])) {
    "UTF-16BE"
  }
}

#' Do bytes hold UTF-8 beyond ASCII? Then they are damaged UTF-8, not a legacy encoding.
#' @inheritParams marked_encoding
#' @noRd
has_utf8_letters <- function(bytes) {
  leads <- which(bytes >= 0xc2 & bytes <= 0xc5 | bytes == 0xd0 | bytes == 0xe2)
  any(bytes[leads + 1] >= 0x80 & bytes[leads + 1] <= 0xbf)
}

#' A file's text in UTF-8, with plain line ends
#' @param encoding String for a file that does not mark its own, or `NULL` to try UTF-8 and then
#'   Windows-1252.
#' @inheritParams check_file_size
#' @noRd
read_text <- function(path, encoding, call) {
  bytes <- read_bytes(path, call)
  decode <- function(from) tryCatch(iconv(list(bytes), from, "UTF-8"), error = \(error) NA)
  encoding <- marked_encoding(bytes) %||% encoding
  text <- decode(encoding %||% "UTF-8")
  if (is.null(encoding) && is.na(text) && !has_utf8_letters(bytes)) {
    text <- decode("CP1252")
    if (!is.na(text)) {
      cli::cli_inform("Reading {.file {path}} as Windows-1252. Set {.arg encoding} if it is not.")
    }
  }
  if (is.na(text) || grepl("[\001-\010\016-\031]", text, useBytes = TRUE, perl = TRUE)) {
    abort(c(
      "{.file {path}} is not a text file in {encoding %||% 'UTF-8, UTF-16 or Windows-1252'}.",
      i = "It may be damaged or of another kind, or need another {.arg encoding}."
    ), call = call)
  }
  replace_bytes("\r\n?", "\n", replace_bytes("\ufeff|\u001a$", "", text))
}

#' `gsub()` on the bytes of UTF-8 text, which takes linear time however long the text is
#' @param pattern,replacement,text Strings.
#' @noRd
replace_bytes <- function(pattern, replacement, text) {
  text <- gsub(pattern, replacement, text, perl = TRUE, useBytes = TRUE)
  Encoding(text) <- "UTF-8"
  text
}

#' Trim cells, with every kind of space made plain
#' @param cells Character vector.
#' @noRd
tidy_cells <- function(cells) {
  cells[is.na(cells)] <- ""
  trimws(gsub("[\u00a0\u2009\u202f]", " ", gsub("\u200b", "", cells, fixed = TRUE)))
}

#' Split delimited text into cells
#' @param text,delimiter Strings.
#' @noRd
split_cells <- function(text, delimiter) {
  # scan() would take a quote in the middle of a cell as opening one, and swallow rows.
  quoted <- sprintf('(?<![^%1$s\n]) *"(?:[^"]++|"")*+" *(?![^%1$s\n])', delimiter)
  text <- replace_bytes(paste0(quoted, '(*SKIP)(*FAIL)|"'), "\001", text)
  read <- function(reader, ...) {
    connection <- rawConnection(charToRaw(text))
    on.exit(close(connection))
    reader(
      connection, sep = delimiter, quote = '"', comment.char = "", blank.lines.skip = FALSE, ...
    )
  }
  widths <- stats::na.omit(read(utils::count.fields))
  cells <- read(
    scan,
    what = rep(list(""), max(widths, 1)), fill = TRUE, multi.line = FALSE, na.strings = character(),
    quiet = TRUE, encoding = "UTF-8"
  )
  cells <- lapply(cells, \(column) tidy_cells(gsub("\001", '"', column, fixed = TRUE)))
  structure(cells, delimiter = delimiter, widths = as.vector(widths))
}

#' Read a delimited file, with the delimiter under which it has a header
#' @param has_header Function of cells.
#' @inheritParams read_text
#' @noRd
read_delimited <- function(path, encoding, has_header, call) {
  text <- read_text(path, encoding, call)
  top <- substr(text, 1, 20000)
  fits <- Filter(\(delimiter) has_header(split_cells(top, delimiter)), delimiters)
  commonest <- which.max(table(factor(strsplit(top, "")[[1]], delimiters)))
  delimiter <- c(fits, delimiters[[commonest]])[[1]]
  split_cells(text, delimiter)
}

#' Read the sheet of a workbook that has a header
#' @param sheet A sheet's name or number, or `NULL`.
#' @inheritParams read_delimited
#' @noRd
read_workbook <- function(path, sheet, has_header, call) {
  check_installed("readxl", "to read Excel files", call)
  guarded <- function(code) {
    tryCatch(code, error = function(error) {
      if (inherits(error, "afibsim_error")) stop(error)
      abort("{.file {path}} cannot be read as an Excel workbook.", parent = error, call = call)
    })
  }
  check_file_size(file.size(path), path, call)
  if (guarded(identical(readxl::format_from_signature(path), "xlsx"))) {
    check_file_size(guarded(sum(utils::unzip(path, list = TRUE)$Length)), path, call)
  }
  if (is.null(sheet)) {
    sheets <- guarded(readxl::excel_sheets(path))
    logs <- Filter(\(one) has_header(guarded(sheet_cells(path, one, header_search_rows))), sheets)
    if (length(logs) > 1) {
      abort(
        "{.file {path}} has episodes in sheets {.val {logs}}: choose a {.arg sheet}.", call = call
      )
    }
    sheet <- c(logs, sheets)[[1]]
  }
  guarded(sheet_cells(path, sheet, NA))
}

# Excel counts days, and shows small counts as times of day or durations.
excel_epoch <- as.numeric(as.POSIXct("1899-12-30", tz = "UTC"))
smallest_excel_date <- 3000

#' A sheet's cells as text
#' @param rows Whole number of rows to read, or `NA` for all.
#' @inheritParams read_workbook
#' @noRd
sheet_cells <- function(path, sheet, rows) {
  read <- function(type) {
    reader <- if (identical(readxl::format_from_signature(path), "xls")) {
      readxl::read_xls
    } else {
      readxl::read_xlsx
    }
    suppressWarnings(reader(
      path, sheet,
      range = readxl::cell_limits(c(1, 1), c(rows, NA)), col_names = FALSE, col_types = type,
      progress = FALSE, .name_repair = "minimal"
    ))
  }
  unname(Map(function(typed, text) {
    dated <- vapply(typed, is.object, NA)
    days <- as.numeric(text[dated])
    clock <- format_instants(as.numeric(unlist(typed[dated])))
    text[dated] <- ifelse(days < smallest_excel_date, format_elapsed(days * 86400), clock)
    tidy_cells(text)
  }, read("list"), read("text")))
}

#' A data frame's header and cells as text
#' @param table Data frame.
#' @param tz String or `NULL`: the time zone that the user gave.
#' @noRd
frame_cells <- function(table, tz) {
  cells <- Map(function(column, name) {
    text <- if (inherits(column, "POSIXt")) {
      instants <- as.POSIXct(column)
      # Spreadsheet readers label clock times as UTC; a given `tz` says what they really are.
      is_clock <- !is.null(tz) && identical(attr(instants, "tzone"), "UTC")
      paste0(format_instants(as.numeric(instants)), if (!is_clock) "Z")
    } else if (inherits(column, "difftime")) {
      format_elapsed(as.numeric(column, units = "secs"))
    } else if (is.double(column) && !is.object(column)) {
      sprintf("%.17g", column)
    } else {
      enc2utf8(as.character(column))
    }
    tidy_cells(c(name, replace(text, is.na(column), "")))
  }, plain_frame(table), names(table))
  unname(cells)
}

#' Write seconds since 1970 as dates and times, to the millisecond
#' @param seconds Numeric vector.
#' @noRd
format_instants <- function(seconds) {
  milliseconds <- round(seconds * 1000)
  whole <- format(.POSIXct(milliseconds %/% 1000, "UTC"), "%Y-%m-%d %H:%M:%S")
  sprintf("%s.%03.0f", whole, milliseconds %% 1000)
}

#' Write seconds as hours, minutes and seconds, to the millisecond
#' @param seconds Numeric vector.
#' @noRd
format_elapsed <- function(seconds) {
  size <- round(abs(seconds), 3)
  sign <- ifelse(seconds < 0, "-", "")
  sprintf("%s%02.0f:%02.0f:%06.3f", sign, size %/% 3600, size %% 3600 %/% 60, size %% 60)
}
