/* The fuzz targets. Each takes any bytes, and aborts if it finds a fault. */
#ifndef SPANLAB_TESTS_FUZZ_TARGETS_H
#define SPANLAB_TESTS_FUZZ_TARGETS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* expression, regex, decoder, interpreter, engines and dialects. */
extern const char *const fuzz_targets[6];

/* False if there is no such target. It turns file access off for good. */
bool fuzz(const char *target, const uint8_t *data, size_t size);

#endif
