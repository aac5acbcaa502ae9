/* Random call sequences on every model, through FMI 2 and 3. Arguments: a seed, a count, the file
 * water.table of a resources folder. With STM_BLOBS set, serialized states go to that folder. */
#include <stdarg.h>

#include "fmi2Functions.h"
#include "fmi3Functions.h"
#include "fmu_instance.h"
#include "harness.h"
#include "mutate.h"

#define EITHER(call2, call3) passed(version == 2 ? (int)(call2) : (int)(call3))

enum { CALLS = 120, SAVED = 3 };

static int version;
static stm_fmu *fmu;
static void *saved[SAVED], *blocks[8];
static size_t block_count;
static long verified, steps, blobs;

static int passed(int status) {
  REQUIRE(status >= fmi3OK && status <= fmi3Error);
  return status;
}

static void log2_message(void *environment, const char *name, fmi2Status status,
                         const char *category, const char *format, ...) {
  char text[2000];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  REQUIRE(!environment && status && strlen(name) && strlen(category) && strlen(text));
}

static void log3_message(void *environment, fmi3Status status, const char *category,
                         const char *text) {
  REQUIRE(!environment && status && strlen(category) && strlen(text));
}

/* Exactly this many bytes, so that the sanitizer sees one more; now and then null. */
static void *room(size_t bytes) {
  return one_in(200) ? NULL : (blocks[block_count++] = calloc(bytes, 1));
}

static size_t mostly(size_t count) { return one_in(60) ? below(2 * count + 2) : count; }

static void *instance(void) { return one_in(300) ? NULL : fmu; }

static double now(void) { return fmu->run.values[STM_FMU_AT_TIME]; }

static unsigned draw_reference(bool settable) {
  const stm_fmu_model *model = fmu->run.model;
  if (one_in(60)) return (unsigned)draw_int();
  for (;;) {
    const unsigned i = (unsigned)below(model->count);
    const stm_fmu_variable *variable = &model->variables[i];
    const bool now_settable = variable->role == STM_FMU_INPUT || variable->tunable ||
                              (variable->has_start && fmu->run.mode <= FMU_INITIALIZATION);
    if (variable->role != STM_FMU_ABSENT && (!settable || now_settable || one_in(300))) return i;
  }
}

static const stm_fmu_variable *variable_at(unsigned reference) {
  return &fmu->run.model->variables[reference < fmu->run.model->count ? reference : 0];
}

static size_t length_of(unsigned reference) {
  return reference < STM_FMU_FIRST ? 1 : fmu->run.size;
}

static double draw_value(unsigned reference) {
  const stm_fmu_variable *variable = variable_at(reference);
  if (variable->property >= 0 && variable->property <= STM_PROP_S && one_in(3))
    return draw_in_box(variable->property);
  if (one_in(10)) return one_in(2) ? variable->min : variable->max;
  return draw_near(variable->has_start ? variable->start : variable->nominal);
}

/* An output of a property model is the core's value at the inputs, however the calls were mixed. */
static void check_output(unsigned reference, size_t k, double value) {
  const stm_fmu_run *run = &fmu->run;
  const int code = variable_at(reference)->property, pair = run->model->pair;
  if (pair < 0 || pair == STM_PAIR_PX || code < 0 || code > STM_PROP_X ||
      variable_at(reference)->has_start)
    return;
  const unsigned flags = (run->values[STM_FMU_AT_REFINE] ? STM_REFINE : 0) |
                         (run->values[STM_FMU_AT_EXTRAPOLATE] ? STM_EXTRAPOLATE : 0);
  stm_medium medium =
      *(fmu->table ? fmu->table : stm_builtin((int)run->values[STM_FMU_AT_FORMULATION], 0));
  medium.flags = flags;
  const double *inputs = run->values + STM_FMU_FIRST + k;
  const double expected = stm_value(&medium, pair, inputs[0], inputs[run->size], code);
  verified++;
  if (value != expected)
    report("%s.%s is %.17g, not %.17g", run->model->name, variable_at(reference)->name, value,
           expected);
}

