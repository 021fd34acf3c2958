#include "tutor/mark.h"

#include "automaton/classical.h"
#include "automaton/literal.h"
#include "automaton/normal.h"
#include "base/file.h"
#include "import/jflap.h"
#include "session/command.h"
#include "text/spelling.h"
#include "tutor/extract.h"
#include "tutor/objection.h"
#include "tutor/sandbox.h"
#include "tutor/standalone.h"

#include <string.h>

enum { EVIDENCE_WIDTH = 600, ANSWER_WIDTH = 200 };

/* Naming a mistake is only for the summary, so it may not hold up the class. */
static const Allowance naming_allowance = {.bytes = 32 << 20, .seconds = 0.5};

const char *mark_name(MarkKind kind) {
    static const char *const names[MARK_KINDS] = {[MARK_RIGHT] = "right",
                                                  [MARK_WRONG] = "wrong",
                                                  [MARK_MISSING] = "missing",
                                                  [MARK_ERROR] = "error",
                                                  [MARK_UNDECIDED] = "undecided"};
    return names[kind];
}

/* A student's text on one line, of a bounded width and without control letters. */
static const char *one_line(const char *text, size_t width) {
    Buffer line = {0};
    text = utf8_repair(text);
    while (*text != '\0') {
        const size_t length = strcspn(text, "\n");
        put_printable(&line, text, length);
        text += length + strspn(text + length, "\n ");
        if (*text != '\0')
            put_char(&line, ' ');
    }
    return textf("%s", abbreviated(buffer_text(&line), width));
}

typedef struct {
    const Scheme *scheme;
    const SchemeTask *task;
    const Submission *submission;
    bool names_mistake;
    Region *region; /* of the mark */
    Mark mark;
    bool is_marked; /* a limit that is passed later does not change the mark */
} Marking;

/* Copies a text out of the sandbox, whose memory goes. */
static const char *kept(const Marking *marking, const char *text) {
    Region *outer = region_enter(marking->region);
    text = textf("%s", text);
    region_enter(outer);
    return text;
}

static void give(Marking *marking, MarkKind kind, const char *evidence) {
    marking->mark.evidence = kept(marking, one_line(evidence, EVIDENCE_WIDTH));
    marking->mark.kind = kind;
    marking->is_marked = true;
}

/* What the student probably meant as this answer, as a clause to append; or "". */
static const char *near_miss(const Marking *marking, const char *name) {
    const Lesson *lesson = marking->scheme->lesson;
    Names others = {0};
    EACH (entry, marking->submission->entries) {
        Lexer lexer = entry->lexer;
        const bool first = lex_keyword(&lexer, name);
        const bool second = !first && lex_name(&lexer) != NULL && lex_keyword(&lexer, name);
        if (entry->kind == ENTRY_OTHER && (first || second) && lex_sees(&lexer, "="))
            return textf("; line %zu does not start with `let`", entry->line);
        if (entry->kind == ENTRY_UNLET && first)
            return textf("; line %zu removes it", entry->line);
        if (entry->kind == ENTRY_OTHER && text_equal(entry->name, "source"))
            return textf("; the `source` on line %zu is not run, as a submission reads no file",
                         entry->line);
        bool answers_a_task = false;
        for (size_t task = 0; task < lesson->task_count; task++)
            answers_a_task |= text_equal(lesson->tasks[task].name, entry->name);
        if (entry->kind == ENTRY_LET && !answers_a_task)
            PUSH(others, entry->name);
    }
    EACH (other, others)
        if (*did_you_mean(name, &(Names){other, 1, 1}) != '\0')
            return textf("; it defines `%s`", *other);
    return "";
}

static const char *why_missing(const Marking *marking) {
    const Submission *submission = marking->submission;
    const char *name = marking->task->task->name;
    if (submission->sort != NULL)
        return textf("the file is no script; it looks like %s", submission->sort);
    if (submission->entries.count == 0)
        return "the file is empty, or has only comments";
    return textf("the file has no `let %s = …`%s", name, near_miss(marking, name));
}

/* What else may explain a wrong answer, as a clause to append; or "". */
static const char *aside(const Session *session, const Marking *marking,
                         const Extraction *extraction) {
    if (extraction->error != NULL)
        return textf("; this is the answer of line %zu, as a later one failed at %s",
                     extraction->entry->line, extraction->error);
    if (extraction->entry == NULL || extraction->entry == &LAST(marking->submission->entries))
        return "";
    const Entry *next = extraction->entry + 1;
    if (next->kind != ENTRY_OTHER || command_find(session->commands, next->name) != NULL)
        return "";
    return textf("; line %zu is no command, and is a part of the answer only inside brackets",
                 next->line);
}

typedef struct {
    const Spanner *answer;
    const Settings *settings;
    const char *text;
} Naming;

