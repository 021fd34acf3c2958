#include "tutor/tutorial.h"

#include "base/file.h"
#include "command/questions.h"
#include "command/warnings.h"
#include "session/evaluate.h"
#include "text/spelling.h"
#include "tutor/objection.h"
#include "tutor/sitting.h"
#include "tutor/standalone.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static Sitting *open_task(const Call *call) {
    Sitting *sitting = session_sitting(call->session);
    if (sitting == NULL || sitting_is_finished(sitting))
        fail("no task is open\n`tutorial` starts or resumes the lessons");
    return sitting;
}

static Bookmark installed_bookmark(const Names *paths, size_t number, size_t task) {
    return (Bookmark){.number = number, .path = paths->at[number - 1], .task = task};
}

/* Where the student is, or was at the end of the last sitting. False if they have not begun, or if
 * their sheet is gone. */
static bool latest_place(const Session *session, Bookmark *place) {
    const Sitting *sitting = session_sitting(session);
    if (sitting != NULL)
        *place = sitting->place;
    else if (!bookmark_load(place))
        return false;
    if (place->number == 0)
        return sitting != NULL || access(place->path, R_OK) == 0;
    const Names paths = installed_lessons();
    *place = installed_bookmark(&paths, MIN(place->number, paths.count), place->task);
    return true;
}

/* The same lesson read anew, since its author may have changed it. Answers that could not be stored
 * are carried over. */
static Sitting *reopen(const Session *session, Bookmark place) {
    const Sitting *old = session_sitting(session);
    Sitting *sitting = sitting_open(place);
    if (old == NULL || !text_equal(old->place.path, place.path))
        return sitting;
    Region *outer = region_enter(sitting->region);
    EACH (answer, old->answers)
        if (answer_find(&sitting->answers, answer->name) == NULL)
            answers_put(&sitting->answers, (KeptAnswer){textf("%s", answer->name),
                                                        textf("%s", answer->text), answer->passed});
    region_enter(outer);
    return sitting;
}

static Result start(Session *session, Bookmark place) {
    sitting_start(session, reopen(session, place));
    return NO_RESULT;
}

static Result line_result(const char *text) {
    Prose prose = {0};
    prose_line(&prose, text);
    return result_prose(prose);
}

/* After a lesson that is finished comes the next installed one, and after a sheet the first. */
static Result resume(Session *session) {
    Bookmark place = {0};
    const bool begun = latest_place(session, &place);
    if (begun && (place.number > 0 || access(place.path, R_OK) == 0) &&
        place.task < lesson_read(place.path)->task_count)
        return start(session, place);
    const Names paths = installed_lessons();
    if (place.number < paths.count)
        return start(session, installed_bookmark(&paths, place.number + 1, 0));
    return line_result("You have finished the tutorial. `tutorial list` shows the lessons, and "
                       "`tutorial N` repeats one.");
}

static Result list_lessons(void) {
    const Names paths = installed_lessons();
    Table table = {.columns = 3};
    TABLE_ADD(table, "lesson", "title", "tasks");
    for (size_t i = 0; i < paths.count; i++) {
        const Lesson *lesson = lesson_read(paths.at[i]);
        TABLE_ADD(table, textf("%zu", i + 1), lesson->title, textf("%zu", lesson->task_count));
    }
    return result_table(table);
}

static Result start_installed(Call *call, uint64_t number, Range where) {
    const Names paths = installed_lessons();
    if (number == 0 || number > paths.count)
        fail_at(where, "the lessons go from 1 to %zu", paths.count);
    return start(call->session, installed_bookmark(&paths, (size_t)number, 0));
}

static Bookmark required_place(const Session *session) {
    Bookmark place;
    if (!latest_place(session, &place))
        fail("no lesson is open\n`tutorial` starts the lessons, and tutorial \"path\" a sheet");
    return place;
}

static Result go_to_task(Call *call) {
    Lexer *lexer = &call->lexer;
    const size_t begin = lex_skip(lexer);
    uint64_t number;
    if (!lex_number(lexer, &number))
        lex_fail_expected(lexer, "the number of a task");
    const Range where = lexer_since(lexer, begin);
    call_end(call);
    Bookmark place = required_place(call->session);
    const size_t count = lesson_read(place.path)->task_count;
    if (number == 0 || number > count)
        fail_at(where, "this lesson has %s", counted(count, "task"));
    place.task = (size_t)number - 1;
    return start(call->session, place);
}

