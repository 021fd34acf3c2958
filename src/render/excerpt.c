#include "render/excerpt.h"

#include "render/cells.h"
#include "render/prose.h"
#include "syntax/lexer.h"
#include "text/bytes.h"
#include "text/spelling.h"

#include <inttypes.h>

enum { HEADING_WIDTH = 12, WIDEST_COLUMN = 60 };

static void end_line(Output *out, Buffer *line) {
    while (line->count > 0 && LAST(*line) == ' ')
        line->count--;
    put_char(line, '\n');
    emit_bytes(out, line->at, line->count);
    line->count = 0;
}

void emit_aligned(Output *out, const Table *table) {
    size_t *widths = NEW_ARRAY(size_t, table->columns);
    for (size_t i = 0; i < table->cells.count; i++)
        widths[i % table->columns] =
            MAX(widths[i % table->columns], MIN(text_width(table->cells.at[i]), WIDEST_COLUMN));
    Buffer line = {0};
    for (size_t i = 0; i < table->cells.count; i++) {
        const size_t column = i % table->columns;
        const char *cell = table->cells.at[i];
        put(&line, "  ");
        put(&line, styled(out, i < table->columns ? STYLE_BOLD : STYLE_PLAIN, cell));
        put_repeated(&line, " ", widths[column] - MIN(widths[column], text_width(cell)));
        if (column + 1 == table->columns)
            end_line(out, &line);
    }
}

void emit_table(Output *out, const Table *table) {
    if (out->format == FORMAT_TABLE) {
        emit_aligned(out, table);
        return;
    }
    const bool json = out->format == FORMAT_JSONL;
    for (size_t i = json ? table->columns : 0; i < table->cells.count; i++) {
        const size_t column = i % table->columns;
        emit(out, column > 0 ? "," : json ? "{" : "");
        if (json)
            EMITF(out, "%s:", json_string(table->cells.at[column]));
        emit(out, (json ? json_string : csv_field)(table->cells.at[i]));
        emit(out, column + 1 < table->columns ? "" : json ? "}\n" : "\r\n");
    }
}

/* A line of letters to cut a window from. */
typedef struct {
    const char *glyph;
    bool marked;
} Letterform;

typedef VEC(Letterform) Strip;

/* Shows as much as fits round the first mark, and under it the marks. `more` says for each end
 * whether the text goes on beyond the strip. */
static void emit_strip(Output *out, const char *heading, const Strip *strip, const bool more[2]) {
    const size_t indent = *heading == '\0' ? 2 : HEADING_WIDTH;
    const size_t room = out->width - indent - 3;
    size_t focus = 0;
    for (size_t i = strip->count; i-- > 0;)
        focus = strip->at[i].marked && (focus == 0 || focus - i < room / 3) ? i : focus;
    size_t begin = focus;
    size_t end = focus;
    size_t used = 0;
    while (begin > 0 && used < room / 2)
        used += text_width(strip->at[--begin].glyph);
    while (end < strip->count && used + text_width(strip->at[end].glyph) <= room)
        used += text_width(strip->at[end++].glyph);
    while (begin > 0 && used + text_width(strip->at[begin - 1].glyph) <= room)
        used += text_width(strip->at[--begin].glyph);
    const bool cut = begin > 0 || more[0];
    Buffer line = {0};
    Buffer marks = {0};
    putf(&line, "  %-*s%s", (int)indent - 2, heading, cut ? "…" : "");
    size_t gap = indent + cut;
    for (size_t i = begin; i < end; i++) {
        const Letterform form = strip->at[i];
        put(&line,
            form.marked && *heading != '\0' ? styled(out, STYLE_LIT, form.glyph) : form.glyph);
        put_repeated(&marks, " ", form.marked ? gap : 0);
        put_repeated(&marks, "^", form.marked ? text_width(form.glyph) : 0);
        gap = form.marked ? 0 : gap + text_width(form.glyph);
    }
    put(&line, end < strip->count || more[1] ? "…" : "");
    end_line(out, &line);
    if (marks.count > 0)
        EMITF(out, "%s\n",
              styled(out, *heading == '\0' ? STYLE_BAD : STYLE_BOLD, buffer_text(&marks)));
}

static const char *glyph_of(Letter letter) {
    Buffer glyph = {0};
    put_glyph(&glyph, letter);
    return buffer_text(&glyph);
}

