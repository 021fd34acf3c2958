/* A thin layer over AVX2 and NEON, so that each vector loop is written once.
 *
 * A Vector holds VECTOR_BYTES bytes, and takes the operators &, |, ^ and ~. A comparison gives 0xFF
 * in each byte for which it holds, and 0 in the others. Code that uses any of this stands under
 * `#ifdef WITH_VECTORS`, marks its functions WITH_VECTORS, and runs only if vectors_enabled() of
 * bytes.h says so. It needs a portable twin, with which tests/vectors/twins.c compares it. */
#ifndef SPANLAB_TEXT_VECTOR_H
#define SPANLAB_TEXT_VECTOR_H

#include <stdbool.h>
#include <stdint.h>

#if defined(__x86_64__) && defined(__GNUC__)

#include <immintrin.h>

#define WITH_VECTORS __attribute__((target("avx2,popcnt,bmi,bmi2")))
typedef __m256i Vector;
enum { VECTOR_BYTES = 32 };

static inline bool processor_has_vectors(void) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
           __builtin_cpu_supports("bmi2");
}

/* The address need not be aligned. */
WITH_VECTORS static inline Vector vector_load(const uint8_t *bytes) {
    return _mm256_loadu_si256((const __m256i *)bytes);
}

/* The lowest byte of each of VECTOR_BYTES words. Packing works in each half of a vector on its own,
 * so the groups of four must be put in order afterwards. */
WITH_VECTORS static inline Vector vector_of_low_bytes(const uint32_t *words) {
    const __m256i *parts = (const __m256i *)words;
    const __m256i low = _mm256_set1_epi32(UINT8_MAX);
    const __m256i first =
        _mm256_packus_epi32(_mm256_loadu_si256(parts) & low, _mm256_loadu_si256(parts + 1) & low);
    const __m256i second = _mm256_packus_epi32(_mm256_loadu_si256(parts + 2) & low,
                                               _mm256_loadu_si256(parts + 3) & low);
    return _mm256_permutevar8x32_epi32(_mm256_packus_epi16(first, second),
                                       _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
}

WITH_VECTORS static inline void vector_store(void *place, Vector bytes) {
    _mm256_storeu_si256((__m256i *)place, bytes);
}

WITH_VECTORS static inline Vector vector_splat(uint8_t byte) {
    return _mm256_set1_epi8((char)byte);
}

WITH_VECTORS static inline Vector vectors_equal(Vector one, Vector other) {
    return _mm256_cmpeq_epi8(one, other);
}

WITH_VECTORS static inline Vector vector_equal(Vector bytes, uint8_t value) {
    return vectors_equal(bytes, vector_splat(value));
}

WITH_VECTORS static inline Vector vector_at_least(Vector bytes, uint8_t bound) {
    return _mm256_cmpeq_epi8(_mm256_max_epu8(bytes, vector_splat(bound)), bytes);
}

/* A table for the next two functions. A shuffle works in each half of a vector on its own, so both
 * halves get it. */
WITH_VECTORS static inline Vector vector_table(const uint8_t entries[16]) {
    return _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)entries));
}

/* For each byte, the table's entry for its low four bits. */
WITH_VECTORS static inline Vector vector_by_low_nibble(Vector table, Vector bytes) {
    return _mm256_shuffle_epi8(table, bytes & vector_splat(0x0F));
}

WITH_VECTORS static inline Vector vector_by_high_nibble(Vector table, Vector bytes) {
    return vector_by_low_nibble(table, _mm256_srli_epi16(bytes, 4));
}

/* Bit i of the result is the top bit of byte i. */
WITH_VECTORS static inline uint32_t vector_top_bits(Vector bytes) {
    return (uint32_t)_mm256_movemask_epi8(bytes);
}

/* The same for another bit of each byte, from 0 to 7. */
WITH_VECTORS static inline uint32_t vector_bits_at(Vector bytes, int bit) {
    return vector_top_bits(_mm256_slli_epi16(bytes, 7 - bit));
}

/* Bit i of the result says whether byte i is other than 0. */
WITH_VECTORS static inline uint32_t vector_nonzero_bits(Vector bytes) {
    return ~vector_top_bits(vector_equal(bytes, 0));
}

/* The next two tell less than vector_top_bits(), and with NEON they cost less. */
WITH_VECTORS static inline bool vector_any_top_bit(Vector bytes) {
    return vector_top_bits(bytes) != 0;
}

WITH_VECTORS static inline uint32_t vector_count_top_bits(Vector bytes) {
    return (uint32_t)__builtin_popcount(vector_top_bits(bytes));
}

#elif defined(__AARCH64EL__) && defined(__ARM_NEON)

#include <arm_neon.h>

#define WITH_VECTORS
typedef uint8x16_t Vector;
enum { VECTOR_BYTES = 16 };

static inline bool processor_has_vectors(void) {
    return true;
}

static inline Vector vector_load(const uint8_t *bytes) {
    return vld1q_u8(bytes);
}

static inline Vector vector_of_low_bytes(const uint32_t *words) {
    return vld4q_u8((const uint8_t *)words).val[0];
}

static inline void vector_store(void *place, Vector bytes) {
    vst1q_u8(place, bytes);
}

static inline Vector vector_splat(uint8_t byte) {
    return vdupq_n_u8(byte);
}

static inline Vector vectors_equal(Vector one, Vector other) {
    return vceqq_u8(one, other);
}

static inline Vector vector_equal(Vector bytes, uint8_t value) {
    return vectors_equal(bytes, vector_splat(value));
}

static inline Vector vector_at_least(Vector bytes, uint8_t bound) {
    return vcgeq_u8(bytes, vector_splat(bound));
}

static inline Vector vector_table(const uint8_t entries[16]) {
    return vld1q_u8(entries);
}

static inline Vector vector_by_low_nibble(Vector table, Vector bytes) {
    return vqtbl1q_u8(table, bytes & vector_splat(0x0F));
}

static inline Vector vector_by_high_nibble(Vector table, Vector bytes) {
    return vqtbl1q_u8(table, vshrq_n_u8(bytes, 4));
}

/* NEON has no instruction for this. Each byte gets the value of its bit, and each half is added. */
static inline uint32_t vector_top_bits(Vector bytes) {
    static const uint8_t values[16] = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    const Vector bits = vector_at_least(bytes, 0x80) & vector_load(values);
    return (uint32_t)vaddv_u8(vget_low_u8(bits)) | (uint32_t)vaddv_u8(vget_high_u8(bits)) << 8;
}

static inline uint32_t vector_bits_at(Vector bytes, int bit) {
    return vector_top_bits(vtstq_u8(bytes, vector_splat((uint8_t)(1 << bit))));
}

/* In a search nearly all vectors are zero, and that is quicker to see. */
static inline uint32_t vector_nonzero_bits(Vector bytes) {
    if (vmaxvq_u32(vreinterpretq_u32_u8(bytes)) == 0)
        return 0;
    return vector_top_bits(vtstq_u8(bytes, bytes));
}

static inline bool vector_any_top_bit(Vector bytes) {
    return vmaxvq_u8(bytes) >= 0x80;
}

static inline uint32_t vector_count_top_bits(Vector bytes) {
    return vaddvq_u8(vshrq_n_u8(bytes, 7));
}

#endif

#endif
