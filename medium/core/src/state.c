/* One state: checks the inputs, and hands them to the backend or to a shared solver. */
#include "backend.h"
#include "numbers.h"
#include "shared.h"

static int blank(stm_state *state, int status) {
#define BLANK(name, code) state->name = NAN;
  STM_EACH_STORED(BLANK)
  state->dp_dT = state->dv_dT = state->dh_dT = state->ds_dT = NAN;
  state->dv_dx = state->dh_dx = state->ds_dx = NAN;
  state->region = 0;
  state->phase = STM_PHASE_UNKNOWN;
  return state->status = status;
}

static int phase_of(const stm_state *state) {
  if (state->x > 0 && state->x < 1) return STM_PHASE_TWO_PHASE;
  if (state->p > STM_PC && state->T > STM_TC) return STM_PHASE_SUPERCRITICAL;
  return state->x > 0 ? STM_PHASE_VAPOUR : STM_PHASE_LIQUID;
}

/* Derives u, g, f and the phase. */
static void complete(stm_state *state, int status) {
  const double work = state->p * state->v, heat = state->T * state->s;
  state->u = state->h - work;
  state->g = state->h - heat;
  state->f = state->u - heat;
  state->phase = phase_of(state);
  state->status = status;
}

void stm_finish(stm_state *state, int pair, double a, double b, int status) {
  switch (pair) {
#define RESTORE(name, code, first, second, first_code, second_code)                                \
  case code:                                                                                       \
    state->first = a;                                                                              \
    state->second = b;                                                                             \
    break;
    STM_EACH_PAIR(RESTORE)
  }
  const bool rho_given = pair == STM_PAIR_TRHO || pair == STM_PAIR_PRHO || pair == STM_PAIR_RHOU;
  if (rho_given) state->v = 1 / state->rho;
  complete(state, status);
  if (pair == STM_PAIR_RHOU) state->u = b;
}

bool stm_is_request(int pair, unsigned options) {
  const unsigned impose = STM_IMPOSE_LIQUID | STM_IMPOSE_VAPOUR;
  const unsigned root = STM_ROOT_LOW | STM_ROOT_HIGH;
  return pair >= 0 && pair < STM_PAIR_COUNT && !(options & ~(impose | root)) &&
         (options & impose) != impose && (options & root) != root;
}

static int saturation(const stm_medium *medium, int pair, double value, stm_state *liquid,
                      stm_state *vapour) {
  const stm_limits limits = medium->backend->limits(medium);
  if (pair == STM_PAIR_PX) {
    if (value < limits.p_sat_min) return STM_PRESSURE_TOO_LOW;
    if (value > STM_PC) return STM_ABOVE_CRITICAL;
  } else {
    if (value < limits.T_sat_min) return STM_TEMPERATURE_TOO_LOW;
    if (value > STM_TC) return STM_ABOVE_CRITICAL;
  }
  return medium->backend->saturation(medium, pair, value, liquid, vapour);
}

static int solve(const stm_medium *medium, int pair, double a, double b, unsigned options,
                 stm_state *state) {
  /* Far enough out of every range, whatever the backend does with it, and cannot overflow. */
  a = stm_clamp(a, -STM_HUGE, STM_HUGE);
  b = stm_clamp(b, -STM_HUGE, STM_HUGE);
  const bool on_line = pair == STM_PAIR_PX || pair == STM_PAIR_TX;
  if (!on_line && pair != STM_PAIR_HX && pair != STM_PAIR_SX)
    return medium->backend->state(medium, pair, a, b, options, state);
  if (b < 0 || b > 1) return STM_BAD_QUALITY;
  if (!on_line) return stm_solve_at_quality(medium, pair, a, b, options, state);
  stm_state liquid, vapour;
  const int status = saturation(medium, pair, a, &liquid, &vapour);
  if (status == STM_OK) stm_mix(&liquid, &vapour, b, state);
  return status;
}

int stm_core_state(const stm_medium *medium, int pair, double a, double b, unsigned options,
                   stm_state *state) {
  if (!stm_is_request(pair, options)) return blank(state, STM_BAD_ARGUMENT);
  if (isnan(a) || isnan(b)) return blank(state, STM_MISSING_INPUT);
  int status = solve(medium, pair, a, b, options, state);
  if (status < 0 && (medium->flags & STM_EXTRAPOLATE) && isfinite(a) && isfinite(b))
    status = stm_extrapolate(medium, pair, a, b, options, status, state);
  if (status < 0) return blank(state, status);
  if (status == STM_EXTRAPOLATED) /* it has its own u, g and f: p v and T s could overflow */
    state->phase = phase_of(state);
  else
    stm_finish(state, pair, a, b, status);
  return status;
}

int stm_core_saturation(const stm_medium *medium, int pair, double value, stm_state *liquid,
                        stm_state *vapour) {
  int status = STM_BAD_ARGUMENT;
  if (pair == STM_PAIR_PX || pair == STM_PAIR_TX)
    status = isnan(value) ? STM_MISSING_INPUT : saturation(medium, pair, value, liquid, vapour);
  if (status < 0) {
    blank(liquid, status);
    return blank(vapour, status);
  }
  stm_finish(liquid, pair, value, 0, status);
  stm_finish(vapour, pair, value, 1, status);
  return status;
}

double stm_core_value(const stm_medium *medium, int pair, double a, double b, int code,
                      int *status) {
  double value;
  if (medium->backend->value && medium->backend->value(medium, pair, a, b, code, &value)) {
    *status = STM_OK;
    return value;
  }
  if (!stm_core_is_property(code)) {
    *status = STM_BAD_ARGUMENT;
    return NAN;
  }
  stm_state state;
  *status = stm_core_state(medium, pair, a, b, 0, &state);
  return stm_core_property(medium, &state, code);
}
