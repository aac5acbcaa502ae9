/* What the wrappers share. They check pointers, and leave everything else to the core. */
#ifndef STM_ABI_H
#define STM_ABI_H

#include <math.h>
#include <stdint.h>
#include <string.h>

#include "core.h"
#include "steammedium.h"

/* No array is longer. A negative count, converted to size_t, is. */
#define STM_ABI_LONGEST ((size_t)PTRDIFF_MAX / sizeof(double))

/* Makes `state`, unless it is null, a failed one: NaN and `status`. Returns `status`. */
int stm_abi_fail(stm_state *state, int status);

/* A caller may compare or store whole structs, so the reserved members must not hold leftovers.
 * The core sets them only in an extrapolated state, where they keep its request. */
static inline int stm_abi_finish(stm_state *state) {
  state->reserved_label = 0;
  if (state->status != STM_EXTRAPOLATED) memset(state->reserved, 0, sizeof state->reserved);
  return state->status;
}

static inline int stm_abi_state(const stm_medium *medium, int pair, double a, double b,
                                unsigned options, stm_state *state) {
  if (!medium || !state) return stm_abi_fail(state, STM_NULL_POINTER);
  stm_core_state(medium, pair, a, b, options, state);
  return stm_abi_finish(state);
}

static inline double stm_abi_value(const stm_medium *medium, int pair, double a, double b,
                                   int code) {
  int status;
  return medium ? stm_core_value(medium, pair, a, b, code, &status) : NAN;
}

static inline double stm_abi_property(const stm_medium *medium, const stm_state *state, int code) {
  return medium && state ? stm_core_property(medium, state, code) : NAN;
}

#endif
