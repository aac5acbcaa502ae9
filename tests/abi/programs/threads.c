/* Solves the same points on several threads at once, before anything else has called the library,
 * and then on one. Arguments: a formulation. Prints the number of states that were solved. */
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <steammedium.h>

enum { THREADS = 4, POINTS = 150, PAIRS = STM_PAIR_SX + 1, FLAGS = 4, OUTPUTS = 4 };

typedef struct {
  stm_state states[FLAGS][PAIRS][POINTS];
  double columns[FLAGS][PAIRS][OUTPUTS * POINTS];
} results;

static int formulation;
static pthread_mutex_t start = PTHREAD_MUTEX_INITIALIZER;

static void *work(void *output) {
  static const char *const INPUTS[PAIRS][2] = {
      {"p", "h"},   {"p", "s"},   {"h", "s"}, {"p", "T"},   {"p", "x"}, {"T", "x"},
      {"T", "rho"}, {"p", "rho"}, {"T", "s"}, {"rho", "u"}, {"h", "x"}, {"s", "x"}};
  static const int CODES[OUTPUTS] = {STM_PROP_T, STM_PROP_RHO, STM_PROP_W, STM_PROP_CONDUCTIVITY};
  results *out = output;
  stm_state given[POINTS];
  pthread_mutex_lock(&start);
  pthread_mutex_unlock(&start);
  const stm_medium *source = stm_builtin(formulation, STM_EXTRAPOLATE);
  for (int i = 0; i < POINTS; i++)
    stm_state_ph(source, 1e4 + 2.5e3 * i * i, 3e4 * (i * 37 % POINTS) - 1e5, given + i);
  for (unsigned flags = 0; flags < FLAGS; flags++) {
    const stm_medium *water = stm_builtin(formulation, flags);
    for (int pair = 0; pair < PAIRS; pair++) {
      double a[POINTS], b[POINTS];
      for (int i = 0; i < POINTS; i++) {
        a[i] = stm_property(source, given + i, stm_property_code(INPUTS[pair][0]));
        b[i] = stm_property(source, given + i, stm_property_code(INPUTS[pair][1]));
        stm_state_from(water, pair, a[i], b[i], 0, &out->states[flags][pair][i]);
      }
      stm_array(water, pair, 0, POINTS, a, b, OUTPUTS, CODES, out->columns[flags][pair], NULL);
    }
  }
  return NULL;
}

int main(int count, char **arguments) {
  static results found[THREADS + 1];
  pthread_t threads[THREADS];
  if (count != 2) return 1;
  formulation = atoi(arguments[1]);
  /* Different leftovers in each, so that a member that is never written shows. */
  for (int t = 0; t <= THREADS; t++) memset(found + t, t, sizeof *found);
  pthread_mutex_lock(&start);
  for (int t = 0; t < THREADS; t++)
    if (pthread_create(threads + t, NULL, work, found + t) != 0) return 2;
  pthread_mutex_unlock(&start);
  for (int t = 0; t < THREADS; t++) pthread_join(threads[t], NULL);
  work(found + THREADS);
  for (int t = 0; t < THREADS; t++)
    if (memcmp(found + t, found + THREADS, sizeof *found) != 0) return 3;

  int solved = 0;
  for (int flags = 0; flags < FLAGS; flags++)
    for (int pair = 0; pair < PAIRS; pair++)
      for (int i = 0; i < POINTS; i++) solved += found->states[flags][pair][i].status >= 0;
  printf("%d\n", solved);
  return 0;
}
