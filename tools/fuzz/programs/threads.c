/* Threads that share every medium, each with its own FMU instances, must get one thread's bits. */
#include <pthread.h>

#include "fmi3Functions.h"
#include "fmu_instance.h"
#include "harness.h"

enum { THREADS = 4, POINTS = 16 };

typedef struct {
  const stm_medium *medium;
  int pair;
  double a[POINTS], b[POINTS];
} job;

static job *jobs;
static long job_count;
static const char *table_path;
static pthread_barrier_t gate;

static void mix_in(uint64_t *hash, double value) {
  uint64_t bits = 0;
  if (!isnan(value)) memcpy(&bits, &value, sizeof bits);
  *hash = (*hash ^ bits ^ bits >> 32) * 0x100000001b3u;
}

static void call_library(const job *job, uint64_t *hash) {
  static const int CODES[] = {STM_PROP_T, STM_PROP_RHO, STM_PROP_W, STM_PROP_PRANDTL};
  const stm_medium *medium = job->medium;
  double values[LENGTH(CODES) * POINTS];
  for (size_t count = 1; count <= LENGTH(CODES); count += 3) {
    stm_array(medium, job->pair, 0, POINTS, job->a, job->b, count, CODES, values, NULL);
    for (size_t i = 0; i < count * POINTS; i++) mix_in(hash, values[i]);
  }
  stm_state state, outlet;
  stm_saturation line;
  char text[STM_TEXT_SIZE];
  stm_solve(medium, job->pair, job->a[0], job->b[0], 0, &state);
  stm_describe(medium, job->pair, job->a[0], job->b[0], state.status, text, sizeof text);
  for (int code = 0; code < STM_PROP_COUNT; code++)
    mix_in(hash, stm_property(medium, &state, code));
  stm_expand(medium, &state, 0.5 * state.p, 0.9, STM_POLYTROPIC, 1, &outlet);
  stm_saturation_p(medium, state.p, &line);
  mix_in(hash, outlet.h);
  mix_in(hash, line.dh_liquid_dp);
  mix_in(hash, stm_value(medium, job->pair, job->a[1], job->b[1], STM_PROP_T));
  mix_in(hash, stm_viscosity_Trho(state.T, state.rho));
}

static void run_model(const stm_fmu_model *model, uint64_t *hash) {
  char token[64];
  bool flag;
  double time = 0;
  snprintf(token, sizeof token, "{%s-000000000001}", model->fingerprint);
  stm_fmu *fmu = fmi3InstantiateCoSimulation("a", token, NULL, false, false, false, false, NULL, 0,
                                             NULL, NULL, NULL);
  if (fmi3EnterInitializationMode(fmu, false, 0, 0, false, 0) || fmi3ExitInitializationMode(fmu) ||
      fmi3DoStep(fmu, 0, 1, true, &flag, &flag, &flag, &time))
    abort();
  for (unsigned i = 0; i < model->count; i++) mix_in(hash, fmu->run.values[i]);
  fmi3FreeInstance(fmu);
}

static void work(uint64_t *hash) {
  const stm_medium *table;
  if (stm_table_open(table_path, 0, &table) != STM_OK) abort();
  stm_table_close(table);
  for (const stm_fmu_model *const *model = stm_fmu_models; *model; model++) run_model(*model, hash);
  for (long i = 0; i < job_count; i++) call_library(&jobs[i], hash);
}

static void *work_together(void *hash) {
  pthread_barrier_wait(&gate);
  work(hash);
  return NULL;
}

int main(int argument_count, char **arguments) {
  job_count = start(argument_count, arguments);
  table_path = arguments[3];
  jobs = calloc((size_t)job_count, sizeof *jobs);
  /* Nothing is solved before the threads start, so that they would race for any first use. */
  for (job *next = jobs; next < jobs + job_count; next++) {
    next->medium = media[below(medium_count)].medium;
    next->pair = (int)below(STM_PAIR_COUNT);
    for (int i = 0; i < POINTS; i++) {
      next->a[i] = draw_in_box(INPUTS[next->pair][0]);
      next->b[i] = draw_in_box(INPUTS[next->pair][1]);
    }
  }
  pthread_t threads[THREADS];
  uint64_t hashes[THREADS] = {0}, alone = 0;
  pthread_barrier_init(&gate, NULL, THREADS);
  for (int t = 0; t < THREADS; t++)
    if (pthread_create(&threads[t], NULL, work_together, &hashes[t])) abort();
  for (int t = 0; t < THREADS; t++) pthread_join(threads[t], NULL);
  work(&alone);
  for (int t = 0; t < THREADS; t++) REQUIRE(hashes[t] == alone);
  free(jobs);
  printf("%d threads, each with %ld arrays and states\n", THREADS, job_count);
  return finish();
}
