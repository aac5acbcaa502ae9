/* The functions of the property models, which fmu_build/models/properties.py declares. */
#ifndef STM_FMU_PROPERTIES_H
#define STM_FMU_PROPERTIES_H

#include "fmu_model.h"

int stm_water_evaluate(stm_fmu_context *, double *values);
int stm_water_complete(stm_fmu_context *, double *values, int stage);
bool stm_water_partial(stm_fmu_context *, unsigned unknown, unsigned known, double *slope);

int stm_saturation_evaluate(stm_fmu_context *, double *values);
int stm_saturation_complete(stm_fmu_context *, double *values, int stage);
bool stm_saturation_partial(stm_fmu_context *, unsigned unknown, unsigned known, double *slope);

#endif