static Result show_solution(const Call *call) {
    const LessonTask *task = sitting_task(open_task(call));
    if (task->model == NULL)
        fail("this sheet has no model answers\n`hint` may help, and `tutorial skip` goes on");
    return line_result(textf("answer %s", task->model->text));
}

/* tutorial (NUMBER | STRING | "list" | "skip" | "solution" | "task" NUMBER)? */
Result run_tutorial(Call *call) {
    Lexer *lexer = &call->lexer;
    const size_t begin = lex_skip(lexer);
    uint64_t number;
    if (lex_at_end(lexer))
        return resume(call->session);
    if (lex_keyword(lexer, "task"))
        return go_to_task(call);
    if (lex_number(lexer, &number)) {
        const Range where = lexer_since(lexer, begin);
        call_end(call);
        return start_installed(call, number, where);
    }
    if (lex_sees_string(lexer)) {
        const char *path = call_input_path(call, lex_plain_string(lexer, "a path"));
        call_end(call);
        return start(call->session, (Bookmark){.path = path});
    }
    const char *word = lex_expect_name(lexer, "a lesson's number or path");
    const Range where = lexer_since(lexer, begin);
    call_end(call);
    if (text_equal(word, "list"))
        return list_lessons();
    if (text_equal(word, "solution"))
        return show_solution(call);
    if (!text_equal(word, "skip"))
        fail_at(where, "tutorial takes list, skip, solution, task N, a number or a path in quotes");
    sitting_advance(call->session, open_task(call));
    return NO_RESULT;
}

static Prose objection_prose(const Objection *objection, const Sitting *sitting, Offsets offsets) {
    const char *so_far = sitting->model != NULL ? "The mappings are right" : "The examples pass";
    Prose prose = {0};
    Answer evidence = objection->reason;
    switch (objection->kind) {
    case OBJECTION_DIFFERS:
        if (variables_count(objection->witness->variables) == 0) {
            const Text *word = objection->witness->document;
            Buffer text = {0};
            put(&text,
                objection->witness->in_right ? " Your answer rejects " : " Your answer accepts ");
            put_quoted(&text, word->bytes, (size_t)word->end);
            put(&text, ", and should not.");
            prose_lead_line(&prose, STYLE_BAD, "Not yet.", buffer_text(&text));
            break;
        }
        prose_lead_line(&prose, STYLE_BAD, "Not yet.",
                        objection->witness->in_right
                            ? " Your answer misses this mapping:"
                            : " Your answer has this mapping, and should not:");
        answer_add_witness(&evidence, objection->witness, offsets);
        break;
    case OBJECTION_CLASS:
        prose_lead_line(&prose, STYLE_BAD, "Nearly.",
                        textf(" %s, but the task also asks that `is %s` holds:", so_far,
                              class_name(objection->required)));
        break;
    case OBJECTION_CONSTRUCTION:
        prose_lead_line(&prose, STYLE_BAD, "Nearly.",
                        textf(" %s, but %s made this answer. The task asks for one by hand.",
                              so_far, objection->construction));
        break;
    default:
        prose_lead_line(&prose, STYLE_BAD,
                        "Not yet:", textf(" %s.", objection_text(objection, offsets)));
    }
    PUSH(prose, {.kind = PASSAGE_REPORT, .report = evidence.evidence});
    return prose;
}

static void show_success(Session *session, const Sitting *sitting) {
    const LessonTask *task = sitting_task(sitting);
    if (sitting->model != NULL)
        show_line(session, STYLE_GOOD, "Correct.", " It has the right mappings on every document.");
    else if (task->examples.count > 0)
        show_line(session, STYLE_GOOD, "It passes the examples.",
                  " This sheet cannot tell whether it is right on every document.");
    else
        show_line(
            session, STYLE_BOLD, "Kept.",
            " This sheet has no examples for the task, so it cannot tell whether it is right.");
}

/* Where constructions are forbidden, the grader must see them; elsewhere the meaning comes first.
 */
static const char *text_to_keep(const Call *call, const LessonTask *task, Range written,
                                const Spanner *given) {
    if (task->by_hand)
        return standalone_text(written, &call->provenance, given);
    return standalone_meaning(written, &call->provenance, given, call->session->settings.alphabet);
}

