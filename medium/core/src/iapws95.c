/* The IAPWS-95 backend. */
#include "iapws95_seeded.h"
#include "kernels_transport.h"

static stm_limits limits(const stm_medium *medium) {
  (void)medium;
  return (stm_limits){.p_min = STM_P_MIN,
                      .p_max = STM_IAPWS95_P_MAX,
                      .T_min = STM_IAPWS95_T_MIN,
                      .T_max = STM_IAPWS95_T_MAX,
                      .p_sat_min = STM_IAPWS95_P_TRIPLE,
                      .T_sat_min = STM_IAPWS95_T_TRIPLE};
}

static void T_range(const stm_medium *medium, double p, double *T_min, double *T_max) {
  (void)medium;
  *T_min = stm_iapws95_T_min(p);
  *T_max = STM_IAPWS95_T_MAX;
}

static int on_isobar(const stm_medium *medium, int pair, double p, double z, double T_guess,
                     stm_state *state) {
  const iapws95_goal goal = {pair == STM_PAIR_PH ? STM_PROP_H : STM_PROP_S, z};
  int status = stm_iapws95_check_p(p);
  if (status == STM_OK) status = stm_iapws95_locate(medium, p, goal, T_guess, state);
  if (status != STM_OK || state->region == 4) return status;
  return stm_iapws95_conclude(medium, pair, p, z, state);
}

int stm_iapws95_bracketed(const stm_medium *medium, int pair, double a, double b, unsigned options,
                          iapws95_guess guess, stm_state *state) {
  switch (pair) {
  case STM_PAIR_PH:
  case STM_PAIR_PS: return on_isobar(medium, pair, a, b, guess.T, state);
  case STM_PAIR_HS: return stm_iapws95_from_hs(medium, a, b, guess, state);
  case STM_PAIR_PT: return stm_iapws95_from_pT(medium, a, b, options, state);
  case STM_PAIR_TRHO: return stm_iapws95_from_Trho(medium, a, b, state);
  case STM_PAIR_TS: return stm_iapws95_from_Ts(medium, a, b, options, state);
  case STM_PAIR_PRHO: return stm_iapws95_from_prho(medium, a, b, options, state);
  default: return stm_iapws95_from_rhou(medium, a, b, state);
  }
}

/* The scientific forms of R12-08 and R15-11, with their full critical enhancements. */
static double transport(const stm_medium *medium, const stm_state *state, int code) {
  (void)medium;
  const double T = state->T, rho = state->rho, drho_dp = rho * state->kappa_T;
  const iapws95_point reference = {rho, STM_TRANSPORT_TR};
  const stm_potential F = stm_iapws95_potential_for_p(reference);
  const double drho_dp_TR = 1 / stm_iapws95_surface(&F, reference).p_rho;
  if (code == STM_PROP_VISCOSITY) return stm_k_viscosity_scientific(T, rho, drho_dp, drho_dp_TR);
  return stm_k_conductivity_scientific(T, rho, state->cp, state->cv, drho_dp, drho_dp_TR);
}

const stm_backend stm_iapws95_backend = {
    .name = "IAPWS95",
    .limits = limits,
    .T_range = T_range,
    .state = stm_iapws95_state,
    .saturation = stm_iapws95_saturation,
    .tie_line = stm_iapws95_tie_line,
    .transport = transport,
    .value = stm_iapws95_value,
    .batch = stm_iapws95_batch,
};
