/* Most pairs differ in their length or their first bytes, and for those nothing beats comparing.
 * But in a text such as aaa…ab, a quadratic number of pairs agree for a long way. So once comparing
 * has wasted as much as reading the text would cost, we hash it, after Karp and Rabin (1987).
 *
 * The hash of b₁…bₙ is the sum of bᵢ·B^(n−i), modulo a prime. That of a span follows from those of
 * two prefixes: H(start…end) = H(…end) − H(…start)·B^length. Equal hashes prove nothing, so those
 * spans are then compared after all. */
#include "engine/equality.h"

#include <string.h>

enum {
    STRIDE = 32,           /* between two prefixes whose hashes are kept */
    SHORTEST_HASHED = 512, /* below this, comparing is as quick */
    BASE = 1000003,
};
#define MODULUS 4294967291U /* the last prime below 2³², so that a product fits a word */

static uint64_t hash_on(uint64_t hash, const Text *text, Pos from, Pos to) {
    for (Pos at = from; at < to; at++)
        hash = (hash * BASE + *text_at(text, at)) % MODULUS;
    return hash;
}

static void make_table(Equality *equality, const Row *row) {
    const Text *text = row->text;
    uint64_t stride_power = 1;
    for (size_t i = 0; i < STRIDE; i++)
        stride_power = stride_power * BASE % MODULUS;
    equality->hashes.count = 0;
    equality->powers.count = 0;
    PUSH(equality->hashes, 0);
    PUSH(equality->powers, 1);
    equality->covered =
        row->line == 0 ? (Span){text->begin, text->end} : text_line(text, row->origin);
    for (Pos at = equality->covered.start; at + STRIDE <= equality->covered.end; at += STRIDE) {
        task_poll();
        PUSH(equality->hashes, hash_on(LAST(equality->hashes), text, at, at + STRIDE));
        PUSH(equality->powers, LAST(equality->powers) * stride_power % MODULUS);
    }
    equality->line = row->line;
    equality->wasted = 0;
}

static bool is_covered(const Equality *equality, const Row *row, Span span) {
    return equality->line == row->line && span.start >= equality->covered.start &&
           span.end <= equality->covered.end;
}

/* It reads only the span's own bytes, since a stream may have dropped those before it. */
static uint64_t hash_of(const Equality *equality, const Text *text, Span span) {
    const Pos base = equality->covered.start;
    const size_t first = (size_t)((span.start - base + STRIDE - 1) / STRIDE);
    const size_t last = (size_t)((span.end - base) / STRIDE);
    const uint64_t head = hash_on(0, text, span.start, base + first * STRIDE);
    const uint64_t shifted = (head + MODULUS - equality->hashes.at[first]) % MODULUS *
                             equality->powers.at[last - first] % MODULUS;
    return hash_on((shifted + equality->hashes.at[last]) % MODULUS, text, base + last * STRIDE,
                   span.end);
}

bool spans_hold_same_text(Equality *equality, const Row *row, Span left, Span right) {
    const Text *text = row->text;
    const size_t length = (size_t)(left.end - left.start);
    if (length != right.end - right.start)
        return false;
    if (length == 0 || left.start == right.start)
        return true;
    const uint8_t *one = text_at(text, left.start);
    const uint8_t *other = text_at(text, right.start);
    if (memcmp(one, other, MIN(length, SHORTEST_HASHED)) != 0)
        return false;
    if (length <= SHORTEST_HASHED)
        return true;
    if (is_covered(equality, row, left) && is_covered(equality, row, right) &&
        hash_of(equality, text, left) != hash_of(equality, text, right))
        return false;
    if (memcmp(one, other, length) == 0)
        return true;
    /* Comparing is some thirty times as fast as hashing. */
    equality->wasted += length;
    if (equality->wasted / STRIDE > text->end - text->begin)
        make_table(equality, row);
    return false;
}
