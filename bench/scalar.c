/* The yardstick: the paper's model as one would first write it, a patient at a time with libm.
 * Usage: scalar PATIENTS. Prints the number of episodes. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static const double v0 = 1e-5, v1 = 2920, v_max = 5840, t_c = 70, t_d = 3;
static const double alpha = 52, beta = 182.5, r0 = 63115200, age_end = 100;

static double unit_exponential(void) {
  static uint64_t state = 1;
  state = state * UINT64_C(6364136223846793005) + 1;
  return -log(((double)(state >> 12) + 0.5) * 0x1p-52);
}

static double until_fading_clock(double rate, double fading) {
  const double used = unit_exponential() * fading / rate;
  return used < 1 ? -log1p(-used) / fading : INFINITY;
}

static int64_t episodes_in_a_life(double lambda) {
  double age = 0, memory = 0, overshoot = 0;
  for (int64_t count = 0;; count++) {
    const double odds = exp((t_c - age) / t_d);
    const double by_age = t_d * log1p((1 + odds) * expm1(unit_exponential() / (v1 * t_d)));
    const double gap =
        fmin(fmin(unit_exponential() / v0, by_age), until_fading_clock(memory, beta));
    if ((age += gap) >= age_end) return count;
    const double faded = exp(-beta * gap), recovery = r0 * exp(-lambda * age) + overshoot * faded;
    const double length = until_fading_clock(recovery, alpha);
    if ((age += length) >= age_end) return count + 1;
    const double left = exp(-alpha * length);
    memory = v_max + (memory * faded - v_max) * left;
    overshoot = fabs(recovery * left - r0 * exp(-lambda * age));
  }
}

int main(int argc, char **argv) {
  int64_t total = 0;
  for (long left = argc > 1 ? strtol(argv[1], NULL, 10) : 1; left > 0; left--)
    total += episodes_in_a_life(1.2 * log(840) / 50);
  printf("%.0f\n", (double)total);
  return 0;
}
