/* write_csv() of cells.h with vectors.
 *
 * A loop over the bytes of a field ends where the processor cannot foresee it, and most fields are
 * short. So a whole vector is copied and tested, and the bytes beyond the field are ignored. */
#ifndef SPANLAB_RENDER_CSV_FIELD_H
#define SPANLAB_RENDER_CSV_FIELD_H

#include "render/cells.h"
#include "text/vector.h"

#ifdef WITH_VECTORS

/* The four bytes that need quotes differ in their low nibbles, so one table has them all. Its other
 * entries have the wrong nibble for their place, and so equal no byte. */
WITH_VECTORS static inline Vector needs_quotes(Vector bytes) {
    static const uint8_t by_nibble[16] = {
        [0] = 1, ['"' % 16] = '"', ['\n' % 16] = '\n', [',' % 16] = ',', ['\r' % 16] = '\r'};
    return vectors_equal(vector_by_low_nibble(vector_table(by_nibble), bytes), bytes);
}

/* A bit for each of the first `count` bytes of a vector, up to all. */
static inline uint32_t first_bits(size_t count) {
    return (uint32_t)(((uint64_t)1 << MIN(count, VECTOR_BYTES)) - 1);
}

/* The letters that begin among the first bytes of a vector. */
WITH_VECTORS static inline uint32_t letters_among(const uint8_t *bytes, size_t count) {
    const Vector inner = vector_equal(vector_load(bytes) & vector_splat(0xC0), 0x80);
    return (uint32_t)__builtin_popcount(~vector_top_bits(inner) & first_bits(count));
}

/* For both functions, a vector can be read after the field's end, and there is room for one beyond
 * what write_csv() needs. This one writes a plain field that fits a vector, or else says false. */
WITH_VECTORS static inline bool write_if_short_and_plain(char *at, const uint8_t *bytes,
                                                         size_t count) {
    const Vector field = vector_load(bytes);
    vector_store(at, field);
    return count <= VECTOR_BYTES && (csv_traits[*bytes] & STARTS_FORMULA) == 0 &&
           (vector_top_bits(needs_quotes(field)) & first_bits(count)) == 0;
}

/* The field is copied as if it were plain, and again from quote to quote if it is not. */
WITH_VECTORS static inline char *write_any_field(char *at, const uint8_t *bytes, size_t count) {
    if ((csv_traits[*bytes] & STARTS_FORMULA) != 0)
        return write_csv(at, bytes, count);
    uint32_t awkward = 0;
    for (size_t done = 0; done < count; done += VECTOR_BYTES) {
        const Vector part = vector_load(bytes + done);
        vector_store(at + done, part);
        awkward |= vector_top_bits(needs_quotes(part)) & first_bits(count - done);
    }
    if (awkward == 0)
        return at + count;
    *at++ = '"';
    while (count > 0) {
        const Vector part = vector_load(bytes);
        const uint32_t quotes = vector_top_bits(vector_equal(part, '"')) & first_bits(count);
        const size_t length =
            quotes == 0 ? MIN(count, VECTOR_BYTES) : (size_t)__builtin_ctz(quotes) + 1;
        vector_store(at, part);
        at[length] = '"';
        at += quotes == 0 ? length : length + 1;
        bytes += length;
        count -= length;
    }
    *at++ = '"';
    return at;
}

#endif

#endif
