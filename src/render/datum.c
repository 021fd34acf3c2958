#include "render/datum.h"

#include "text/bytes.h"

#include <string.h>

Datum datum_truth(bool truth) {
    return (Datum){.kind = DATUM_TRUTH, .truth = truth};
}

Datum datum_number(uint64_t number) {
    return (Datum){.kind = DATUM_NUMBER, .number = number};
}

Datum datum_digits(const char *digits) {
    return (Datum){.kind = DATUM_DIGITS, .digits = digits};
}

static Datum datum_bytes(const void *bytes, size_t count) {
    return (Datum){.kind = DATUM_TEXT, .text = {bytes, count}};
}

Datum datum_text(const char *text) {
    return datum_bytes(text, strlen(text));
}

Datum datum_texts(const Names *texts) {
    DatumList list = {0};
    EACH (text, *texts)
        PUSH(list, datum_text(*text));
    return datum_list(list);
}

Datum datum_list(DatumList list) {
    return (Datum){.kind = DATUM_LIST, .list = list};
}

Datum datum_record(Record record) {
    return (Datum){.kind = DATUM_RECORD, .record = record};
}

void record_add(Record *record, const char *key, Datum value) {
    PUSH(*record, {key, value});
}

Datum datum_document(const Text *document) {
    return datum_bytes(document->bytes, (size_t)(document->end - document->begin));
}

Datum datum_position(const Text *text, Pos position, Offsets offsets) {
    return datum_number(text_offset(text, position, offsets));
}

static Datum datum_span(const Text *text, Span span, Offsets offsets) {
    Record record = {0};
    record_add(&record, "start", datum_position(text, span.start, offsets));
    if (span.end != NO_POS) {
        record_add(&record, "end", datum_position(text, span.end, offsets));
        record_add(&record, "text",
                   datum_bytes(text_at(text, span.start), (size_t)(span.end - span.start)));
    }
    return datum_record(record);
}

Datum datum_mapping(const Variables *variables, const Text *text, const Span *mapping,
                    Offsets offsets) {
    Record record = {0};
    for (Var var = 0; var < variables_count(variables); var++)
        if (span_is_assigned(mapping[var]))
            record_add(&record, variable_name(variables, var),
                       datum_span(text, mapping[var], offsets));
    return datum_record(record);
}

Datum datum_lists(const Variables *variables, const Text *text, Mapping mapping, Offsets offsets) {
    Record record = {0};
    for (Var var = 0; var < variables_count(variables); var++) {
        const SpanList list = mapping_spans(mapping, var);
        DatumList spans = {0};
        for (size_t i = 0; i < list.count; i++)
            PUSH(spans, datum_span(text, list.at[i], offsets));
        if (spans.count > 0)
            record_add(&record, variable_name(variables, var), datum_list(spans));
    }
    return datum_record(record);
}

DatumList table_records(const Table *table) {
    DatumList rows = {0};
    const char *const *cells = table->cells.at;
    for (size_t first = table->columns; first < table->cells.count; first += table->columns) {
        Record row = {0};
        for (size_t column = 0; column < table->columns; column++)
            record_add(&row, cells[column], datum_text(cells[first + column]));
        PUSH(rows, datum_record(row));
    }
    return rows;
}

/* The letters of the source that lie between the start of `extent` and the byte `offset`. */
static Datum datum_column(Range extent, size_t offset) {
    const uint8_t *text = (const uint8_t *)extent.source->text;
    offset = MIN(MAX(offset, extent.begin), extent.end);
    return datum_number(bytes_count_letters(text + extent.begin, offset - extent.begin));
}

static void add_source(Record *record, const Block *block) {
    const Range extent = block->extent;
    record_add(record, "formula",
               datum_bytes(extent.source->text + extent.begin, extent.end - extent.begin));
    DatumList marks = {0};
    EACH (range, block->marks) {
        Record mark = {0};
        record_add(&mark, "start", datum_column(extent, range->begin));
        record_add(&mark, "end", datum_column(extent, range->end));
        PUSH(marks, datum_record(mark));
    }
    record_add(record, "marks", datum_list(marks));
}

static Datum datum_block(const Block *block, Offsets offsets) {
    Record record = {0};
    switch (block->kind) {
    case BLOCK_TEXT:
        record_add(&record, "text", datum_text(block->text + strspn(block->text, " ")));
        break;
    case BLOCK_DOCUMENT:
        record_add(&record, "position", datum_position(block->document, block->cursor, offsets));
        break;
    case BLOCK_SOURCE:
        add_source(&record, block);
        break;
    case BLOCK_TABLE:
        record_add(&record, "table", datum_list(table_records(&block->table)));
        break;
    }
    return datum_record(record);
}

Datum datum_report(const Report *report, Offsets offsets) {
    DatumList blocks = {0};
    EACH (block, *report)
        PUSH(blocks, datum_block(block, offsets));
    return datum_list(blocks);
}

void json_datum(JsonWriter *writer, const Datum *datum) {
    switch (datum->kind) {
    case DATUM_UNKNOWN:
        json_null(writer);
        break;
    case DATUM_TRUTH:
        json_bool(writer, datum->truth);
        break;
    case DATUM_NUMBER:
        json_number(writer, datum->number);
        break;
    case DATUM_DIGITS:
        json_verbatim(writer, datum->digits);
        break;
    case DATUM_TEXT:
        json_bytes(writer, datum->text.bytes, datum->text.count);
        break;
    case DATUM_LIST:
        json_begin_array(writer);
        EACH (element, datum->list)
            json_datum(writer, element);
        json_end_array(writer);
        break;
    case DATUM_RECORD:
        json_begin_object(writer);
        EACH (member, datum->record) {
            json_key(writer, member->key);
            json_datum(writer, &member->value);
        }
        json_end_object(writer);
        break;
    }
}
