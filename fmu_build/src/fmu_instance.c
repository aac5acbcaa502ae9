/* The life of an instance, and keeping its results current. */
#include "fmu_instance.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "numbers.h"
#include "table.h"

#define DEFAULT_TOLERANCE 1e-8
#define FLAG_TABLE 1u
#define TABLE_NAME "water.table"

/* A token is {fingerprint-FFFFNNNNNNNN}: the last group holds the flags and the size, in hex. */
static const stm_fmu_model *parse_token(const char *token, bool *has_table, size_t *size) {
  const size_t options_at = 25, option_digits = 12;
  if (!token || strlen(token) != options_at + option_digits + 1 || token[0] != '{' ||
      strspn(token + options_at, "0123456789abcdef") != option_digits)
    return NULL;
  const unsigned long long options = strtoull(token + options_at, NULL, 16);
  *has_table = options >> 32 == FLAG_TABLE;
  *size = (size_t)(options & 0xffffffffu);
  for (const stm_fmu_model *const *model = stm_fmu_models; *model; model++) {
    if (strncmp(token + 1, (*model)->fingerprint, strlen((*model)->fingerprint))) continue;
    const size_t largest = stm_fmu_is_array(*model) ? STM_FMU_MAX_SIZE : 1;
    return options >> 32 <= FLAG_TABLE && *size >= 1 && *size <= largest ? *model : NULL;
  }
  return NULL;
}

static stm_fmu_status open_table(stm_fmu *fmu, const char *resources) {
  if (!resources || !*resources)
    return stm_fmu_report(fmu, FMU_ERROR, "the table needs the location of the FMU's resources%s",
                          fmu->importer.fmi_version == 2 ? ", as a file URI" : "");
  const size_t length = strlen(resources), size = length + sizeof "/" TABLE_NAME;
  char *path = malloc(size);
  if (!path) return stm_fmu_report(fmu, FMU_ERROR, "out of memory");
  const bool has_separator = strchr("/\\", resources[length - 1]);
  snprintf(path, size, "%s%s" TABLE_NAME, resources, has_separator ? "" : "/");
  const int status = stm_core_table_open(path, 0, &fmu->table);
  if (status) stm_fmu_report(fmu, FMU_ERROR, "%s: %s", stm_core_status_message(status), path);
  free(path);
  return status ? FMU_ERROR : FMU_OK;
}

static stm_fmu_status check_identity(stm_fmu *fmu, const char *name, const char *token) {
  if (!name || !name[strspn(name, " \t\r\n")])
    return stm_fmu_report(fmu, FMU_ERROR, "the instance needs a name");
  fmu->name = name;
  fmu->run.model = parse_token(token, &fmu->run.has_table, &fmu->start_size);
  if (!fmu->run.model || (stm_fmu_is_array(fmu->run.model) && fmu->importer.fmi_version == 2))
    return stm_fmu_report(fmu, FMU_ERROR, "the GUID or token %s is not that of this binary",
                          token ? token : "(null)");
  return FMU_OK;
}

stm_fmu *stm_fmu_create(const stm_fmu_importer *importer, const char *call, const char *name,
                        const char *token, const char *resources) {
  stm_fmu draft = {.importer = *importer, .call = call, .name = "?", .logged = ~0u};
  draft.run.co_simulation = importer->co_simulation;
  if (check_identity(&draft, name, token)) return NULL;
  stm_fmu *fmu = malloc(sizeof *fmu + strlen(name) + 1);
  if (!fmu) {
    stm_fmu_report(&draft, FMU_ERROR, "out of memory");
    return NULL;
  }
  *fmu = draft;
  fmu->name = strcpy((char *)(fmu + 1), name);
  fmu->context.model = fmu->run.model;
  fmu->context.medium = &fmu->medium;
  if ((fmu->run.has_table && open_table(fmu, resources)) || stm_fmu_reset(fmu)) {
    stm_fmu_free(fmu);
    return NULL;
  }
  return fmu;
}

void stm_fmu_free(stm_fmu *fmu) {
  if (!fmu) return;
  stm_core_table_close(fmu->table);
  free(fmu->run.values);
  free(fmu);
}

double *stm_fmu_start_values(const stm_fmu_model *model, size_t size) {
  double *values = malloc(stm_fmu_offset(size, model->count) * sizeof *values);
  if (!values) return NULL;
  for (unsigned i = 0; i < model->count; i++) {
    const stm_fmu_variable *variable = &model->variables[i];
    /* Until a point is accepted, the nominal value is a result's last good one. */
    const bool computed = i >= STM_FMU_FIRST && !variable->has_start;
    const double start =
        computed && variable->type == STM_FMU_REAL ? variable->nominal : variable->start;
    for (size_t k = stm_fmu_offset(size, i); k < stm_fmu_offset(size, i + 1); k++)
      values[k] = start;
  }
  values[STM_FMU_AT_N] = (double)size;
  return values;
}

