/* Picks the subregion, and evaluates its backward equations. */
#include "kernels_if97_backward.h"
#include "if97.h"

typedef struct {
  const char *name;
  double (*evaluate)(double, double);
} equation;

#define EQUATION(name) ((equation){#name, stm_k_##name})

static double apply(const stm_medium *medium, equation chosen, double a, double b) {
  const double result = chosen.evaluate(a, b);
  STM_NOTE(medium, chosen.name, "first second result", a, b, result);
  return result;
}

static equation T_from_ph(int region, double p, double h) {
  if (region == 1) return EQUATION(T1_ph);
  if (region == 3) return h <= stm_k_h3ab_p(p) ? EQUATION(T3a_ph) : EQUATION(T3b_ph);
  if (p <= STM_IF97_P_2AB) return EQUATION(T2a_ph);
  return p <= stm_k_pB2bc(h) ? EQUATION(T2b_ph) : EQUATION(T2c_ph);
}

static equation T_from_ps(int region, double p, double s) {
  if (region == 1) return EQUATION(T1_ps);
  if (region == 3) return s <= STM_IF97_S_3AB ? EQUATION(T3a_ps) : EQUATION(T3b_ps);
  if (p <= STM_IF97_P_2AB) return EQUATION(T2a_ps);
  return s >= STM_IF97_S_2BC ? EQUATION(T2b_ps) : EQUATION(T2c_ps);
}

static equation v_from_ph(double p, double h) {
  return h <= stm_k_h3ab_p(p) ? EQUATION(v3a_ph) : EQUATION(v3b_ph);
}

static equation v_from_ps(double s) {
  return s <= STM_IF97_S_3AB ? EQUATION(v3a_ps) : EQUATION(v3b_ps);
}

static equation p_from_hs(int region, double h, double s) {
  if (region == 1) return EQUATION(p1_hs);
  if (region == 3) return s <= STM_IF97_S_3AB ? EQUATION(p3a_hs) : EQUATION(p3b_hs);
  if (s < STM_IF97_S_2BC) return EQUATION(p2c_hs);
  return h <= stm_k_h2ab_s(s) ? EQUATION(p2a_hs) : EQUATION(p2b_hs);
}

/* Outside their range the series give any number, zero included. */
static double density(double v) { return 1 / stm_max(v, 1 / IF97_RHO_3_MAX); }

void stm_if97_backward_pz(const stm_medium *medium, if97_goal z, if97_point *point) {
  const bool by_h = z.quantity == STM_PROP_H;
  const double p = point->p;
  point->T = apply(medium, (by_h ? T_from_ph : T_from_ps)(point->region, p, z.value), p, z.value);
  if (point->region == 3)
    point->rho =
        density(apply(medium, by_h ? v_from_ph(p, z.value) : v_from_ps(z.value), p, z.value));
}

void stm_if97_backward_hs(const stm_medium *medium, double h, double s, if97_point *point) {
  const double p = point->p = stm_clamp(apply(medium, p_from_hs(point->region, h, s), h, s),
                                        STM_IF97_P_SAT_MIN, STM_IF97_P_MAX);
  point->T = apply(medium, T_from_ph(point->region, p, h), p, h);
  if (point->region == 3) point->rho = density(apply(medium, v_from_ps(s), p, s));
}

/* SR5-05: a row holds above its pressure; each subregion reaches up to its divider. */
static const struct {
  double p_above;
  struct {
    const char *name;
    double (*v)(double, double);
    double (*divider)(double);
  } subregions[8];
} ROWS[] = {
#include "if97_subregions.h"
};

void stm_if97_backward_pT(const stm_medium *medium, if97_side side, if97_point *point) {
  const double p = point->p, T = point->T;
  size_t row = 0, k = 0;
  while (row + 1 < sizeof ROWS / sizeof *ROWS && p <= ROWS[row].p_above) row++;
  for (double (*divider)(double); (divider = ROWS[row].subregions[k].divider); k++) {
    /* On the saturation line the side is the caller's, whatever round-off says. */
    if (divider == stm_k_Tsat ? side == IF97_LIQUID : T <= divider(p)) {
      bool before_line = false;
      for (size_t later = k; ROWS[row].subregions[later].divider; later++)
        before_line |= ROWS[row].subregions[later].divider == stm_k_Tsat;
      if (!before_line || side == IF97_LIQUID) break;
    }
  }
  const equation chosen = {ROWS[row].subregions[k].name, ROWS[row].subregions[k].v};
  point->rho = density(apply(medium, chosen, p, T));
}

/* A backward T can fall on the wrong side of Tsat, or outside the range. */
void stm_if97_keep_side(if97_side side, if97_point *point) {
  point->T = stm_clamp(point->T, STM_IF97_T_MIN, STM_IF97_T_25);
  if (side == IF97_NO_SIDE || point->p >= STM_PC) return;
  const double Tsat = stm_if97_Tsat(point->p);
  point->T = side == IF97_LIQUID ? stm_min(point->T, Tsat) : stm_max(point->T, Tsat);
}
