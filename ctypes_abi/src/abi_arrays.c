/* Many states in one call. An array with no elements may be null, as an empty vector's is. */
#include "abi.h"

int stm_array_strided(const stm_medium *medium, int pair, unsigned options, size_t points,
                      const double *a, ptrdiff_t a_step, const double *b, ptrdiff_t b_step,
                      size_t code_count, const int *codes, double *const *outputs, int *statuses) {
  if (!medium || (code_count > 0 && (!codes || !outputs))) return STM_NULL_POINTER;
  if (points > STM_ABI_LONGEST || code_count > STM_ABI_LONGEST) return STM_BAD_ARGUMENT;
  if (points > 0) {
    if (!a || !b) return STM_NULL_POINTER;
    for (size_t k = 0; k < code_count; k++)
      if (!outputs[k]) return STM_NULL_POINTER;
  }
  const stm_batch batch = {.pair = pair,
                           .options = options,
                           .count = points,
                           .a = a,
                           .b = b,
                           .a_step = a_step,
                           .b_step = b_step,
                           .output_count = code_count,
                           .codes = codes,
                           .outputs = outputs,
                           .statuses = statuses};
  stm_tally tally = {0};
  const int status = stm_core_batch(medium, &batch, &tally);
  if (status != STM_OK) return status;
  if (tally.errors) return tally.first_status;
  return tally.missing ? STM_MISSING_INPUT : tally.warnings ? STM_EXTRAPOLATED : STM_OK;
}

int stm_array(const stm_medium *medium, int pair, unsigned options, size_t points, const double *a,
              const double *b, size_t code_count, const int *codes, double *values, int *statuses) {
  double *outputs[STM_MAX_OUTPUTS] = {NULL};
  if (code_count > STM_MAX_OUTPUTS || points > STM_ABI_LONGEST) return STM_BAD_ARGUMENT;
  if (values)
    for (size_t k = 0; k < code_count; k++) outputs[k] = values + k * points;
  return stm_array_strided(medium, pair, options, points, a, 1, b, 1, code_count, codes, outputs,
                           statuses);
}
