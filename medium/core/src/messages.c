/* Statuses in words. */
#include <math.h>
#include <stdio.h>

#include "backend.h"
#include "numbers.h"

#define NAME_AND_UNIT(name, unit) {#name, unit},
static const struct {
  const char *name, *unit;
} PROPERTIES[] = {STM_EACH_PROPERTY(NAME_AND_UNIT)};

#define INPUT_CODES(name, code, first, second, first_code, second_code) {first_code, second_code},
static const int INPUTS[][2] = {STM_EACH_PAIR(INPUT_CODES)};

const char *stm_core_status_message(int status) {
  switch (status) {
#define MESSAGE(code, text)                                                                        \
  case code: return text;
    STM_EACH_STATUS(MESSAGE)
  }
  return "unknown status";
}

typedef struct {
  char text[64];
} phrase;

/* "p = 100000 Pa", with as many digits as tell the value from a limit just beside it. */
static phrase quantity(int code, double value) {
  phrase result;
  const bool bare = code == STM_PROP_X;
  snprintf(result.text, sizeof result.text, "%s = %.12g%s%s", PROPERTIES[code].name, value,
           bare ? "" : " ", bare ? "" : PROPERTIES[code].unit);
  return result;
}

static void temperature_limit(const stm_medium *medium, int pair, double p, bool low, char *text,
                              size_t size) {
  double T_min, T_max;
  medium->backend->T_range(medium, p, &T_min, &T_max);
  const double T = low ? T_min : T_max;
  const int second = INPUTS[pair][1];
  stm_state edge;
  if (second != STM_PROP_T && stm_core_state(medium, STM_PAIR_PT, p, T, 0, &edge) == STM_OK)
    snprintf(text, size, " (the limit at this pressure is %s, where %s)",
             quantity(STM_PROP_T, T).text,
             quantity(second, stm_core_property(medium, &edge, second)).text);
  else
    snprintf(text, size, " (the limit at this pressure is %s)", quantity(STM_PROP_T, T).text);
}

static void limit(const stm_medium *medium, int pair, double a, int status, char *text,
                  size_t size) {
  const stm_limits limits = medium->backend->limits(medium);
  const int first = INPUTS[pair][0];
  const bool on_line = INPUTS[pair][1] == STM_PROP_X;
  const bool low = status == STM_TEMPERATURE_TOO_LOW || status == STM_ICE;
  phrase bound;
  if (status == STM_PRESSURE_TOO_LOW) {
    bound = quantity(STM_PROP_P, on_line ? limits.p_sat_min : limits.p_min);
  } else if (status == STM_ABOVE_CRITICAL) {
    bound = first == STM_PROP_T ? quantity(STM_PROP_T, STM_TC) : quantity(STM_PROP_P, STM_PC);
  } else if (status == STM_PRESSURE_TOO_HIGH) {
    bound = quantity(STM_PROP_P, limits.p_max);
  } else if (!low && status != STM_TEMPERATURE_TOO_HIGH) {
    return;
  } else if (first == STM_PROP_P && !on_line && isgreaterequal(a, limits.p_min) &&
             islessequal(a, limits.p_max)) {
    temperature_limit(medium, pair, a, low, text, size);
    return;
  } else if (status == STM_ICE) {
    return; /* where ice begins depends on the pressure, which is not known */
  } else if (low) {
    bound = quantity(STM_PROP_T, on_line ? limits.T_sat_min : limits.T_min);
  } else {
    double T_min, T_max;
    medium->backend->T_range(medium, limits.p_max, &T_min, &T_max);
    bound = quantity(STM_PROP_T, limits.T_max);
    if (T_max < limits.T_max) {
      snprintf(text, size, " (the limit is %s, and at high pressure %s)", bound.text,
               quantity(STM_PROP_T, T_max).text);
      return;
    }
  }
  snprintf(text, size, " (the limit is %s)", bound.text);
}

void stm_core_describe(const stm_medium *medium, int pair, double a, double b, int status,
                       char *text, size_t size) {
  if (pair < 0 || pair >= STM_PAIR_COUNT) {
    snprintf(text, size, "%s", stm_core_status_message(STM_BAD_ARGUMENT));
    return;
  }
  char broken[200] = "";
  limit(medium, pair, a, status, broken, sizeof broken);
  snprintf(text, size, "%s, %s: %s%s", quantity(INPUTS[pair][0], a).text,
           quantity(INPUTS[pair][1], b).text, stm_core_status_message(status), broken);
}
