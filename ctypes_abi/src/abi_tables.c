/* Media backed by a table file. */
#include "abi.h"
#include "table.h"

int stm_table_open(const char *path, unsigned flags, const stm_medium **medium) {
  if (medium) *medium = NULL;
  if (!path || !medium) return STM_NULL_POINTER;
  if (flags & ~(unsigned)(STM_REFINE | STM_EXTRAPOLATE)) return STM_BAD_ARGUMENT;
  stm_medium *opened;
  const int status = stm_core_table_open(path, flags, &opened);
  *medium = opened;
  return status;
}

void stm_table_close(const stm_medium *medium) { stm_core_table_close((stm_medium *)medium); }
