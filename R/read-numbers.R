# Numbers and durations, as people write them.

#' The parts that a pattern captures, as a character matrix with `NA` rows where it does not match
#' @param pattern String: a Perl regular expression.
#' @param text Character vector.
#' @noRd
captures <- function(pattern, text) {
  found <- regexpr(pattern, text, perl = TRUE)
  start <- attr(found, "capture.start")
  parts <- substring(text, start, start + attr(found, "capture.length") - 1)
  parts <- matrix(parts, length(text), ncol(start))
  parts[found < 0, ] <- NA
  parts
}

#' Read numbers with a given decimal mark, or `NA`
#' @param text Character vector.
#' @param mark String: `"."` or `","`.
#' @noRd
numbers_with <- function(text, mark) {
  grouping <- paste0("[", setdiff(c(".", ","), mark), " '\u2019]")
  pattern <- sprintf(
    "^[-+]?(?=[%1$s]?\\d)(\\d*|[1-9]\\d{0,2}(%2$s\\d{3})+)([%1$s]\\d*)?([eE][-+]?\\d+)?$", mark,
    grouping
  )
  readable <- grepl(pattern, text, perl = TRUE)
  numbers <- rep(NA_real_, length(text))
  numbers[readable] <- as.numeric(chartr(
    mark, ".", gsub(grouping, "", text[readable], perl = TRUE)
  ))
  numbers
}

#' A sheet's decimal mark, from the numbers that only one mark can explain
#' @param sheet List from `read_sheet()`.
#' @noRd
find_decimal_mark <- function(sheet) {
  timed <- unlist(sheet$cells[!names(sheet$cells) %in% c("id", "rhythm")], recursive = FALSE)
  text <- sub(" *[[:alpha:]]+$", "", unlist(timed, use.names = FALSE))
  text[!grepl("^[^:/]*[.,][^:/]*$", text, perl = TRUE)] <- ""
  marked <- which(nzchar(text))
  by_point <- numbers_with(text[marked], ".")
  by_comma <- numbers_with(text[marked], ",")
  if (any(is.na(by_point) != is.na(by_comma))) {
    return(if (sum(is.na(by_point)) > sum(is.na(by_comma))) "," else ".")
  }
  # 1,234 could be either. So could 1.234, but only where semicolons show a comma's country.
  doubtful <- !is.na(by_point) & (grepl(",", text[marked]) | identical(sheet$delimiter, ";"))
  sheet$row <- rep_len(sheet$row, length(text))[marked]
  check_cells_by(
    sheet, doubtful, text[marked], "has a number whose mark could be decimal or for thousands",
    'Set {.arg decimal_mark} to "." or ",".'
  )
  "."
}

#' Read durations as seconds, or `NA`
#'
#' Understands `1:30:05`, `2 days 1:30:05`, `1 h 30 min`, `PT1H30M` and bare numbers.
#' @param text Character vector.
#' @param unit Number: the seconds in a bare number, or in the first field of `1:30`. May be `NA`.
#' @param mark String: the decimal mark.
#' @noRd
parse_elapsed <- function(text, unit, mark) {
  seconds <- numbers_with(text, mark) * unit
  open <- which(is.na(seconds) & nzchar(text))
  parts <- captures(
    "^(?:(\\d+) *(?:d|days?)?[ ,]+)?(\\d+):([0-5]?\\d)(?::([0-5]?\\d(?:[.,]\\d+)?))?$", text[open]
  )
  field <- function(i) as.numeric(chartr(",", ".", parts[, i]))
  first_unit <- ifelse(nzchar(parts[, 4]), 3600, if (unit %in% c(60, 3600)) unit else NA)
  seconds[open] <- pmax(field(1), 0, na.rm = TRUE) * 86400 +
    (field(2) + field(3) / 60) * first_unit +
    pmax(field(4), 0, na.rm = TRUE)

  open <- which(is.na(seconds) & grepl("^(PT?)?([0-9.,]+ *[A-Za-z]+[ ,]*)+$", text, perl = TRUE))
  if (length(open) > 0) seconds[open] <- sum_amounts(text[open], mark)
  seconds
}

#' Add up amounts with units, such as `1 h 30 min`, as seconds
#' @inheritParams parse_elapsed
#' @noRd
sum_amounts <- function(text, mark) {
  rest <- sub("^P(\\d+D)?T?", "\\1", text)
  # Beside hours or seconds, "m" is minutes. Alone it could be months.
  minutes <- grepl("\\d *[hs]|^PT", text, ignore.case = TRUE)
  total <- numeric(length(text))
  while (any(left <- nzchar(rest))) {
    parts <- captures("^([0-9.,]+) *([A-Za-z]+)[ ,]*(.*)$", rest[left])
    unit <- ifelse(tolower(parts[, 2]) == "m" & minutes[left], 60, unit_size(parts[, 2]))
    total[left] <- total[left] + numbers_with(parts[, 1], mark) * unit
    rest[left] <- ifelse(is.na(parts[, 3]), "", parts[, 3])
  }
  total
}