Result run_answer(Call *call) {
    Session *session = call->session;
    Sitting *sitting = open_task(call);
    const size_t begin = lex_skip(&call->lexer);
    const Node *node = call_expression(call);
    const Range written = lexer_since(&call->lexer, begin);
    call_end(call);
    const Spanner *given = evaluate(call, node);
    if (!sitting->task_is_shown)
        fail("this task was not shown to its end\n`tutorial` shows it again");
    /* It is kept before it is checked, so that a check which passes a limit does not lose it. */
    const char *text = text_to_keep(call, sitting_task(sitting), written, given);
    sitting_keep(sitting, text, false);

    const LessonTask *task = sitting_task(sitting);
    const Automaton *model = sitting->model != NULL ? spanner_compiled(sitting->model) : NULL;
    Objection objection = mapping_objection(task, model, given, &sitting->settings);
    const bool has_wrong_mappings = objection.kind != NO_OBJECTION;
    if (!has_wrong_mappings)
        objection =
            requirement_objection(task, given, call->provenance.construction, &sitting->settings);
    if (objection.kind != NO_OBJECTION) {
        session_present(session,
                        result_prose(objection_prose(&objection, sitting, call_offsets(call))));
        if (has_wrong_mappings)
            warn_of_mistakes(session, given, NOWHERE);
        return NO_RESULT;
    }
    sitting_keep(sitting, text, true);
    show_success(session, sitting);
    sitting_advance(session, sitting);
    return NO_RESULT;
}

static void count_hint(Call *call, void *sitting) {
    (void)call;
    ((Sitting *)sitting)->hints_given++;
}

Result run_hint(Call *call) {
    call_end(call);
    Sitting *sitting = open_task(call);
    const LessonTask *task = sitting_task(sitting);
    Prose prose = {0};
    if (sitting->hints_given < task->hints.count) {
        prose_paragraph(&prose, task->hints.at[sitting->hints_given]);
        call_afterwards(call, count_hint, sitting);
    } else if (task->model != NULL) {
        prose_paragraph(&prose, "There are no more hints. `tutorial solution` shows an answer.");
    } else {
        prose_paragraph(&prose, "There are no more hints.");
    }
    return result_prose(prose);
}

static void refuse_the_sheet_itself(const Lesson *lesson, const char *path, Range where) {
    struct stat status;
    if (stat(path, &status) == 0 && status.st_dev == lesson->device &&
        status.st_ino == lesson->inode)
        fail_at(where, "this is the sheet itself\ngive the answers a file of their own");
}

static void note_tasks(const char *what, const Names *numbers) {
    if (numbers->count > 0)
        task_note("%s task%s %s; `tutorial task %s` goes there", what,
                  numbers->count > 1 ? "s" : "", text_join(numbers->at, numbers->count, ", "),
                  numbers->at[0]);
}

Result run_handin(Call *call) {
    const size_t begin = lex_skip(&call->lexer);
    const char *path = path_expand(lex_plain_string(&call->lexer, "a path"));
    const Range where = lexer_since(&call->lexer, begin);
    call_end(call);
    const Sitting *sitting = reopen(call->session, required_place(call->session));
    const Lesson *lesson = sitting->lesson;
    refuse_the_sheet_itself(lesson, path, where);

    Buffer script = {0};
    put(&script, "# Answers to: ");
    put_printable(&script, lesson->title, strlen(lesson->title));
    put_char(&script, '\n');
    Names unanswered = {0};
    Names not_passed = {0};
    for (size_t i = 0; i < lesson->task_count; i++) {
        const KeptAnswer *answer = answer_find(&sitting->answers, lesson->tasks[i].name);
        if (answer == NULL) {
            PUSH(unanswered, textf("%zu", i + 1));
            continue;
        }
        putf(&script, "let %s = %s\n", answer->name, answer->text);
        if (!answer->passed)
            PUSH(not_passed, textf("%zu", i + 1));
    }
    if (unanswered.count == lesson->task_count)
        fail("you have not answered any task of %s yet\n`answer E` answers the present one",
             lesson->path);
    file_replace(path, script.at, script.count);
    task_note("%s has your answers to %zu of %s", path, lesson->task_count - unanswered.count,
              counted(lesson->task_count, "task"));
    note_tasks("there is no answer to", &unanswered);
    note_tasks("the check was not passed in", &not_passed);
    return NO_RESULT;
}