/* Equivalent spanners have the very same minimal automaton. */
static void print_minimal(void *data) {
    Naming *naming = data;
    Buffer text = {0};
    const CharSet *alphabet = settings_alphabet(naming->settings);
    print_automaton(&text, minimise(automaton_within(spanner_compiled(naming->answer), alphabet)));
    naming->text = buffer_text(&text);
}

static const char *mistake_name(const Marking *marking, const Objection *objection,
                                const Spanner *answer, const char *text) {
    if (objection->kind == OBJECTION_CONSTRUCTION)
        return "by_hand";
    if (objection->kind == OBJECTION_CLASS)
        return class_name(objection->required);
    Naming naming = {.answer = answer, .settings = &marking->task->settings};
    Fault fault;
    if (protect_within(naming_allowance, print_minimal, &naming, &fault))
        return naming.text;
    if (!fault_is_exhaustion(&fault))
        fail_again(&fault);
    return text;
}

static void give_wrong(Marking *marking, const Objection *objection, const Definition *answer,
                       const char *clause) {
    give(marking, MARK_WRONG,
         textf("%s%s", objection_text(objection, marking->task->settings.offsets), clause));
    if (!marking->names_mistake)
        return;
    const char *text = answer->written.source == NULL
                           ? spanner_text(answer->spanner)
                           : standalone_text(answer->written, &answer->provenance, answer->spanner);
    marking->mark.answer = kept(marking, one_line(text, ANSWER_WIDTH));
    marking->mark.mistake = marking->mark.answer; /* in case a limit is passed next */
    marking->mark.mistake = kept(marking, mistake_name(marking, objection, answer->spanner, text));
}

/* The requirements come first, being cheap: an answer that misses one is wrong even if comparing it
 * with the model passes a limit. But a counterexample is the more useful evidence. */
static void judge(Marking *marking, const Definition *answer, const char *clause) {
    const SchemeTask *task = marking->task;
    const Objection unmet = requirement_objection(task->task, answer->spanner,
                                                  answer->provenance.construction, &task->settings);
    if (unmet.kind != NO_OBJECTION)
        give_wrong(marking, &unmet, answer, clause);
    const Objection differs =
        mapping_objection(task->task, task->model, answer->spanner, &task->settings);
    if (differs.kind != NO_OBJECTION && unmet.kind != NO_OBJECTION)
        clause = textf("; also, %s%s", objection_text(&unmet, task->settings.offsets), clause);
    if (differs.kind != NO_OBJECTION)
        give_wrong(marking, &differs, answer, clause);
    else if (unmet.kind == NO_OBJECTION)
        give(marking, MARK_RIGHT, "");
}

static void mark_script(Session *session, void *data) {
    Marking *marking = data;
    const Extraction extraction = extract_answer(
        session, marking->submission, marking->task->task->name, &marking->task->definitions);
    if (extraction.definition != NULL)
        judge(marking, extraction.definition, aside(session, marking, &extraction));
    else if (extraction.error != NULL)
        give(marking, MARK_ERROR, extraction.error);
    else
        give(marking, MARK_MISSING, why_missing(marking));
}

static void mark_jflap(Session *session, void *data) {
    (void)session;
    Marking *marking = data;
    if (marking->scheme->lesson->task_count > 1) {
        give(marking, MARK_MISSING,
             "a JFLAP file holds one automaton, and this sheet has several tasks");
        return;
    }
    /* It was drawn, so no construction made it. */
    const Submission *submission = marking->submission;
    const Definition drawn = {.spanner =
                                  import_jflap(&submission->bytes, path_name(submission->path))};
    judge(marking, &drawn, "");
}

Mark mark_of_fault(const Fault *fault) {
    if (fault->kind == FAULT_INTERRUPT)
        fail_again(fault);
    if (!fault_is_exhaustion(fault))
        return (Mark){.kind = MARK_ERROR, .evidence = one_line(fault->message, EVIDENCE_WIDTH)};
    /* The advice after the first line is about settings, which a student cannot change. */
    const char *cause = text_copy(fault->message, strcspn(fault->message, "\n"));
    return (Mark){.kind = MARK_UNDECIDED, .evidence = one_line(cause, EVIDENCE_WIDTH)};
}

Mark mark_answer(const Session *session, const Scheme *scheme, const SchemeTask *task,
                 const Submission *submission, bool names_mistake) {
    if (submission->is_too_large)
        return (Mark){.kind = MARK_UNDECIDED,
                      .evidence = textf("the file has more than %d MB", LARGEST_SUBMISSION >> 20)};
    Marking marking = {scheme, task, submission, names_mistake, .region = region_current()};
    const Sandbox sandbox = {.settings = task->settings, .allowance = task->allowance};
    Fault fault;
    if (sandbox_run(session, sandbox, submission->is_xml ? mark_jflap : mark_script, &marking,
                    &fault))
        return marking.mark;
    const Mark of_fault = mark_of_fault(&fault);
    return marking.is_marked ? marking.mark : of_fault;
}
