/* Arrays of states: on a backend's SIMD path if it has one, else one at a time. */
#include "backend.h"
#include "shared.h"

static void count(const stm_batch *batch, size_t index, int status, stm_tally *tally) {
  if (batch->statuses) batch->statuses[index] = status;
  if (status > 0) {
    tally->warnings++;
  } else if (status == STM_MISSING_INPUT) {
    tally->missing++;
  } else if (status < 0 && (tally->errors++ == 0 || index < tally->first_error)) {
    tally->first_error = index;
    tally->first_status = status;
  }
}

void stm_batch_store(const stm_medium *medium, const stm_batch *batch, size_t index,
                     const stm_state *state, stm_tally *tally) {
  for (size_t k = 0; k < batch->output_count; k++)
    batch->outputs[k][index] = stm_core_property(medium, state, batch->codes[k]);
  count(batch, index, state->status, tally);
}

void stm_batch_solve(const stm_medium *medium, const stm_batch *batch, size_t index,
                     stm_tally *tally) {
  const double a = batch->a[(ptrdiff_t)index * batch->a_step];
  const double b = batch->b[(ptrdiff_t)index * batch->b_step];
  if (batch->output_count == 1 && batch->options == 0) {
    int status;
    batch->outputs[0][index] = stm_core_value(medium, batch->pair, a, b, batch->codes[0], &status);
    count(batch, index, status, tally);
  } else {
    stm_state state;
    stm_core_state(medium, batch->pair, a, b, batch->options, &state);
    stm_batch_store(medium, batch, index, &state, tally);
  }
}

int stm_core_batch(const stm_medium *medium, const stm_batch *batch, stm_tally *tally) {
  *tally = (stm_tally){0};
  if (!stm_is_request(batch->pair, batch->options)) return STM_BAD_ARGUMENT;
  for (size_t k = 0; k < batch->output_count; k++)
    if (!stm_core_is_property(batch->codes[k])) return STM_BAD_ARGUMENT;
  if (medium->backend->batch && medium->backend->batch(medium, batch, tally)) return STM_OK;
  for (size_t i = 0; i < batch->count; i++) stm_batch_solve(medium, batch, i, tally);
  return STM_OK;
}
