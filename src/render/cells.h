/* Text as a value of JSON or a field of CSV. */
#ifndef SPANLAB_RENDER_CELLS_H
#define SPANLAB_RENDER_CELLS_H

#include "base/buffer.h"

/* These write at `at`, where there must be the room that …_ROOM gives, and return the new end. */
#define JSON_ROOM(count) (6 * (count) + 2)
#define CSV_ROOM(count) (2 * (count) + 3)
enum { NUMBER_ROOM = 24 };

/* Exact. Controls are escaped, those above ASCII too. */
char *write_json(char *at, const uint8_t *bytes, size_t count);
/* RFC 4180, with a `'` before what a spreadsheet would run. */
char *write_csv(char *at, const uint8_t *bytes, size_t count);
char *write_number(char *at, uint64_t number);

void put_json(Buffer *out, const void *bytes, size_t count);
const char *json_string(const char *text);
const char *csv_field(const char *text);

#endif
