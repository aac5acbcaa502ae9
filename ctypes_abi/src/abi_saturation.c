/* Both saturated phases, and the slopes along the line, which are derivatives at constant x. */
#include "abi.h"

static double slope(const stm_medium *medium, const stm_state *phase, int of, int by) {
  if (phase->status < 0) return NAN;
  return stm_core_property(medium, phase, stm_core_derivative_code(of, by, STM_PROP_X));
}

static int saturate(const stm_medium *medium, int pair, double value, stm_saturation *result) {
  if (!result) return STM_NULL_POINTER;
  *result = (stm_saturation){.surface_tension = NAN};
  stm_state *liquid = &result->liquid, *vapour = &result->vapour;
  const int status =
      medium ? stm_core_saturation(medium, pair, value, liquid, vapour) : STM_NULL_POINTER;
  if (status < 0) {
    stm_abi_fail(liquid, status);
    stm_abi_fail(vapour, status);
  } else {
    stm_abi_finish(liquid);
    stm_abi_finish(vapour);
    result->surface_tension = stm_core_property(medium, liquid, STM_PROP_SURFACE_TENSION);
  }
  result->p = liquid->p;
  result->T = liquid->T;
  result->dp_dT = slope(medium, liquid, STM_PROP_P, STM_PROP_T);
  result->dT_dp = slope(medium, liquid, STM_PROP_T, STM_PROP_P);
  result->drho_liquid_dp = slope(medium, liquid, STM_PROP_RHO, STM_PROP_P);
  result->drho_vapour_dp = slope(medium, vapour, STM_PROP_RHO, STM_PROP_P);
  result->dh_liquid_dp = slope(medium, liquid, STM_PROP_H, STM_PROP_P);
  result->dh_vapour_dp = slope(medium, vapour, STM_PROP_H, STM_PROP_P);
  result->ds_liquid_dp = slope(medium, liquid, STM_PROP_S, STM_PROP_P);
  result->ds_vapour_dp = slope(medium, vapour, STM_PROP_S, STM_PROP_P);
  return status;
}

int stm_saturation_p(const stm_medium *medium, double p, stm_saturation *saturation) {
  return saturate(medium, STM_PAIR_PX, p, saturation);
}

int stm_saturation_T(const stm_medium *medium, double T, stm_saturation *saturation) {
  return saturate(medium, STM_PAIR_TX, T, saturation);
}
