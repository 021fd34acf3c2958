/* Definitions are written as they were typed, in the order they were made, together with those
 * that they were built on and that have been replaced since. */
#include "command/save.h"

#include "base/file.h"
#include "session/saved_format.h"
#include "text/spelling.h"

#include <string.h>

enum { SHORT_DOCUMENT = 80, LONGEST_PIECE = 4096 /* bytes */ };

/* A definition being made, or being removed. */
typedef struct {
    uint64_t time;
    const Definition *definition;
} Event;

typedef VEC(Event) Events;

static int compare_events(const void *left, const void *right, const void *data) {
    (void)data;
    return COMPARE(((const Event *)left)->time, ((const Event *)right)->time);
}

/* Those of the present definitions and of all that they were built on, in order. */
static Events needed_events(const DefinitionTable *definitions) {
    Definitions needed = definitions_all(definitions);
    Interner seen = {0};
    Events events = {0};
    while (needed.count > 0) {
        const Definition *definition = POP(needed);
        if (!intern_new(&seen, &definition->born, sizeof definition->born))
            continue;
        PUSH(events, {definition->born, definition});
        if (definition->removed != 0)
            PUSH(events, {definition->removed, definition});
        /* One without a text is written as it prints, which names no other. */
        for (size_t i = 0; i < definition->uses.count && definition->text != NULL; i++)
            PUSH(needed, definition->uses.at[i]);
    }
    sort(events.at, events.count, sizeof(Event), compare_events, NULL);
    return events;
}

/* Whether a removal was only the first half of a `let` for the same name. */
static bool is_replacement(const Event *removal, const Event *next) {
    return next->time == removal->time + 1 &&
           text_equal(next->definition->name, removal->definition->name);
}

static void emit_definitions(Output *out, const DefinitionTable *definitions) {
    const Events events = needed_events(definitions);
    const char *alphabet = ""; /* none yet, since the session that reads this may have any */
    for (size_t i = 0; i < events.count; i++) {
        const Event *event = &events.at[i];
        const Definition *definition = event->definition;
        if (event->time == definition->born && !text_equal(definition->alphabet, alphabet)) {
            alphabet = definition->alphabet;
            EMITF(out, "set alphabet %s\n", alphabet);
        }
        if (event->time == definition->born)
            EMITF(out, "let %s = %s\n", definition->name,
                  definition->text != NULL ? definition->text : spanner_text(definition->spanner));
        else if (i + 1 == events.count || !is_replacement(event, event + 1))
            EMITF(out, "unlet %s\n", definition->name);
    }
}

/* After the next newline, or between two letters if that is far. */
static Pos piece_end(const Text *text, Pos start) {
    Pos end = MIN(text->end, start + LONGEST_PIECE);
    const uint8_t *newline = memchr(text_at(text, start), '\n', (size_t)(end - start));
    if (newline != NULL)
        return start + (Pos)(newline - text_at(text, start)) + 1;
    while (end < text->end && utf8_is_continuation(*text_at(text, end)))
        end++;
    return end;
}

/* A string for each line of the document. */
static void emit_document(Output *out, const Text *text) {
    Buffer piece = {0};
    if (text->end < SHORT_DOCUMENT && text_line(text, 0).end + 1 >= text->end) {
        put_quoted(&piece, text->bytes, (size_t)text->end);
        EMITF(out, "doc %s\n", buffer_text(&piece));
        return;
    }
    emit(out, "doc (");
    for (Pos start = 0, end; start < text->end; start = end) {
        task_poll();
        end = piece_end(text, start);
        piece.count = 0;
        put(&piece, "\n  ");
        put_quoted(&piece, text_at(text, start), (size_t)(end - start));
        emit_bytes(out, piece.at, piece.count);
    }
    emit(out, ")\n");
}

Result run_save(Call *call) {
    const Session *session = call->session;
    const char *path = path_expand(lex_plain_string(&call->lexer, "a path"));
    call_end(call);
    Draft *draft = draft_open(path);
    Output out = output_new(draft_descriptor(draft), path, FORMAT_TABLE, COLOR_NEVER);
    EMITF(&out, "%s\n# Restore it with: source \"this file\"\n\n", saved_heading());
    emit(&out, "set memory none; set timeout none # until the settings below\n");
    emit_definitions(&out, &session->definitions);
    if (session->document.text != NULL)
        emit_document(&out, session->document.text);
    emit(&out, "\n");
    for (size_t i = 0; i < settings_count; i++)
        EMITF(&out, "set %s %s\n", settings_table[i].name,
              setting_value(&settings_table[i], &session->settings));
    output_flush(&out);
    draft_commit(draft);
    return NO_RESULT;
}
