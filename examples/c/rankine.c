/* A Rankine cycle with one open feedwater heater. Its inputs are those of Example 8.5 in Moran et
 * al., Fundamentals of Engineering Thermodynamics.
 *
 *   cc rankine.c $(steam-medium config --cflags --libs) -o rankine
 */
#include <stdio.h>
#include <stdlib.h>

#include <steammedium.h>

static stm_state solve(const stm_medium *water, int pair, double a, double b) {
  stm_state state;
  const int status = stm_state_from(water, pair, a, b, 0, &state);
  if (status < 0) {
    char why[STM_TEXT_SIZE];
    stm_describe(water, pair, a, b, status, why, sizeof why);
    fprintf(stderr, "%s\n", why);
    exit(EXIT_FAILURE);
  }
  return state;
}

static stm_state turbine(const stm_medium *water, stm_state inlet, double p, double efficiency) {
  const double ideal_drop = inlet.h - stm_h_ps(water, p, inlet.s);
  return solve(water, STM_PAIR_PH, p, inlet.h - efficiency * ideal_drop);
}

static void show(const char *name, stm_state st) {
  printf("%-14s%9.3f%9.2f%11.2f%14.4f%8.4f\n", name, st.p / 1e5, st.T - 273.15, st.h / 1e3,
         st.s / 1e3, st.x);
}

int main(void) {
  const double p_boiler = 8e6, T_boiler = 753.15, p_heater = 7e5, p_condenser = 8e3;
  const double turbine_efficiency = 0.85, net_power = 100e6;
  const stm_medium *water = stm_builtin(STM_IF97, STM_REFINE);

  const stm_state live = solve(water, STM_PAIR_PT, p_boiler, T_boiler);
  const stm_state extraction = turbine(water, live, p_heater, turbine_efficiency);
  const stm_state exhaust = turbine(water, extraction, p_condenser, turbine_efficiency);
  const stm_state condensate = solve(water, STM_PAIR_PX, p_condenser, 0.0);
  const stm_state pumped = solve(water, STM_PAIR_PS, p_heater, condensate.s);
  const stm_state heated = solve(water, STM_PAIR_PX, p_heater, 0.0);
  const stm_state feed = solve(water, STM_PAIR_PS, p_boiler, heated.s);

  /* Per kilogram of live steam. The heater's energy balance gives the extracted fraction. */
  const double y = (heated.h - pumped.h) / (extraction.h - pumped.h);
  const double turbine_work = (live.h - extraction.h) + (1 - y) * (extraction.h - exhaust.h);
  const double pump_work = (feed.h - heated.h) + (1 - y) * (pumped.h - condensate.h);
  const double net_work = turbine_work - pump_work;

  puts("state           p [bar]    T [C]  h [kJ/kg]   s [kJ/kg/K]       x");
  show("live steam", live);
  show("extraction", extraction);
  show("exhaust", exhaust);
  show("condensate", condensate);
  show("after pump 1", pumped);
  show("after heater", heated);
  show("after pump 2", feed);
  printf("extracted fraction %12.6f\n", y);
  printf("efficiency [%%]     %12.4f\n", 100 * net_work / (live.h - feed.h));
  printf("steam flow [kg/h]  %12.2f\n", 3600 * net_power / net_work);
  return EXIT_SUCCESS;
}
