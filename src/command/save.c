/* Definitions are written as they were typed, in the order they were made, together with those
 * that they were built on and that have been replaced since. */
#include "command/save.h"

#include "base/file.h"
#include "command/commands.h"
#include "text/spelling.h"

#include <stdlib.h>
#include <string.h>

enum { SAVED_FORMAT = 1, LINE_BYTES = 4096 };
static const char heading[] = "# spanlab session, format ";

void check_saved_format(const char *name, const char *text, size_t length) {
    const char *start = text_copy(text, MIN(length, sizeof heading + 8));
    const long format =
        text_starts_with(start, heading) ? strtol(start + strlen(heading), NULL, 10) : 0;
    if (format > SAVED_FORMAT)
        fail("%s was saved in format %ld by a later spanlab; this one reads format %d", name,
             format, SAVED_FORMAT);
}

typedef struct {
    uint64_t time;
    const Definition *definition;
} Event;

static int compare_events(const void *left, const void *right, const void *context) {
    (void)context;
    return COMPARE(((const Event *)left)->time, ((const Event *)right)->time);
}

static void emit_definitions(Output *out, const Session *session) {
    Definitions needed = session_definitions(session);
    Interner seen = {0};
    VEC(Event) events = {0};
    while (needed.count > 0) {
        const Definition *definition = POP(needed);
        if (!intern_new(&seen, &definition->born, sizeof definition->born))
            continue;
        PUSH(events, {definition->born, definition});
        if (definition->removed != 0)
            PUSH(events, {definition->removed, definition});
        for (size_t i = 0; i < definition->uses.count && definition->text != NULL; i++)
            PUSH(needed, definition->uses.at[i]);
    }
    sort(events.at, events.count, sizeof(Event), compare_events, NULL);
    for (size_t i = 0; i < events.count; i++) {
        const Definition *definition = events.at[i].definition;
        const bool replaced = i + 1 < events.count &&
                              events.at[i + 1].time == events.at[i].time + 1 &&
                              text_equal(events.at[i + 1].definition->name, definition->name);
        if (events.at[i].time == definition->born)
            EMITF(out, "let %s = %s\n", definition->name,
                  definition->text != NULL ? definition->text : spanner_text(definition->spanner));
        else if (!replaced)
            EMITF(out, "unlet %s\n", definition->name);
    }
}

/* A string for each line of the document. */
static void emit_document(Output *out, const Text *text) {
    const bool one_line = text->end < 80 && text_line(text, 0).end + 1 >= text->end;
    Buffer line = {0};
    emit(out, one_line ? "doc " : "doc (");
    for (Pos at = 0, end = 0; at < MAX(text->end, 1); at = MAX(end, 1)) {
        task_poll();
        end = MIN(text->end, at + LINE_BYTES);
        const uint8_t *newline = memchr(text_at(text, at), '\n', (size_t)(end - at));
        end = newline == NULL ? end : at + (Pos)(newline - text_at(text, at)) + 1;
        while (end < text->end && utf8_is_continuation(*text_at(text, end)))
            end++;
        line.count = 0;
        put(&line, one_line ? "" : "\n  ");
        put_quoted(&line, text_at(text, at), (size_t)(end - at));
        emit_bytes(out, line.at, line.count);
    }
    emit(out, one_line ? "\n" : ")\n");
}

void run_save(Call *call) {
    const Session *session = call->session;
    const char *path = path_expand(lex_plain_string(&call->lexer, "a path"));
    call_end(call);
    Draft *draft = draft_open(path);
    Output out = output_new(draft_descriptor(draft), path, FORMAT_TABLE, COLOR_NEVER);
    EMITF(&out, "%s%d\n# Restore it with: source \"this file\"\n\n", heading, SAVED_FORMAT);
    emit(&out, "set memory none; set timeout none # until the settings below\n");
    emit_definitions(&out, session);
    if (session->document.text != NULL)
        emit_document(&out, session->document.text);
    emit(&out, "\n");
    for (size_t i = 0; i < settings_count; i++)
        EMITF(&out, "set %s %s\n", settings_table[i].name,
              setting_value(&settings_table[i], &session->settings));
    output_flush(&out);
    draft_commit(draft);
}
