/* A document and a formula are shown in the same way. The text round the place of interest becomes
 * a strip of glyphs, some of them marked, and a window as wide as the output is cut from that:
 *
 *     document  …ler:␣John,␣ID75↵Buy…
 *                     ^
 */
#include "render/excerpt.h"

#include "render/prose.h"
#include "syntax/lexer.h"
#include "text/bytes.h"
#include "text/spelling.h"

#include <inttypes.h>

enum { MARGIN = 2, HEADING_WIDTH = 12 };

typedef struct {
    const char *glyph;
    bool marked;
} Letterform;

typedef struct {
    VEC(Letterform) forms;
    bool more_before, more_after; /* the text goes on beyond the strip */
} Strip;

/* The forms [begin, end) of a strip. */
typedef struct {
    size_t begin, end;
} Window;

static size_t form_width(const Strip *strip, size_t index) {
    return text_width(strip->forms.at[index].glyph);
}

/* The first of the last cluster of marks, in which each is less than `reach` from the next. */
static size_t focus_of(const Strip *strip, size_t reach) {
    size_t focus = 0;
    for (size_t i = strip->forms.count; i-- > 0;)
        if (strip->forms.at[i].marked && (focus == 0 || focus - i < reach))
            focus = i;
    return focus;
}

/* Half of the room goes to what is before the focus. What one side leaves, the other may use. */
static Window window_of(const Strip *strip, size_t room) {
    const size_t focus = focus_of(strip, room / 3);
    Window window = {focus, focus};
    size_t used = 0;
    while (window.begin > 0 && used < room / 2)
        used += form_width(strip, --window.begin);
    while (window.end < strip->forms.count && used + form_width(strip, window.end) <= room)
        used += form_width(strip, window.end++);
    while (window.begin > 0 && used + form_width(strip, window.begin - 1) <= room)
        used += form_width(strip, --window.begin);
    return window;
}

/* A strip without a heading is the place of an error, and one with a heading is part of a report.
 */
static void emit_strip(Output *out, const char *heading, const Strip *strip) {
    enum { ELLIPSES_AND_LAST_COLUMN = 3 };
    const bool is_error = *heading == '\0';
    const size_t indent = is_error ? MARGIN : HEADING_WIDTH;
    const Window window = window_of(strip, out->width - indent - ELLIPSES_AND_LAST_COLUMN);
    Buffer line = {0};
    Buffer carets = {0};
    putf(&line, "%*s%-*s", MARGIN, "", (int)indent - MARGIN, heading);
    size_t gap = indent; /* the columns since the last caret */
    if (window.begin > 0 || strip->more_before) {
        put(&line, "…");
        gap++;
    }
    for (size_t i = window.begin; i < window.end; i++) {
        const Letterform form = strip->forms.at[i];
        if (!form.marked) {
            put(&line, form.glyph);
            gap += text_width(form.glyph);
            continue;
        }
        put(&line, styled(out, is_error ? STYLE_PLAIN : STYLE_LIT, form.glyph));
        put_repeated(&carets, " ", gap);
        put_repeated(&carets, "^", text_width(form.glyph));
        gap = 0;
    }
    if (window.end < strip->forms.count || strip->more_after)
        put(&line, "…");
    emit_line(out, &line);
    if (carets.count > 0)
        EMITF(out, "%s\n", styled(out, is_error ? STYLE_BAD : STYLE_BOLD, buffer_text(&carets)));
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
    Strip strip = {.more_before = begin > 0, .more_after = end < text->end};
    for (Pos at = begin; at < end; at = text_next(text, at))
        PUSH(strip.forms, {glyph_of(text_letter(text, at)), at == block->cursor});
    if (block->cursor == text->end)
        PUSH(strip.forms, {" ", true});
    emit_strip(out, block->text, &strip);
}

/* An empty range marks the letter that follows it. */
static bool is_marked(const Ranges *marks, size_t at) {
    for (size_t i = 0; i < marks->count; i++)
        if (at == marks->at[i].begin || (at > marks->at[i].begin && at < marks->at[i].end))
            return true;
    return false;
}

static const char *source_glyph(const char *letter) {
    if (*letter == '\n')
        return " ";
    Buffer glyph = {0};
    put_printable(&glyph, letter, utf8_length((uint8_t)*letter));
    return buffer_text(&glyph);
}

