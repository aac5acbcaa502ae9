/* What is computed from a solved state: transport, surface tension, pKw and permittivity. */
#include <math.h>

#include "backend.h"
#include "kernels_correlations.h"
#include "kernels_transport.h"
#include "shared.h"

double stm_if97_transport(const stm_medium *medium, const stm_state *state, int code) {
  (void)medium;
  const double T = state->T, rho = state->rho;
  if (code == STM_PROP_VISCOSITY) return stm_k_viscosity_industrial(T, rho);
  if (state->region == 5) return stm_k_conductivity_background(T, rho);
  return stm_k_conductivity_industrial(T, rho, state->cp, state->cv, rho * state->kappa_T);
}

double stm_other_property(const stm_medium *medium, const stm_state *state, int code) {
  if (code == STM_PROP_SURFACE_TENSION) return stm_k_surface_tension(state->T);
  if ((state->x > 0 && state->x < 1) || state->T < STM_OTHER_PROPERTIES_T_MIN) return NAN;
  switch (code) {
  case STM_PROP_VISCOSITY:
  case STM_PROP_CONDUCTIVITY: return medium->backend->transport(medium, state, code);
  case STM_PROP_PRANDTL:
    return state->cp * medium->backend->transport(medium, state, STM_PROP_VISCOSITY) /
           medium->backend->transport(medium, state, STM_PROP_CONDUCTIVITY);
  case STM_PROP_PKW: return stm_k_pKw_2024(state->T, state->rho);
  case STM_PROP_PKW_2007: return stm_k_pKw_2007(state->T, state->rho);
  case STM_PROP_DIELECTRIC_CONSTANT: return stm_k_dielectric_constant(state->T, state->rho);
  }
  return NAN;
}
