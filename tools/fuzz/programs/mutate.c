/* Damages a file of little-endian words that ends in a CRC-32. */
#include "mutate.h"

#include "harness.h"

void repair_checksum(unsigned char *bytes, size_t size) {
  static uint32_t steps[256];
  if (size < 4) return;
  for (uint32_t byte = steps[255] ? 256 : 0; byte < 256; byte++) {
    steps[byte] = byte;
    for (int bit = 0; bit < 8; bit++)
      steps[byte] = steps[byte] >> 1 ^ (steps[byte] & 1) * 0xedb88320u;
  }
  uint32_t crc = ~0u;
  for (size_t i = 0; i < size - 4; i++) crc = steps[(crc ^ bytes[i]) & 255] ^ crc >> 8;
  for (int i = 0; i < 4; i++) bytes[size - 4 + i] = (unsigned char)(~crc >> 8 * i);
}

static void mutate_once(unsigned char *bytes, size_t size) {
  /* Headers and grids come first, and are a small part of a file. */
  const size_t at = below(one_in(3) && size > 1024 ? 1024 : size) / 8 * 8;
  if (at + 8 > size) return;
  double number;
  const int word = draw_int();
  memcpy(&number, bytes + at, sizeof number);
  switch (below(8)) {
  case 0: bytes[at + below(8)] ^= (unsigned char)(1 << below(8)); return;
  case 1: memcpy(bytes + at + 4 * below(2), &word, sizeof word); return;
  case 2: memmove(bytes + at, bytes + below(size / 8) * 8, 8); return;
  case 3: number *= one_in(2) ? -1 : log_uniform(1e-9, 1e9); break;
  case 4: number = 0; break;
  default: number = draw_near(number);
  }
  memcpy(bytes + at, &number, sizeof number);
}

unsigned char *mutated(const unsigned char *original, size_t *size) {
  const size_t whole = *size;
  if (one_in(12)) *size = one_in(2) ? below(whole) : whole + below(17) - 8;
  unsigned char *bytes = calloc(*size, 1);
  memcpy(bytes, original, *size < whole ? *size : whole);
  for (size_t n = 1 + below(one_in(2) ? 2 : 1 + whole / 400); *size && n > 0; n--)
    mutate_once(bytes, *size);
  if (!one_in(8)) repair_checksum(bytes, *size);
  return bytes;
}
