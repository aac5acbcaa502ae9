#include "correlations.h"

#include <math.h>

#include "kernels_common.h"
#include "kernels_correlations.h"
#include "stm_types.h"

static int check_T(double T, double T_min, double T_max) {
  if (isnan(T)) return STM_MISSING_INPUT;
  return T < T_min ? STM_TEMPERATURE_TOO_LOW : T > T_max ? STM_TEMPERATURE_TOO_HIGH : STM_OK;
}

static int of_T(double (*kernel)(double), double T, double T_min, double T_max, double *value) {
  const int status = check_T(T, T_min, T_max);
  *value = status == STM_OK ? kernel(T) : NAN;
  return status;
}

static int of_T_rho(double (*kernel)(double, double), double T, double T_min, double T_max,
                    double rho, double rho_max, double *value) {
  int status = isnan(rho) ? STM_MISSING_INPUT : check_T(T, T_min, T_max);
  if (status == STM_OK && isless(rho, 0)) status = STM_PRESSURE_TOO_LOW;
  if (status == STM_OK && isgreater(rho, rho_max)) status = STM_PRESSURE_TOO_HIGH;
  *value = status == STM_OK ? kernel(T, rho) : NAN;
  return status;
}

int stm_core_melting_pressure(double T, int ice, double *p) {
  switch (ice) {
  case 1: return of_T(stm_k_melting_Ih, T, STM_MELTING_IH_T_MIN, STM_MELTING_IH_T_MAX, p);
  case 3: return of_T(stm_k_melting_III, T, STM_MELTING_III_T_MIN, STM_MELTING_III_T_MAX, p);
  case 5: return of_T(stm_k_melting_V, T, STM_MELTING_V_T_MIN, STM_MELTING_V_T_MAX, p);
  case 6: return of_T(stm_k_melting_VI, T, STM_MELTING_VI_T_MIN, STM_MELTING_VI_T_MAX, p);
  case 7: return of_T(stm_k_melting_VII, T, STM_MELTING_VII_T_MIN, STM_MELTING_VII_T_MAX, p);
  }
  *p = NAN;
  return STM_BAD_ARGUMENT;
}

int stm_core_sublimation_pressure(double T, double *p) {
  return of_T(stm_k_sublimation, T, STM_SUBLIMATION_T_MIN, STM_SUBLIMATION_T_MAX, p);
}

int stm_core_surface_tension(double T, double *sigma) {
  const int status = of_T(stm_k_surface_tension, T, STM_SURFACE_TENSION_T_MIN, STM_TC, sigma);
  return status == STM_TEMPERATURE_TOO_HIGH ? STM_ABOVE_CRITICAL : status;
}

int stm_core_ionization_constant(double T, double rho, int edition, double *pKw) {
  if (edition == 2007)
    return of_T_rho(stm_k_pKw_2007, T, STM_PKW_T_MIN, STM_PKW_2007_T_MAX, rho, STM_PKW_RHO_MAX, pKw);
  if (edition == 2024)
    return of_T_rho(stm_k_pKw_2024, T, STM_PKW_T_MIN, STM_PKW_2024_T_MAX, rho, STM_PKW_RHO_MAX, pKw);
  *pKw = NAN;
  return STM_BAD_ARGUMENT;
}

int stm_core_dielectric_constant(double T, double rho, double *epsilon) {
  return of_T_rho(stm_k_dielectric_constant, T, STM_DIELECTRIC_T_MIN, STM_DIELECTRIC_T_MAX, rho,
                  STM_DIELECTRIC_RHO_MAX, epsilon);
}