static void access_variable(bool set) {
  const unsigned reference = draw_reference(set), *references = one_in(200) ? NULL : &reference;
  const stm_fmu_variable *variable = variable_at(reference);
  const size_t n = version == 2 ? 1 : mostly(length_of(reference));
  int type = variable->role == STM_FMU_SIZE ? STM_FMU_UINT64 : variable->type;
  if (one_in(100)) type = (int)below(4);
#define ACCESS(Name2, Name3)                                                                       \
  (set ? EITHER(fmi2Set##Name2(instance(), references, 1, (void *)values),                         \
                fmi3Set##Name3(instance(), references, 1, (void *)values, n))                      \
       : EITHER(fmi2Get##Name2(instance(), references, 1, (void *)values),                         \
                fmi3Get##Name3(instance(), references, 1, (void *)values, n)))
  if (type == STM_FMU_REAL) {
    double *values = room(n * sizeof *values);
    for (size_t k = 0; values && k < n; k++) values[k] = set ? draw_value(reference) : NAN;
    const int status = ACCESS(Real, Float64);
    for (size_t k = 0; !set && status <= fmi3Discard && k < n; k++) {
      REQUIRE(isfinite(values[k]));
      if (status == fmi3OK) check_output(reference, k, values[k]);
    }
  } else if (type == STM_FMU_INTEGER) {
    int *values = room(n * sizeof *values);
    for (size_t k = 0; values && k < n; k++) values[k] = draw_int();
    ACCESS(Integer, Int32);
  } else if (type == STM_FMU_BOOLEAN) {
    unsigned char *values = room(n * (version == 2 ? sizeof(int) : 1));
    if (values && n) values[0] = (unsigned char)below(3);
    ACCESS(Boolean, Boolean);
  } else {
    uint64_t *values = room(n * sizeof *values);
    if (values && n) values[0] = one_in(4) ? draw_bits() : below(20);
    ACCESS(String, UInt64);
  }
}

static void step(void) {
  double time = one_in(40) ? draw_near(now()) : now();
  const double size = one_in(20) ? draw_number() : log_uniform(1e-6, 3);
  bool *flag = room(sizeof *flag);
  steps += EITHER(fmi2DoStep(instance(), time, size, true),
                  fmi3DoStep(instance(), time, size, true, flag, flag, flag, &time)) == fmi3OK;
}

static void exchange(void) {
  const size_t n = mostly(fmu->run.model->state_count);
  double *x = room(n * sizeof *x), time = draw_near(now() + 1);
  for (size_t k = 0; x && k < n && k < fmu->run.model->state_count; k++)
    x[k] = draw_near(fmu->run.values[fmu->run.model->states[k]]);
  void *c = instance(), *flag = room(sizeof(int));
  int status = fmi3Error;
  switch (below(8)) {
  case 0: EITHER(fmi2SetTime(c, time), fmi3SetTime(c, time)); break;
  case 1:
  case 2: EITHER(fmi2SetContinuousStates(c, x, n), fmi3SetContinuousStates(c, x, n)); break;
  case 3:
    status = EITHER(fmi2GetContinuousStates(c, x, n), fmi3GetContinuousStates(c, x, n));
    break;
  case 4:
    status = EITHER(fmi2GetDerivatives(c, x, n), fmi3GetContinuousStateDerivatives(c, x, n));
    break;
  case 5:
    status = EITHER(fmi2GetNominalsOfContinuousStates(c, x, n),
                    fmi3GetNominalsOfContinuousStates(c, x, n));
    break;
  case 6:
    EITHER(fmi2GetEventIndicators(c, x, one_in(9) * n),
           fmi3GetEventIndicators(c, x, one_in(9) * n));
    break;
  default:
    EITHER(fmi2CompletedIntegratorStep(c, true, flag, flag),
           fmi3CompletedIntegratorStep(c, true, flag, flag));
  }
  for (size_t k = 0; status <= fmi3Discard && k < n; k++) REQUIRE(isfinite(x[k]));
}

static void differentiate(void) {
  unsigned unknowns[2], knowns[2];
  const size_t u = 1 + below(2), k = 1 + below(2);
  for (int i = 0; i < 2; i++) {
    knowns[i] = draw_reference(true);
    for (int tries = 0; tries < 9; tries++)
      if (variable_at(unknowns[i] = draw_reference(false))->role >= STM_FMU_DERIVATIVE) break;
  }
  const bool adjoint = version == 3 && one_in(2);
  size_t seeds = (adjoint ? u : k) * fmu->run.size, results = (adjoint ? k : u) * fmu->run.size;
  if (version == 3) seeds = mostly(seeds), results = mostly(results);
  double *seed = room(seeds * sizeof *seed), *result = room(results * sizeof *result);
  for (size_t i = 0; seed && i < seeds; i++) seed[i] = draw_near(1);
  const int status =
      EITHER(fmi2GetDirectionalDerivative(instance(), unknowns, u, knowns, k, seed, result),
             (adjoint ? fmi3GetAdjointDerivative : fmi3GetDirectionalDerivative)(
                 instance(), unknowns, u, knowns, k, seed, seeds, result, results));
  for (size_t i = 0; status == fmi3OK && i < results; i++) REQUIRE(isfinite(result[i]));
}

static void keep_blob(const unsigned char *bytes, size_t size) {
  char path[4096];
  if (!getenv("STM_BLOBS") || blobs >= 200) return;
  snprintf(path, sizeof path, "%s/%03ld.state", getenv("STM_BLOBS"), blobs++);
  FILE *file = fopen(path, "wb");
  REQUIRE(file && fwrite(bytes, 1, size, file) == size && !fclose(file));
}

static int deserialize(const unsigned char *bytes, size_t size, void **state) {
  void *made = NULL;
  const int status = EITHER(fmi2DeSerializeFMUstate(fmu, (const char *)bytes, size, &made),
                            fmi3DeserializeFMUState(fmu, bytes, size, &made));
  if (status != fmi3OK) return status;
  EITHER(fmi2FreeFMUstate(fmu, state), fmi3FreeFMUState(fmu, state));
  *state = made;
  return status;
}

static void serialize(void **state) {
  size_t size = 0;
  EITHER(fmi2SerializedFMUstateSize(fmu, *state, &size),
         fmi3SerializedFMUStateSize(fmu, *state, &size));
  const size_t given = mostly(size);
  unsigned char *bytes = room(given);
  if (EITHER(fmi2SerializeFMUstate(instance(), *state, (char *)bytes, given),
             fmi3SerializeFMUState(instance(), *state, bytes, given)))
    return;
  if (deserialize(bytes, size, state))
    report("%s cannot read its own state of mode %u", fmu->run.model->name,
           ((stm_fmu_run *)*state)->mode);
  keep_blob(bytes, size);
  if (one_in(2)) return;
  bytes = blocks[block_count++] = mutated(bytes, &size);
  deserialize(bytes, size, state);
}

static void use_saved(void) {
  void **state = &saved[below(SAVED)];
  if (!*state || one_in(3))
    EITHER(fmi2GetFMUstate(instance(), state), fmi3GetFMUState(instance(), state));
  else if (one_in(2))
    EITHER(fmi2SetFMUstate(instance(), *state), fmi3SetFMUState(instance(), *state));
  else
    serialize(state);
}

static void begin(void) {
  const double tolerance = draw_near(1e-6), from = one_in(9) ? draw_number() : 0;
  const double to = draw_near(100);
  if (version == 2) fmi2SetupExperiment(instance(), one_in(2), tolerance, from, one_in(4), to);
  EITHER(fmi2EnterInitializationMode(instance()),
         fmi3EnterInitializationMode(instance(), one_in(2), tolerance, from, one_in(4), to));
}

/* From one mode to the next, as an importer would go from `mode`. */
static void advance(unsigned mode) {
  void *c = instance(), *out = room(sizeof(fmi2EventInfo));
  if (mode == FMU_INSTANTIATED && version == 3 && stm_fmu_is_array(fmu->run.model) && one_in(2))
    fmi3EnterConfigurationMode(c);
  else if (mode == FMU_INSTANTIATED)
    begin();
  else if (mode == FMU_CONFIGURATION && version == 3)
    fmi3ExitConfigurationMode(c);
  else if (mode == FMU_INITIALIZATION)
    EITHER(fmi2ExitInitializationMode(c), fmi3ExitInitializationMode(c));
  else if (mode == FMU_EVENT && one_in(3))
    EITHER(fmi2NewDiscreteStates(c, out),
           fmi3UpdateDiscreteStates(c, out, out, out, out, out, out));
  else if (mode == FMU_EVENT && fmu->run.co_simulation && version == 3)
    fmi3EnterStepMode(c);
  else if (mode == FMU_EVENT)
    EITHER(fmi2EnterContinuousTimeMode(c), fmi3EnterContinuousTimeMode(c));
  else if (mode >= FMU_TERMINATED)
    EITHER(fmi2Reset(c), fmi3Reset(c));
  else if (one_in(20))
    EITHER(fmi2Terminate(c), fmi3Terminate(c));
  else if (one_in(10))
    EITHER(fmi2EnterEventMode(c), fmi3EnterEventMode(c));
  else
    mode == FMU_STEP ? step() : exchange();
}

/* Calls that no model has a use for. */
static void call_rarity(void) {
  const char *categories[] = {one_in(2) ? "logStatusError" : one_in(2) ? "%s%n#" : NULL};
  const unsigned reference = draw_reference(false), *r = &reference;
  void *c = instance(), *x = room(8);
  const size_t n = below(2);
  const fmi2StatusKind kind = (fmi2StatusKind)below(5);
  const size_t chosen = version == 2 ? below(12) : 12 + below(39);
  size_t next = 0;
#define MAYBE(call) if (chosen == next++) (void)(call);
#define MAYBE_BOTH(Name) MAYBE(fmi3Get##Name(c, r, n, x, n)) MAYBE(fmi3Set##Name(c, r, n, x, n))
  /* clang-format off */
  MAYBE(fmi2SetDebugLogging(c, one_in(2), n, categories)) MAYBE(fmi2GetStatus(c, kind, x))
  MAYBE(fmi2GetRealStatus(c, kind, x)) MAYBE(fmi2GetIntegerStatus(c, kind, x))
  MAYBE(fmi2GetBooleanStatus(c, kind, x)) MAYBE(fmi2GetStringStatus(c, kind, x))
  MAYBE(fmi2CancelStep(c)) MAYBE(fmi2SetRealInputDerivatives(c, r, n, x, x))
  MAYBE(fmi2GetRealOutputDerivatives(c, r, n, x, x)) MAYBE(fmi2GetString(c, r, n, x))
  MAYBE(fmi2GetVersion()) MAYBE(fmi2GetTypesPlatform())

  MAYBE(fmi3SetDebugLogging(c, one_in(2), n, categories)) MAYBE(fmi3GetVersion())
  MAYBE_BOTH(Float32) MAYBE_BOTH(Int8) MAYBE_BOTH(UInt8) MAYBE_BOTH(Int16) MAYBE_BOTH(UInt16)
  MAYBE_BOTH(UInt32) MAYBE_BOTH(Int64) MAYBE_BOTH(String)
  MAYBE(fmi3GetBinary(c, r, n, x, x, n)) MAYBE(fmi3SetBinary(c, r, n, x, x, n))
  MAYBE(fmi3GetClock(c, r, n, x)) MAYBE(fmi3SetClock(c, r, n, x))
  MAYBE(fmi3GetIntervalDecimal(c, r, n, x, x)) MAYBE(fmi3GetIntervalFraction(c, r, n, x, x, x))
  MAYBE(fmi3GetShiftDecimal(c, r, n, x)) MAYBE(fmi3GetShiftFraction(c, r, n, x, x))
  MAYBE(fmi3SetIntervalDecimal(c, r, n, x)) MAYBE(fmi3SetIntervalFraction(c, r, n, x, x))
  MAYBE(fmi3SetShiftDecimal(c, r, n, x)) MAYBE(fmi3SetShiftFraction(c, r, n, x, x))
  MAYBE(fmi3GetOutputDerivatives(c, r, n, x, x, n)) MAYBE(fmi3ActivateModelPartition(c, *r, 0))
  MAYBE(fmi3GetNumberOfVariableDependencies(c, *r, x))
  MAYBE(fmi3GetVariableDependencies(c, *r, x, x, x, x, n))
  MAYBE(fmi3EvaluateDiscreteStates(c)) MAYBE(fmi3GetNumberOfEventIndicators(c, x))
  MAYBE(fmi3GetNumberOfContinuousStates(c, x)) MAYBE(fmi3EnterConfigurationMode(c))
  MAYBE(fmi3InstantiateScheduledExecution("a", "b", NULL, 0, 0, NULL, log3_message, 0, 0, 0))
  /* clang-format on */
  REQUIRE(next == 12 + 39);
}

static void call_something(void) {
  const size_t chance = below(100);
  if (chance < 2) call_rarity();
  else if (chance < 4) advance(1u << below(8));
  else if (chance < 35 || (fmu->run.mode == FMU_FAILED && one_in(2))) advance(fmu->run.mode);
  else if (chance < 45) use_saved();
  else if (chance < 68 || fmu->run.mode == FMU_INSTANTIATED) access_variable(true);
  else if (chance < 95) access_variable(false);
  else differentiate();
  while (block_count) free(blocks[--block_count]);
}

static stm_fmu *instantiate(const stm_fmu_model *model, const char *table) {
  static const fmi2CallbackFunctions CALLBACKS = {.logger = log2_message};
  char token[64], folder[4096];
  snprintf(token, sizeof token, "{%s-%04x%08zx}", model->fingerprint, one_in(5),
           stm_fmu_is_array(model) ? 1 + below(20) : 1);
  snprintf(folder, sizeof folder, "%s%.*s", version == 2 ? "file://" : "",
           (int)(strrchr(table, '/') - table), table);
  if (one_in(30)) token[below(strlen(token))] = (char)draw_bits();
  if (one_in(30)) folder[below(strlen(folder))] = one_in(2) ? '%' : '\0';
  const char *name = one_in(50) ? NULL : "100% #1";
  if (version == 2)
    return fmi2Instantiate(name, (fmi2Type)below(2), token, folder, &CALLBACKS, false, false);
  if (one_in(2))
    return fmi3InstantiateModelExchange(name, token, folder, false, false, NULL, log3_message);
  return fmi3InstantiateCoSimulation(name, token, folder, false, false, one_in(2), one_in(2), NULL,
                                     0, NULL, log3_message, NULL);
}

int main(int argument_count, char **arguments) {
  const long rounds = start(argument_count, arguments);
  long sequences = 0;
  for (long round = 0; round < rounds; round++)
    for (const stm_fmu_model *const *model = stm_fmu_models; *model; model++)
      for (version = 2; version <= 3; version++) {
        doing = (*model)->name;
        if (!(fmu = instantiate(*model, arguments[3]))) continue;
        for (int i = 0; i < CALLS; i++) watch(60), call_something();
        for (int i = 0; i < SAVED; i++)
          EITHER(fmi2FreeFMUstate(fmu, &saved[i]), fmi3FreeFMUState(fmu, &saved[i]));
        (version == 2 ? fmi2FreeInstance : fmi3FreeInstance)(fmu);
        sequences++;
      }
  printf("%ld sequences of %d calls, %ld steps taken, %ld outputs verified\n", sequences, CALLS,
         steps, verified);
  REQUIRE(steps > sequences && verified > sequences / 4);
  return finish();
}
