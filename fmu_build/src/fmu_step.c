/* A Co-Simulation step: inputs are held, and states follow Dormand and Prince's 5(4) pair. */
#include <math.h>
#include <string.h>

#include "fmu_instance.h"

/* The fuzzers lower it: many of their steps are absurdly long. */
#ifndef MAX_SUBSTEPS
#define MAX_SUBSTEPS 100000
#endif

enum { STAGES = 7 };

/* The last row is also the weights of the solution, so the last stage is at the step's end. */
static const double WEIGHTS[STAGES][STAGES - 1] = {
    {0},
    {1.0 / 5},
    {3.0 / 40, 9.0 / 40},
    {44.0 / 45, -56.0 / 15, 32.0 / 9},
    {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
    {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
    {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84}};
static const double NODES[STAGES] = {0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1};
static const double ERROR_WEIGHTS[STAGES] = {
    71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40};

/* Fills `to`, and returns the error in tolerances; negative if the model refused a stage. */
static double try_substep(stm_fmu *fmu, const double *from, double step, double *to) {
  const stm_fmu_model *model = fmu->run.model;
  double rates[STAGES][STM_FMU_MAX_STATES], worst = 0;
  memcpy(to, from, model->count * sizeof *to);
  for (int stage = 0; stage < STAGES; stage++) {
    for (unsigned i = 0; i < model->state_count; i++) {
      double rate = 0;
      for (int earlier = 0; earlier < stage; earlier++)
        rate += WEIGHTS[stage][earlier] * rates[earlier][i];
      to[model->states[i]] = from[model->states[i]] + step * rate;
    }
    to[STM_FMU_AT_TIME] = from[STM_FMU_AT_TIME] + NODES[stage] * step;
    if (stage && stm_fmu_run_model(&fmu->context, to, false, -1, 0) < 0) return -1;
    for (unsigned i = 0; i < model->state_count; i++) rates[stage][i] = to[model->states[i] + 1];
  }
  for (unsigned i = 0; i < model->state_count; i++) {
    const unsigned state = model->states[i];
    double error = 0;
    for (int stage = 0; stage < STAGES; stage++) error += ERROR_WEIGHTS[stage] * rates[stage][i];
    const double scale = fmax(model->variables[state].nominal, fabs(to[state]));
    worst = fmax(worst, fabs(step * error) / (fmu->run.tolerance * scale));
  }
  return worst;
}

/* Works on copies, so that a discarded step leaves the instance as it was. */
static stm_fmu_status integrate(stm_fmu *fmu, double duration) {
  stm_fmu_run *run = &fmu->run;
  const size_t bytes = run->model->count * sizeof *run->values;
  double reached[STM_FMU_MAX_VARIABLES], trial[STM_FMU_MAX_VARIABLES];
  double left = duration, planned = run->substep > 0 ? run->substep : duration;
  memcpy(reached, run->values, bytes);
  for (int tries = 0; tries < MAX_SUBSTEPS; tries++) {
    const double step = fmin(planned, left), error = try_substep(fmu, reached, step, trial);
    if (error < 0 && step < 1e-9 * duration)
      return stm_fmu_report(fmu, FMU_DISCARD, "at t = %.9g s, %s", reached[STM_FMU_AT_TIME],
                            fmu->context.message);
    const double growth = error < 0 ? 0.25 : fmax(0.9 * pow(fmax(error, 2e-4), -0.2), 0.2);
    const bool accepted = error >= 0 && error <= 1;
    /* A substep cut short by the communication point says nothing against the planned one. */
    planned = accepted && step < planned ? planned : fmin(growth * step, 1e100);
    if (!accepted) continue;
    memcpy(reached, trial, bytes);
    left -= step;
    if (left > 0) continue;
    memcpy(run->values, reached, bytes);
    run->substep = planned;
    /* The last stage has made the results current, unless they need a warning. */
    fmu->stage = fmu->context.extrapolated || fmu->warned ? -1 : 0;
    return stm_fmu_update(fmu, 0, FMU_DISCARD);
  }
  return stm_fmu_report(fmu, FMU_DISCARD, "%d substeps reach only t = %.9g s: take a shorter step",
                        MAX_SUBSTEPS, reached[STM_FMU_AT_TIME]);
}

/* FMPy, for one, repeats a discarded FMI 2 step for ever unless the FMU asks it to stop. */
static void note_discard(stm_fmu *fmu, double step) {
  uint64_t hash, bits;
  memcpy(&hash, &step, sizeof hash);
  for (unsigned i = 0; i < fmu->run.model->count; i++) {
    memcpy(&bits, &fmu->run.values[i], sizeof bits);
    hash = (hash ^ hash >> 32) * 0x9e3779b97f4a7c15u + bits;
  }
  fmu->stuck = hash == fmu->discarded;
  fmu->discarded = hash;
}

stm_fmu_status stm_fmu_step(stm_fmu *fmu, double time, double step) {
  double *now = &fmu->run.values[STM_FMU_AT_TIME];
  if (!isgreater(step, 0.0) || !isfinite(time + step))
    return stm_fmu_report(fmu, FMU_ERROR, "cannot step by %g s from t = %g s", step, time);
  /* Importers keep time in their own way, some in whole nanoseconds. */
  const double slack = 1e-3 * step + 1e-9 * (1 + fabs(time));
  if (fabs(time - *now) > slack)
    return stm_fmu_report(fmu, FMU_ERROR,
                          "the step starts at t = %.12g s, but the last one to succeed ended at "
                          "%.12g s",
                          time, *now);
  if (time + step - slack > fmu->run.stop_time)
    return stm_fmu_report(fmu, FMU_ERROR, "t = %.12g s is past the stop time, %.12g s", time + step,
                          fmu->run.stop_time);
  stm_fmu_status status = stm_fmu_update(fmu, 0, FMU_DISCARD);
  if (status <= FMU_WARNING && fmu->run.model->state_count) {
    const stm_fmu_status integrated = integrate(fmu, step);
    if (integrated > status) status = integrated;
  } else if (!fmu->run.model->complete) {
    fmu->stage = -1; /* the results may depend on time */
  }
  fmu->stuck = false;
  if (status <= FMU_WARNING) *now = time + step;
  else note_discard(fmu, step);
  return status;
}
