/* libFuzzer's way into one reader. Each input is tried as it is, and with its checksum repaired. */
#include "harness.h"
#include "mutate.h"

int LLVMFuzzerTestOneInput(const unsigned char *data, size_t size) {
  unsigned char *repaired = memcpy(malloc(size), data, size);
  repair_checksum(repaired, size);
  seed_draws(size); /* so that a finding can be repeated from its file */
  if (memcmp(data, repaired, size)) REQUIRE(!try_bytes(data, size));
  try_bytes(repaired, size);
  free(repaired);
  if (finish()) abort();
  return 0;
}
