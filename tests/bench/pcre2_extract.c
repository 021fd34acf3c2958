/* bench-pcre2-extract first|each REGEX FILE does the job of `spanlab --lines --format csv -P` with
 * PCRE2's JIT: for the first match on each line, or for each, it prints the line's number and the
 * text and offsets of each named group. No match may be empty. */
#include "peer.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include <stdbool.h>

enum { MOST_FIELDS = 256 };

typedef struct {
    size_t groups[MOST_FIELDS];
    uint32_t count;
} Fields;

/* An entry of the table is the group's number, in two bytes, and then its name. */
static Fields print_heading(const pcre2_code *code) {
    Fields fields = {0};
    uint32_t entry_bytes;
    PCRE2_SPTR entry;
    pcre2_pattern_info(code, PCRE2_INFO_NAMECOUNT, &fields.count);
    pcre2_pattern_info(code, PCRE2_INFO_NAMEENTRYSIZE, &entry_bytes);
    pcre2_pattern_info(code, PCRE2_INFO_NAMETABLE, (void *)&entry);
    if (fields.count > MOST_FIELDS)
        give_up(FAILED, "there are too many names");
    printf("@line");
    for (size_t i = 0; i < fields.count; i++, entry += entry_bytes) {
        const char *name = (const char *)entry + 2;
        fields.groups[i] = (size_t)entry[0] * 256 + entry[1];
        printf(",%s,%s.start,%s.end", name, name, name);
    }
    printf("\n");
    return fields;
}

/* Only the groups below `set` have been given offsets. */
static char *write_fields(char *out, const Fields *fields, Bytes line, const PCRE2_SIZE *offsets,
                          size_t set) {
    for (size_t i = 0; i < fields->count; i++) {
        const size_t group = fields->groups[i];
        if (group < set && offsets[2 * group] != PCRE2_UNSET)
            out = write_field(out, line.begin, offsets[2 * group], offsets[2 * group + 1]);
        else
            out = write_unset_field(out);
    }
    return out;
}

int main(int argc, char **argv) {
    if (argc != 4)
        give_up(FAILED, "usage: bench-pcre2-extract first|each REGEX FILE");
    const bool wants_each = strcmp(argv[1], "each") == 0;
    int error;
    PCRE2_SIZE where;
    pcre2_code *code =
        pcre2_compile((PCRE2_SPTR)argv[2], PCRE2_ZERO_TERMINATED, 0, &error, &where, NULL);
    if (code == NULL || pcre2_jit_compile(code, PCRE2_JIT_COMPLETE) != 0)
        give_up(REFUSED, "PCRE2's JIT does not take this regex");
    const Fields fields = print_heading(code);
    pcre2_match_data *match = pcre2_match_data_create_from_pattern(code, NULL);
    const PCRE2_SIZE *offsets = pcre2_get_ovector_pointer(match);
    static char buffer[BUFFER_BYTES];
    char *out = buffer;
    Bytes rest = map_file(argv[3]);
    for (size_t number = 1; rest.begin < rest.end; number++) {
        const Bytes line = take_line(&rest);
        const size_t length = (size_t)(line.end - line.begin);
        require_room(line, fields.count);
        for (size_t from = 0;; from = offsets[1]) {
            const int set = pcre2_jit_match(code, line.begin, length, from, 0, match, NULL);
            if (set <= 0)
                break;
            out = write_fields(write_number(out, number), &fields, line, offsets, (size_t)set);
            out = end_row(buffer, out);
            if (!wants_each || offsets[1] == from)
                break;
        }
    }
    flush_rows(buffer, out);
    return 0;
}
