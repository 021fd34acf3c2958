#include "render/list_rows.h"

#include "render/cells.h"

static void put_offset(Buffer *out, const RowStyle *style, const Row *row, Pos position) {
    put_decimal(out,
                text_offset(row->text, position, style->offsets) - row_origin(row, style->offsets));
}

static void put_span_text(Buffer *out, const Row *row, Span span) {
    put_json(out, text_at(row->text, span.start), (size_t)(span.end - span.start));
}

/* Each item is written with a comma after it. This takes back the last, if there was an item. */
static void drop_comma(Buffer *out, size_t row_begin) {
    if (out->count > row_begin && LAST(*out) == ',')
        out->count--;
}

/* ---- JSON ---- */

/* The style's key ends with the beginning of a span, and the bracket goes before that. */
static void put_json_list(Buffer *out, const RowStyle *style, const Row *row, Var var) {
    static const char span_begins[] = "{\"start\":";
    const Boilerplate key = style->keys[var];
    const SpanList list = mapping_spans(row->mapping, var);
    put_bytes(out, key.text, key.length - strlen(span_begins));
    for (size_t i = 0; i < list.count; i++) {
        put_char(out, i == 0 ? '[' : ',');
        put(out, span_begins);
        put_offset(out, style, row, list.at[i].start);
        put(out, ",\"end\":");
        put_offset(out, style, row, list.at[i].end);
        put(out, ",\"text\":");
        put_span_text(out, row, list.at[i]);
        put_char(out, '}');
    }
    put(out, "],");
}

void put_json_lists(const RowStyle *style, const Row *row, Buffer *out) {
    const size_t begin = out->count;
    put_bytes(out, style->prefix.text, style->prefix.length);
    if (style->lines) {
        put(out, "\"@line\":");
        put_decimal(out, row->line);
        put_char(out, ',');
    }
    for (Var var = 0; var < variables_count(style->variables); var++)
        if (mapping_spans(row->mapping, var).count > 0)
            put_json_list(out, style, row, var);
    drop_comma(out, begin);
    put(out, "}\n");
}

/* ---- CSV ---- */

/* Turns what has been written from `begin` on into a field. The room after it is work space. */
static void end_field(Buffer *out, size_t begin) {
    const size_t length = out->count - begin;
    RESERVE(*out, out->count + CSV_ROOM(length));
    char *field = out->at + out->count;
    const char *end = write_csv(field, (const uint8_t *)out->at + begin, length);
    memmove(out->at + begin, field, (size_t)(end - field));
    out->count = begin + (size_t)(end - field);
    put_char(out, ',');
}

typedef enum { TEXTS, STARTS, ENDS } ListColumn;

static void put_csv_list(Buffer *out, const RowStyle *style, const Row *row, SpanList list,
                         ListColumn column) {
    const size_t begin = out->count;
    for (size_t i = 0; i < list.count; i++) {
        put_char(out, i == 0 ? '[' : ',');
        if (column == TEXTS)
            put_span_text(out, row, list.at[i]);
        else
            put_offset(out, style, row, column == STARTS ? list.at[i].start : list.at[i].end);
    }
    put_char(out, ']');
    end_field(out, begin);
}

void put_csv_lists(const RowStyle *style, const Row *row, Buffer *out) {
    const size_t begin = out->count;
    put_bytes(out, style->prefix.text, style->prefix.length);
    if (style->lines) {
        put_decimal(out, row->line);
        put_char(out, ',');
    }
    for (Var var = 0; var < variables_count(style->variables); var++) {
        const SpanList list = mapping_spans(row->mapping, var);
        if (list.count == 0) {
            put(out, ",,,");
            continue;
        }
        put_csv_list(out, style, row, list, TEXTS);
        put_csv_list(out, style, row, list, STARTS);
        put_csv_list(out, style, row, list, ENDS);
    }
    drop_comma(out, begin);
    put(out, "\r\n");
}
