/* The rows of a batch have the same text and the same columns, so whatever put_csv_row() works out
 * for each row is known here beforehand. And they lie close together, so their offsets share all
 * but the last few digits. */
#include "render/csv_batch.h"

#include "render/csv_field.h"
#include "text/bytes.h"

#ifdef WITH_VECTORS

/* The leading digits of the numbers from `base` to base + 999. */
typedef struct {
    uint64_t base;
    char digits[sizeof(uint64_t)];
    size_t length;
} Thousand;

/* No number is in it, since offsets are far below this. */
#define NO_THOUSAND ((Thousand){.base = (uint64_t)1 << 63})

__attribute__((noinline)) static char *write_far_number(char *at, uint64_t number, Thousand *near) {
    char *end = write_number(at, number);
    const size_t leading = (size_t)(end - at) - 3;
    if (leading <= sizeof near->digits) {
        near->base = number - number % SMALL_NUMBERS;
        memcpy(near->digits, at, sizeof near->digits);
        near->length = leading;
    }
    *end = ',';
    return end + 1;
}

/* A number and a comma. */
static inline char *write_cell(char *at, uint64_t number, Thousand *near) {
    if (number < SMALL_NUMBERS) {
        at = write_number(at, number);
        *at = ',';
        return at + 1;
    }
    const uint64_t rest = number - near->base;
    if (__builtin_expect(rest >= SMALL_NUMBERS, false))
        return write_far_number(at, number, near);
    const size_t length = near->length;
    memcpy(at, near->digits, sizeof near->digits);
    memcpy(at + length, last_digits[rest], sizeof last_digits[rest]);
    return at + length + sizeof last_digits[rest];
}

/* The buffer always has `reserve` bytes free, which is enough for all rows with short fields. */
typedef struct {
    Buffer *out;
    size_t reserve;
    const Text *text;
    size_t other_bytes; /* in the fields that were not short and plain */
    Thousand near_offsets, near_lines;
    Pos counted_to; /* in a text that is not ASCII, a position with so many letters before it: */
    uint64_t letters;
} Writer;

/* As text_letters_before(). Mostly it need only count the few letters since it was last asked. */
WITH_VECTORS static inline uint64_t letters_before(Writer *writer, Pos position) {
    const Pos first = MIN(position, writer->counted_to);
    const Pos distance = MAX(position, writer->counted_to) - first;
    if (distance <= VECTOR_BYTES && writer->text->end - first >= VECTOR_BYTES) {
        const uint64_t between = letters_among(text_at(writer->text, first), (size_t)distance);
        writer->letters += position == first ? 0 - between : between;
    } else {
        writer->letters = text_letters_before(writer->text, position);
    }
    writer->counted_to = position;
    return writer->letters;
}

WITH_VECTORS __attribute__((noinline)) static char *write_other_field(char *at, Writer *writer,
                                                                      Span span) {
    Buffer *out = writer->out;
    const size_t length = (size_t)(span.end - span.start);
    const size_t used = (size_t)(at - out->at);
    RESERVE(*out, used + CSV_ROOM(length) + writer->reserve);
    writer->other_bytes += length;
    const uint8_t *bytes = text_at(writer->text, span.start);
    if (writer->text->end - span.end < VECTOR_BYTES)
        return write_csv(out->at + used, bytes, length);
    return write_any_field(out->at + used, bytes, length);
}

/* With `linear`, every letter is a byte or offsets count bytes. An offset is then its position plus
 * a constant. What the rows share is copied to locals, since the compiler must assume that each
 * byte which is written may change the originals. */
WITH_VECTORS __attribute__((always_inline)) static inline size_t
write_rows(Writer *writer, const RowStyle *style, const Row *rows, size_t count, bool linear) {
    enum { ENOUGH_BYTES = 32 * 1024 };
    const Text text = *writer->text;
    const Pos vectors_before = text.end - MIN(text.end, VECTOR_BYTES);
    const Offsets offsets = style->offsets;
    const size_t width = variables_count(style->variables);
    const Pos first = style->lines ? 0 : text.begin;
    const uint64_t first_offset =
        style->lines ? offsets == OFFSETS_PAPER : text_offset(&text, first, offsets);
    char *at = writer->out->at + writer->out->count;
    const Row *row = rows;
    for (; row < rows + count && writer->other_bytes < ENOUGH_BYTES; row++) {
        if (style->prefix.length > 0)
            at =
                (char *)memcpy(at, style->prefix.text, style->prefix.length) + style->prefix.length;
        if (style->lines)
            at = write_cell(at, row->line, &writer->near_lines);
        uint64_t shift = first_offset - first - row->origin;
        if (!linear)
            shift = (offsets == OFFSETS_PAPER) -
                    (style->lines ? letters_before(writer, row->origin) : 0);
        const Span *const end = row->mapping.spans + width;
        for (const Span *each = row->mapping.spans; each < end; each++) {
            Span span = *each;
            const size_t length = (size_t)(span.end - span.start);
            if (span.end < vectors_before &&
                write_if_short_and_plain(at, text_at(&text, span.start), length)) {
                at += length;
            } else if (span_is_assigned(span)) {
                at = write_other_field(at, writer, span);
            } else {
                memset(at, ',', strlen(",,,"));
                at += strlen(",,,");
                continue;
            }
            *at++ = ',';
            if (!linear) {
                span.start = letters_before(writer, span.start);
                span.end = letters_before(writer, span.end);
            }
            at = write_cell(at, span.start + shift, &writer->near_offsets);
            at = write_cell(at, span.end + shift, &writer->near_offsets);
        }
        at[-1] = '\r'; /* in place of the last comma */
        *at++ = '\n';
    }
    writer->out->count = (size_t)(at - writer->out->at);
    COSTLY_INVARIANT(writer->out->count <= writer->out->capacity);
    return (size_t)(row - rows);
}

WITH_VECTORS static size_t put_by_vectors(const RowStyle *style, const Row *rows, size_t count,
                                          Buffer *out) {
    _Static_assert(VECTOR_BYTES + 2 * NUMBER_ROOM < ROOM_A_SPAN,
                   "a short field needs no more room");
    Writer writer = {.out = out,
                     .reserve = count * style->fixed_room,
                     .text = rows->text,
                     .counted_to = rows->text->begin,
                     .letters = rows->text->letters_before,
                     .near_offsets = NO_THOUSAND,
                     .near_lines = NO_THOUSAND};
    RESERVE(*out, out->count + writer.reserve);
    if (rows->text->ascii || style->offsets == OFFSETS_BYTES)
        return write_rows(&writer, style, rows, count, true);
    return write_rows(&writer, style, rows, count, false);
}

#endif

size_t put_csv_rows(const void *data, const Row *rows, size_t count, Buffer *out) {
    const RowStyle *style = data;
#ifdef WITH_VECTORS
    const bool has_spans = variables_count(style->variables) > 0;
    if (has_spans && !mapping_has_lists(rows->mapping) && vectors_enabled())
        return put_by_vectors(style, rows, count, out);
#endif
    (void)count;
    put_csv_row(style, rows, out);
    return 1;
}
