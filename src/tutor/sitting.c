#include "tutor/sitting.h"

#include "text/spelling.h"
#include "tutor/scene.h"

enum { KEPT_WIDTH = 200 /* of an earlier answer that is shown again */ };

Sitting *session_sitting(const Session *session) {
    if (session->lesson.object != NULL)
        region_depend_on(session->lesson.region);
    return session->lesson.object;
}

Sitting *sitting_open(Bookmark place) {
    Region *region = region_shared();
    Region *outer = region_enter(region);
    Sitting *sitting = NEW(Sitting);
    sitting->region = region;
    sitting->lesson = lesson_read(place.path);
    sitting->place = place;
    sitting->place.path = sitting->lesson->path;
    sitting->answers = answers_load(place);
    region_enter(outer);
    return sitting;
}

void sitting_keep(Sitting *sitting, const char *text, bool passed) {
    const char *name = sitting_task(sitting)->name;
    const KeptAnswer *old = answer_find(&sitting->answers, name);
    if (old != NULL && old->passed && !passed)
        return;
    Region *outer = region_enter(sitting->region);
    const KeptAnswer answer = {.name = name, .text = textf("%s", text), .passed = passed};
    answers_put(&sitting->answers, answer);
    region_enter(outer);
    answer_store(sitting->place, answer);
}

void show_line(Session *session, Style style, const char *lead, const char *text) {
    Prose prose = {0};
    prose_lead_line(&prose, style, lead, text);
    session_present(session, result_prose(prose));
}

static void add_examples(Prose *prose, const LessonTask *task, bool accepted) {
    Buffer line = {0};
    EACH (example, task->examples)
        if (example->accepted == accepted) {
            if (line.count > 0)
                put(&line, ", ");
            put_quoted(&line, example->document->bytes, (size_t)example->document->end);
        }
    if (line.count > 0)
        prose_line(prose,
                   textf("  It must %s %s", accepted ? "accept" : "reject", buffer_text(&line)));
}

static void add_task(Prose *prose, const Sitting *sitting, const LessonItem *item) {
    const LessonTask *task = sitting_task(sitting);
    const char *worth =
        task->points == ONE_POINT ? "" : textf(" (%s points)", points_text(task->points));
    const char *label =
        textf("Task %zu of %zu%s. ", item->task + 1, sitting->lesson->task_count, worth);
    PUSH(*prose,
         {.kind = PASSAGE_PARAGRAPH, .lead = label, .style = STYLE_BOLD, .text = item->text});
    add_examples(prose, task, true);
    add_examples(prose, task, false);
    const KeptAnswer *kept = answer_find(&sitting->answers, task->name);
    if (kept != NULL)
        prose_line(prose, textf("  Your answer so far%s: %s", kept->passed ? "" : " (not passed)",
                                abbreviated(kept->text, KEPT_WIDTH)));
    prose_lead_line(
        prose, STYLE_FAINT,
        task->model != NULL
            ? "Try yours with: answer E    Stuck? hint, tutorial solution, tutorial skip"
            : "Try yours with: answer E    Stuck? hint, tutorial skip",
        "");
}

static void show_item(Session *session, const Sitting *sitting, const LessonItem *item) {
    Prose prose = {0};
    const bool follows_command = item > sitting->lesson->items.at && item[-1].kind == ITEM_COMMAND;
    if (item->kind != ITEM_COMMAND || !follows_command)
        prose_line(&prose, "");
    if (item->kind == ITEM_COMMAND)
        prose_lead_line(&prose, STYLE_FAINT, "spanlab> ", item->text);
    else if (item->kind == ITEM_VERBATIM)
        prose_line(&prose, item->text);
    else if (item->kind == ITEM_TASK)
        add_task(&prose, sitting, item);
    else
        prose_paragraph(&prose, item->text);
    session_present(session, result_prose(prose));
}

static void show_end(Session *session, const Sitting *sitting) {
    const size_t number = sitting->place.number;
    const char *next = "";
    if (number > 0 && number < installed_lessons().count)
        next = " Type `tutorial` for the next one.";
    else if (number == 0 && sitting->answers.count > 0)
        next = " handin \"answers.span\" writes your answers to a file.";
    show_line(session, STYLE_GOOD, "\nLesson finished.", next);
}

static void fix_model(Session *session, Sitting *sitting) {
    Region *outer = region_enter(sitting->region);
    sitting->model = scene_model(session, sitting->lesson, sitting_task(sitting));
    region_enter(outer);
    sitting->settings = session->settings;
    sitting->task_is_shown = true;
}

/* Shows and runs all that leads up to the present task, or that follows the last one. */
static void show_part(Session *session, Sitting *sitting) {
    const size_t task = sitting->place.task;
    EACH (item, sitting->lesson->items) {
        if (item->task != task || item_is_field(item->kind))
            continue;
        show_item(session, sitting, item);
        if (item->kind == ITEM_COMMAND)
            scene_run(session, sitting->lesson, item);
        /* A command may have moved on to another lesson or task, which has been shown by now. */
        if (session->lesson.object != sitting || sitting->place.task != task)
            return;
    }
    if (sitting_is_finished(sitting))
        show_end(session, sitting);
    else
        fix_model(session, sitting);
    bookmark_store(sitting->place);
}

static void show_title(Session *session, const Sitting *sitting) {
    const Lesson *lesson = sitting->lesson;
    const size_t number = sitting->place.number;
    show_line(session, STYLE_BOLD,
              number > 0 ? textf("Lesson %zu: %s", number, lesson->title) : lesson->title, "");
    EACH (doubt, lesson->doubts)
        session_tell(session, MESSAGE_WARNING, doubt->where,
                     textf("%s\nso this line is shown as text", doubt->text));
}

void sitting_start(Session *session, Sitting *sitting) {
    INVARIANT(!sitting_is_finished(sitting));
    if (scene_is_running(session, sitting->lesson))
        fail("%s is running this command, and a lesson cannot start itself", sitting->lesson->path);
    show_title(session, sitting);
    if (sitting->place.number > 0 && session->document.name != NULL)
        task_note("the lesson replaces your document, %s; load it again afterwards",
                  session->document.name);
    if (sitting->place.number > 0 && session->settings.lines) {
        task_note("the lesson turns `lines` off");
        session->settings.lines = false;
    }
    hold(&session->lesson, sitting->region, sitting);
    scene_repeat(session, sitting->lesson, 0, sitting->place.task, REPEAT_SCENE);
    show_part(session, sitting);
}

void sitting_advance(Session *session, Sitting *sitting) {
    sitting->place.task++;
    sitting->hints_given = 0;
    sitting->task_is_shown = false;
    /* The next task means the lesson's names as the lesson defined them. */
    if (!sitting_is_finished(sitting))
        scene_repeat(session, sitting->lesson, 0, sitting->place.task, REPEAT_DEFINITIONS);
    show_part(session, sitting);
}
