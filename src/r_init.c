#include "r_routines.h"

#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

/* The cast through void (*)(void) tells the compiler that the change of type is meant. */
#define R_REGISTER(name, arguments) {#name, (DL_FUNC)(void (*)(void))r_##name, arguments},

attribute_visible void R_init_afibsim(DllInfo *dll);

void R_init_afibsim(DllInfo *dll) {
  static const R_CallMethodDef routines[] = {R_ROUTINES(R_REGISTER){NULL, NULL, 0}};
  R_registerRoutines(dll, NULL, routines, NULL, NULL);
  R_useDynamicSymbols(dll, FALSE);
  R_forceSymbols(dll, TRUE);
}
