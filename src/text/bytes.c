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
        if (_mm256_movemask_epi8(first | second | returns) != 0)
            break;
    }
    return done;
}

WITH_AVX2 static __m256i at_least(__m256i bytes, uint8_t bound) {
    return _mm256_cmpeq_epi8(_mm256_max_epu8(bytes, splat(bound)), bytes);
}

/* A byte must be a continuation exactly if one of the three before it asks for one; and four lead
 * bytes narrow the range of the next. Starts at `done`, three bytes or more into valid text. */
WITH_AVX2 static size_t valid_blocks(const uint8_t *bytes, size_t done, size_t count) {
    for (; done + 32 <= count; done += 32) {
        const __m256i here = load(bytes + done);
        const __m256i before = load(bytes + done - 1);
        const __m256i wanted = at_least(before, 0xC0) | at_least(load(bytes + done - 2), 0xE0) |
                               at_least(load(bytes + done - 3), 0xF0);
        const __m256i from_a0 = at_least(here, 0xA0);
        const __m256i from_90 = at_least(here, 0x90);
        const __m256i wrong = (wanted ^ _mm256_cmpeq_epi8(here & splat(0xC0), splat(0x80))) |
                              _mm256_cmpeq_epi8(here & splat(0xFE), splat(0xC0)) |
                              at_least(here, 0xF5) |
                              (_mm256_cmpeq_epi8(before, splat(0xE0)) & ~from_a0) |
                              (_mm256_cmpeq_epi8(before, splat(0xED)) & from_a0) |
                              (_mm256_cmpeq_epi8(before, splat(0xF0)) & ~from_90) |
                              (_mm256_cmpeq_epi8(before, splat(0xF4)) & from_90);
        if (_mm256_movemask_epi8(wrong) != 0)
            break;
    }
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
    if (vectors_enabled() && count > 64 && (done = valid_prefix_portably(bytes, 8)) >= 3) {
        done = valid_blocks(bytes, done, count) - 1;
        while (utf8_is_continuation(bytes[done]))
            done--;
    }
#endif
    return done + valid_prefix_portably(bytes + done, count - done);
}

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
        found += (bytes[done] & mask) == value;
    return found;
}

size_t bytes_count_letters(const uint8_t *bytes, size_t count) {
    return count - count_masked(bytes, count, 0xC0, 0x80);
}

size_t bytes_count_newlines(const uint8_t *bytes, size_t count) {
    return count_masked(bytes, count, 0xFF, '\n');
}
