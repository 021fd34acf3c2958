#include "command/lesson.h"

#include "base/file.h"
#include "base/installed.h"
#include "command/define.h"
#include "command/evaluate.h"
#include "command/questions.h"
#include "command/script.h"
#include "render/excerpt.h"
#include "render/prose.h"
#include "text/spelling.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void lesson_forget(Session *session) {
    if (session->lesson != NULL)
        region_release(session->lesson->region);
    session->lesson = NULL;
}

/* Progress is one line: the task, then the lesson's number or its path. */
static const char *progress_path(void) {
    return user_file("XDG_STATE_HOME", ".local/state", "tutorial");
}

static void write_progress(void *context) {
    const Lesson *lesson = context;
    char absolute[PATH_MAX];
    const char *line =
        lesson->number > 0
            ? textf("%zu %zu\n", lesson->task, lesson->number)
            : textf("%zu %s\n", lesson->task,
                    realpath(lesson->path, absolute) != NULL ? absolute : lesson->path);
    const char *path = progress_path();
    if (path != NULL && make_directories(path_directory(path)))
        file_replace(path, line, strlen(line));
}

static void remember_progress(Lesson *lesson) {
    Fault fault;
    if (protect(write_progress, lesson, &fault))
        return;
    if (fault.kind != FAULT_INPUT && fault.kind != FAULT_OUTPUT)
        fail_again(&fault);
    task_note("your place in the tutorial is not saved: %s", fault.message);
}

static void run_item(Call *call, const Lesson *lesson, const LessonItem *item) {
    Script script = script_new(lesson->path);
    script.line = item->line;
    output_flush(call->out);
    if (!script_feed(call->session, &script, item->text, strlen(item->text), true))
        fail_as(FAULT_REPORTED, "the lesson failed");
}

static void present_item(Call *call, const Lesson *lesson, const LessonItem *item) {
    Output *out = call->out;
    if (item->kind == ITEM_COMMAND) {
        emit(out, styled(out, STYLE_FAINT, "spanlab> "));
        emit_printable(out, textf("%s\n", item->text));
        run_item(call, lesson, item);
    } else if (item->kind == ITEM_VERBATIM) {
        emit_printable(out, textf("%s\n", item->text));
    } else if (item->kind == ITEM_TASK) {
        const char *label = textf("Task %zu of %zu.", item->task + 1, lesson->task_count);
        EMITF(out, "%s ", styled(out, STYLE_BOLD, label));
        emit_wrapped(out, item->text, strlen(label) + 1, 0);
        EMITF(out, "%s\n",
              styled(out, STYLE_FAINT,
                     "Hand in with: answer E    Stuck? hint, tutorial solution, tutorial skip"));
    } else {
        emit_wrapped(out, item->text, 0, 0);
    }
}

/* The `which`th item of this kind in the present task, or NULL. */
static const LessonItem *task_item(const Lesson *lesson, LessonItemKind kind, size_t which) {
    EACH (item, lesson->items)
        if (item->task == lesson->task && item->kind == kind && which-- == 0)
            return item;
    return NULL;
}

static void make_model(const Call *call, Lesson *lesson) {
    Region *outer = region_enter(lesson->region);
    Call model = {.session = call->session,
                  .lexer = lesson_item_lexer(lesson, task_item(lesson, ITEM_ANSWER, 0)),
                  .out = call->out};
    lesson->model = call_spanner(&model);
    region_enter(outer);
}

/* Shows all that leads up to the present task. The definitions of the earlier parts are made again
 * first, and when `resuming` their documents too. */
static void present(Call *call, Lesson *lesson, bool resuming) {
    lesson->model = NULL;
    EACH (item, lesson->items) {
        const bool loads =
            text_starts_with(item->text, "doc \"") || text_starts_with(item->text, "load ");
        if (item->kind == ITEM_COMMAND && item->task < lesson->task &&
            lesson->task < lesson->task_count &&
            (text_starts_with(item->text, "let ") || (resuming && loads)))
            run_item(call, lesson, item);
        if (item->task != lesson->task || item->kind > ITEM_TASK)
            continue;
        const bool follows_command =
            item > lesson->items.at && item[-1].kind == ITEM_COMMAND && item->kind == ITEM_COMMAND;
        emit(call->out, follows_command ? "" : "\n");
        present_item(call, lesson, item);
    }
    if (lesson->task < lesson->task_count)
        make_model(call, lesson);
    else
        EMITF(call->out, "\n%s%s\n", styled(call->out, STYLE_GOOD, "Lesson finished."),
              lesson->number > 0 && lesson->number < installed_lessons().count
                  ? " Type `tutorial` for the next one."
                  : "");
    remember_progress(lesson);
}

static void start(Call *call, const char *path, size_t number, size_t task) {
    Lesson *lesson = lesson_read(path);
    lesson->number = number;
    lesson->task = task < lesson->task_count ? task : 0;
    Buffer title = {0};
    put_printable(&title, lesson->title, strlen(lesson->title));
    EMITF(call->out, "%s\n",
          styled(call->out, STYLE_BOLD,
                 number > 0 ? textf("Lesson %zu: %s", number, buffer_text(&title))
                            : buffer_text(&title)));
    if (number > 0 && call->session->document.name != NULL)
        task_note("the lesson replaces your document, %s; load it again afterwards",
                  call->session->document.name);
    if (number > 0 && call->session->settings.lines) {
        task_note("the lesson turns `lines` off");
        call->session->settings.lines = false;
    }
    lesson_forget(call->session);
    call->session->lesson = lesson;
    region_retain(lesson->region);
    present(call, lesson, true);
}

