/* The one writer of JSON. It puts in the commas and the quotes, so that no caller concatenates. (A
 * listing's rows are too many for it, and have a formatter of their own in rows.h.) */
#ifndef SPANLAB_RENDER_JSON_H
#define SPANLAB_RENDER_JSON_H

#include "base/buffer.h"

/* Start one as {.out = &buffer}. */
typedef struct {
    Buffer *out;
    bool after_value; /* so the next key or element needs a comma */
} JsonWriter;

void json_begin_object(JsonWriter *writer);
void json_end_object(JsonWriter *writer);
void json_begin_array(JsonWriter *writer);
void json_end_array(JsonWriter *writer);
/* In an object, before each value. */
void json_key(JsonWriter *writer, const char *key);

void json_null(JsonWriter *writer);
void json_bool(JsonWriter *writer, bool truth);
void json_number(JsonWriter *writer, uint64_t number);
void json_text(JsonWriter *writer, const char *text);
/* Valid UTF-8, which may hold NUL. */
void json_bytes(JsonWriter *writer, const void *bytes, size_t count);
/* A value that is JSON already, such as the digits of a number of any size. */
void json_verbatim(JsonWriter *writer, const char *json);

#endif
