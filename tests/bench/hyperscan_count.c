/* bench-hyperscan-count REGEX FILE counts the places where a match ends, with Hyperscan. A dot
 * matches a newline too. Hyperscan is for x86 alone, so this also builds without it. */
#include "peer.h"

#if __has_include(<hs/hs.h>)
#include <hs/hs.h>

static int count_end(unsigned id, unsigned long long start, unsigned long long end, unsigned flags,
                     void *data) {
    size_t *count = data;
    ++*count;
    return 0;
}

int main(int argc, char **argv) {
    if (argc != 3)
        give_up(FAILED, "usage: bench-hyperscan-count REGEX FILE");
    hs_database_t *database;
    hs_compile_error_t *error;
    if (hs_compile(argv[1], HS_FLAG_DOTALL, HS_MODE_BLOCK, NULL, &database, &error) != HS_SUCCESS)
        give_up(REFUSED, error->message);
    const Bytes text = map_file(argv[2]);
    hs_scratch_t *scratch = NULL;
    size_t count = 0;
    if (hs_alloc_scratch(database, &scratch) != HS_SUCCESS ||
        hs_scan(database, (const char *)text.begin, (unsigned)(text.end - text.begin), 0, scratch,
                count_end, &count) != HS_SUCCESS)
        give_up(FAILED, "the scan has failed");
    printf("%zu\n", count);
    return 0;
}
#else
int main(void) {
    give_up(REFUSED, "Hyperscan is not installed");
}
#endif
