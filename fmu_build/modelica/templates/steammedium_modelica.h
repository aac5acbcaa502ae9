/* What the Modelica package calls: steammedium.h with numbers in place of pointers and structs,
 * and with ModelicaError in place of statuses. C89, as the Modelica specification asks. */
#ifndef STEAMMEDIUM_MODELICA_H
#define STEAMMEDIUM_MODELICA_H

#include "ModelicaUtilities.h"
#include "steammedium.h"

#ifdef __GNUC__
#define STM_MODELICA_STATIC static __attribute__((unused))
#else
#define STM_MODELICA_STATIC static
#endif

/* Within this much of x = 0 or 1, Modelica's `phase` says on which side a state lies. */
#define STM_MODELICA_EDGE 1e-6
/* Stands in for what diverges at the critical point. */
#define STM_MODELICA_LARGEST 1e30

STM_MODELICA_STATIC void stm_modelica_solve(const stm_medium *medium, int pair, double a, double b,
                                            stm_state *state) {
  char text[STM_TEXT_SIZE];
  const int status = stm_state_from(medium, pair, a, b, 0, state);
  if (status >= 0) return;
  if (stm_describe(medium, pair, a, b, status, text, sizeof text) != STM_OK)
    ModelicaFormatError("SteamMedium: unknown formulation, flags or pair\n");
  ModelicaFormatError("SteamMedium: %s\n", text);
}

/* Slopes jump at the saturation line, and rounding must not decide which one a state there gets. */
STM_MODELICA_STATIC void stm_modelica_pick_side(const stm_medium *medium, int phase,
                                                stm_state *state) {
  const int is_wet = state->phase == STM_PHASE_TWO_PHASE;
  const double edge = state->x > 0.5, inward = 1 - 2 * edge;
  stm_state line;
  if (phase != (is_wet ? 1 : 2) || state->status != STM_OK) return;
  if (stm_state_px(medium, state->p, edge, &line) != STM_OK) return;
  if (inward * (state->h - line.h) > STM_MODELICA_EDGE * line.dh_dx) return;
  if (inward * (line.h - state->h) > STM_MODELICA_EDGE * line.dh_dx) return;
  if (is_wet) *state = line;
  else stm_modelica_solve(medium, STM_PAIR_PX, line.p, edge + inward * 1e-12, state);
}

STM_MODELICA_STATIC double stm_modelica_read(const stm_medium *medium, const stm_state *state,
                                             int code) {
  const double value = stm_property(medium, state, code);
  if (value != value) return value; /* an ordered comparison would raise the invalid flag */
  if (value > STM_MODELICA_LARGEST) return STM_MODELICA_LARGEST;
  return value < -STM_MODELICA_LARGEST ? -STM_MODELICA_LARGEST : value;
}

/* What is undefined in wet steam is the mean of the phases' values, weighted by mass. */
STM_MODELICA_STATIC double stm_modelica_property(const stm_medium *medium, const stm_state *state,
                                                 int code) {
  stm_state liquid, vapour;
  double value = stm_modelica_read(medium, state, code);
  if (value != value && state->phase == STM_PHASE_TWO_PHASE) {
    stm_modelica_solve(medium, STM_PAIR_PX, state->p, 0, &liquid);
    stm_modelica_solve(medium, STM_PAIR_PX, state->p, 1, &vapour);
    value = (1 - state->x) * stm_modelica_read(medium, &liquid, code) +
            state->x * stm_modelica_read(medium, &vapour, code);
  }
  if (value != value)
    ModelicaFormatError("SteamMedium: %s is undefined at p = %.9g Pa, T = %.9g K\n",
                        *stm_property_name(code) ? stm_property_name(code) : "a derivative",
                        state->p, state->T);
  return value;
}

/* Models ask for saturation at any pressure, so from the critical point on it stays there. */
STM_MODELICA_STATIC int stm_modelica_past_critical(int pair, double a) {
  return (pair == STM_PAIR_PX && a >= $pc) || (pair == STM_PAIR_TX && a >= $Tc);
}

STM_MODELICA_STATIC double stm_modelica_value(int formulation, int flags, int pair, double a,
                                              double b, int phase, int code) {
  const stm_medium *medium = stm_builtin(formulation, (unsigned)flags);
  stm_state state;
  if (stm_modelica_past_critical(pair, a)) stm_modelica_solve(medium, STM_PAIR_PX, $pc, 0, &state);
  else stm_modelica_solve(medium, pair, a, b, &state);
  /* Up to x, the properties are continuous across the line. */
  if (code > STM_PROP_X) stm_modelica_pick_side(medium, phase, &state);
  return stm_modelica_property(medium, &state, code);
}

STM_MODELICA_STATIC double stm_modelica_slope(int formulation, int flags, int pair, double a,
                                              double b, int phase, int of, int by, int held) {
  if (stm_modelica_past_critical(pair, a)) return 0;
  return stm_modelica_value(formulation, flags, pair, a, b, phase,
                            stm_derivative_code(of, by, held));
}

#endif
