/* A table with altered numbers and a fitting checksum describes another fluid, which no reader can
 * know. It must still be safe to use, and its successes finite. */
#include "harness.h"
#include "mutate.h"
#include "simd.h"
#include "table.h"

enum { POINTS = 9 };

static void check_form(const stm_state *state, int pair) {
  const char *fault = judge_form(state);
  if (fault)
    report("%s: %s, status %d p=%g T=%g rho=%g h=%g s=%g x=%g", fault, PAIR_NAMES[pair],
           state->status, state->p, state->T, state->rho, state->h, state->s, state->x);
}

static void use(const stm_medium *medium, const stm_state *anchors, int pair) {
  const int codes[] = {(int)below(STM_PROP_X + 1), (int)below(STM_PROP_COUNT)};
  const size_t code_count = 1 + below(2);
  double a[POINTS], b[POINTS], values[2 * POINTS];
  int statuses[POINTS];
  char text[STM_TEXT_SIZE];
  for (int i = 0; i < POINTS; i++) {
    stm_state state;
    a[i] = draw_near(stm_property(medium, anchors + i, INPUTS[pair][0]));
    b[i] = draw_near(stm_property(medium, anchors + i, INPUTS[pair][1]));
    stm_solve(medium, pair, a[i], b[i], one_in(3) ? 1u << below(4) : 0, &state);
    check_form(&state, pair);
    stm_derivative(medium, &state, (int)below(10), (int)below(10), (int)below(10));
    if (i == 0) stm_describe(medium, pair, a[i], b[i], state.status, text, sizeof text);
    REQUIRE(!isinf(stm_value(medium, pair, a[i], b[i], codes[0])));
  }
  stm_array(medium, pair, 0, POINTS, a, b, code_count, codes, values, statuses);
  for (int i = 0; i < POINTS; i++) REQUIRE(statuses[i] < 0 || isfinite(values[i]));
}

int try_bytes(const unsigned char *bytes, size_t size) {
  const unsigned levels[] = {0, STM_FLAG_NO_AVX512, STM_FLAG_NO_AVX2};
  const unsigned flags = (one_in(3) ? STM_EXTRAPOLATE : 0) | levels[below(3)];
  stm_medium *medium;
  const int status = stm_core_table_read(bytes, size, flags, &medium);
  REQUIRE((status == STM_OK) == (medium != NULL));
  if (!medium) return false;
  stm_state anchors[POINTS];
  for (int i = 0; i < POINTS; i++) anchors[i] = draw_solved(medium);
  for (int pair = 0; pair < STM_PAIR_COUNT; pair++) use(medium, anchors, pair);
  stm_table_close(medium);
  return true;
}
