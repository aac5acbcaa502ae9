/* Seeded mutations for one reader. Arguments: a seed, a count, and sound files. */
#include "harness.h"
#include "mutate.h"

int main(int argument_count, char **arguments) {
  const long count = start(3, arguments);
  long accepted = 0;
  doing = "mutations";
  for (long i = 0; i < count; i++) {
    watch(60);
    size_t size;
    unsigned char *original = read_file(arguments[3 + i % (argument_count - 3)], &size);
    if (i < argument_count - 3) REQUIRE(try_bytes(original, size));
    unsigned char *bytes = mutated(original, &size);
    accepted += try_bytes(bytes, size);
    free(bytes);
    free(original);
  }
  printf("%ld files, %ld accepted and used\n", count, accepted);
  REQUIRE(accepted > count / 20 && accepted < count);
  return finish();
}
