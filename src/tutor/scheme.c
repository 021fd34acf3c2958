#include "tutor/scheme.h"

#include "session/transaction.h"
#include "text/spelling.h"
#include "tutor/objection.h"
#include "tutor/sandbox.h"
#include "tutor/scene.h"

enum { DEFAULT_SECONDS = 10 };

typedef struct {
    Scheme *scheme;
    Region *region;         /* of the scheme */
    const Settings *chosen; /* on the command line */
    Session *session;       /* the sheet's own */
    size_t task;
} Preparation;

/* An answer always has limits, even if the sheet has none. */
static Allowance answer_allowance(const Settings *chosen, const Settings *sheet) {
    const size_t usual_memory = settings_default().memory;
    Allowance allowance = {.bytes = chosen->memory != usual_memory ? chosen->memory : sheet->memory,
                           .seconds = chosen->timeout > 0 ? chosen->timeout : sheet->timeout};
    if (allowance.bytes == SIZE_MAX)
        allowance.bytes = usual_memory;
    if (allowance.seconds <= 0)
        allowance.seconds = DEFAULT_SECONDS;
    return allowance;
}

/* Students practise on the examples and are graded on the model, so the two must agree. */
static void check_examples(const LessonTask *task, const Spanner *model) {
    const Example *example = failed_example(task, model);
    if (example != NULL)
        fail_at(example->range, "the model answer of %s %s this example", task->name,
                example->accepted ? "does not accept" : "accepts");
}

static void prepare_task(void *data) {
    const Preparation *preparation = data;
    Session *session = preparation->session;
    const Lesson *lesson = preparation->scheme->lesson;
    const LessonTask *task = &lesson->tasks[preparation->task];
    SchemeTask *prepared = &preparation->scheme->tasks[preparation->task];
    const Spanner *model = scene_model(session, lesson, task);
    const Automaton *automaton = NULL;
    if (model != NULL) {
        check_examples(task, model);
        automaton = spanner_compiled(model);
    }
    region_enter(preparation->region);
    *prepared =
        (SchemeTask){.task = task,
                     .model = automaton == NULL ? NULL : automaton_copy(automaton),
                     .definitions = definitions_all(&session->definitions),
                     .settings = session->settings,
                     .allowance = answer_allowance(preparation->chosen, &session->settings)};
    EACH (definition, prepared->definitions)
        region_depend_on((*definition)->region);
}

static void prepare_tasks(Session *session, void *data) {
    Preparation *preparation = data;
    const Lesson *lesson = preparation->scheme->lesson;
    preparation->session = session;
    for (size_t task = 0; task < lesson->task_count; task++) {
        scene_repeat(session, lesson, task, task + 1, REPEAT_SETTINGS);
        preparation->task = task;
        const LessonItem *model = lesson->tasks[task].model;
        Range where = NOWHERE;
        if (model != NULL) {
            const Lexer lexer = lesson_item_lexer(lesson, model);
            where = (Range){lexer.source, model->column, lexer.end};
        }
        if (!session_transact(session, prepare_task, preparation, &where))
            fail_as(FAULT_REPORTED, "the sheet failed");
    }
}

const Scheme *scheme_new(const Session *session, const char *path) {
    Scheme *scheme = NEW(Scheme);
    scheme->lesson = lesson_read_strictly(path);
    scheme->tasks = NEW_ARRAY(SchemeTask, scheme->lesson->task_count);
    Preparation preparation = {
        .scheme = scheme, .region = region_current(), .chosen = &session->settings};
    /* The limits of the command line are for the answers. The sheet has the usual ones. */
    Sandbox sandbox = {.settings = session->settings, .allowance = UNLIMITED, .trusted = true};
    sandbox.settings.memory = MAX(settings_default().memory, session->settings.memory);
    sandbox.settings.timeout = 0;
    Fault fault;
    if (!sandbox_run(session, sandbox, prepare_tasks, &preparation, &fault))
        fail_again(&fault);
    return scheme;
}
