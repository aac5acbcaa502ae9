/* For the programs that share the build of faults.c, but use inputs alone. */
#include <stdbool.h>

bool fault_is_due(void) { return false; }
