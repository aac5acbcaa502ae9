/* The vessels of fmu_build/models/vessels.py: one mixed volume each, in phase equilibrium. */
#include "plant.h"

/* The cooling water's heat capacity is taken at this pressure, which hardly matters. */
#define COOLING_PRESSURE 2e5
/* Within this share of empty or full, an outlet draws more and more of the mixture. */
#define OUTLET_HEIGHT 1e-3

typedef struct {
  double p, T, h, level, h_water, h_steam;
} content;

static int solve_content(stm_fmu_context *context, double volume, double mass, double energy,
                         content *inside) {
  if (mass <= 0)
    return stm_fmu_refuse(context, STM_NO_SOLUTION, "the vessel is empty: mass = %.9g kg", mass);
  stm_state st;
  STM_TRY(stm_fmu_solve(context, STM_PAIR_RHOU, mass / volume, energy / mass, &st));
  *inside = (content){st.p, st.T, st.h, 1 - st.x, st.h, st.h};
  if (st.phase != STM_PHASE_TWO_PHASE) return STM_OK;
  inside->level = (1 - st.x) * (st.v - st.x * st.dv_dx) / st.v;
  inside->h_water -= fmin(inside->level / OUTLET_HEIGHT, 1) * st.x * st.dh_dx;
  inside->h_steam += fmin((1 - inside->level) / OUTLET_HEIGHT, 1) * (1 - st.x) * st.dh_dx;
  return STM_OK;
}

/* Fills a vessel with saturated water to `level`, and with saturated steam above it. */
static int fill(stm_fmu_context *context, double volume, double p, double level, double *mass,
                double *energy) {
  stm_state liquid, vapour;
  STM_TRY(stm_fmu_saturate(context, STM_PAIR_PX, p, &liquid, &vapour));
  const double water = volume * level * liquid.rho, steam = volume * (1 - level) * vapour.rho;
  *mass = water + steam;
  *energy = water * liquid.u + steam * vapour.u;
  return STM_OK;
}

int stm_DrumBoiler_initialize(stm_fmu_context *context, stm_DrumBoiler *m) {
  content inside;
  STM_TRY(fill(context, m->volume, m->p_start, m->level_start, &m->mass, &m->energy));
  STM_TRY(solve_content(context, m->volume, m->mass, m->energy, &inside));
  m->T_wall = inside.T;
  return STM_OK;
}

int stm_DrumBoiler_evaluate(stm_fmu_context *context, stm_DrumBoiler *m) {
  content inside;
  STM_TRY(solve_content(context, m->volume, m->mass, m->energy, &inside));
  m->p = inside.p, m->T = inside.T, m->level = inside.level;
  m->h_water = inside.h_water, m->h_steam = inside.h_steam;
  const double heat = m->wall_conductance * (m->T_wall - m->T);
  m->der_T_wall = (m->heat_flow - heat) / m->wall_capacity;
  m->der_mass = m->feed_flow - m->steam_flow - m->water_flow;
  m->der_energy =
      heat + m->feed_flow * m->h_feed - m->steam_flow * m->h_steam - m->water_flow * m->h_water;
  return STM_OK;
}

int stm_Superheater_initialize(stm_fmu_context *context, stm_Superheater *m) {
  stm_state steam;
  STM_TRY(stm_fmu_solve(context, STM_PAIR_PT, m->p_start, m->T_start, &steam));
  m->mass = m->volume * steam.rho;
  m->energy = m->mass * steam.u;
  m->T_wall = m->T_start;
  return STM_OK;
}

/* The resistance to the vessel upstream is in here, and not an FMU of its own, because it settles
 * in a tenth of a second: between two FMUs it would set the step of the whole plant. */
int stm_Superheater_evaluate(stm_fmu_context *context, stm_Superheater *m) {
  content inside;
  STM_TRY(stm_plant_not_negative(context, "p_supply", m->p_supply));
  STM_TRY(solve_content(context, m->volume, m->mass, m->energy, &inside));
  m->p = inside.p, m->T = inside.T, m->h_steam = inside.h;
  m->supply_flow = 0;
  if (m->p_supply > m->p) {
    stm_state supply;
    STM_TRY(stm_fmu_solve(context, STM_PAIR_PH, m->p_supply, m->h_supply, &supply));
    m->supply_flow = m->supply_area * sqrt(2 * supply.rho) *
                     stm_plant_root(m->p_supply - m->p, STM_PLANT_SMALL_DROP * m->p_supply);
  }
  const double heat = m->wall_conductance * (m->T_wall - m->T);
  const double leaving = m->steam_flow + m->bypass_flow;
  m->der_T_wall = (m->heat_flow - heat) / m->wall_capacity;
  m->der_mass = m->supply_flow + m->inlet_flow - leaving;
  m->der_energy =
      heat + m->supply_flow * m->h_supply + m->inlet_flow * m->h_inlet - leaving * m->h_steam;
  return STM_OK;
}

int stm_Condenser_initialize(stm_fmu_context *context, stm_Condenser *m) {
  return fill(context, m->volume, m->p_start, m->level_start, &m->mass, &m->energy);
}

/* Along the tubes, the cooling water nears the shell's temperature exponentially. */
static int cool(stm_fmu_context *context, stm_Condenser *m) {
  STM_TRY(stm_plant_not_negative(context, "cooling_flow", m->cooling_flow));
  m->heat_flow = 0;
  m->T_cooling_out = m->T;
  if (m->cooling_flow < 1e-30) return STM_OK;
  stm_state water;
  STM_TRY(stm_fmu_solve(context, STM_PAIR_PT, COOLING_PRESSURE, m->T_cooling_in, &water));
  if (water.x > 0)
    return stm_fmu_refuse(context, STM_TEMPERATURE_TOO_HIGH,
                          "T_cooling_in = %.9g K is above the boiling point at %g Pa",
                          m->T_cooling_in, COOLING_PRESSURE);
  const double capacity_flow = m->cooling_flow * water.cp;
  const double warming = (m->T_cooling_in - m->T) * expm1(-m->conductance / capacity_flow);
  m->heat_flow = capacity_flow * warming;
  m->T_cooling_out = m->T_cooling_in + warming;
  return STM_OK;
}

int stm_Condenser_evaluate(stm_fmu_context *context, stm_Condenser *m) {
  content inside;
  STM_TRY(solve_content(context, m->volume, m->mass, m->energy, &inside));
  m->p = inside.p, m->T = inside.T, m->level = inside.level, m->h_water = inside.h_water;
  STM_TRY(cool(context, m));
  m->der_mass = m->steam_flow + m->drain_flow - m->water_flow;
  m->der_energy = m->steam_flow * m->h_steam + m->drain_flow * m->h_drain -
                  m->water_flow * m->h_water - m->heat_flow;
  return STM_OK;
}

int stm_Deaerator_initialize(stm_fmu_context *context, stm_Deaerator *m) {
  return fill(context, m->volume, m->p_start, m->level_start, &m->mass, &m->energy);
}

int stm_Deaerator_evaluate(stm_fmu_context *context, stm_Deaerator *m) {
  content inside;
  STM_TRY(solve_content(context, m->volume, m->mass, m->energy, &inside));
  m->p = inside.p, m->T = inside.T, m->level = inside.level, m->h_water = inside.h_water;
  m->der_mass = m->steam_flow + m->condensate_flow + m->drain_flow - m->water_flow;
  m->der_energy = m->steam_flow * m->h_steam + m->condensate_flow * m->h_condensate +
                  m->drain_flow * m->h_drain - m->water_flow * m->h_water;
  return STM_OK;
}
