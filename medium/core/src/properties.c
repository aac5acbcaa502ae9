/* Reads a property or a derivative from a solved state. */
#include <math.h>

#include "shared.h"

/* Slopes by T and by a second variable: ln v in one phase, x in a mixture. */
typedef struct {
  double by_T, by_other;
} gradient;

static gradient combine(double a, gradient first, double b, gradient second) {
  return (gradient){a * first.by_T + b * second.by_T, a * first.by_other + b * second.by_other};
}

static gradient gradient_of(const stm_state *st, int quantity, bool mixture) {
  const gradient T = {1, 0};
  gradient p, v, h, s;
  if (mixture) {
    p = (gradient){st->dp_dT, 0};
    v = (gradient){st->dv_dT, st->dv_dx};
    h = (gradient){st->dh_dT, st->dh_dx};
    s = (gradient){st->ds_dT, st->ds_dx};
  } else {
    /* Over (T, ln v) nothing diverges at the critical point. */
    p = (gradient){st->alpha_v / st->kappa_T, -1 / st->kappa_T};
    v = (gradient){0, st->v};
    s = (gradient){st->cv / st->T, st->v * p.by_T};
    h = combine(st->T, s, st->v, p);
  }
  const gradient u = mixture ? combine(1, combine(1, h, -st->v, p), -st->p, v)
                             : combine(st->T, s, -st->p, v);
  switch (quantity) {
  case STM_PROP_P: return p;
  case STM_PROP_T: return T;
  case STM_PROP_RHO: return combine(-st->rho, combine(st->rho, v, 0, T), 0, T);
  case STM_PROP_V: return v;
  case STM_PROP_H: return h;
  case STM_PROP_S: return s;
  case STM_PROP_U: return u;
  case STM_PROP_G: return combine(1, combine(1, h, -st->T, s), -st->s, T);
  case STM_PROP_F: return combine(1, combine(1, u, -st->T, s), -st->s, T);
  default: return (gradient){0, mixture};
  }
}

static double jacobian(gradient a, gradient b) {
  return a.by_T * b.by_other - a.by_other * b.by_T;
}

static double derivative(const stm_state *st, int of, int by, int held) {
  const bool with_x = of == STM_PROP_X || by == STM_PROP_X || held == STM_PROP_X;
  const bool mixture = st->region == 4 && (with_x || st->phase == STM_PHASE_TWO_PHASE);
  const gradient top = gradient_of(st, of, mixture), bottom = gradient_of(st, by, mixture);
  /* p and T are tied, so their ratio holds even at the critical point, where the dome closes. */
  if (mixture && held == STM_PROP_X) return bottom.by_T != 0 ? top.by_T / bottom.by_T : NAN;
  const gradient fixed = gradient_of(st, held, mixture);
  const double denominator = jacobian(bottom, fixed);
  return denominator != 0 ? jacobian(top, fixed) / denominator : NAN;
}

int stm_core_derivative_code(int of, int by, int held) {
  const int quantities[] = {of, by, held};
  for (int i = 0; i < 3; i++)
    if (quantities[i] < 0 || quantities[i] > STM_PROP_X) return -1;
  if ((by == STM_PROP_V ? STM_PROP_RHO : by) == (held == STM_PROP_V ? STM_PROP_RHO : held))
    return -1;
  return STM_DERIVATIVE_BASE | of << 8 | by << 4 | held;
}

bool stm_core_is_property(int code) {
  if (code < STM_PROP_COUNT) return code >= 0;
  return code == stm_core_derivative_code(code >> 8 & 15, code >> 4 & 15, code & 15);
}

double stm_core_property(const stm_medium *medium, const stm_state *state, int code) {
  switch (code) {
#define STORED(name, number)                                                                       \
  case number: return state->name;
    STM_EACH_STORED(STORED)
  case STM_PROP_REGION: return state->region;
  case STM_PROP_PHASE: return state->phase;
  case STM_PROP_STATUS: return state->status;
  }
  if (state->status < 0 || !stm_core_is_property(code)) return NAN;
  if (state->status == STM_EXTRAPOLATED) return stm_extrapolated_property(medium, state, code);
  if (code >= STM_PROP_COUNT) return derivative(state, code >> 8 & 15, code >> 4 & 15, code & 15);
  if (code == STM_PROP_JOULE_THOMSON) return derivative(state, STM_PROP_T, STM_PROP_P, STM_PROP_H);
  if (code == STM_PROP_ISENTROPIC_EXPONENT)
    return state->p > 0 ? state->w * state->w * (state->rho / state->p) : NAN;
  return stm_other_property(medium, state, code);
}
