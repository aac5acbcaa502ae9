/* Runs valid process calls over the whole range. Prints how many, or the first that failed. */
#include <fenv.h>
#include <stdio.h>
#include <stdlib.h>
#include <steammedium.h>

static int calls;

static void check(const char *what, int status, const stm_state *inlet) {
  int flags = fetestexcept(FE_INVALID | FE_OVERFLOW | FE_DIVBYZERO);
  calls++;
  if (status == STM_OK && !flags) return;
  printf("%s from p = %.17g, h = %.17g: status %d, flags %d\n", what, inlet->p, inlet->h, status,
         flags);
  exit(1);
}

static void from(const stm_medium *water, const stm_state *inlet) {
  stm_state out;
  check("inlet", inlet->status, inlet);
  for (int basis = STM_ISENTROPIC; basis <= STM_POLYTROPIC; basis++) {
    check("short stage", stm_expand(water, inlet, 0.8 * inlet->p, 0.9, basis, 1, &out), inlet);
    check("long stage", stm_expand(water, inlet, 0.02 * inlet->p, 0.8, basis, 1, &out), inlet);
    check("ideal stage", stm_expand(water, inlet, 0.3 * inlet->p, 1, basis, 0, &out), inlet);
    check("compression", stm_compress(water, inlet, 1.3 * inlet->p, 0.8, basis, &out), inlet);
  }
  double p_out = 0.5 * inlet->p, constant = stm_cone_constant(inlet, p_out, 10);
  double flow = stm_cone_flow(inlet, 0.9 * inlet->p, constant);
  check("cone", stm_cone_inlet(water, STM_PAIR_PH, inlet->h, p_out, constant, flow, &out), inlet);
}

int main(void) {
  const stm_medium *water = stm_builtin(FORMULATION, STM_REFINE);
  const double pressures[] = {1e5, 1e6, 5e6, 16e6, 20e6, 22e6, 22.064e6, 23e6, 35e6};
  feclearexcept(FE_ALL_EXCEPT);
  for (size_t i = 0; i < sizeof pressures / sizeof *pressures; i++) {
    stm_state inlet;
    for (double h = 2e5; h < 3.7e6; h += 1.35e5) {
      stm_state_ph(water, pressures[i], h, &inlet);
      from(water, &inlet);
    }
    for (int x = 0; x <= 1 && pressures[i] <= 22.064e6; x++) {
      stm_state_px(water, pressures[i], x, &inlet);
      from(water, &inlet);
    }
  }
  printf("%d\n", calls);
  return 0;
}
