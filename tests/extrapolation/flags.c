/* Extrapolates from inputs of every size, and prints those that fail or that raise a flag on which
 * a host may trap. The last line counts the extrapolated states. */
#include <fenv.h>
#include <float.h>
#include <stdio.h>

#include <steammedium.h>

static const double SIZES[] = {0,   5e-324, 1e-200, 1e-100, 1e-9, 1,    100,   611,    1e3,    7e3,
                               1e5, 3e6,    6e7,    2e8,    2e9,  1e30, 1e100, 1e200, DBL_MAX};
enum { COUNT = sizeof SIZES / sizeof *SIZES };

static double signed_size(int i) { return i < COUNT ? SIZES[i] : -SIZES[i - COUNT]; }

static int check(const stm_medium *water, const char *name) {
  static const int PAIRS[][3] = {{STM_PAIR_PH, STM_PROP_P, STM_PROP_H},
                                 {STM_PAIR_PS, STM_PROP_P, STM_PROP_S},
                                 {STM_PAIR_PT, STM_PROP_P, STM_PROP_T},
                                 {STM_PAIR_RHOU, STM_PROP_RHO, STM_PROP_U}};
  int extrapolated = 0;
  for (int k = 0; k < 4; k++)
    for (int i = 0; i < 4 * COUNT * COUNT; i++) {
      const double a = signed_size(i / (2 * COUNT)), b = signed_size(i % (2 * COUNT));
      stm_state state;
      feclearexcept(FE_ALL_EXCEPT);
      const int status = stm_state_from(water, PAIRS[k][0], a, b, 0, &state);
      stm_prandtl(water, &state);
      stm_derivative(water, &state, STM_PROP_V, PAIRS[k][1], PAIRS[k][2]);
      const int flags = fetestexcept(FE_INVALID | FE_OVERFLOW | FE_DIVBYZERO);
      if (status < 0 || flags)
        printf("%s pair %d (%g, %g): status %d, flags %d\n", name, PAIRS[k][0], a, b, status,
               flags);
      extrapolated += status == STM_EXTRAPOLATED;
    }
  return extrapolated;
}

int main(int count, char **arguments) {
  const stm_medium *table;
  if (count != 2 || stm_table_open(arguments[1], STM_EXTRAPOLATE, &table) != STM_OK) return 1;
  int extrapolated = check(stm_builtin(STM_IF97, STM_EXTRAPOLATE), "backward");
  extrapolated += check(stm_builtin(STM_IF97, STM_EXTRAPOLATE | STM_REFINE), "refined");
  extrapolated += check(stm_builtin(STM_IAPWS95, STM_EXTRAPOLATE), "IAPWS95");
  extrapolated += check(table, "table");
  stm_table_close(table);
  printf("%d\n", extrapolated);
  return 0;
}
