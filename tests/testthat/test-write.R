skip_if_not_installed("nanoparquet")
patients <- data.frame(id = c("007", "=1+1", "Zo\u00eb", "d"), v1 = c(2920, 0, 1000, 2000))
cohort <- af_simulate(patients, age_end = 62, mortality = af_mortality(), seed = 1)

part_files <- function(folder) list.files(file.path(folder, "episodes"), full.names = TRUE)

read_export <- function(folder) {
  columns_of(bind_rows(lapply(part_files(folder), nanoparquet::read_parquet)))
}

test_that("the data set holds every episode, the patients and the parameters", {
  folder <- af_write(cohort, withr::local_tempfile(), rows_per_file = 200)
  expect_gt(length(part_files(folder)), 1)
  expect_identical(read_export(folder), columns_of(af_episodes(cohort)))
  read <- function(name) nanoparquet::read_parquet(file.path(folder, name))
  expect_identical(columns_of(read("patients.parquet")), columns_of(cohort))
  parameters <- read("parameters.parquet")
  expect_identical(parameters$parameter[parameters$per_patient], c("v1", "v_max"))
  expect_identical(af_episodes(readRDS(file.path(folder, "cohort.rds"))), af_episodes(cohort))
  filtered <- af_write(cohort, withr::local_tempfile(), 55, 60, "1 h")
  expect_identical(read_export(filtered), columns_of(af_episodes(cohort, 55, 60, "1 h")))
  expect_length(read_export(af_write(cohort[0, ], withr::local_tempfile()))$id, 0)
})

test_that("other runs and other files are refused and left as they are", {
  folder <- af_write(cohort, withr::local_tempfile())
  expect_error(af_write(cohort[1:2, ], folder), "another cohort")
  expect_error(af_write(cohort, folder, from = 5), "other settings")
  writeLines("mine", part_files(folder))
  expect_error(af_write(cohort, folder), "not the file that this export wrote")
  expect_identical(readLines(part_files(folder)), "mine")
  expect_error(af_write(cohort, file.path(folder, "episodes")), "not an empty folder")
  expect_error(af_write(cohort, part_files(folder)), "not an empty folder")
})

test_that("after a kill, files are whole and the same call finishes the job", {
  skip_without_subprocess()
  folder <- withr::local_tempfile()
  many <- af_simulate(100, seed = 1)
  process <- callr::r_bg(\(...) afibsim::af_write(..., rows_per_file = 1), list(many, folder))
  wait_until(\() length(part_files(folder)) >= 2)
  expect_true(process$kill())
  expect_false(file.exists(file.path(folder, "_SUCCESS")))
  written <- file.mtime(part_files(folder))
  af_write(many, folder, rows_per_file = 1)
  expect_identical(file.mtime(part_files(folder))[seq_along(written)], written)
  expect_identical(read_export(folder), columns_of(af_episodes(many)))
  expect_length(list.files(folder, "partial", all.files = TRUE, recursive = TRUE), 0)
})

test_that("a full disk leaves no part of a file, and the same call finishes the job", {
  skip_if_not(file.exists("/dev/full"))
  folder <- af_write(cohort, withr::local_tempfile(), rows_per_file = 200)
  last <- utils::tail(part_files(folder), 1)
  unlink(c(last, file.path(folder, "_SUCCESS")))
  # Every write to this device fails for lack of space.
  file.symlink("/dev/full", partial_path(last))
  expect_error(af_write(cohort, folder, rows_per_file = 200), class = "afibsim_write")
  expect_false(any(file.exists(last, partial_path(last), file.path(folder, "_SUCCESS"))))
  af_write(cohort, folder, rows_per_file = 200)
  expect_identical(read_export(folder), columns_of(af_episodes(cohort)))
})
