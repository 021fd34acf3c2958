#include "render/rows.h"

#include "render/cells.h"

#include <string.h>

RowStyle row_style_new(Format format, const Variables *variables, Offsets offsets, bool lines,
                       const char *file) {
    RowStyle style = {variables, offsets, lines, file, .prefix = format == FORMAT_JSONL ? "{" : ""};
    if (file != NULL)
        style.prefix = format == FORMAT_JSONL ? textf("{\"@file\":%s,", json_string(file))
                                              : textf("%s,", csv_field(file));
    style.prefix_length = strlen(style.prefix);
    style.fixed_room = style.prefix_length + 2 * (size_t)NUMBER_ROOM;
    for (Var var = 0; var < variables_count(variables); var++)
        style.fixed_room += strlen(variable_name(variables, var)) + 4 * (size_t)NUMBER_ROOM;
    return style;
}

void put_csv_header(Buffer *out, const RowStyle *style) {
    Names columns = {0};
    if (style->file != NULL)
        PUSH(columns, "@file");
    if (style->lines)
        PUSH(columns, "@line");
    for (Var var = 0; var < variables_count(style->variables); var++) {
        const char *name = variable_name(style->variables, var);
        PUSH(columns, textf("%s,%s.start,%s.end", name, name, name));
    }
    putf(out, "%s\r\n", text_join(columns.at, columns.count, ","));
}

/* Makes room for the row, at `expansion` bytes for one of text, and writes its prefix. */
static inline char *begin_row(const RowStyle *style, const Row *row, Buffer *out,
                              size_t expansion) {
    size_t room = style->fixed_room;
    for (Var var = 0; var < variables_count(style->variables); var++)
        room += expansion * (size_t)(row->mapping[var].end - row->mapping[var].start);
    RESERVE(*out, out->count + room);
    char *at = out->at + out->count;
    if (style->prefix_length > 0)
        memcpy(at, style->prefix, style->prefix_length);
    return at + style->prefix_length;
}

/* Each field is followed by a comma; this takes back the last one. */
static inline char *without_comma(const RowStyle *style, const Buffer *out, char *at) {
    return at - (at > out->at + out->count + style->prefix_length || style->file != NULL);
}

#define WRITE_LITERAL(at, text) ((char *)memcpy(at, text, sizeof(text) - 1) + sizeof(text) - 1)

void put_csv_row(const void *context, const Row *row, Buffer *out) {
    const RowStyle *style = context;
    char *at = begin_row(style, row, out, 2);
    if (style->lines) {
        at = write_number(at, row->line);
        *at++ = ',';
    }
    const uint64_t origin = row_origin(row, style->offsets);
    for (Var var = 0; var < variables_count(style->variables); var++) {
        const Span span = row->mapping[var];
        if (!span_is_assigned(span)) {
            at = WRITE_LITERAL(at, ",,,");
            continue;
        }
        at = (row->text->end - span.start >= SHORT_FIELD ? write_short_csv : write_csv)(
            at, text_at(row->text, span.start), (size_t)(span.end - span.start));
        *at++ = ',';
        at = write_number(at, text_offset(row->text, span.start, style->offsets) - origin);
        *at++ = ',';
        at = write_number(at, text_offset(row->text, span.end, style->offsets) - origin);
        *at++ = ',';
    }
    at = without_comma(style, out, at);
    out->count = (size_t)(WRITE_LITERAL(at, "\r\n") - out->at);
}

void put_json_row(const void *context, const Row *row, Buffer *out) {
    const RowStyle *style = context;
    char *at = begin_row(style, row, out, 6);
    if (style->lines) {
        at = write_number(WRITE_LITERAL(at, "\"@line\":"), row->line);
        *at++ = ',';
    }
    const uint64_t origin = row_origin(row, style->offsets);
    for (Var var = 0; var < variables_count(style->variables); var++) {
        const Span span = row->mapping[var];
        if (!span_is_assigned(span))
            continue;
        *at++ = '"';
        at = stpcpy(at, variable_name(style->variables, var));
        at = write_number(WRITE_LITERAL(at, "\":{\"start\":"),
                          text_offset(row->text, span.start, style->offsets) - origin);
        at = write_number(WRITE_LITERAL(at, ",\"end\":"),
                          text_offset(row->text, span.end, style->offsets) - origin);
        at = write_json(WRITE_LITERAL(at, ",\"text\":"), text_at(row->text, span.start),
                        (size_t)(span.end - span.start));
        at = WRITE_LITERAL(at, "},");
    }
    at = without_comma(style, out, at);
    out->count = (size_t)(WRITE_LITERAL(at, "}\n") - out->at);
}

const char *mapping_json(const Variables *variables, const Text *text, const Span *mapping,
                         Offsets offsets) {
    const RowStyle style = row_style_new(FORMAT_JSONL, variables, offsets, false, NULL);
    Buffer out = {0};
    put_json_row(&style, &(Row){.text = text, .mapping = mapping}, &out);
    out.count--;
    return buffer_text(&out);
}
