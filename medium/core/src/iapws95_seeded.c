#include "iapws95_seeded.h"

/* Beyond IF97's pressures the fluid is dense, and the equation smooth all the way from here. */
static const iapws95_point DENSE = {1050, 700};

stm_medium stm_iapws95_seeder(const stm_medium *medium) {
  const unsigned private_flags = medium->flags & ~(unsigned)(STM_REFINE | STM_EXTRAPOLATE);
  return (stm_medium){&stm_if97_backend, private_flags, NULL, NULL};
}

bool stm_iapws95_begin(int pair, double a, double b, const iapws95_seed *seed,
                       iapws95_attempt *attempt) {
  const int second = pair == STM_PAIR_PH ? STM_PROP_H : pair == STM_PAIR_PT ? STM_PROP_T : STM_PROP_S;
  attempt->goals[0] = (iapws95_goal){pair == STM_PAIR_HS ? STM_PROP_H : STM_PROP_P, a};
  attempt->goals[1] = (iapws95_goal){second, b};
  attempt->guess = (iapws95_guess){0, 0};
  if (pair == STM_PAIR_PT && (b < IAPWS95_T_COLDEST_LIQUID || b > STM_IAPWS95_T_MAX)) return false;
  if (seed->status == STM_OK) {
    attempt->guess = (iapws95_guess){seed->p, seed->T};
    attempt->at = (iapws95_point){seed->rho, seed->T};
    return seed->region != 4 && seed->T < IAPWS95_T_HOTTEST;
  }
  attempt->at = DENSE;
  if (pair == STM_PAIR_PT) attempt->at.T = b;
  return seed->status == STM_PRESSURE_TOO_HIGH || seed->status == STM_TEMPERATURE_TOO_HIGH;
}

bool stm_iapws95_is_clear(iapws95_point at) {
  if (fabs(at.T - STM_TC) < 0.1 && fabs(at.rho - STM_RHOC) < 100) return false;
  return stm_iapws95_clearance(at) > 1e-6 && fabs(at.T - STM_IAPWS95_T_TRIPLE) > 1e-3;
}

bool stm_iapws95_read_point(double p, iapws95_point at, int code, double *value) {
  if (at.T < STM_IAPWS95_T_TRIPLE || stm_iapws95_fit_range(&p, &at.T, 0) != STM_OK) return false;
  *value = code == STM_PROP_T ? at.T : at.rho;
  return true;
}

static bool converge(const stm_medium *medium, int pair, double a, double b,
                     iapws95_attempt *attempt) {
  const stm_medium seeder = stm_iapws95_seeder(medium);
  stm_state start;
  const int status = stm_core_state(&seeder, pair, a, b, 0, &start);
  const iapws95_seed seed = {status, start.region, start.p, start.T, start.rho};
  if (status == STM_OK)
    STM_NOTE(medium, "IF97 seed", "region p T rho", seed.region, seed.p, seed.T, seed.rho);
  if (!stm_iapws95_begin(pair, a, b, &seed, attempt)) return false;
  for (int i = 0; i < IAPWS95_SEEDED_STEPS; i++) {
    const stm_surface z = stm_iapws95_iterate(medium, attempt->at);
    if (stm_iapws95_step(&z, attempt->goals, &attempt->at)) return stm_iapws95_is_clear(attempt->at);
  }
  return false;
}

static int finish(const stm_medium *medium, int pair, double a, double b,
                  const iapws95_attempt *attempt, bool converged, stm_state *state) {
  if (converged) {
    stm_iapws95_set_phase(attempt->at, state);
    if (stm_iapws95_conclude_clear(medium, pair, a, b, state) == STM_OK) return STM_OK;
  }
  return stm_iapws95_bracketed(medium, pair, a, b, 0, attempt->guess, state);
}

int stm_iapws95_state(const stm_medium *medium, int pair, double a, double b, unsigned options,
                      stm_state *state) {
  if (!iapws95_is_seeded(pair) || !iapws95_is_moderate(a, b) || (pair == STM_PAIR_PT && options))
    return stm_iapws95_bracketed(medium, pair, a, b, options, (iapws95_guess){0, 0}, state);
  iapws95_attempt attempt;
  const bool converged = converge(medium, pair, a, b, &attempt);
  return finish(medium, pair, a, b, &attempt, converged, state);
}

/* p, T, h and the like of a mixture need the series alone. */
static bool on_line(const stm_medium *medium, int pair, double a, double x, int code,
                    double *value) {
  const bool by_p = pair == STM_PAIR_PX;
  if (code > STM_PROP_X || x < 0 || x > 1 || a > (by_p ? STM_PC : STM_TC) ||
      a < (by_p ? STM_IAPWS95_P_TRIPLE : STM_IAPWS95_T_TRIPLE))
    return false;
  if (code == (by_p ? STM_PROP_T : STM_PROP_P)) {
    *value = by_p ? stm_iapws95_Tsat(a) : stm_iapws95_psat(a);
    return true;
  }
  stm_state liquid, vapour, state;
  stm_iapws95_tie_line(medium, pair, a, &liquid, &vapour);
  stm_mix(&liquid, &vapour, x, &state);
  stm_finish(&state, pair, a, x, STM_OK);
  *value = stm_core_property(medium, &state, code);
  return true;
}

bool stm_iapws95_value(const stm_medium *medium, int pair, double a, double b, int code,
                       double *value) {
  if (code < 0 || !iapws95_is_moderate(a, b)) return false;
  if (pair == STM_PAIR_PX || pair == STM_PAIR_TX) return on_line(medium, pair, a, b, code, value);
  if (!iapws95_is_direct(pair, code) || !iapws95_is_seeded(pair)) return false;
  iapws95_attempt attempt;
  const bool converged = converge(medium, pair, a, b, &attempt);
  if (converged && stm_iapws95_read_point(a, attempt.at, code, value)) return true;
  stm_state state;
  if (finish(medium, pair, a, b, &attempt, converged, &state) != STM_OK) return false;
  *value = stm_core_property(medium, &state, code);
  return true;
}
