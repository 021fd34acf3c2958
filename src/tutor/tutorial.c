#include "tutor/tutorial.h"

#include "base/file.h"
#include "base/installed.h"
#include "command/questions.h"
#include "command/warnings.h"
#include "session/evaluate.h"
#include "session/script.h"
#include "tutor/lesson.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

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
    if (!script_feed(call->session, &script, item->text, strlen(item->text), true))
        fail_as(FAULT_REPORTED, "the lesson failed");
}

static void show_line(const Call *call, Style style, const char *lead, const char *text) {
    Prose prose = {0};
    prose_lead_line(&prose, style, lead, text);
    session_present(call->session, result_prose(prose));
}

static void present_item(Call *call, const Lesson *lesson, const LessonItem *item, bool spaced) {
    Prose prose = {0};
    if (spaced)
        prose_line(&prose, "");
    if (item->kind == ITEM_COMMAND) {
        prose_lead_line(&prose, STYLE_FAINT, "spanlab> ", item->text);
    } else if (item->kind == ITEM_VERBATIM) {
        prose_line(&prose, item->text);
    } else if (item->kind == ITEM_TASK) {
        const char *label = textf("Task %zu of %zu. ", item->task + 1, lesson->task_count);
        PUSH(prose,
             {.kind = PASSAGE_PARAGRAPH, .lead = label, .style = STYLE_BOLD, .text = item->text});
        prose_lead_line(&prose, STYLE_FAINT,
                        "Hand in with: answer E    Stuck? hint, tutorial solution, tutorial skip",
                        "");
    } else {
        prose_paragraph(&prose, item->text);
    }
    session_present(call->session, result_prose(prose));
    if (item->kind == ITEM_COMMAND)
        run_item(call, lesson, item);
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
                  .lexer = lesson_item_lexer(lesson, task_item(lesson, ITEM_ANSWER, 0))};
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
        present_item(call, lesson, item, !follows_command);
    }
    if (lesson->task < lesson->task_count)
        make_model(call, lesson);
    else
        show_line(call, STYLE_GOOD, "\nLesson finished.",
                  lesson->number > 0 && lesson->number < installed_lessons().count
                      ? " Type `tutorial` for the next one."
                      : "");
    remember_progress(lesson);
}

static void start(Call *call, const char *path, size_t number, size_t task) {
    Lesson *lesson = lesson_read(path);
    lesson->number = number;
    lesson->task = task < lesson->task_count ? task : 0;
    show_line(call, STYLE_BOLD,
              number > 0 ? textf("Lesson %zu: %s", number, lesson->title) : lesson->title, "");
    if (number > 0 && call->session->document.name != NULL)
        task_note("the lesson replaces your document, %s; load it again afterwards",
                  call->session->document.name);
    if (number > 0 && call->session->settings.lines) {
        task_note("the lesson turns `lines` off");
        call->session->settings.lines = false;
    }
    hold(&call->session->lesson, lesson->region, lesson);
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
    session_present(call->session, result_table(table));
}

static void resume(Call *call) {
    const Lesson *known = call->session->lesson.object;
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
        show_line(call, STYLE_PLAIN, NULL,
                  "You have finished the tutorial. `tutorial list` shows the lessons, and "
                  "`tutorial N` repeats one.");
}

static Lesson *current(const Call *call) {
    Lesson *lesson = call->session->lesson.object;
    if (lesson == NULL || lesson->task == lesson->task_count)
        fail("no task is open\n`tutorial` starts or resumes the lessons");
    return lesson;
}

static void advance(Call *call, Lesson *lesson) {
    lesson->task++;
    lesson->hints_given = 0;
    present(call, lesson, false);
}

Result run_tutorial(Call *call) {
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
        show_line(call, STYLE_PLAIN, "answer ", task_item(current(call), ITEM_ANSWER, 0)->text);
    } else if (*word == '\0') {
        resume(call);
    } else {
        fail_at(argument, "tutorial takes list, skip, solution, a number or a path in quotes");
    }
    return NO_RESULT;
}

static Result verdict(Style style, const char *word, const char *text, Report evidence) {
    Prose prose = {0};
    prose_lead_line(&prose, style, word, text);
    PUSH(prose, {.kind = PASSAGE_REPORT, .report = evidence});
    return result_prose(prose);
}

/* Says why not, unless the spanner is of every class that the task requires. */
static Result unmet_requirement(Call *call, const Lesson *lesson, const Spanner *spanner) {
    const LessonItem *item;
    for (size_t i = 0; (item = task_item(lesson, ITEM_REQUIRE, i)) != NULL; i++)
        for (Lexer lexer = lesson_item_lexer(lesson, item); !lex_at_end(&lexer);
             lex_accept(&lexer, ",")) {
            const SpannerClass which = parse_class_name(&lexer);
            const Answer answer = class_answer(spanner, which, call_offsets(call));
            if (!answer.yes)
                return verdict(
                    STYLE_BAD, "Nearly.",
                    textf(" The mappings are right, but the task also asks that `is %s` holds:",
                          class_name(which)),
                    answer.evidence);
        }
    return NO_RESULT;
}

Result run_answer(Call *call) {
    Lesson *lesson = current(call);
    const Spanner *given = call_spanner(call);
    if (lesson->model == NULL)
        fail("this task was not shown to its end\n`tutorial` shows it again");
    const Witness *witness =
        difference_witness(spanner_compiled(given), spanner_compiled(lesson->model), true);
    if (witness != NULL) {
        Answer answer = {0};
        answer_add_witness(&answer, witness, call_offsets(call));
        session_present(call->session,
                        verdict(STYLE_BAD, "Not yet.",
                                witness->in_right
                                    ? " Your answer misses this mapping:"
                                    : " Your answer has this mapping, and should not:",
                                answer.evidence));
        warn_of_mistakes(call->session, given, NOWHERE);
        return NO_RESULT;
    }
    const Result objection = unmet_requirement(call, lesson, given);
    if (objection.kind == RESULT_NOTHING) {
        show_line(call, STYLE_GOOD, "Correct.", " It has the right mappings on every document.");
        advance(call, lesson);
    }
    return objection;
}

Result run_hint(Call *call) {
    call_end(call);
    Lesson *lesson = current(call);
    const LessonItem *hint = task_item(lesson, ITEM_HINT, lesson->hints_given);
    Prose prose = {0};
    prose_paragraph(&prose, hint != NULL
                                ? hint->text
                                : "There are no more hints. `tutorial solution` shows an answer.");
    if (hint != NULL)
        lesson->hints_given++;
    return result_prose(prose);
}
