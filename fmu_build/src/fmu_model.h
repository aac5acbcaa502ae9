/* What a model is to the adapter, and what the adapter offers a model.
 *
 * A model is a pure function of its values: one double for each value reference, Booleans and
 * integers included. Its functions return a status of the core. A negative one refuses the point:
 * the adapter puts the last good values back, logs the message and lets the importer retry. */
#ifndef STM_FMU_MODEL_H
#define STM_FMU_MODEL_H

#include "core.h"
#include "fmu_limits.h"

typedef struct stm_fmu_model stm_fmu_model;

typedef struct {
  const stm_medium *medium;
  const stm_fmu_model *model;
  stm_state kept[2]; /* what `evaluate` leaves for `complete` and `partial` */
  bool extrapolated;
  char message[320];
} stm_fmu_context;

enum {
  STM_FMU_ABSENT,
  STM_FMU_TIME,
  STM_FMU_SIZE,
  STM_FMU_PARAMETER,
  STM_FMU_INPUT,
  STM_FMU_STATE, /* its derivative has the next value reference */
  STM_FMU_DERIVATIVE,
  STM_FMU_RESULT
};
enum { STM_FMU_REAL, STM_FMU_INTEGER, STM_FMU_BOOLEAN, STM_FMU_UINT64, STM_FMU_OTHER_TYPE };

typedef struct {
  const char *name;
  unsigned char role, type, stage;
  bool has_start, tunable;
  int property; /* STM_PROP_..., or -1 */
  double start, nominal, min, max;
} stm_fmu_variable;

struct stm_fmu_model {
  const char *name, *fingerprint;
  const stm_fmu_variable *variables; /* by value reference */
  const unsigned *states;
  unsigned count, state_count;
  unsigned status; /* the value reference of the output `status`, or 0 */
  int pair;        /* of a property model, whose first two variables it names; else -1 */
  /* Sets the derivatives and the results of stage 0. */
  int (*evaluate)(stm_fmu_context *, double *values);
  /* Optional. Sets the states that have no start value. */
  int (*initialize)(stm_fmu_context *, double *values);
  /* Optional. Sets the results of one later stage, after all earlier ones. */
  int (*complete)(stm_fmu_context *, double *values, int stage);
  /* Optional. An exact partial derivative after `evaluate`; false leaves it to differences. */
  bool (*partial)(stm_fmu_context *, unsigned unknown, unsigned known, double *slope);
};

/* Every model; the last entry is NULL. */
extern const stm_fmu_model *const stm_fmu_models[];

/* Leaves the calling function if a status is an error. */
#define STM_TRY(call)                                                                              \
  do {                                                                                             \
    const int tried_status = (call);                                                               \
    if (tried_status < 0) return tried_status;                                                     \
  } while (0)

/* As stm_core_state and stm_core_saturation; they also note the inputs and the broken limit. */
int stm_fmu_solve(stm_fmu_context *, int pair, double a, double b, stm_state *state);
int stm_fmu_saturate(stm_fmu_context *, int pair, double value, stm_state *liquid,
                     stm_state *vapour);

/* Notes why a point is refused (or, with STM_EXTRAPOLATED, suspect), and returns `status`. */
int stm_fmu_refuse(stm_fmu_context *, int status, const char *format, ...);

#endif
