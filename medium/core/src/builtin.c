#include "backend.h"

#define EVERY_FLAG(backend)                                                                        \
  {{&backend, 0, NULL, NULL}, {&backend, 1, NULL, NULL},                                           \
   {&backend, 2, NULL, NULL}, {&backend, 3, NULL, NULL}}

const stm_medium *stm_core_builtin(int formulation, unsigned flags) {
  static const stm_medium if97[] = EVERY_FLAG(stm_if97_backend);
  if (flags > (STM_REFINE | STM_EXTRAPOLATE)) return NULL;
  if (formulation == STM_IF97) return &if97[flags];
  return NULL;
}