static void list_lessons(Call *call) {
    const Names paths = installed_lessons();
    Table table = {.columns = 3};
    TABLE_ADD(table, "lesson", "title", "tasks");
    for (size_t i = 0; i < paths.count; i++) {
        const Lesson *lesson = lesson_read(paths.at[i]);
        TABLE_ADD(table, textf("%zu", i + 1), lesson->title, textf("%zu", lesson->task_count));
    }
    emit_table(call->out, &table);
}

static void resume(Call *call) {
    const Lesson *known = call->session->lesson;
    const char *saved = "0 1";
    if (known != NULL)
        saved = known->number > 0 ? textf("%zu %zu", known->task, known->number)
                                  : textf("%zu %s", known->task, known->path);
    else if (progress_path() != NULL && access(progress_path(), R_OK) == 0)
        saved = (const char *)reader_read_all(reader_open(progress_path(), (Decoding){0}))->bytes;
    char *rest;
    size_t task = strtoul(saved, &rest, 10);
    rest += *rest == ' ';
    const char *own = text_copy(rest, strcspn(rest, "\n"));
    const bool numbered = own[strspn(own, "0123456789")] == '\0';
    if (!numbered && access(own, R_OK) == 0 && task < lesson_read(own)->task_count) {
        start(call, own, 0, task);
        return;
    }
    const Names paths = installed_lessons();
    size_t number = numbered ? MIN(MAX(strtoul(own, NULL, 10), 1), paths.count) : 1;
    task = numbered ? task : 0;
    if (task >= lesson_read(paths.at[number - 1])->task_count) {
        number++;
        task = 0;
    }
    if (number <= paths.count)
        start(call, paths.at[number - 1], number, task);
    else
        emit(call->out, "You have finished the tutorial. `tutorial list` shows the lessons, and "
                        "`tutorial N` repeats one.\n");
}

static Lesson *current(const Call *call) {
    Lesson *lesson = call->session->lesson;
    if (lesson == NULL || lesson->task == lesson->task_count)
        fail("no task is open\n`tutorial` starts or resumes the lessons");
    return lesson;
}

static void advance(Call *call, Lesson *lesson) {
    lesson->task++;
    lesson->hints_given = 0;
    present(call, lesson, false);
}

void run_tutorial(Call *call) {
    Lexer *lexer = &call->lexer;
    const size_t begin = lex_skip(lexer);
    uint64_t number = 0;
    const bool numbered = lex_number(lexer, &number);
    const char *path = !numbered && lex_sees_string(lexer)
                           ? call_input_path(call, lex_plain_string(lexer, "a path"))
                           : NULL;
    const char *word = numbered || path != NULL || lex_at_end(lexer)
                           ? ""
                           : lex_expect_name(lexer, "a lesson's number or path");
    const Range argument = lexer_since(lexer, begin);
    call_end(call);
    if (numbered) {
        const Names paths = installed_lessons();
        if (number == 0 || number > paths.count)
            fail_at(argument, "the lessons go from 1 to %zu", paths.count);
        start(call, paths.at[number - 1], (size_t)number, 0);
    } else if (path != NULL) {
        start(call, path, 0, 0);
    } else if (text_equal(word, "list")) {
        list_lessons(call);
    } else if (text_equal(word, "skip")) {
        advance(call, current(call));
    } else if (text_equal(word, "solution")) {
        emit_printable(call->out,
                       textf("answer %s\n", task_item(current(call), ITEM_ANSWER, 0)->text));
    } else if (*word == '\0') {
        resume(call);
    } else {
        fail_at(argument, "tutorial takes list, skip, solution, a number or a path in quotes");
    }
}

/* Says why not, unless the spanner is of every class that the task requires. */
static bool meets_requirements(Call *call, const Lesson *lesson, const Spanner *spanner) {
    const LessonItem *item;
    for (size_t i = 0; (item = task_item(lesson, ITEM_REQUIRE, i)) != NULL; i++)
        for (Lexer lexer = lesson_item_lexer(lesson, item); !lex_at_end(&lexer);
             lex_accept(&lexer, ",")) {
            const SpannerClass class = parse_class_name(&lexer);
            const Answer answer = class_answer(spanner, class, call_offsets(call));
            if (answer.yes)
                continue;
            EMITF(call->out,
                  "%s The mappings are right, but the task also asks that `is %s` holds:\n",
                  styled(call->out, STYLE_BAD, "Nearly."), class_name(class));
            emit_report(call->out, &answer.evidence);
            return false;
        }
    return true;
}

void run_answer(Call *call) {
    Lesson *lesson = current(call);
    const Spanner *given = call_spanner(call);
    if (lesson->model == NULL)
        fail("this task was not shown to its end\n`tutorial` shows it again");
    const Witness *witness =
        difference_witness(spanner_compiled(given), spanner_compiled(lesson->model), true);
    if (witness != NULL) {
        Answer answer = {0};
        answer_add_witness(&answer, witness, call_offsets(call));
        EMITF(call->out, "%s %s\n", styled(call->out, STYLE_BAD, "Not yet."),
              witness->in_right ? "Your answer misses this mapping:"
                                : "Your answer has this mapping, and should not:");
        emit_report(call->out, &answer.evidence);
        warn_of_mistakes(call->session, given, NOWHERE);
    } else if (meets_requirements(call, lesson, given)) {
        EMITF(call->out, "%s It has the right mappings on every document.\n",
              styled(call->out, STYLE_GOOD, "Correct."));
        advance(call, lesson);
    }
}

void run_hint(Call *call) {
    call_end(call);
    Lesson *lesson = current(call);
    const LessonItem *hint = task_item(lesson, ITEM_HINT, lesson->hints_given);
    emit_wrapped(call->out,
                 hint != NULL ? hint->text
                              : "There are no more hints. `tutorial solution` shows an answer.",
                 0, 0);
    lesson->hints_given += hint != NULL;
}
