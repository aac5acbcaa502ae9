/* The IF97 backend. */
#include "if97.h"

stm_properties stm_if97_properties(const if97_point *point) {
  switch (point->region) {
  case 1: return stm_k_region1(point->p, point->T);
  case 2: return stm_k_region2(point->p, point->T);
  case 3: return stm_k_region3(point->rho, point->T);
  default: return stm_k_region5(point->p, point->T);
  }
}

int stm_if97_set_state(const stm_medium *medium, const if97_point *point, if97_side side,
                       stm_state *state) {
  const stm_properties properties = stm_if97_properties(point);
  STM_NOTE(medium, "basic equation", "region p T rho", point->region, properties.p, point->T,
           properties.rho);
  stm_set_phase(state, point->region, point->T, &properties);
  if (side != IF97_NO_SIDE) state->x = side == IF97_VAPOUR;
  return STM_OK;
}

/* The state was evaluated where the backward equations put it, a little off the inputs. */
void stm_if97_correct(int pair, double a, double b, stm_state *state) {
  const double T = state->T, v = state->v, dp = a - state->p;
  if (pair == STM_PAIR_PH)
    state->s += stm_k_entropy_step(T, v, dp, b - state->h);
  else
    state->h += stm_k_enthalpy_step(T, v, dp, pair == STM_PAIR_PS ? b - state->s : 0);
}

static stm_limits limits(const stm_medium *medium) {
  (void)medium;
  return (stm_limits){.p_min = STM_P_MIN,
                      .p_max = STM_IF97_P_MAX,
                      .T_min = STM_IF97_T_MIN,
                      .T_max = STM_IF97_T_MAX,
                      .p_sat_min = STM_IF97_P_SAT_MIN,
                      .T_sat_min = STM_IF97_T_MIN};
}

static void T_range(const stm_medium *medium, double p, double *T_min, double *T_max) {
  (void)medium;
  *T_min = STM_IF97_T_MIN;
  *T_max = p > STM_IF97_P_MAX_5 ? STM_IF97_T_25 : STM_IF97_T_MAX;
}

/* No density in range comes near the lower limit, whose volume is still finite. */
static if97_goal volume(double rho) {
  return (if97_goal){STM_PROP_V, 1 / stm_max(rho, 1 / STM_HUGE)};
}

static int solve(const stm_medium *medium, int pair, double a, double b, unsigned options,
                 stm_state *state) {
  if (options == 0 && stm_if97_routed_state(medium, pair, a, b, state)) return STM_OK;
  const if97_goal h = {STM_PROP_H, b}, s = {STM_PROP_S, b};
  switch (pair) {
  case STM_PAIR_PH: return stm_if97_on_isobar(medium, a, h, options, state);
  case STM_PAIR_PS: return stm_if97_on_isobar(medium, a, s, options, state);
  case STM_PAIR_PRHO: return stm_if97_on_isobar(medium, a, volume(b), options, state);
  case STM_PAIR_TS: return stm_if97_on_isotherm(medium, a, s, options, state);
  case STM_PAIR_TRHO: return stm_if97_on_isotherm(medium, a, volume(b), options, state);
  case STM_PAIR_PT: return stm_if97_from_pT(medium, a, b, options, state);
  case STM_PAIR_HS: return stm_if97_from_hs(medium, a, b, state);
  default: return stm_if97_from_rhou(medium, a, b, state);
  }
}

const stm_backend stm_if97_backend = {
    .name = "IF97",
    .T_seam = STM_IF97_T_13,
    .limits = limits,
    .T_range = T_range,
    .state = solve,
    .saturation = stm_if97_saturation,
    .transport = stm_if97_transport,
    .value = stm_if97_routed_value,
    .batch = stm_if97_routed_batch,
};
