#include "render/digest.h"

#include "base/buffer.h"

enum {
    LONGEST_WHOLE = 600,   /* bytes of a text from which nothing is left out */
    LETTERS_KEPT = 24,     /* at each end of a long stretch */
    LONGEST_DIGEST = 2000, /* bytes, after which no further stretch is begun */
};

/* A position at which a span starts or ends. */
typedef struct {
    Pos in_text, in_digest;
} Border;

typedef VEC(Border) Borders;

static int compare_borders(const void *left, const void *right, const void *data) {
    (void)data;
    return COMPARE(((const Border *)left)->in_text, ((const Border *)right)->in_text);
}

static Borders borders_of(const Captures *captures) {
    Borders borders = {0};
    EACH (capture, *captures) {
        PUSH(borders, {capture->span.start, 0});
        PUSH(borders, {capture->span.end, 0});
    }
    sort(borders.at, borders.count, sizeof(Border), compare_borders, NULL);
    return borders;
}

/* NO_POS if the position is after all the borders. It must not lie between two. */
static Pos position_in_digest(const Borders *borders, Pos position) {
    size_t low = 0;
    size_t high = borders->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (borders->at[middle].in_text < position)
            low = middle + 1;
        else
            high = middle;
    }
    INVARIANT(low == borders->count || borders->at[low].in_text == position);
    return low == borders->count ? NO_POS : borders->at[low].in_digest;
}

static void put_part(Buffer *out, const Text *text, Pos start, Pos end) {
    put_bytes(out, text_at(text, start), (size_t)(end - start));
}

static Pos letters_on(const Text *text, Pos position, Pos limit) {
    for (int i = 0; i < LETTERS_KEPT && position < limit; i++)
        position = text_next(text, position);
    return position;
}

static void put_shortened(Buffer *out, const Text *text, Span stretch) {
    const Pos head_end = letters_on(text, stretch.start, stretch.end);
    Pos tail_start = stretch.end;
    for (int i = 0; i < LETTERS_KEPT && tail_start > head_end; i++)
        tail_start = text_previous(text, tail_start);
    put_part(out, text, stretch.start, head_end);
    if (tail_start > head_end)
        put(out, "…");
    put_part(out, text, tail_start, stretch.end);
}

Digest digest_of(const Text *text, const Captures *captures) {
    Borders borders = borders_of(captures);
    const bool is_long =
        borders.count > 0 && LAST(borders).in_text - borders.at[0].in_text > LONGEST_WHOLE;
    Buffer bytes = {0};
    for (size_t i = 1; i < borders.count; i++) {
        const Span stretch = {borders.at[i - 1].in_text, borders.at[i].in_text};
        if (bytes.count > LONGEST_DIGEST && stretch.start < stretch.end) {
            put(&bytes, "…");
            borders.count = i;
            break;
        }
        if (is_long)
            put_shortened(&bytes, text, stretch);
        else
            put_part(&bytes, text, stretch.start, stretch.end);
        borders.at[i].in_digest = bytes.count;
    }
    Digest digest = {.text = text_new(bytes.at, bytes.count)};
    EACH (capture, *captures) {
        const Pos start = position_in_digest(&borders, capture->span.start);
        const Pos end = position_in_digest(&borders, capture->span.end);
        if (start != NO_POS)
            PUSH(digest.captures, {capture->variable, {start, MIN(end, digest.text->end)}});
    }
    return digest;
}
