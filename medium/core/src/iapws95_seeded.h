/* Newton's method from IF97's backward equations or a fitted start, in stages, so that one state
 * and a block of them go through the same arithmetic. */
#ifndef STM_IAPWS95_SEEDED_H
#define STM_IAPWS95_SEEDED_H

#include "iapws95.h"

/* Two are the rule from an IF97 seed, and three from a fitted start. */
#define IAPWS95_SEEDED_STEPS 8

/* What IF97 makes of the inputs. */
typedef struct {
  int status, region;
  double p, T, rho;
} iapws95_seed;

typedef struct {
  iapws95_goal goals[2];
  iapws95_point at;
  iapws95_guess guess; /* for the bracketing solvers, if it comes to them */
} iapws95_attempt;

static inline bool iapws95_is_seeded(int pair) {
  return pair != STM_PAIR_TRHO && pair != STM_PAIR_PX && pair != STM_PAIR_TX &&
         pair != STM_PAIR_HX && pair != STM_PAIR_SX;
}

static inline bool iapws95_has_backward(int pair) {
  return pair == STM_PAIR_PH || pair == STM_PAIR_PS || pair == STM_PAIR_HS || pair == STM_PAIR_PT;
}

/* False for NaN, and for inputs so far out of range that a step could overflow. */
static inline bool iapws95_is_moderate(double a, double b) {
  return isless(fabs(a), 1e10) && isless(fabs(b), 1e10);
}

/* The backward path of IF97, on the medium's SIMD level. */
stm_medium stm_iapws95_seeder(const stm_medium *);

/* Whether IF97 is worth asking: it is slow to refuse an (h,s) above its pressures. */
bool stm_iapws95_asks_if97(int pair, double a, double b);

/* False if there is no start worth trying. */
bool stm_iapws95_begin(int pair, double a, double b, const iapws95_seed *, iapws95_attempt *);

/* Whether a converged point is surely the stable phase, and the pair's only solution. */
bool stm_iapws95_is_clear(int pair, iapws95_point);

/* The same for any given (T,rho). Below the triple point it takes the checks of a whole state. */
bool stm_iapws95_stands_as_given(iapws95_point);

/* Whether the point already holds the property asked for, which makes its evaluation needless. */
static inline bool iapws95_is_direct(int pair, int code) {
  if (code == STM_PROP_T) return iapws95_is_given_p(pair) && pair != STM_PAIR_PT;
  return code == STM_PROP_RHO && iapws95_is_given_p(pair);
}
bool stm_iapws95_read_point(double p, iapws95_point, int code, double *value);

int stm_iapws95_state(const stm_medium *, int pair, double a, double b, unsigned options,
                      stm_state *);
bool stm_iapws95_value(const stm_medium *, int pair, double a, double b, int code, double *value);
bool stm_iapws95_batch(const stm_medium *, const stm_batch *, stm_tally *);

#endif
