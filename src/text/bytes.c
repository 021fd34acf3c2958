/* Each vector function passes whole blocks of one or two vectors and says how far it came. Its
 * caller does the rest byte by byte, so the portable twin is the same code without the head start.
 */
#include "text/bytes.h"

#include "text/utf8.h"
#include "text/vector.h"

#include <string.h>
#include <unistr.h>

bool vectors_enabled(void) {
#ifdef WITH_VECTORS
    return !current_tuning()->no_vectors && processor_has_vectors();
#else
    return false;
#endif
}

#ifdef WITH_VECTORS
enum { WORD_BYTES = 64 }; /* as many as a word has bits */

WITH_VECTORS static size_t plain_blocks(const uint8_t *bytes, size_t count) {
    enum { TWO_VECTORS = 2 * VECTOR_BYTES };
    size_t done = 0;
    for (; done + TWO_VECTORS <= count; done += TWO_VECTORS) {
        const Vector first = vector_load(bytes + done);
        const Vector second = vector_load(bytes + done + VECTOR_BYTES);
        const Vector returns = vector_equal(first, '\r') | vector_equal(second, '\r');
        /* The top bit is set in a byte that is not ASCII, and in a comparison that holds. */
        if (vector_any_top_bit(first | second | returns))
            break;
    }
    return done;
}

/* The bytes of a block that break UTF-8, given the three bytes before the block. */
WITH_VECTORS static Vector wrong_bytes(const uint8_t *block) {
    const Vector here = vector_load(block);
    const Vector before = vector_load(block - 1);
    /* A byte must be a continuation exactly if one of the three before it asks for one. */
    const Vector must_continue = vector_at_least(before, 0xC0) |
                                 vector_at_least(vector_load(block - 2), 0xE0) |
                                 vector_at_least(vector_load(block - 3), 0xF0);
    const Vector continues = vector_equal(here & vector_splat(0xC0), 0x80);
    /* No letter starts with C0 or C1, or with F5 and above. */
    const Vector impossible =
        vector_equal(here & vector_splat(0xFE), 0xC0) | vector_at_least(here, 0xF5);
    /* Four lead bytes narrow the range of the next. */
    const Vector from_a0 = vector_at_least(here, 0xA0);
    const Vector from_90 = vector_at_least(here, 0x90);
    const Vector overlong =
        (vector_equal(before, 0xE0) & ~from_a0) | (vector_equal(before, 0xF0) & ~from_90);
    const Vector surrogate = vector_equal(before, 0xED) & from_a0;
    const Vector past_last_letter = vector_equal(before, 0xF4) & from_90;
    return (must_continue ^ continues) | impossible | overlong | surrogate | past_last_letter;
}

/* Starts at `done`, three bytes or more into valid text. It may stop inside a letter. */
WITH_VECTORS static size_t valid_blocks(const uint8_t *bytes, size_t done, size_t count) {
    while (done + VECTOR_BYTES <= count && !vector_any_top_bit(wrong_bytes(bytes + done)))
        done += VECTOR_BYTES;
    return done;
}

WITH_VECTORS static size_t count_in_blocks(const uint8_t *bytes, size_t count, uint8_t mask,
                                           uint8_t value) {
    size_t found = 0;
    for (size_t i = 0; i < count; i += VECTOR_BYTES)
        found +=
            vector_count_top_bits(vector_equal(vector_load(bytes + i) & vector_splat(mask), value));
    return found;
}

/* A loop that ends with the last newline of a word of bytes would end where no processor can
 * foresee it. So a few places are always written, and those that were none are written over. */
WITH_VECTORS static size_t find_in_words(const uint8_t *bytes, size_t count, uint16_t *places) {
    const uint64_t last_byte = (uint64_t)1 << (WORD_BYTES - 1);
    size_t found = 0;
    for (size_t word = 0; word < count; word += WORD_BYTES) {
        uint64_t bits = 0;
#pragma GCC unroll 4
        for (size_t i = 0; i < WORD_BYTES; i += VECTOR_BYTES)
            bits |= (uint64_t)vector_top_bits(vector_equal(vector_load(bytes + word + i), '\n'))
                    << i;
        uint16_t *place = places + found;
        found += (size_t)__builtin_popcountll(bits);
        do {
#pragma GCC unroll 4
            for (size_t i = 0; i < NEWLINES_SPARE; i++) {
                *place++ = (uint16_t)(word + (size_t)__builtin_ctzll(bits | last_byte));
                bits &= bits - 1;
            }
        } while (bits != 0);
    }
    return found;
}
#endif

size_t bytes_plain_prefix(const uint8_t *bytes, size_t count) {
    size_t done = 0;
#ifdef WITH_VECTORS
    if (vectors_enabled())
        done = plain_blocks(bytes, count);
#endif
    while (done < count && bytes[done] < 0x80 && bytes[done] != '\r')
        done++;
    return done;
}

static size_t valid_prefix_portably(const uint8_t *bytes, size_t count) {
    const uint8_t *bad = u8_check(bytes, count);
    return bad == NULL ? count : (size_t)(bad - bytes);
}

size_t bytes_valid_prefix(const uint8_t *bytes, size_t count) {
    size_t done = 0;
#ifdef WITH_VECTORS
    if (vectors_enabled() && count > 64)
        done = valid_prefix_portably(bytes, 8);
    if (done >= 3) {
        /* The last letter that the vectors saw may be unfinished, so go back to its start. */
        done = valid_blocks(bytes, done, count) - 1;
        while (utf8_is_continuation(bytes[done]))
            done--;
    }
#endif
    return done + valid_prefix_portably(bytes + done, count - done);
}

/* The number of bytes whose bits under `mask` are `value`. */
static size_t count_masked(const uint8_t *bytes, size_t count, uint8_t mask, uint8_t value) {
    size_t done = 0;
    size_t found = 0;
#ifdef WITH_VECTORS
    if (count >= VECTOR_BYTES && vectors_enabled()) {
        done = count / VECTOR_BYTES * VECTOR_BYTES;
        found = count_in_blocks(bytes, done, mask, value);
    }
#endif
    for (; done < count; done++)
        if ((bytes[done] & mask) == value)
            found++;
    return found;
}

size_t bytes_count_letters(const uint8_t *bytes, size_t count) {
    return count - count_masked(bytes, count, 0xC0, 0x80);
}

size_t bytes_count_newlines(const uint8_t *bytes, size_t count) {
    return count_masked(bytes, count, 0xFF, '\n');
}

size_t bytes_find_newlines(const uint8_t *bytes, size_t count, uint16_t *places) {
    size_t done = 0;
    size_t found = 0;
#ifdef WITH_VECTORS
    if (vectors_enabled()) {
        done = count / WORD_BYTES * WORD_BYTES;
        found = find_in_words(bytes, done, places);
    }
#endif
    for (; done < count; done++)
        if (bytes[done] == '\n')
            places[found++] = (uint16_t)done;
    return found;
}
