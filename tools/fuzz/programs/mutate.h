#ifndef MUTATE_H
#define MUTATE_H

#include <stddef.h>

void repair_checksum(unsigned char *bytes, size_t size);
/* A damaged copy to free, mostly with a checksum that fits it. Updates *size. */
unsigned char *mutated(const unsigned char *original, size_t *size);

/* Each reader's trial: reads the bytes and uses what it accepts. Returns whether it did. */
int try_bytes(const unsigned char *bytes, size_t size);

#endif
