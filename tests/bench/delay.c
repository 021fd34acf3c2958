/* bench-delay FILE prints the longest wait between two mappings, in nanoseconds, for a spanner
 * whose mappings are known only at the end of the document. Each wait counts with the least of its
 * times over several runs, which leaves out the system's own pauses. */
#include "automaton/thompson.h"
#include "engine/engine.h"
#include "syntax/regex.h"

#include <stdio.h>
#include <string.h>

enum { RUNS = 9 };

int main(int argc, char **argv) {
    static const char regex[] = ".*\\b!x{[A-Z][a-z]+} !y{[a-z]+}\\b.*\\z";
    if (argc != 2)
        return 2;
    static Context context;
    context_init(&context);
    region_enter(region_new(&context));
    const Text *text = reader_read_all(reader_open(argv[1], (Decoding){0}));
    Engine *engine =
        engine_new(compact_automaton(parse_regex(source_new(NULL, regex, strlen(regex), 1))),
                   (EngineOptions){0});
    VEC(double) waits = {0};
    for (int run = 0; run < RUNS; run++) {
        Cursor *cursor = engine_open(engine, (Input){.text = text});
        for (size_t i = 0; i > 0 || cursor->next(cursor) != NULL; i++) {
            const double start = seconds_now();
            const Row *row = cursor->next(cursor);
            const double wait = seconds_now() - start;
            if (row == NULL)
                break;
            if (i == waits.count)
                PUSH(waits, wait);
            waits.at[i] = MIN(waits.at[i], wait);
        }
    }
    double longest = 0;
    for (size_t i = 0; i < waits.count; i++)
        longest = MAX(longest, waits.at[i]);
    printf("%.0f\n", longest * 1e9);
    return 0;
}
