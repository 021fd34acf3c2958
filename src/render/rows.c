#include "render/rows.h"

#include "render/cells.h"
#include "render/list_rows.h"

#include <string.h>

static Boilerplate boilerplate(const char *text) {
    return (Boilerplate){text, strlen(text)};
}

static const char *row_prefix(Format format, const char *file) {
    if (format == FORMAT_CSV)
        return file == NULL ? "" : textf("%s,", csv_field(file));
    return file == NULL ? "{" : textf("{\"@file\":%s,", json_string(file));
}

RowStyle row_style_new(Format format, const Variables *variables, Offsets offsets, bool lines,
                       const char *file) {
    enum { ROOM_A_LINE = 2 * NUMBER_ROOM };
    Boilerplate *keys = NEW_ARRAY(Boilerplate, variables_count(variables));
    RowStyle style = {.variables = variables,
                      .offsets = offsets,
                      .lines = lines,
                      .file = file,
                      .prefix = boilerplate(row_prefix(format, file)),
                      .keys = keys};
    style.fixed_room = style.prefix.length + ROOM_A_LINE;
    for (Var var = 0; var < variables_count(variables); var++) {
        keys[var] =
            boilerplate(textf("%s:{\"start\":", json_string(variable_name(variables, var))));
        style.fixed_room += keys[var].length + ROOM_A_SPAN;
    }
    return style;
}

/* Programs find a column by its name, so `@timestamp` stays as it is, like `@line`. A name that
 * could be a formula is disarmed as any field is. */
static const char *csv_heading(const char *name) {
    static const char harmless[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_.";
    if (name[0] == '@' && name[1 + strspn(name + 1, harmless)] == '\0')
        return name;
    return csv_field(name);
}

void put_csv_header(Buffer *out, const RowStyle *style) {
    Names columns = {0};
    if (style->file != NULL)
        PUSH(columns, "@file");
    if (style->lines)
        PUSH(columns, "@line");
    for (Var var = 0; var < variables_count(style->variables); var++) {
        const char *name = variable_name(style->variables, var);
        PUSH(columns, csv_heading(name));
        PUSH(columns, csv_heading(textf("%s.start", name)));
        PUSH(columns, csv_heading(textf("%s.end", name)));
    }
    putf(out, "%s\r\n", text_join(columns.at, columns.count, ","));
}

static inline char *write_boilerplate(char *at, Boilerplate bytes) {
    if (bytes.length > 0)
        memcpy(at, bytes.text, bytes.length);
    return at + bytes.length;
}

#define WRITE_LITERAL(at, text) write_boilerplate(at, (Boilerplate){text, sizeof(text) - 1})

/* Makes room for the row, at `expansion` bytes for one of text, and writes its prefix. An
 * unassigned span has no length, so it needs no case of its own. */
static inline char *begin_row(const RowStyle *style, const Row *row, Buffer *out,
                              size_t expansion) {
    size_t room = style->fixed_room;
    for (Var var = 0; var < variables_count(style->variables); var++)
        room += expansion * (size_t)(row->mapping.spans[var].end - row->mapping.spans[var].start);
    RESERVE(*out, out->count + room);
    return write_boilerplate(out->at + out->count, style->prefix);
}

/* Each field is written with a comma after it. This takes back the last one, if there was a field.
 */
static inline char *without_last_comma(const Buffer *out, char *at) {
    const char *row_start = out->at + out->count;
    return at > row_start && at[-1] == ',' ? at - 1 : at;
}

static inline void end_row(Buffer *out, const char *at) {
    out->count = (size_t)(at - out->at);
    COSTLY_INVARIANT(out->count <= out->capacity);
}

void put_csv_row(const void *data, const Row *row, Buffer *out) {
    const RowStyle *style = data;
    if (mapping_has_lists(row->mapping)) {
        put_csv_lists(style, row, out);
        return;
    }
    char *at = begin_row(style, row, out, CSV_EXPANSION);
    if (style->lines) {
        at = write_number(at, row->line);
        *at++ = ',';
    }
    const uint64_t origin = row_origin(row, style->offsets);
    for (Var var = 0; var < variables_count(style->variables); var++) {
        const Span span = row->mapping.spans[var];
        if (!span_is_assigned(span)) {
            at = WRITE_LITERAL(at, ",,,");
            continue;
        }
        at = write_csv(at, text_at(row->text, span.start), (size_t)(span.end - span.start));
        *at++ = ',';
        at = write_number(at, text_offset(row->text, span.start, style->offsets) - origin);
        *at++ = ',';
        at = write_number(at, text_offset(row->text, span.end, style->offsets) - origin);
        *at++ = ',';
    }
    at = without_last_comma(out, at);
    end_row(out, WRITE_LITERAL(at, "\r\n"));
}

void put_json_row(const void *data, const Row *row, Buffer *out) {
    const RowStyle *style = data;
    if (mapping_has_lists(row->mapping)) {
        put_json_lists(style, row, out);
        return;
    }
    char *at = begin_row(style, row, out, JSON_EXPANSION);
    if (style->lines) {
        at = WRITE_LITERAL(at, "\"@line\":");
        at = write_number(at, row->line);
        *at++ = ',';
    }
    const uint64_t origin = row_origin(row, style->offsets);
    for (Var var = 0; var < variables_count(style->variables); var++) {
        const Span span = row->mapping.spans[var];
        if (!span_is_assigned(span))
            continue;
        at = write_boilerplate(at, style->keys[var]);
        at = write_number(at, text_offset(row->text, span.start, style->offsets) - origin);
        at = WRITE_LITERAL(at, ",\"end\":");
        at = write_number(at, text_offset(row->text, span.end, style->offsets) - origin);
        at = WRITE_LITERAL(at, ",\"text\":");
        at = write_json(at, text_at(row->text, span.start), (size_t)(span.end - span.start));
        at = WRITE_LITERAL(at, "},");
    }
    at = without_last_comma(out, at);
    end_row(out, WRITE_LITERAL(at, "}\n"));
}

const char *mapping_json(const Variables *variables, const Text *text, const Span *mapping,
                         Offsets offsets) {
    const RowStyle style = row_style_new(FORMAT_JSONL, variables, offsets, false, NULL);
    Buffer out = {0};
    put_json_row(&style, &(Row){.text = text, .mapping = mapping_of(mapping)}, &out);
    out.count--; /* the newline */
    return buffer_text(&out);
}
