#include "shared.h"

int stm_extrapolate(const stm_medium *medium, int pair, double a, double b, unsigned options,
                    int status, stm_state *state) {
  (void)medium, (void)pair, (void)a, (void)b, (void)options, (void)state;
  return status;
}
