/* Included before the AVX-512 kernels, so that SIMDe runs them on a processor without AVX-512. */
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>
#define KERNEL_TARGET
