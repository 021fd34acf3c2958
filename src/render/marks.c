#include "render/marks.h"

#include "render/digest.h"
#include "text/names.h"
#include "text/spelling.h"

#include <ctype.h>
#include <string.h>

const char *document_glyphs(const Text *document, Pos end) {
    Buffer glyphs = {0};
    for (Pos at = 0; at < end; at = text_next(document, at))
        put_glyph(&glyphs, text_letter(document, at));
    return buffer_text(&glyphs);
}

typedef struct {
    Var var;
    Pos start;
    size_t column;
    const char *text;
    bool drawn;
} SpanMark;

/* The part of a name that tells it from its like: the 2 of `_2`, the version of `[http][version]`.
 */
static const char *telling_part(const char *name) {
    if (name[0] == '_' && isdigit((unsigned char)name[1]))
        return name + 1;
    const char *bracket = strrchr(name, '[');
    if (bracket == NULL || !is_name_letter((uint8_t)bracket[1]))
        return name;
    return text_copy(bracket + 1, strcspn(bracket + 1, "]"));
}

/* As much of the name as fits into `width` columns, and its first letter at least. */
static void put_label(Buffer *out, const char *name, size_t width) {
    const char *part = telling_part(name);
    size_t length = utf8_length((uint8_t)*part);
    while (part[length] != '\0') {
        const size_t longer = length + utf8_length((uint8_t)part[length]);
        Buffer tried = {0};
        put_printable(&tried, part, longer);
        if (text_width(buffer_text(&tried)) > width)
            break;
        length = longer;
    }
    put_printable(out, part, length);
}

/* A label and a line; for an empty span, a caret at the next letter. The label is the variable's
 * initial, or if `spelt` as much of its name as leaves room for a bit of the line. */
static SpanMark mark_of(const char *name, Var var, const Text *document, Span span, bool spelt) {
    const size_t begin = text_width(document_glyphs(document, span.start));
    const size_t end = text_width(document_glyphs(document, span.end));
    Buffer text = {0};
    if (begin == end)
        put_char(&text, '^');
    put_label(&text, name, spelt && end > begin ? end - begin - 1 : 0);
    put_repeated(&text, "─", end - MIN(end, begin + text_width(buffer_text(&text))));
    return (SpanMark){.var = var, .start = span.start, .column = begin, .text = buffer_text(&text)};
}

static int compare_starts(const void *left, const void *right, const void *data) {
    (void)data;
    return COMPARE(((const SpanMark *)left)->start, ((const SpanMark *)right)->start);
}

static Names lines_of_marks(const Output *out, const Variables *variables, const Text *document,
                            const Capture *captures, size_t count, bool spelt) {
    VEC(SpanMark) marks = {0};
    for (size_t i = 0; i < count; i++) {
        const Var var = captures[i].variable;
        PUSH(marks, mark_of(variable_name(variables, var), var, document, captures[i].span, spelt));
    }
    sort(marks.at, marks.count, sizeof *marks.at, compare_starts, NULL);
    /* Each line takes, from left to right, every mark that still fits. */
    Names lines = {0};
    for (size_t left_over = marks.count; left_over > 0;) {
        Buffer line = {0};
        size_t used = 0;
        EACH (mark, marks) {
            if (mark->drawn || mark->column < used)
                continue;
            put_repeated(&line, " ", mark->column - used);
            put(&line, styled(out, variable_style(mark->var), mark->text));
            used = mark->column + text_width(mark->text);
            mark->drawn = true;
            left_over--;
        }
        PUSH(lines, buffer_text(&line));
    }
    return lines;
}

Names span_marks(const Output *out, const Variables *variables, const Text *document,
                 const Capture *captures, size_t count) {
    return lines_of_marks(out, variables, document, captures, count, false);
}

/* The parts of the spans that lie in a piece of the text, counted from its start. An empty span
 * belongs to the piece that follows it, if there is one. */
static Captures captures_within(const Captures *all, Span piece, bool is_last) {
    Captures within = {0};
    EACH (capture, *all) {
        const Span span = capture->span;
        const Pos start = MAX(span.start, piece.start);
        const Pos end = MIN(span.end, piece.end);
        const bool is_empty_here = span.start == span.end && start == end && span.start == start &&
                                   (start < piece.end || is_last);
        if (start < end || is_empty_here)
            PUSH(within, {capture->variable, {start - piece.start, end - piece.start}});
    }
    return within;
}

/* At least one letter, if there is one. */
static Pos end_of_piece(const Text *text, Span rest, size_t width) {
    Pos end = rest.start;
    for (size_t used = 0; end < rest.end; end = text_next(text, end)) {
        Buffer glyph = {0};
        put_glyph(&glyph, text_letter(text, end));
        used += text_width(buffer_text(&glyph));
        if (used > width && end > rest.start)
            break;
    }
    return end;
}

Names marked_excerpt(const Output *out, const Variables *variables, const Row *row, size_t width) {
    Captures captures = {0};
    for (Var var = 0; var < variables_count(variables); var++) {
        const SpanList list = mapping_spans(row->mapping, var);
        for (size_t i = 0; i < list.count; i++)
            PUSH(captures, {var, list.at[i]});
    }
    Names lines = {0};
    const Digest digest = digest_of(row->text, &captures);
    for (Span rest = {0, digest.text->end}; rest.start < rest.end;) {
        const Span piece = {rest.start, end_of_piece(digest.text, rest, width)};
        const Text *text = text_part(digest.text, piece);
        const Captures own = captures_within(&digest.captures, piece, piece.end == rest.end);
        const Names marks = lines_of_marks(out, variables, text, own.at, own.count, true);
        PUSH(lines, document_glyphs(text, text->end));
        EACH (line, marks)
            PUSH(lines, *line);
        rest.start = piece.end;
    }
    return lines;
}
