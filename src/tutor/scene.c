#include "tutor/scene.h"

#include "session/evaluate.h"
#include "session/script.h"
#include "text/bytes.h"
#include "text/spelling.h"

#include <string.h>

enum { QUOTED_WIDTH = 400 /* of a definition that is replaced */ };

static RunningScript lesson_as_script(const Session *session, const Lesson *lesson) {
    return (RunningScript){.name = lesson->path,
                           .path = lesson->path,
                           .device = lesson->device,
                           .inode = lesson->inode,
                           .outer = session->script};
}

bool scene_is_running(const Session *session, const Lesson *lesson) {
    for (const RunningScript *script = session->script; script != NULL; script = script->outer)
        if (script->path != NULL && script->device == lesson->device &&
            script->inode == lesson->inode)
            return true;
    return false;
}

/* Some commands of a lesson, and how they went. */
typedef struct {
    Session *session;
    const Lesson *lesson;
    const char *text;
    size_t length, line;
    bool succeeded;
} Passing;

static void feed(void *data) {
    Passing *passing = data;
    Script script = script_new(passing->lesson->path);
    script.running = lesson_as_script(passing->session, passing->lesson);
    script.line = passing->line;
    passing->succeeded =
        script_feed(passing->session, &script, passing->text, passing->length, true);
}

static void ignore_input(RowReceiver *receiver, const char *file) {
    (void)receiver;
    (void)file;
}

static void ignore_row(RowReceiver *receiver, const Row *row) {
    (void)receiver;
    (void)row;
    task_poll();
}

static void ignore_flush(void *receiver) {
    (void)receiver;
}

/* Rows are still made, so that a later `next` goes on where it did the first time. */
static void present_errors_alone(void *data, const Result *result, Presentation presentation) {
    const Presenter *presenter = data;
    if (result->kind == RESULT_MESSAGE && result->message.kind == MESSAGE_ERROR)
        presenter->present(presenter->data, result, presentation);
    if (result->kind == RESULT_ROWS)
        result->rows.produce(
            result->rows.data,
            &(RowReceiver){.begin = ignore_input, .take = ignore_row, .flush = ignore_flush});
}

static void feed_quietly(void *data) {
    Session *session = ((Passing *)data)->session;
    Presenter presenter = session->presenter;
    Output *redirected = session->redirected;
    session->presenter.present = present_errors_alone;
    session->presenter.data = &presenter;
    session->redirected = NULL;
    Fault fault;
    const bool returned = protect(feed, data, &fault);
    session->presenter = presenter;
    session->redirected = redirected;
    if (!returned)
        fail_again(&fault);
}

/* They stay alive as long as the current region, whatever replaces them. */
static Definitions students_definitions(const Session *session) {
    const Definitions all = definitions_all(&session->definitions);
    Definitions own = {0};
    EACH (definition, all)
        if (!(*definition)->from_lesson) {
            region_depend_on((*definition)->region);
            PUSH(own, *definition);
        }
    return own;
}

/* The note quotes the definition, so that the student can make it again under another name. */
static void note_if_replaced(const Session *session, const Definition *definition) {
    if (definition->removed == 0)
        return;
    const bool replaced = definition_find(&session->definitions, definition->name) != NULL;
    task_note("the lesson has %s your definition of `%s`, which was:\nlet %s = %s",
              replaced ? "replaced" : "removed", definition->name, definition->name,
              abbreviated(range_text(definition->written), QUOTED_WIDTH));
}

static void pass(Passing passing, void (*how)(void *)) {
    Session *session = passing.session;
    const Scratch scratch = scratch_begin();
    const Definitions own = students_definitions(session);
    const uint64_t before = session->definitions.clock;
    how(&passing);
    definitions_mark_from_lesson(&session->definitions, before);
    EACH (definition, own)
        note_if_replaced(session, *definition);
    scratch_end(scratch);
    if (!passing.succeeded)
        fail_as(FAULT_REPORTED, "the lesson failed");
}

void scene_run(Session *session, const Lesson *lesson, const LessonItem *item) {
    INVARIANT(item->kind == ITEM_COMMAND);
    pass((Passing){session, lesson, item->text, strlen(item->text), item->line, false}, feed);
}

static bool is_worth_repeating(const Session *session, Lexer lexer, Repetition repetition) {
    while (lex_keyword(&lexer, "time")) {
    }
    const char *name = lex_name(&lexer);
    const Command *command = name == NULL ? NULL : command_find(session->commands, name);
    switch (command == NULL ? EFFECT_NONE : command->effect) {
    case EFFECT_DEFINES:
        return true;
    case EFFECT_CONFIGURES:
        return repetition != REPEAT_DEFINITIONS;
    case EFFECT_SETS_SCENE:
        return repetition == REPEAT_SCENE;
    default:
        return false;
    }
}

/* An item may hold several commands, with semicolons between them. */
static void repeat_item(Session *session, const Lesson *lesson, const LessonItem *item,
                        Repetition repetition) {
    const Source source = {.text = item->text, .length = strlen(item->text)};
    for (size_t begin = 0, end; begin < source.length; begin = end + 1) {
        Extent extent = {.end = begin};
        extent_scan(&extent, source.text, source.length);
        end = extent.complete ? extent.end : source.length;
        const Lexer lexer = {.source = &source, .at = begin, .end = end};
        if (extent.redirect != 0 || !is_worth_repeating(session, lexer, repetition))
            continue;
        const size_t line = item->line + bytes_count_newlines((const uint8_t *)source.text, begin);
        pass((Passing){session, lesson, source.text + begin, end - begin, line, false},
             feed_quietly);
    }
}

void scene_repeat(Session *session, const Lesson *lesson, size_t first, size_t end,
                  Repetition repetition) {
    EACH (item, lesson->items)
        if (item->kind == ITEM_COMMAND && item->task >= first && item->task < end)
            repeat_item(session, lesson, item, repetition);
}

const Spanner *scene_model(Session *session, const Lesson *lesson, const LessonTask *task) {
    if (task->model == NULL)
        return NULL;
    /* If this fails, the transaction restores the outer script. */
    const RunningScript script = lesson_as_script(session, lesson);
    session->script = duplicate(&script, 1, sizeof script);
    const Spanner *model =
        call_spanner(&(Call){.session = session, .lexer = lesson_item_lexer(lesson, task->model)});
    session->script = script.outer;
    return model;
}