static void emit_source(Output *out, const char *heading, Range extent, const Ranges *marks) {
    const char *text = extent.source->text;
    /* A source may be huge, so the strip has only these bytes on each side of the last mark. */
    const size_t reach = 8 * out->width;
    size_t last_mark = marks->count > 0 ? 0 : extent.begin;
    for (size_t i = 0; i < marks->count; i++)
        last_mark = MAX(last_mark, marks->at[i].begin);
    size_t at = MAX(extent.begin, last_mark - MIN(last_mark, reach));
    while (utf8_is_continuation((uint8_t)text[at]))
        at++;
    const size_t limit = last_mark + reach;
    Strip strip = {.more_before = at > extent.begin, .more_after = extent.end > limit};
    for (; at < MIN(extent.end, limit); at += utf8_length((uint8_t)text[at]))
        PUSH(strip.forms, {source_glyph(text + at), is_marked(marks, at)});
    if (at == extent.end && at < limit) /* a caret may point just past the end */
        PUSH(strip.forms, {" ", is_marked(marks, at)});
    emit_strip(out, heading, &strip);
}

void emit_source_line(Output *out, Range range) {
    const Range line = range_line(range);
    range.end = MIN(range.end, line.end);
    Ranges marks = {0};
    PUSH(marks, range);
    emit_source(out, "", line, &marks);
}

const char *location_text(Range range) {
    if (range.source == NULL || range.source->name == NULL)
        return "";
    const uint8_t *text = (const uint8_t *)range.source->text;
    const size_t line_begin = range_line(range).begin;
    const size_t line = range.source->first_line + bytes_count_newlines(text, range.begin);
    const size_t column = bytes_count_letters(text + line_begin, range.begin - line_begin) + 1;
    return textf("%s:%zu:%zu: ", range.source->name, line, column);
}

void emit_report(Output *out, const Report *report) {
    EACH (block, *report)
        switch (block->kind) {
        case BLOCK_TEXT:
            emit_sentence(out, block->text, 0);
            break;
        case BLOCK_DOCUMENT:
            emit_cursor(out, block);
            break;
        case BLOCK_SOURCE:
            emit_source(out, block->text, block->extent, &block->marks);
            break;
        case BLOCK_TABLE:
            emit_aligned(out, &block->table);
            break;
        }
}

/* A short document is spread out on one line, so that every offset can be written under it. A long
 * one is set close, line by line, and has every fifth or tenth offset written. */
typedef struct {
    const Text *text;
    Offsets offsets;
    bool spread;
    size_t pitch;      /* the least columns that a letter takes */
    uint64_t interval; /* between the offsets that are written */
} Ruler;

static Ruler ruler_for(const Output *out, const Text *text, Offsets offsets) {
    const uint64_t last = text_offset(text, text->end, offsets);
    if (last * 3 < out->width)
        return (Ruler){text, offsets, .spread = true, .pitch = last < 10 ? 2 : 3, .interval = 1};
    return (Ruler){text, offsets, .spread = false, .pitch = 1, .interval = last < 1000 ? 5 : 10};
}

/* One line of letters from `at` on, and one of offsets. Returns where the next line starts. */
static Pos emit_ruler_line(Output *out, const Ruler *ruler, Pos at) {
    enum { ROOM_FOR_LAST_OFFSET = 12 };
    const Text *text = ruler->text;
    Buffer letters = {0};
    Buffer numbers = {0};
    put_repeated(&letters, " ", MARGIN);
    for (size_t column = MARGIN;;) {
        const uint64_t offset = text_offset(text, at, ruler->offsets);
        const bool wanted = column == MARGIN || offset % ruler->interval == 0 || at == text->end;
        if (wanted && column > numbers.count) {
            put_repeated(&numbers, " ", column - numbers.count);
            putf(&numbers, "%" PRIu64, offset);
        }
        if (at == text->end)
            break;
        const Letter letter = text_letter(text, at);
        const char *glyph = glyph_of(letter);
        const size_t width = MAX(ruler->pitch, text_width(glyph));
        put_padded(&letters, glyph, width);
        column += width;
        at = text_next(text, at);
        const bool full = letter == '\n' || column + ROOM_FOR_LAST_OFFSET > out->width;
        if (!ruler->spread && full && at < text->end)
            break;
    }
    emit_line(out, &letters);
    EMITF(out, "%s\n", styled(out, STYLE_FAINT, buffer_text(&numbers)));
    return at;
}

Pos emit_ruler(Output *out, const Text *text, Offsets offsets, size_t most_lines) {
    const Ruler ruler = ruler_for(out, text, offsets);
    Pos at = 0;
    for (size_t lines = 0; lines < most_lines; lines++) {
        at = emit_ruler_line(out, &ruler, at);
        if (at == text->end)
            break;
    }
    return at;
}