static stm_fmu_status start_afresh(stm_fmu *fmu, size_t size, bool keep_frame) {
  double *values = stm_fmu_start_values(fmu->run.model, size);
  if (!values) return stm_fmu_report(fmu, FMU_ERROR, "out of memory");
  if (keep_frame) memcpy(values, fmu->run.values, STM_FMU_FIRST * sizeof *values);
  free(fmu->run.values);
  fmu->run.values = values;
  fmu->run.size = size;
  fmu->warned = fmu->stuck = false;
  fmu->discarded = 0;
  stm_fmu_select_medium(fmu);
  return FMU_OK;
}

stm_fmu_status stm_fmu_resize(stm_fmu *fmu, size_t size) { return start_afresh(fmu, size, true); }

stm_fmu_status stm_fmu_reset(stm_fmu *fmu) {
  fmu->run.mode = FMU_INSTANTIATED;
  fmu->run.stop_time = DBL_MAX;
  fmu->run.tolerance = DEFAULT_TOLERANCE;
  fmu->run.substep = 0;
  return start_afresh(fmu, fmu->start_size, false);
}

void stm_fmu_select_medium(stm_fmu *fmu) {
  const double *values = fmu->run.values;
  const bool selectable = fmu->run.model->variables[STM_FMU_AT_REFINE].role != STM_FMU_ABSENT;
  const unsigned flags = (!selectable || values[STM_FMU_AT_REFINE] != 0 ? STM_REFINE : 0) |
                         (values[STM_FMU_AT_EXTRAPOLATE] != 0 ? STM_EXTRAPOLATE : 0);
  const stm_medium *medium =
      fmu->table ? fmu->table : stm_core_builtin((int)values[STM_FMU_AT_FORMULATION], flags);
  /* A model without a medium has no formulation either. */
  fmu->medium = medium ? *medium : (stm_medium){0};
  fmu->medium.flags |= flags;
  fmu->stage = -1;
}

stm_fmu_status stm_fmu_set_time(stm_fmu *fmu, double time) {
  if (!isfinite(time)) return stm_fmu_report(fmu, FMU_ERROR, "the time is %g", time);
  fmu->run.values[STM_FMU_AT_TIME] = time;
  if (!fmu->run.model->complete) fmu->stage = -1; /* properties do not depend on time */
  return FMU_OK;
}

stm_fmu_status stm_fmu_set_up(stm_fmu *fmu, bool has_tolerance, double tolerance, double start_time,
                              bool has_stop_time, double stop_time) {
  if (stm_fmu_set_time(fmu, start_time)) return FMU_ERROR;
  if (has_stop_time && !isgreaterequal(stop_time, start_time))
    return stm_fmu_report(fmu, FMU_ERROR, "the stop time %g is before the start time %g", stop_time,
                          start_time);
  fmu->run.stop_time = has_stop_time ? fmin(stop_time, DBL_MAX) : DBL_MAX;
  /* Some importers pass 0 for "none". */
  const bool usable = has_tolerance && isgreater(tolerance, 0.0);
  fmu->run.tolerance = usable ? stm_clamp(tolerance, 1e-12, 1e-4) : DEFAULT_TOLERANCE;
  return FMU_OK;
}

stm_fmu_status stm_fmu_exit_initialization(stm_fmu *fmu) {
  stm_fmu_status refusal = stm_fmu_refusal(fmu, false);
  /* Other inputs can still be mended later, but the start of a state cannot. */
  if (refusal == FMU_WARNING && fmu->run.model->initialize) refusal = FMU_ERROR;
  const stm_fmu_status status = stm_fmu_update(fmu, 0, refusal);
  if (status <= FMU_WARNING)
    fmu->run.mode = fmu->run.co_simulation && !fmu->importer.uses_event_mode ? FMU_STEP : FMU_EVENT;
  return status;
}

stm_fmu_status stm_fmu_update(stm_fmu *fmu, int stage, stm_fmu_status refusal) {
  if (fmu->stage >= stage) return FMU_OK;
  const bool initializing = fmu->run.mode == FMU_INITIALIZATION;
  const int status =
      fmu->run.size > 1
          ? stm_fmu_run_array(fmu, stage)
          : stm_fmu_run_model(&fmu->context, fmu->run.values, initializing, fmu->stage, stage);
  if (status < 0) {
    fmu->stage = -1;
    const char *note = refusal == FMU_WARNING ? "; the outputs keep their last good values" : "";
    return stm_fmu_report(fmu, refusal, "%s%s", fmu->context.message, note);
  }
  fmu->stage = stage;
  const bool is_news = status > 0 && !fmu->warned;
  fmu->warned = status > 0;
  if (!is_news) return FMU_OK;
  return stm_fmu_report(fmu, FMU_WARNING, "extrapolating: %s", fmu->context.message);
}