static void emit_cursor(Output *out, const Block *block) {
    const Text *text = block->document;
    const Pos begin = text_move(text, block->cursor, -(int64_t)out->width);
    const Pos end = text_move(text, block->cursor, (int64_t)out->width);
    Strip strip = {0};
    for (Pos at = begin; at < end; at = text_next(text, at))
        PUSH(strip, {glyph_of(text_letter(text, at)), at == block->cursor});
    if (block->cursor == text->end)
        PUSH(strip, {" ", true});
    emit_strip(out, block->text, &strip, (const bool[]){begin > 0, end < text->end});
}

static void emit_source(Output *out, const char *heading, Range extent, const Ranges *marks) {
    const char *text = extent.source->text;
    size_t focus = marks->count > 0 ? 0 : extent.begin;
    for (size_t i = 0; i < marks->count; i++)
        focus = MAX(focus, marks->at[i].begin);
    size_t at = MAX(extent.begin, focus - MIN(focus, 8 * out->width));
    while (utf8_is_continuation((uint8_t)text[at]))
        at++;
    const bool more[] = {at > extent.begin, extent.end > focus + 8 * out->width};
    Strip strip = {0};
    while (at <= extent.end && at < focus + 8 * out->width) {
        const size_t begin = at;
        bool marked = false;
        for (size_t i = 0; i < marks->count; i++)
            marked |= begin == marks->at[i].begin ||
                      (begin > marks->at[i].begin && begin < marks->at[i].end);
        const Letter letter = at < extent.end ? utf8_next(text, &at) : ' ';
        Buffer glyph = {0};
        put_printable(&glyph, letter == '\n' || begin == at ? " " : text + begin,
                      MAX(at - begin, 1));
        PUSH(strip, {buffer_text(&glyph), marked});
        at += begin == at;
    }
    emit_strip(out, heading, &strip, more);
}

void emit_source_line(Output *out, Range range) {
    const Range line = range_line(range);
    range.end = MIN(range.end, line.end);
    emit_source(out, "", line, &(Ranges){&range, 1, 1});
}

const char *location_text(Range range) {
    if (range.source == NULL || range.source->name == NULL)
        return "";
    const uint8_t *text = (const uint8_t *)range.source->text;
    const size_t line_begin = range_line(range).begin;
    return textf("%s:%zu:%zu: ", range.source->name,
                 range.source->first_line + bytes_count_newlines(text, range.begin),
                 bytes_count_letters(text + line_begin, range.begin - line_begin) + 1);
}

void emit_report(Output *out, const Report *report) {
    EACH (block, *report)
        if (block->kind == BLOCK_DOCUMENT)
            emit_cursor(out, block);
        else if (block->kind == BLOCK_SOURCE)
            emit_source(out, block->text, block->extent, &block->marks);
        else if (block->kind == BLOCK_TABLE)
            emit_aligned(out, &block->table);
        else
            emit_sentence(out, block->text, 0);
}

/* Every position is numbered where there is room for that, and otherwise every fifth or tenth. */
Pos emit_ruler(Output *out, const Text *text, Offsets offsets, size_t most_lines) {
    const uint64_t last = text_offset(text, text->end, offsets);
    const size_t pitch = last * 3 < out->width ? (last < 10 ? 2 : 3) : 1;
    Buffer letters = {0};
    Buffer numbers = {0};
    Pos at = 0;
    for (size_t lines = 0; lines < most_lines && (lines == 0 || at < text->end); lines++) {
        put(&letters, "  ");
        for (size_t column = 2;;) {
            const uint64_t offset = text_offset(text, at, offsets);
            if (column == 2 ||
                (column > numbers.count &&
                 (pitch > 1 || offset % (last < 1000 ? 5 : 10) == 0 || at == text->end))) {
                put_repeated(&numbers, " ", column - numbers.count);
                putf(&numbers, "%" PRIu64, offset);
            }
            if (at == text->end)
                break;
            const Letter letter = text_letter(text, at);
            const size_t width = text_width(glyph_of(letter));
            putf(&letters, "%s%*s", glyph_of(letter), (int)(pitch - MIN(pitch, width)), "");
            column += MAX(pitch, width);
            at = text_next(text, at);
            if (at < text->end && pitch == 1 && (letter == '\n' || column + 12 > out->width))
                break;
        }
        end_line(out, &letters);
        EMITF(out, "%s\n", styled(out, STYLE_FAINT, buffer_text(&numbers)));
        numbers.count = 0;
    }
    return at;
}
