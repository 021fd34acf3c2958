#include "render/json.h"

#include "render/cells.h"

#include <inttypes.h>

static void separate(JsonWriter *writer) {
    if (writer->after_value)
        put_char(writer->out, ',');
    writer->after_value = true;
}

static void open_bracket(JsonWriter *writer, char bracket) {
    separate(writer);
    put_char(writer->out, bracket);
    writer->after_value = false;
}

static void close_bracket(JsonWriter *writer, char bracket) {
    put_char(writer->out, bracket);
    writer->after_value = true;
}

void json_begin_object(JsonWriter *writer) {
    open_bracket(writer, '{');
}

void json_end_object(JsonWriter *writer) {
    close_bracket(writer, '}');
}

void json_begin_array(JsonWriter *writer) {
    open_bracket(writer, '[');
}

void json_end_array(JsonWriter *writer) {
    close_bracket(writer, ']');
}

void json_key(JsonWriter *writer, const char *key) {
    json_text(writer, key);
    put_char(writer->out, ':');
    writer->after_value = false;
}

void json_null(JsonWriter *writer) {
    json_verbatim(writer, "null");
}

void json_bool(JsonWriter *writer, bool truth) {
    json_verbatim(writer, truth ? "true" : "false");
}

void json_number(JsonWriter *writer, uint64_t number) {
    separate(writer);
    putf(writer->out, "%" PRIu64, number);
}

void json_text(JsonWriter *writer, const char *text) {
    json_bytes(writer, text, strlen(text));
}

void json_bytes(JsonWriter *writer, const void *bytes, size_t count) {
    separate(writer);
    put_json(writer->out, bytes, count);
}

void json_verbatim(JsonWriter *writer, const char *json) {
    separate(writer);
    put(writer->out, json);
}
