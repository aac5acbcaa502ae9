/* Compiled into every file of the core for faults.c: when a fault is due, the residual that
 * stm_find_root sees turns to NaN. */
#include <stdbool.h>
#include <string.h>

#include "root.h"

bool fault_is_due(void);

typedef struct {
  stm_residual *residual;
  void *context;
  const char *file;
} sound_residual;

static inline double faulty_residual(void *context, double x, double *slope) {
  const sound_residual *sound = context;
  const double r = sound->residual(sound->context, x, slope);
  /* A table brackets the roots of its own finite splines, and so has no failure branch. */
  const bool infallible = strstr(sound->file, "core/table_");
  return !infallible && fault_is_due() ? NAN : r;
}

#define stm_find_root(residual, context, ...)                                                      \
  stm_find_root(faulty_residual, &(sound_residual){residual, context, __FILE__}, __VA_ARGS__)
