/* bench-onig-extract REGEX FILE does the job of `spanlab --format csv --grok` with Oniguruma, given
 * the regex that the pattern expands to. For the first match on each line it prints the line's
 * number and the text and offsets of each named group. It reads the file as ASCII, which is its
 * fastest. */
#include "peer.h"

#include <oniguruma.h>

enum { MOST_FIELDS = 256 };

/* The groups that share a name. */
typedef struct {
    const int *groups;
    int count;
} Field;

typedef struct {
    Field at[MOST_FIELDS];
    size_t count;
} Fields;

// NOLINTNEXTLINE(readability-non-const-parameter): Oniguruma fixes the type
static int add_field(const UChar *name, const UChar *name_end, int count, int *groups,
                     OnigRegex regex, void *data) {
    Fields *fields = data;
    if (fields->count == MOST_FIELDS)
        give_up(FAILED, "there are too many names");
    fields->at[fields->count++] = (Field){groups, count};
    const int length = (int)(name_end - name);
    printf(",%.*s,%.*s.start,%.*s.end", length, name, length, name, length, name);
    return 0;
}

static char *write_first_set(char *out, Field field, Bytes line, const OnigRegion *match) {
    for (int i = 0; i < field.count; i++) {
        const int group = field.groups[i];
        if (match->beg[group] != ONIG_REGION_NOTPOS)
            return write_field(out, line.begin, (size_t)match->beg[group],
                               (size_t)match->end[group]);
    }
    return write_unset_field(out);
}

int main(int argc, char **argv) {
    if (argc != 3)
        give_up(FAILED, "usage: bench-onig-extract REGEX FILE");
    OnigEncoding encoding = ONIG_ENCODING_ASCII;
    onig_initialize(&encoding, 1);
    const UChar *text = (const UChar *)argv[1];
    OnigRegex regex;
    OnigErrorInfo error;
    if (onig_new(&regex, text, text + strlen(argv[1]), ONIG_OPTION_NONE, encoding, ONIG_SYNTAX_RUBY,
                 &error) != ONIG_NORMAL)
        give_up(REFUSED, "Oniguruma does not take this regex");
    Fields fields = {0};
    printf("@line");
    onig_foreach_name(regex, add_field, &fields);
    printf("\n");
    OnigRegion *match = onig_region_new();
    static char buffer[BUFFER_BYTES];
    char *out = buffer;
    Bytes rest = map_file(argv[2]);
    for (size_t number = 1; rest.begin < rest.end; number++) {
        const Bytes line = take_line(&rest);
        require_room(line, fields.count);
        if (onig_search(regex, line.begin, line.end, line.begin, line.end, match,
                        ONIG_OPTION_NONE) < 0)
            continue;
        out = write_number(out, number);
        for (size_t i = 0; i < fields.count; i++)
            out = write_first_set(out, fields.at[i], line, match);
        out = end_row(buffer, out);
    }
    flush_rows(buffer, out);
    return 0;
}
