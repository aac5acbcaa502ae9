/* A user of the SDK. Reads "formulation flags pair count" and the inputs, any number of times.
 * Prints T, rho, h, s and cv of each point twice: solved by itself, and as part of the array. */
#include <fenv.h>
#include <stdio.h>

#include <steammedium.h>

enum { MOST = 1000, CODES = 5 };

int main(void) {
  static const int codes[CODES] = {STM_PROP_T, STM_PROP_RHO, STM_PROP_H, STM_PROP_S, STM_PROP_CV};
  static double a[MOST], b[MOST], column[MOST];
  int formulation, pair, count;
  unsigned flags;
  while (scanf("%d %u %d %d", &formulation, &flags, &pair, &count) == 4) {
    const stm_medium *water = stm_builtin(formulation, flags);
    if (!water || count > MOST) return 1;
    for (int i = 0; i < count; i++)
      if (scanf("%lf %lf", &a[i], &b[i]) != 2) return 1;
    for (int k = 0; k < CODES; k++) {
      if (stm_array(water, pair, 0, (size_t)count, a, b, 1, &codes[k], column, NULL)) return 2;
      for (int i = 0; i < count; i++) {
        stm_state state;
        if (stm_state_from(water, pair, a[i], b[i], 0, &state)) return 3;
        printf("%.17g %.17g\n", stm_property(water, &state, codes[k]), column[i]);
      }
    }
  }
  return fetestexcept(FE_INVALID | FE_OVERFLOW | FE_DIVBYZERO) ? 4 : 0;
}
