/* The control blocks of fmu_build/models/signals.py. */
#include "plant.h"

int stm_PIController_initialize(stm_fmu_context *context, stm_PIController *m) {
  (void)context;
  m->integral = m->integral_start;
  return STM_OK;
}

int stm_PIController_evaluate(stm_fmu_context *context, stm_PIController *m) {
  if (m->y_min > m->y_max)
    return stm_fmu_refuse(context, STM_BAD_ARGUMENT, "y_min = %.9g is above y_max = %.9g", m->y_min,
                          m->y_max);
  const double base = m->integral + m->feedforward_gain * m->feedforward;
  m->y = stm_clamp(base + m->gain * (m->setpoint - m->measurement), m->y_min, m->y_max);
  /* Between the limits this is gain * error / integral_time. At a limit the integral only comes up
   * to it, so nothing winds up, and the rate has no jump that would need an event. */
  m->der_integral = (m->y - base) / m->integral_time;
  return STM_OK;
}

int stm_Ramp_evaluate(stm_fmu_context *context, stm_Ramp *m) {
  (void)context;
  const double done = stm_clamp(m->time - m->start_time, 0, m->duration) / m->duration;
  m->y = (1 - done) * m->y_start + done * m->y_end;
  return STM_OK;
}

int stm_Sum_evaluate(stm_fmu_context *context, stm_Sum *m) {
  (void)context;
  m->y = m->weight1 * m->u1 + m->weight2 * m->u2 + m->weight3 * m->u3 + m->weight4 * m->u4;
  return STM_OK;
}
