/* Loads an FMU's binary into a plain C program, for the FMI version given by -DFMI=2 or 3. */
#ifndef HOST_H
#define HOST_H

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef _WIN32
#include <windows.h>
#define dlopen(path, flags) ((void *)LoadLibraryA(path))
#define dlsym(library, name) GetProcAddress(library, name)
#define dlerror() "LoadLibrary failed"
#else
#include <dlfcn.h>
#endif

#define REQUIRE(condition)                                                                         \
  do {                                                                                             \
    if (!(condition)) fprintf(stderr, "failed: %s\n", #condition), exit(1);                        \
  } while (0)

/* clang-format off */
#if FMI == 2
#include "fmi2Functions.h"
typedef fmi2Boolean host_boolean;
#define FUNCTIONS(X) X(fmi2Instantiate, create) X(fmi2FreeInstance, free)                          \
  X(fmi2SetupExperiment, set_up) X(fmi2EnterInitializationMode, enter)                             \
  X(fmi2ExitInitializationMode, exit) X(fmi2DoStep, step) X(fmi2SetReal, set) X(fmi2GetReal, get)  \
  X(fmi2SetInteger, set_integer) X(fmi2SetBoolean, set_boolean) X(fmi2GetFMUstate, save)           \
  X(fmi2SetFMUstate, restore) X(fmi2FreeFMUstate, free_saved)                                      \
  X(fmi2SerializedFMUstateSize, blob_size) X(fmi2SerializeFMUstate, serialize)                     \
  X(fmi2DeSerializeFMUstate, deserialize)
#define ACCESS(function, instance, references, count, values)                                      \
  fmi.function(instance, references, count, values)
#else
#include "fmi3Functions.h"
typedef fmi3Boolean host_boolean;
#define FUNCTIONS(X) X(fmi3InstantiateCoSimulation, create) X(fmi3FreeInstance, free)              \
  X(fmi3EnterInitializationMode, enter) X(fmi3ExitInitializationMode, exit) X(fmi3DoStep, step)    \
  X(fmi3SetFloat64, set) X(fmi3GetFloat64, get) X(fmi3SetInt32, set_integer)                       \
  X(fmi3SetBoolean, set_boolean) X(fmi3GetFMUState, save) X(fmi3SetFMUState, restore)              \
  X(fmi3FreeFMUState, free_saved) X(fmi3SerializedFMUStateSize, blob_size)                         \
  X(fmi3SerializeFMUState, serialize) X(fmi3DeserializeFMUState, deserialize)
#define ACCESS(function, instance, references, count, values)                                      \
  fmi.function(instance, references, count, values, count)
#endif
/* clang-format on */

#define MEMBER(function, member) function##TYPE *member;
static struct {
  FUNCTIONS(MEMBER)
} fmi;

static void host_load(const char *path) {
  void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  if (!library) fprintf(stderr, "%s: %s\n", path, dlerror()), exit(1);
#define LOOK_UP(function, member) REQUIRE(fmi.member = (function##TYPE *)dlsym(library, #function));
  FUNCTIONS(LOOK_UP)
}

#if FMI == 2
static void host_log(void *environment, const char *name, fmi2Status status, const char *category,
                     const char *message, ...) {
  fprintf(stderr, "%s\n", message);
}

static void *host_create(const char *token, const char *resources) {
  static const fmi2CallbackFunctions callbacks = {host_log, calloc, free, NULL, NULL};
  return fmi.create("host", fmi2CoSimulation, token, resources, &callbacks, false, false);
}

static int host_initialize(void *instance) {
  return fmi.set_up(instance, false, 0, 0, false, 0) || fmi.enter(instance) || fmi.exit(instance);
}

static inline int host_step(void *instance, double time, double step) {
  return fmi.step(instance, time, step, true);
}
#else
static void host_log(void *environment, fmi3Status status, const char *category,
                     const char *message) {
  fprintf(stderr, "%s\n", message);
}

static void *host_create(const char *token, const char *resources) {
  return fmi.create("host", token, resources, false, false, false, false, NULL, 0, NULL, host_log,
                    NULL);
}

static int host_initialize(void *instance) {
  return fmi.enter(instance, false, 0, 0, false, 0) || fmi.exit(instance);
}

static inline int host_step(void *instance, double time, double step) {
  bool event, terminate, early;
  return fmi.step(instance, time, step, true, &event, &terminate, &early, &time);
}
#endif

#endif
