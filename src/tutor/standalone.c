#include "tutor/standalone.h"

#include "syntax/dialect.h"
#include "syntax/extent.h"

#include <ctype.h>
#include <string.h>

/* Definitions can double in size at each step, and brackets may not nest without end. */
enum { LONGEST_TEXT = 1 << 20, DEEPEST_REPLACEMENT = 500 };

typedef struct {
    Range written;
    const Provenance *provenance;
    Buffer text;
    bool needs_alphabet; /* see took_alphabet() */
} Rewriting;

static void put_standalone(Rewriting *rewriting, Range written, const Provenance *provenance,
                           size_t depth);

/* What a construction such as complement(…) builds depends on `set alphabet`, which its text does
 * not show. */
static bool took_alphabet(const Provenance *provenance, const char *alphabet) {
    return provenance->construction != NULL && !text_equal(alphabet, "all");
}

static int compare_references(const void *left, const void *right, const void *data) {
    (void)data;
    return COMPARE(((const Reference *)left)->node->range.begin,
                   ((const Reference *)right)->node->range.begin);
}

/* Whether a part needs no brackets of its own, being all of an argument, a capture or the whole. */
static bool stands_alone(Range part, Range whole) {
    const char *text = whole.source->text;
    const bool opens = part.begin == whole.begin || strchr("({", text[part.begin - 1]) != NULL;
    const bool closes = part.end == whole.end || strchr(")},", text[part.end]) != NULL;
    return opens && closes;
}

static Range trimmed(Range range) {
    while (range.end > range.begin && isspace((unsigned char)range.source->text[range.end - 1]))
        range.end--;
    return range;
}

/* Whether a comment at the end of the text would swallow a bracket after it. */
static bool ends_in_comment(const char *text, size_t length) {
    const char *bracketed = textf("(%.*s)\n", (int)length, text);
    Extent extent = {0};
    extent_scan(&extent, bracketed, strlen(bracketed));
    return !extent.complete;
}

static void put_reference(Rewriting *rewriting, const Reference *reference, Range whole,
                          size_t depth) {
    Buffer *out = &rewriting->text;
    const bool bracketed = !stands_alone(reference->node->range, whole);
    if (bracketed)
        put_char(out, '(');
    const size_t begin = out->count;
    const Definition *definition = reference->definition;
    if (definition != NULL && took_alphabet(&definition->provenance, definition->alphabet))
        rewriting->needs_alphabet = true;
    if (definition != NULL)
        put_standalone(rewriting, definition->written, &definition->provenance, depth + 1);
    else if (reference->value != NULL)
        put(out, spanner_text(reference->value));
    else
        put_dialect_with_macros(out, reference->node->regex);
    if (memchr(out->at + begin, '#', out->count - begin) != NULL &&
        ends_in_comment(out->at + begin, out->count - begin))
        put_char(out, '\n');
    if (bracketed)
        put_char(out, ')');
}

static void put_standalone(Rewriting *rewriting, Range written, const Provenance *provenance,
                           size_t depth) {
    Buffer *out = &rewriting->text;
    if (out->count > LONGEST_TEXT || depth > DEEPEST_REPLACEMENT)
        fail_as(FAULT_TOO_LARGE, "this expression is too large to write out");
    written = trimmed(written);
    const size_t count = provenance->references.count;
    Reference *references = duplicate(provenance->references.at, count, sizeof(Reference));
    sort(references, count, sizeof(Reference), compare_references, NULL);
    const char *text = written.source->text;
    size_t at = written.begin;
    for (size_t i = 0; i < count; i++) {
        const Range range = references[i].node->range;
        INVARIANT(range.source == written.source && at <= range.begin && range.end <= written.end);
        put_bytes(out, text + at, range.begin - at);
        put_reference(rewriting, &references[i], written, depth);
        at = range.end;
    }
    put_bytes(out, text + at, written.end - at);
}

static void rewrite(void *data) {
    Rewriting *rewriting = data;
    put_standalone(rewriting, rewriting->written, rewriting->provenance, 0);
}

const char *standalone_text(Range written, const Provenance *provenance, const Spanner *value) {
    Rewriting rewriting = {.written = written, .provenance = provenance};
    return attempt(rewrite, &rewriting) ? buffer_text(&rewriting.text) : spanner_text(value);
}

const char *standalone_meaning(Range written, const Provenance *provenance, const Spanner *value,
                               const char *alphabet) {
    Rewriting rewriting = {.written = written,
                           .provenance = provenance,
                           .needs_alphabet = took_alphabet(provenance, alphabet)};
    if (attempt(rewrite, &rewriting) && !rewriting.needs_alphabet)
        return buffer_text(&rewriting.text);
    return spanner_text(value);
}
