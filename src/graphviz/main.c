#include "graphviz/helper.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Graphviz and Pango leak, and this process ends at once anyway. */
__attribute__((visibility("default"))) const char *
__asan_default_options(void);              // NOLINT: the name is the sanitizer's
const char *__asan_default_options(void) { // NOLINT
    return "detect_leaks=0";
}

static int answer(const char *action, const char *engine) {
    if (strcmp(action, "layout") == 0)
        return answer_layout(engine);
    if (strcmp(action, "read") == 0)
        return answer_read();
    if (strcmp(action, "png") == 0 || strcmp(action, "pdf") == 0)
        return answer_painting(strcmp(action, "pdf") == 0);
    fprintf(stderr, "this helper is of another version of spanlab: it cannot do `%s`\n", action);
    return STATUS_USAGE;
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs("spanlab-graphviz is a part of spanlab, and is not meant to be run by hand\n",
              stderr);
        return STATUS_USAGE;
    }
    const int status = answer(argv[1], argv[2]);
    return fflush(stdout) == 0 ? status : EXIT_FAILURE;
}
