/* The answer is what the last `let` of its name defines, as it would be had the file been typed at
 * the prompt, where a `let` that fails changes nothing.
 *
 * The file is read backward from there, with the set of the names that are wanted. A `let` of a
 * wanted name is needed, and makes the names in its expression wanted in turn. The needed ones are
 * then run forward. If one fails, it is struck out and all begins again, since an earlier `let` of
 * that name may now count. In
 *
 *     let w = det(huge);  let w = [a-z]+;  let task1 = x{w};  let task1 = x{w
 *
 * the last is struck out, the two before it are run, and the first is never touched. */
#include "tutor/extract.h"

#include "command/define.h"
#include "session/evaluate.h"
#include "syntax/parser.h"
#include "text/bytes.h"

#include <string.h>

typedef struct {
    Session *session;
    const Submission *submission;
    const Definitions *sheet;
    Interner defined;    /* the names that the sheet or the file defines anywhere */
    const char **errors; /* for each entry: why it was struck out, or NULL */
    Interner wanted_names;
    VEC(bool) wanted; /* for each of those: whether it still is */
    Ids needed;       /* entries, from the last to the first */
    size_t current;   /* the entry that is being parsed or run */
} Extractor;

static uint32_t intern_name(Interner *table, const char *name) {
    return intern(table, name, strlen(name));
}

static void want(Extractor *extractor, const char *name) {
    const uint32_t id = intern_name(&extractor->wanted_names, name);
    if (id == extractor->wanted.count)
        PUSH(extractor->wanted, true);
    extractor->wanted.at[id] = true;
}

/* Says whether the name was wanted, which from now on it is not. */
static bool satisfy(Extractor *extractor, const char *name) {
    const uint32_t id = interner_find(&extractor->wanted_names, name, strlen(name));
    if (id == NO_ID || !extractor->wanted.at[id])
        return false;
    extractor->wanted.at[id] = false;
    return true;
}

/* Whether `f(…)` is a call depends on the definitions at that place, so the name of a call is
 * wanted too. */
static void want_names_in(Extractor *extractor, const Node *node) {
    if (node->kind == NODE_NAME || node->kind == NODE_CALL)
        want(extractor, node->name);
    if (node->kind == NODE_RULE) {
        want_names_in(extractor, node->rule->root);
        EACH (conjunct, node->rule->conjuncts)
            want_names_in(extractor, conjunct->body);
    }
    for (uint32_t i = 0; i < node->count; i++)
        want_names_in(extractor, node->children[i]);
}

static NameKind classify(const void *data, const char *name) {
    const Extractor *extractor = data;
    if (function_find(name) != NULL)
        return NAME_FUNCTION;
    const bool defined = interner_find(&extractor->defined, name, strlen(name)) != NO_ID;
    return defined ? NAME_DEFINITION : NAME_UNKNOWN;
}

static void find_needed(Extractor *extractor, const char *name) {
    extractor->wanted_names = (Interner){0};
    memset(&extractor->wanted, 0, sizeof extractor->wanted);
    extractor->needed = (Ids){0};
    want(extractor, name);
    for (size_t i = extractor->submission->entries.count; i-- > 0;) {
        const Entry *entry = &extractor->submission->entries.at[i];
        task_poll();
        if (entry->kind == ENTRY_OTHER || extractor->errors[i] != NULL ||
            !satisfy(extractor, entry->name))
            continue;
        PUSH(extractor->needed, (uint32_t)i);
        if (entry->kind == ENTRY_UNLET)
            continue;
        extractor->current = i;
        Lexer lexer = entry->lexer;
        lex_name(&lexer);
        lex_expect(&lexer, "=");
        want_names_in(extractor,
                      parse_expression(&lexer, &(Scope){classify, extractor,
                                                        session_patterns(extractor->session)}));
    }
}

/* A definition is linked into one table, so the session gets a copy. It shares the spanner. */
static void lend(Session *session, const Definition *original) {
    Region *outer = region_enter(region_shared());
    Definition *copy = duplicate(original, 1, sizeof *original);
    copy->region = region_current();
    copy->removed = 0;
    copy->from_lesson = true;
    definition_publish(&session->definitions, copy);
    region_enter(outer);
}

static void run_entry(Session *session, const Entry *entry) {
    if (entry->kind == ENTRY_UNLET) {
        definition_remove(&session->definitions, entry->name);
        return;
    }
    Region *outer = region_enter(region_shared());
    define(&(Call){.session = session, .lexer = entry->lexer});
    region_enter(outer);
}

