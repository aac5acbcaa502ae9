/* An importer with no Python. `host LIBRARY` obeys the commands on its input:
 *
 *   new TOKEN | real REF X | integer REF N | boolean REF N | initialize | step DT | get REF
 *   resources LOCATION | save | restore HEX | crowd | threads
 *
 * get and save print a line. crowd and threads need WaterPH. Any failure ends the program. */
#include "host.h"

#include <fenv.h>
#include <string.h>
#ifndef _WIN32
#include <pthread.h>
#endif

enum { CROWD = 5000, THREADS = 4, STEPS = 20000, BLOB_BYTES = 4096 };
static const unsigned P_AND_H[] = {8, 9}, TEMPERATURE = 10;
static char token[64], resources[4096];

static void *started(void) {
  void *instance = host_create(token, resources);
  REQUIRE(instance && !host_initialize(instance));
  return instance;
}

static double temperature(void *instance, double time, int point) {
  const double inputs[] = {1e4 + 4e3 * (point % 7919), 2e5 + 700.0 * (point % 4999)};
  double T;
  REQUIRE(!ACCESS(set, instance, P_AND_H, 2, inputs) && !host_step(instance, time, 1));
  REQUIRE(!ACCESS(get, instance, &TEMPERATURE, 1, &T));
  return T;
}

/* All alive at once, and each still has its own answer after the others have run. */
static void crowd(void) {
  static void *instances[CROWD];
  static double expected[CROWD];
  for (int i = 0; i < CROWD; i++) expected[i] = temperature(instances[i] = started(), 0, i);
  for (int i = 0; i < CROWD; i++) {
    double T;
    REQUIRE(!ACCESS(get, instances[i], &TEMPERATURE, 1, &T) && T == expected[i]);
    fmi.free(instances[i]);
  }
  printf("%d\n", CROWD);
}

typedef struct {
  int first;
  double sum;
} job;

static void *work(void *argument) {
  job *own = argument;
  void *instance = started();
  for (int i = 0; i < STEPS; i++) own->sum += temperature(instance, i, own->first + i);
  fmi.free(instance);
  return NULL;
}

#ifdef _WIN32
static DWORD WINAPI windows_work(void *argument) { return work(argument) != NULL; }
typedef HANDLE pthread_t;
#define pthread_create(thread, options, function, argument)                                        \
  !(*(thread) = CreateThread(NULL, 0, windows_work, argument, 0, NULL))
#define pthread_join(thread, result) WaitForSingleObject(thread, INFINITE)
#endif

static void threads(void) {
  pthread_t running[THREADS];
  job together[THREADS];
  for (int i = 0; i < THREADS; i++) {
    together[i] = (job){1000 * i, 0};
    REQUIRE(!pthread_create(&running[i], NULL, work, &together[i]));
  }
  for (int i = 0; i < THREADS; i++) REQUIRE(!pthread_join(running[i], NULL));
  for (int i = 0; i < THREADS; i++) {
    job alone = {together[i].first, 0};
    work(&alone);
    REQUIRE(alone.sum == together[i].sum);
  }
  printf("%d\n", THREADS);
}

static void save(void *instance) {
  unsigned char blob[BLOB_BYTES];
  void *saved = NULL;
  size_t size;
  REQUIRE(!fmi.save(instance, &saved) && !fmi.blob_size(instance, saved, &size));
  REQUIRE(!fmi.serialize(instance, saved, (void *)blob, sizeof blob));
  REQUIRE(!fmi.free_saved(instance, &saved));
  for (size_t i = 0; i < size; i++) printf("%02x", blob[i]);
  puts("");
}

static void restore(void *instance) {
  char hex[2 * BLOB_BYTES];
  unsigned char blob[BLOB_BYTES];
  void *saved = NULL;
  size_t size = 0;
  REQUIRE(scanf("%8191s", hex) == 1);
  for (unsigned byte; sscanf(hex + 2 * size, "%2x", &byte) == 1;)
    blob[size++] = (unsigned char)byte;
  REQUIRE(!fmi.deserialize(instance, (void *)blob, size, &saved) && !fmi.restore(instance, saved));
  REQUIRE(!fmi.free_saved(instance, &saved));
}

static double number(void) {
  double value;
  REQUIRE(scanf("%lf", &value) == 1);
  return value;
}

static double get(void *instance, unsigned reference) {
  double value;
  REQUIRE(!ACCESS(get, instance, &reference, 1, &value));
  return value;
}

#define SET(function, Type)                                                                        \
  do {                                                                                             \
    const unsigned reference = (unsigned)number();                                                 \
    const Type value = (Type)number();                                                             \
    REQUIRE(!ACCESS(function, instance, &reference, 1, &value));                                   \
  } while (0)

int main(int count, char **arguments) {
  REQUIRE(count == 2);
  host_load(arguments[1]);
  void *instance = NULL;
  for (char command[16]; scanf("%15s", command) == 1;) {
    if (!strcmp(command, "new")) {
      fmi.free(instance);
      REQUIRE(scanf("%63s", token) == 1 && (instance = host_create(token, resources)));
    } else if (!strcmp(command, "resources")) REQUIRE(scanf(" %4095[^\n]", resources) == 1);
    else if (!strcmp(command, "real")) SET(set, double);
    else if (!strcmp(command, "integer")) SET(set_integer, int);
    else if (!strcmp(command, "boolean")) SET(set_boolean, host_boolean);
    else if (!strcmp(command, "initialize")) REQUIRE(!host_initialize(instance));
    else if (!strcmp(command, "step")) REQUIRE(!host_step(instance, get(instance, 0), number()));
    else if (!strcmp(command, "get")) printf("%.17g\n", get(instance, (unsigned)number()));
    else if (!strcmp(command, "save")) save(instance);
    else if (!strcmp(command, "restore")) restore(instance);
    else if (!strcmp(command, "crowd")) crowd();
    else if (!strcmp(command, "threads")) threads();
    else REQUIRE(!"a known command");
  }
  fmi.free(instance);
  REQUIRE(!fetestexcept(FE_INVALID | FE_OVERFLOW | FE_DIVBYZERO)); /* some importers trap them */
  return 0;
}
