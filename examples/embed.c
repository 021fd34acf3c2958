/* Using spanlab from C: see spanlab(3).
 *
 *     cc embed.c $(pkg-config --cflags --libs spanlab) -o embed && ./embed
 */
#include <spanlab.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char document[] = "John; Mark paid 350; Zoë paid 12;";

static void check(const spanlab_session *session, spanlab_status status) {
    if (status != SPANLAB_OK && status != SPANLAB_END) {
        fputs(spanlab_error(session), stderr);
        exit(EXIT_FAILURE);
    }
}

/* A mapping may be partial: John has no tax. */
static void print_mapping(const spanlab_spanner *spanner, const spanlab_walk *walk) {
    for (size_t variable = 0; variable < spanlab_variable_count(spanner); variable++) {
        size_t start;
        size_t end;
        if (spanlab_walk_span(walk, variable, &start, &end))
            printf("  %s = \"%.*s\" [%zu, %zu)", spanlab_variable_name(spanner, variable),
                   (int)(end - start), document + start, start, end);
    }
    putchar('\n');
}

static int print_result(const spanlab_result *result, void *stream) {
    return fputs(spanlab_result_text(result, NULL), stream) == EOF;
}

int main(void) {
    spanlab_session *session = spanlab_open(0);
    if (session == NULL)
        return EXIT_FAILURE;

    /* Commands are those of the program, and definitions last as long as the session. */
    const char *definition = "let entry = name{/\\p{L}+/} (\" paid \" tax{[0-9]+})?";
    check(session, spanlab_run(session, definition, NULL, NULL));

    spanlab_spanner *spanner;
    check(session, spanlab_compile(session, "anywhere((/^/ | \"; \") entry \";\")", &spanner));

    uint64_t count;
    check(session, spanlab_count(spanner, document, strlen(document), &count, NULL));
    printf("%" PRIu64 " mappings on \"%s\"\n", count, document);

    spanlab_walk *walk;
    spanlab_status status;
    check(session, spanlab_walk_start(spanner, document, strlen(document), &walk));
    while ((status = spanlab_walk_next(walk)) == SPANLAB_OK)
        print_mapping(spanner, walk);
    check(session, status);

    puts("Does every entry have a tax?");
    const char *question = "contained entry, name{.*} \" paid \" tax{.*}";
    check(session, spanlab_run(session, question, print_result, stdout));

    spanlab_walk_free(walk);
    spanlab_spanner_free(spanner);
    spanlab_close(session);
    return EXIT_SUCCESS;
}
