/* Each vector function passes whole blocks of 32 or 64 bytes and says how far it came. Its caller
 * does the rest byte by byte, so the portable twin is the same code without the head start. A
 * vector comparison gives 0xFF in each byte for which it holds, and 0 in the others. */
#include "text/bytes.h"

#include "text/utf8.h"

#include <string.h>
#include <unistr.h>

#ifdef WITH_AVX2
#include <immintrin.h>
#endif

bool vectors_enabled(void) {
#ifdef WITH_AVX2
    return !current_tuning()->no_vectors && __builtin_cpu_supports("avx2");
#else
    return false;
#endif
}

#ifdef WITH_AVX2
WITH_AVX2 static __m256i load(const uint8_t *bytes) {
    return _mm256_loadu_si256((const __m256i *)bytes);
}

WITH_AVX2 static __m256i splat(uint8_t byte) {
    return _mm256_set1_epi8((char)byte);
}

WITH_AVX2 static size_t plain_blocks(const uint8_t *bytes, size_t count) {
    size_t done = 0;
    for (; done + 64 <= count; done += 64) {
        const __m256i first = load(bytes + done);
        const __m256i second = load(bytes + done + 32);
        const __m256i returns =
            _mm256_cmpeq_epi8(first, splat('\r')) | _mm256_cmpeq_epi8(second, splat('\r'));
        /* The top bit is set in a byte that is not ASCII, and in a comparison that holds. */
        if (_mm256_movemask_epi8(first | second | returns) != 0)
            break;
    }
    return done;
}

WITH_AVX2 static __m256i at_least(__m256i bytes, uint8_t bound) {
    return _mm256_cmpeq_epi8(_mm256_max_epu8(bytes, splat(bound)), bytes);
}

WITH_AVX2 static __m256i equal_to(__m256i bytes, uint8_t value) {
    return _mm256_cmpeq_epi8(bytes, splat(value));
}

/* The bytes of a block that break UTF-8, given the three bytes before the block. */
WITH_AVX2 static __m256i wrong_bytes(const uint8_t *block) {
    const __m256i here = load(block);
    const __m256i before = load(block - 1);
    /* A byte must be a continuation exactly if one of the three before it asks for one. */
    const __m256i must_continue =
        at_least(before, 0xC0) | at_least(load(block - 2), 0xE0) | at_least(load(block - 3), 0xF0);
    const __m256i continues = equal_to(here & splat(0xC0), 0x80);
    /* No letter starts with C0 or C1, or with F5 and above. */
    const __m256i impossible = equal_to(here & splat(0xFE), 0xC0) | at_least(here, 0xF5);
    /* Four lead bytes narrow the range of the next. */
    const __m256i from_a0 = at_least(here, 0xA0);
    const __m256i from_90 = at_least(here, 0x90);
    const __m256i overlong =
        (equal_to(before, 0xE0) & ~from_a0) | (equal_to(before, 0xF0) & ~from_90);
    const __m256i surrogate = equal_to(before, 0xED) & from_a0;
    const __m256i past_last_letter = equal_to(before, 0xF4) & from_90;
    return (must_continue ^ continues) | impossible | overlong | surrogate | past_last_letter;
}

/* Starts at `done`, three bytes or more into valid text. It may stop inside a letter. */
WITH_AVX2 static size_t valid_blocks(const uint8_t *bytes, size_t done, size_t count) {
    while (done + 32 <= count && _mm256_movemask_epi8(wrong_bytes(bytes + done)) == 0)
        done += 32;
    return done;
}

WITH_AVX2 static size_t count_in_blocks(const uint8_t *bytes, size_t count, uint8_t mask,
                                        uint8_t value) {
    size_t found = 0;
    for (size_t i = 0; i < count; i += 32) {
        const __m256i equal = _mm256_cmpeq_epi8(load(bytes + i) & splat(mask), splat(value));
        found += (size_t)__builtin_popcount((unsigned)_mm256_movemask_epi8(equal));
    }
    return found;
}
#endif

size_t bytes_plain_prefix(const uint8_t *bytes, size_t count) {
    size_t done = 0;
#ifdef WITH_AVX2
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
#ifdef WITH_AVX2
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
#ifdef WITH_AVX2
    if (count >= 32 && vectors_enabled()) {
        done = count / 32 * 32;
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
