/* bench-pcre2-count REGEX FILE counts the places where a match starts, with PCRE2's JIT. A dot
 * matches a newline too. */
#include "peer.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

int main(int argc, char **argv) {
    if (argc != 3)
        give_up(FAILED, "usage: bench-pcre2-count REGEX FILE");
    int error;
    PCRE2_SIZE where;
    pcre2_code *code = pcre2_compile((PCRE2_SPTR)argv[1], PCRE2_ZERO_TERMINATED, PCRE2_DOTALL,
                                     &error, &where, NULL);
    if (code == NULL || pcre2_jit_compile(code, PCRE2_JIT_COMPLETE) != 0)
        give_up(REFUSED, "PCRE2's JIT does not take this regex");
    const Bytes text = map_file(argv[2]);
    const size_t size = (size_t)(text.end - text.begin);
    pcre2_match_data *match = pcre2_match_data_create_from_pattern(code, NULL);
    const PCRE2_SIZE *offsets = pcre2_get_ovector_pointer(match);
    size_t count = 0;
    size_t from = 0;
    while (from <= size && pcre2_jit_match(code, text.begin, size, from, 0, match, NULL) >= 0) {
        from = offsets[0] + 1;
        count++;
    }
    printf("%zu\n", count);
    return 0;
}
