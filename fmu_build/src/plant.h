/* What the plant components share. */
#ifndef STM_PLANT_H
#define STM_PLANT_H

#include <math.h>

#include "fmu_models.h"
#include "numbers.h"

/* A pressure of exactly 0 is a port with nothing behind it. Some masters, FMPy among them, also
 * hold every input at 0 for the first step. */
static inline bool stm_plant_is_idle(double p_in, double p_out) { return p_in == 0 || p_out == 0; }

/* sqrt(x), and 0 below 0. Up to `small` it is the parabola that joins the root smoothly, so that a
 * flow has a finite slope as its pressure difference vanishes. */
static inline double stm_plant_root(double x, double small) {
  if (x >= small) return sqrt(x);
  const double share = fmax(x, 0) / small;
  return sqrt(small) * share * (1.5 - 0.5 * share);
}

/* That `small`, as a share of the inlet pressure. */
#define STM_PLANT_SMALL_DROP 1e-4

static inline int stm_plant_not_negative(stm_fmu_context *context, const char *name, double value) {
  if (value >= 0) return STM_OK;
  return stm_fmu_refuse(context, STM_BAD_ARGUMENT, "%s = %.9g is below 0", name, value);
}

#endif