typedef struct {
    Extractor *extractor;
    const char *name;
} Round;

static void run_round(void *data) {
    const Round *round = data;
    Extractor *extractor = round->extractor;
    find_needed(extractor, round->name);
    EACH (definition, *extractor->sheet)
        lend(extractor->session, *definition);
    while (extractor->needed.count > 0) {
        extractor->current = POP(extractor->needed);
        run_entry(extractor->session, &extractor->submission->entries.at[extractor->current]);
    }
}

/* The last `let` of this name before an entry that has been struck out, or SIZE_MAX. */
static size_t last_failure(const Extractor *extractor, const char *name, size_t before) {
    for (size_t i = before; i-- > 0;)
        if (extractor->errors[i] != NULL &&
            text_equal(extractor->submission->entries.at[i].name, name))
            return i;
    return SIZE_MAX;
}

/* "line 3: expected …". If a name is missing because its own `let` failed, that is the cause. */
static const char *error_text(const Extractor *extractor, const Fault *fault) {
    const Entry *entry = &extractor->submission->entries.at[extractor->current];
    const Range where = fault->where;
    size_t line = entry->line;
    if (where.source == entry->lexer.source && where.begin >= entry->lexer.at) {
        const size_t cause = last_failure(extractor, range_text(where), extractor->current);
        if (cause != SIZE_MAX)
            return extractor->errors[cause];
        /* A place at the very end would count the blank lines after the command. */
        const char *text = where.source->text;
        size_t end = where.begin;
        while (where.begin == entry->lexer.end && end > entry->lexer.at && text[end - 1] == '\n')
            end--;
        line +=
            bytes_count_newlines((const uint8_t *)text + entry->lexer.at, end - entry->lexer.at);
    }
    char *message = textf("line %zu: %s", line, fault->message);
    Buffer joined = {0};
    for (const char *letter = message; *letter != '\0'; letter++)
        if (*letter == '\n')
            put(&joined, "; ");
        else
            put_char(&joined, *letter);
    return buffer_text(&joined);
}

/* Says whether all the needed definitions were made. Otherwise one more has been struck out. */
static bool try_round(Extractor *extractor, const char *name) {
    const Scratch scratch = scratch_begin();
    Fault fault;
    const bool succeeded = protect(run_round, &(Round){extractor, name}, &fault);
    region_enter(scratch.outer);
    if (succeeded)
        return true; /* the scratch memory stays, as the definitions may point into it */
    /* A broken invariant is no reason to stop grading a class; the evidence names it. */
    if (fault.kind != FAULT_INPUT && fault.kind != FAULT_INTERNAL)
        fail_again(&fault);
    extractor->errors[extractor->current] = error_text(extractor, &fault);
    definitions_clear(&extractor->session->definitions);
    scratch_end(scratch);
    return false;
}

/* The last `let` or `unlet` of the name that stands, or NULL. */
static const Entry *standing_entry(const Extractor *extractor, const char *name) {
    for (size_t i = extractor->submission->entries.count; i-- > 0;) {
        const Entry *entry = &extractor->submission->entries.at[i];
        if (entry->kind != ENTRY_OTHER && extractor->errors[i] == NULL &&
            text_equal(entry->name, name))
            return entry;
    }
    return NULL;
}

Extraction extract_answer(Session *session, const Submission *submission, const char *name,
                          const Definitions *sheet) {
    const size_t count = submission->entries.count;
    Extractor extractor = {.session = session,
                           .submission = submission,
                           .sheet = sheet,
                           .errors = NEW_ARRAY(const char *, count)};
    EACH (definition, *sheet)
        intern_name(&extractor.defined, (*definition)->name);
    EACH (entry, submission->entries)
        if (entry->kind == ENTRY_LET)
            intern_name(&extractor.defined, entry->name);
    while (!try_round(&extractor, name)) {
    }

    Extraction extraction = {0};
    const Entry *standing = standing_entry(&extractor, name);
    const size_t failure = last_failure(&extractor, name, count);
    if (failure != SIZE_MAX && (standing == NULL || standing < &submission->entries.at[failure])) {
        extraction.entry = &submission->entries.at[failure];
        extraction.error = extractor.errors[failure];
    }
    if (standing != NULL && standing->kind == ENTRY_LET) {
        extraction.entry = standing;
        extraction.definition = definition_find(&session->definitions, name);
        INVARIANT(extraction.definition != NULL && !extraction.definition->from_lesson);
    }
    return extraction;
}
