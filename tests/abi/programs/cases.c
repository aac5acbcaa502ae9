/* Reads lines of "formulation flags pair options a b". For each it prints, as integers with the
 * same bits, every property and two derivatives: of one state, and then from the array call. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include <steammedium.h>

static void print_bits(const double *values, size_t count) {
  for (size_t k = 0; k < count; k++) {
    int64_t bits;
    memcpy(&bits, values + k, sizeof bits);
    printf(" %" PRId64, bits);
  }
  puts("");
}

int main(void) {
  int codes[STM_MAX_OUTPUTS], formulation, pair;
  unsigned flags, options;
  size_t count = 0;
  double a, b, values[STM_MAX_OUTPUTS];
  for (; *stm_property_name((int)count); count++) codes[count] = (int)count;
  codes[count++] = stm_derivative_code(STM_PROP_RHO, STM_PROP_P, STM_PROP_H);
  codes[count++] = stm_derivative_code(STM_PROP_RHO, STM_PROP_H, STM_PROP_P);

  while (scanf("%d %u %d %u %lf %lf", &formulation, &flags, &pair, &options, &a, &b) == 6) {
    const stm_medium *water = stm_builtin(formulation, flags);
    stm_state state;
    const int status = stm_state_from(water, pair, a, b, options, &state);
    if (stm_get_properties(water, &state, count, codes, values) != status) return 1;
    print_bits(values, count);
    if (stm_array(water, pair, options, 1, &a, &b, count, codes, values, NULL) != status) return 2;
    print_bits(values, count);
  }
  return 0;
}
