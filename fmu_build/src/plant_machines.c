/* The turbine, the pump and the valve of fmu_build/models/machines.py. */
#include "plant.h"
#include "process.h"

/* Passes on the status of an expansion or compression, with a message. */
static int outcome(stm_fmu_context *context, const stm_state *inlet, double p_out, int status) {
  if (status == STM_OK || (status > 0 && context->extrapolated)) return status;
  /* Where the isentrope has left the range, solving its end names the limit. */
  stm_state ideal;
  if (stm_fmu_solve(context, STM_PAIR_PS, p_out, inlet->s, &ideal) == status) return status;
  return stm_fmu_refuse(context, status, "from p = %.9g Pa, h = %.9g J/kg to p_out = %.9g Pa: %s",
                        inlet->p, inlet->h, p_out, stm_core_status_message(status));
}

static int check_pressures(stm_fmu_context *context, double p_in, double p_out) {
  STM_TRY(stm_plant_not_negative(context, "p_in", p_in));
  return stm_plant_not_negative(context, "p_out", p_out);
}

int stm_Turbine_evaluate(stm_fmu_context *context, stm_Turbine *m) {
  STM_TRY(check_pressures(context, m->p_in, m->p_out));
  STM_TRY(stm_plant_not_negative(context, "admission", m->admission));
  if (m->design_p_out >= m->design_p_in)
    return stm_fmu_refuse(context, STM_BAD_ARGUMENT,
                          "design_p_out = %.9g Pa is not below design_p_in = %.9g Pa",
                          m->design_p_out, m->design_p_in);
  stm_state inlet, outlet;
  STM_TRY(stm_fmu_solve(context, STM_PAIR_PH, m->design_p_in, m->design_h_in, &inlet));
  const double constant = stm_core_cone_constant(&inlet, m->design_p_out, m->design_flow);
  /* An idle turbine shows its design outlet, which the next one can take as its inlet. */
  double p_out = m->design_p_out;
  m->mass_flow = 0;
  if (!stm_plant_is_idle(m->p_in, m->p_out)) {
    STM_TRY(stm_fmu_solve(context, STM_PAIR_PH, m->p_in, m->h_in, &inlet));
    p_out = fmin(m->p_out, inlet.p);
    m->mass_flow = m->admission * stm_core_cone_flow(&inlet, p_out, constant);
  }
  const int status = stm_core_expand(context->medium, &inlet, p_out, m->efficiency, STM_ISENTROPIC,
                                     m->baumann, &outlet);
  STM_TRY(outcome(context, &inlet, p_out, status));
  m->extraction_flow = m->mass_flow - m->downstream_flow;
  m->h_out = outlet.h;
  m->T_out = outlet.T;
  m->x_out = outlet.x;
  m->power = m->mass_flow * (inlet.h - outlet.h);
  return status;
}

/* In shares of the design point: head = shutoff speed^2 - (shutoff - 1) volume_flow^2. */
static double pump_flow(const stm_Pump *m, double density) {
  const double heavier = density / m->design_density;
  const double head = (m->p_out - m->p_in) / (heavier * m->design_pressure_rise);
  const double surplus = (m->shutoff_ratio * m->speed * m->speed - head) / (m->shutoff_ratio - 1);
  return heavier * m->design_flow * stm_plant_root(surplus, 1e-3);
}

int stm_Pump_evaluate(stm_fmu_context *context, stm_Pump *m) {
  STM_TRY(check_pressures(context, m->p_in, m->p_out));
  STM_TRY(stm_plant_not_negative(context, "speed", m->speed));
  m->mass_flow = m->power = 0;
  m->h_out = m->h_in;
  if (stm_plant_is_idle(m->p_in, m->p_out)) return STM_OK;
  stm_state inlet, outlet;
  STM_TRY(stm_fmu_solve(context, STM_PAIR_PH, m->p_in, m->h_in, &inlet));
  const double p_out = fmax(m->p_out, inlet.p);
  const int status =
      stm_core_compress(context->medium, &inlet, p_out, m->efficiency, STM_ISENTROPIC, &outlet);
  STM_TRY(outcome(context, &inlet, p_out, status));
  m->mass_flow = pump_flow(m, inlet.rho);
  m->h_out = outlet.h;
  m->power = m->mass_flow * (outlet.h - inlet.h);
  return status;
}

/* Mass flux of an isentropic nozzle whose phases stay in equilibrium; 0 outside the range. */
static double throat_flux(const stm_medium *medium, const stm_state *inlet, double p) {
  stm_state throat;
  if (stm_core_state(medium, STM_PAIR_PS, p, inlet->s, 0, &throat) < 0) return 0;
  /* The drop is the integral of v dp. These bounds on it hide the jumps of h at IF97's seams. */
  const double dp = inlet->p - p;
  const double drop = stm_clamp(inlet->h - throat.h, inlet->v * dp, throat.v * dp);
  return throat.rho * sqrt(2 * drop);
}

/* The flow chokes at the throat pressure of greatest flux. Where water flashes that is a corner,
 * so the search is by golden section. 0 if the range ends first. */
static double greatest_flux(const stm_medium *medium, const stm_state *inlet, double p_out) {
  const double golden = 0.6180339887498949, unchoked = throat_flux(medium, inlet, p_out);
  if (unchoked > throat_flux(medium, inlet, p_out + 1e-6 * (inlet->p - p_out))) return unchoked;
  double low = p_out, high = inlet->p;
  double lower = throat_flux(medium, inlet, high - golden * (high - low));
  double upper = throat_flux(medium, inlet, low + golden * (high - low));
  for (int i = 0; i < 50; i++) {
    if (lower > upper) {
      high = low + golden * (high - low);
      upper = lower;
      lower = throat_flux(medium, inlet, high - golden * (high - low));
    } else {
      low = high - golden * (high - low);
      lower = upper;
      upper = throat_flux(medium, inlet, low + golden * (high - low));
    }
  }
  return throat_flux(medium, inlet, low) > 0 ? fmax(unchoked, fmax(lower, upper)) : 0;
}

int stm_Valve_evaluate(stm_fmu_context *context, stm_Valve *m) {
  STM_TRY(check_pressures(context, m->p_in, m->p_out));
  m->mass_flow = 0;
  m->h_out = m->h_in;
  if (stm_plant_is_idle(m->p_in, m->p_out)) return STM_OK;
  stm_state inlet;
  STM_TRY(stm_fmu_solve(context, STM_PAIR_PH, m->p_in, m->h_in, &inlet));
  if (m->opening <= 0 || m->p_out >= m->p_in) return STM_OK;
  const double small = STM_PLANT_SMALL_DROP * m->p_in, drop = m->p_in - m->p_out;
  const double flux = greatest_flux(context->medium, &inlet, fmin(m->p_out, m->p_in - small));
  if (flux == 0)
    return stm_fmu_refuse(context, STM_NO_SOLUTION,
                          "from p = %.9g Pa, h = %.9g J/kg, the throat's state is out of range",
                          m->p_in, m->h_in);
  const double fading = stm_plant_root(fmin(drop / small, 1), 1);
  m->mass_flow = fmin(m->opening, 1) * m->area * flux * fading;
  return STM_OK;
}
