#include "r_control.h"

#include <setjmp.h>

#include <R_ext/Utils.h>

#define MOST_THREADS 1024

typedef struct {
  SEXP progress;
  int64_t done;
} progress_report;

static SEXP call_progress(void *data) {
  const progress_report *report = data;
  R_CheckUserInterrupt();
  SEXP done = PROTECT(Rf_ScalarReal((double)report->done));
  SEXP call = PROTECT(Rf_lang2(report->progress, done));
  Rf_eval(call, R_BaseEnv);
  UNPROTECT(2);
  return R_NilValue;
}

static void escape_if_unwinding(void *escape, Rboolean unwinding) {
  if (unwinding) longjmp(*(jmp_buf *)escape, 1);
}

/* An interrupt or error must not jump past running threads. It is held here, and resumed by
 * r_control_finish() once they have stopped. */
static bool report_to_r(void *context, int64_t done) {
  const r_control *control = context;
  progress_report report = {control->progress, done};
  jmp_buf escape;
  if (setjmp(escape)) return false;
  R_UnwindProtect(call_progress, &report, escape_if_unwinding, &escape, control->unwind);
  return true;
}

static SEXP r_function(SEXP list, const char *name) {
  SEXP element = r_element(list, name);
  if (!Rf_isFunction(element)) Rf_error("internal: `%s` must be a function", name);
  return element;
}

int32_t r_threads(SEXP settings) {
  const double threads = r_number(settings, "threads");
  if (!(threads >= 1)) Rf_error("internal: `threads` must be at least 1");
  return threads < MOST_THREADS ? (int32_t)threads : MOST_THREADS;
}

SEXP r_control_start(r_control *control, SEXP settings) {
  control->runner = (af_control){r_threads(settings), report_to_r, control};
  control->progress = r_function(settings, "progress");
  control->fail = r_function(settings, "fail");
  control->unwind = R_MakeUnwindCont();
  return control->unwind;
}

void r_control_finish(const r_control *control, af_result result) {
  static const char *const names[] = {[AF_NO_MEMORY] = "no_memory",
                                      [AF_NO_THREAD] = "no_thread",
                                      [AF_RUNAWAY] = "runaway",
                                      [AF_OVERFLOW] = "overflow",
                                      [AF_MISMATCH] = "mismatch"};
  if (result.status == AF_OK) return;
  if (result.status == AF_INTERRUPTED) R_ContinueUnwind(control->unwind);
  SEXP status = PROTECT(Rf_mkString(names[result.status]));
  SEXP patient = PROTECT(Rf_ScalarReal((double)result.patient + 1));
  SEXP call = PROTECT(Rf_lang3(control->fail, status, patient));
  Rf_eval(call, R_BaseEnv);
  Rf_error("internal: the run failed with status `%s`", names[result.status]);
}
