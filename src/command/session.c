#include "command/session.h"

#include "command/lesson.h"
#include "command/listing.h"
#include "command/stepping.h"
#include "render/excerpt.h"
#include "render/prose.h"
#include "text/spelling.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static void hear_note(void *context, const char *text) {
    const Scratch scratch = scratch_begin();
    session_tell(context, "note", NOWHERE, text);
    scratch_end(scratch);
}

static void show_progress(void *context, double seconds, uint64_t amount, const char *unit) {
    char line[128];
    if (unit == NULL)
        snprintf(line, sizeof line, "working for %.0f s; Ctrl-C stops", seconds);
    else
        snprintf(line, sizeof line, "working for %.0f s, %" PRIu64 " %s so far; Ctrl-C stops",
                 seconds, amount, unit);
    output_progress(&((const Session *)context)->errors, line);
}

Session *session_new(Context *context, int out_fd, int error_fd) {
    Region *home = region_new(context);
    region_exempt(home);
    region_enter(home);
    Session *session = NEW(Session);
    session->context = context;
    session->home = home;
    session->settings = settings_default();
    session->standard = output_new(out_fd, "standard output", FORMAT_TABLE, COLOR_AUTO);
    session->errors = output_new(error_fd, "standard error", FORMAT_TABLE, COLOR_AUTO);
    session->out = &session->standard;
    session->most_rows = UINT64_MAX;
    context->listener =
        (Listener){hear_note, session->errors.terminal ? show_progress : NULL, session};
    return session;
}

void session_free(Session *session) {
    session->context->listener = (Listener){0};
    for (size_t i = 0; i < DEFINITION_BUCKETS; i++)
        while (session->definitions[i] != NULL)
            definition_remove(session, session->definitions[i]->name);
    listing_forget(session);
    stepping_forget(session);
    lesson_forget(session);
    region_release(session->document.region);
    region_enter(NULL);
    region_release(session->home);
}

static void refresh(Output *out, Format format, const Session *session) {
    const Buffer text = out->text;
    *out = output_new(out->fd, out->name, format, (ColorChoice)session->settings.color);
    out->region = session->home;
    out->text = text;
}

void session_refresh(Session *session) {
    refresh(&session->standard, (Format)session->settings.format, session);
    refresh(&session->errors, FORMAT_TABLE, session);
}

static Definition **definition_link(const Session *session, const char *name) {
    Definition *const *link =
        &session->definitions[hash_bytes(name, strlen(name)) % DEFINITION_BUCKETS];
    while (*link != NULL && !text_equal((*link)->name, name))
        link = &(*link)->next;
    return (Definition **)link;
}

Definition *definition_find(const Session *session, const char *name) {
    return *definition_link(session, name);
}

void definition_remove(Session *session, const char *name) {
    Definition **link = definition_link(session, name);
    Definition *old = *link;
    if (old == NULL)
        return;
    *link = old->next;
    old->removed = ++session->clock;
    region_release(old->region);
}

void definition_publish(Session *session, Definition *definition) {
    definition_remove(session, definition->name);
    definition->born = ++session->clock;
    region_retain(definition->region);
    *definition_link(session, definition->name) = definition;
}

static int compare_ages(const void *left, const void *right, const void *context) {
    (void)context;
    return COMPARE((*(const Definition *const *)left)->born,
                   (*(const Definition *const *)right)->born);
}

Definitions session_definitions(const Session *session) {
    Definitions all = {0};
    for (size_t i = 0; i < DEFINITION_BUCKETS; i++)
        for (const Definition *definition = session->definitions[i]; definition != NULL;
             definition = definition->next)
            PUSH(all, definition);
    sort(all.at, all.count, sizeof(Definition *), compare_ages, NULL);
    return all;
}

Names definition_names(const Session *session) {
    const Definitions all = session_definitions(session);
    Names names = {0};
    for (size_t i = 0; i < all.count; i++)
        PUSH(names, all.at[i]->name);
    return names;
}

const Text *call_document(const Call *call) {
    const Document *document = &call->session->document;
    if (document->text == NULL)
        fail("there is no document yet\nset one with doc \"text\" or load \"path\"");
    region_depend_on(document->region);
    return document->text;
}

void call_end(Call *call) {
    if (!lex_at_end(&call->lexer))
        lex_fail_expected(&call->lexer, "the end of the command");
}

void session_tell(Session *session, const char *label, Range where, const char *message) {
    Output *errors = &session->errors;
    const size_t first_line = strcspn(message, "\n");
    const bool grave = text_equal(label, "error") || text_equal(label, "assertion failed");
    output_flush(&session->standard);
    const char *location = utf8_repair(location_text(where));
    emit_printable(errors, location);
    EMITF(errors, "%s ", styled(errors, grave ? STYLE_BAD : STYLE_BOLD, textf("%s:", label)));
    emit_sentence(errors, text_copy(message, first_line), text_width(location) + strlen(label) + 2);
    if (where.source != NULL)
        emit_source_line(errors, where);
    for (const char *advice = message + first_line; *advice++ != '\0';
         advice += strcspn(advice, "\n"))
        emit_sentence(errors, textf("  %.*s", (int)strcspn(advice, "\n"), advice), 0);
    output_flush(errors);
}
