/* The parts of the core that serve every backend, as they call one another. */
#ifndef STM_SHARED_H
#define STM_SHARED_H

#include "core.h"

bool stm_is_request(int pair, unsigned options);

/* quality.c: a state from (h,x) or (s,x). */
int stm_solve_at_quality(const stm_medium *, int pair, double z, double x, unsigned options,
                         stm_state *);

/* extrapolate.c: for finite inputs that failed with `status`. Returns STM_EXTRAPOLATED, or
 * `status` for a pair that it does not cover. */
int stm_extrapolate(const stm_medium *, int pair, double a, double b, unsigned options, int status,
                    stm_state *);

/* A computed property or a derivative of such a state. */
double stm_extrapolated_property(const stm_medium *, const stm_state *, int code);

/* other_properties.c: transport and the other properties that come from their own releases. */
double stm_other_property(const stm_medium *, const stm_state *, int code);

#endif
