/* What a formulation supplies to the core, and the parts that all formulations share. */
#ifndef STM_BACKEND_H
#define STM_BACKEND_H

#include "core.h"
#include "kernels_common.h"

typedef struct {
  double p_min, p_max, T_min, T_max; /* the box around the whole range */
  double p_sat_min, T_sat_min;       /* where the saturation line starts */
} stm_limits;

/* From T_seam to the other side of it, in K: two units in the last place. */
#define STM_SEAM_STEP 2e-13

/* Inputs arrive finite and no larger than STM_HUGE, with pair and options checked. Functions
 * return a status; the core blanks the state on an error, and extrapolates if asked to. */
struct stm_backend {
  const char *name;
  double T_seam; /* if not 0: just above this temperature the saturated phases jump */
  stm_limits (*limits)(const stm_medium *);
  /* The temperatures in range at a pressure within the limits. */
  void (*T_range)(const stm_medium *, double p, double *T_min, double *T_max);
  /* Any pair without x. The core then puts the inputs back unchanged, and sets u, g, f, phase. */
  int (*state)(const stm_medium *, int pair, double a, double b, unsigned options, stm_state *);
  /* Both phases, finished by stm_saturate, for a pressure (STM_PAIR_PX) or temperature (_TX)
   * between the limits and the critical point. The core derives every pair with x from it. */
  int (*saturation)(const stm_medium *, int pair, double value, stm_state *liquid,
                    stm_state *vapour);
  /* Optional. As `saturation`, but quicker, since cp, cv, w, alpha_v and kappa_T may be NaN. */
  int (*tie_line)(const stm_medium *, int pair, double value, stm_state *liquid, stm_state *vapour);
  /* Viscosity or conductivity (STM_PROP_...) of one phase. */
  double (*transport)(const stm_medium *, const stm_state *, int code);
  /* Optional. One property without the whole state; false leaves the point to `state`. Unlike
   * the others, it receives unchecked inputs. */
  bool (*value)(const stm_medium *, int pair, double a, double b, int code, double *value);
  /* Optional. A checked batch of unchecked inputs on SIMD lanes; false leaves it all to the core.
   * It finishes each point with stm_batch_store or stm_batch_solve, or writes it if it is ok. */
  bool (*batch)(const stm_medium *, const stm_batch *, stm_tally *);
};

/* Set in place of STM_EXTRAPOLATE while the extension asks for states in range. A backend that lets
 * inputs a little outside count as on the edge must not, under either flag. */
#define STM_FLAG_EXTENDING 0x1000u

extern const stm_backend stm_if97_backend, stm_iapws95_backend;

/* Fills one phase. x is 0 where it is denser than critical, else 1. */
void stm_set_phase(stm_state *state, int region, double T, const stm_properties *properties);

/* Makes two phases from stm_set_phase the ends of a tie line: region 4, x, p and the slopes. */
void stm_saturate(stm_state *liquid, stm_state *vapour, double p, double dp_dT);

/* Sets the slopes of one such end from that of v, for a backend that knows it better. */
void stm_follow_line(stm_state *end, double dv_dT);

/* The mixture with x (clamped to 0..1) of vapour. `state` may not be one of the phases. */
void stm_mix(const stm_state *liquid, const stm_state *vapour, double x, stm_state *state);

/* What the core does to a state that a backend has solved: see `state` above. */
void stm_finish(stm_state *state, int pair, double a, double b, int status);

/* Writes the outputs and status of one point of a batch: from a finished state, or by solving. */
void stm_batch_store(const stm_medium *, const stm_batch *, size_t index, const stm_state *,
                     stm_tally *);
void stm_batch_solve(const stm_medium *, const stm_batch *, size_t index, stm_tally *);

#define STM_NOTE(medium, event, names, ...)                                                        \
  do {                                                                                             \
    if ((medium)->observer)                                                                        \
      (medium)->observer->note((medium)->observer, event, names, (const double[]){__VA_ARGS__});   \
  } while (0)

#endif
