/* `fmu_host LIBRARY TOKEN RESOURCES ROUNDS` reads points "p h", and prints for one point the CPU
 * time in ns of stm_state_ph, and of setting p and h, stepping, and getting T, rho and s. */
#include <math.h>
#include <steammedium.h>
#include <time.h>

#include "host.h"

enum { MOST = 4096 };
static const unsigned INPUTS[] = {8, 9}, OUTPUTS[] = {10, 11, 13};
static double points[MOST][2];
static int count;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
  return 1e9 * (double)time.tv_sec + (double)time.tv_nsec;
}

static double direct(void) {
  const stm_medium *water = stm_builtin(STM_IF97, 0);
  double sum = 0;
  for (int i = 0; i < count; i++) {
    stm_state state;
    REQUIRE(!stm_state_ph(water, points[i][0], points[i][1], &state));
    sum += state.T + state.rho + state.s;
  }
  return sum;
}

static double stepped(void *instance, double time) {
  double sum = 0, results[3];
  for (int i = 0; i < count; i++) {
    REQUIRE(!ACCESS(set, instance, INPUTS, 2, points[i]) && !host_step(instance, time + i, 1));
    REQUIRE(!ACCESS(get, instance, OUTPUTS, 3, results));
    sum += results[0] + results[1] + results[2];
  }
  return sum;
}

int main(int argument_count, char **arguments) {
  REQUIRE(argument_count == 5);
  while (count < MOST && scanf("%lf %lf", &points[count][0], &points[count][1]) == 2) count++;
  host_load(arguments[1]);
  void *instance = host_create(arguments[2], arguments[3]);
  REQUIRE(instance && !host_initialize(instance));
  double best_direct = INFINITY, best_stepped = INFINITY;
  for (int round = 0; round < atoi(arguments[4]); round++) {
    const double start = now(), expected = direct(), middle = now();
    REQUIRE(stepped(instance, (double)round * count) == expected);
    best_stepped = fmin(best_stepped, now() - middle);
    best_direct = fmin(best_direct, middle - start);
  }
  printf("%g %g\n", best_direct / count, best_stepped / count);
  fflush(stdout);
  _Exit(0); /* PythonFMU does not survive being unloaded by a C program */
}
