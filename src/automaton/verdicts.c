/* A guard's condition is derived by the letters that follow, until it is true or false. That mostly
 * takes a letter or two. But (?=.*x) reads far from every position, which would be quadratic. So
 * the document has *milestones*, and the verdict on each condition that passes one is remembered.
 * The past at each milestone is remembered too, so that a look-behind need not start from the
 * beginning. */
#include "automaton/verdicts.h"

#include "automaton/guarded.h"

/* In bytes. A milestone is the first position in each stretch of this length. */
enum { MILESTONE_SPACING = 32 };

typedef struct {
    Pos position;
    Past past;
} Cursor;

/* A condition at a milestone. */
typedef struct {
    uint64_t milestone;
    uint64_t condition;
} Passage;

/* What has been learnt about one document. It has a region of its own. */
typedef struct {
    Region *region; /* NULL until there is something to remember */
    Text text;
    VEC(Cursor) milestones; /* as far as they were wanted, if any guard has a long look-behind */
    Interner passages;
    Ids verdicts; /* for each passage: its condition's value, as a constant */
} Findings;

typedef struct {
    Conditions *conditions;
    Needs needs;     /* of all guards together */
    Interner guards; /* by address */
    Ids of_guards;   /* the condition of each */
    Findings findings;
} Memo;

struct Verdicts {
    const Automaton *automaton;
    Region *region;
    Memo *memo; /* NULL before the first question, and while one is being answered */
};

Verdicts *verdicts_new(const Automaton *automaton) {
    if (!automaton_has(automaton, LABEL_GUARD))
        return NULL;
    Verdicts *verdicts = NEW(Verdicts);
    *verdicts = (Verdicts){automaton, region_child(), NULL};
    return verdicts;
}

static Memo *memo_new(const Automaton *automaton) {
    VEC(const Guard *) guards = {0};
    Programs programs = {0};
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        const Label *label = &automaton->edges[i].label;
        if (label->kind != LABEL_GUARD)
            continue;
        PUSH(guards, label->guard);
        PUSH(programs, label->guard->program);
    }
    Memo *memo = NEW(Memo);
    memo->conditions = conditions_new(&programs, 0);
    EACH (guard, guards) {
        const Condition condition = guard_condition(memo->conditions, *guard);
        if (intern_new(&memo->guards, (const void *)guard, sizeof *guard))
            PUSH(memo->of_guards, condition);
        memo->needs = needs_of_both(memo->needs, condition_needs(memo->conditions, condition));
    }
    /* A derivative may look at the last letter even if no guard does so at once. */
    memo->needs.last_letter = true;
    return memo;
}

static void forget(Findings *findings) {
    region_release(findings->region);
    *findings = (Findings){0};
}

void verdicts_forget_document(Verdicts *verdicts) {
    if (verdicts != NULL && verdicts->memo != NULL)
        forget(&verdicts->memo->findings);
}

/* Returns the region that was the current one. */
static Region *enter_findings(Findings *findings) {
    if (findings->region == NULL)
        findings->region = region_child();
    return region_enter(findings->region);
}

static uint64_t stretch_of(Pos position) {
    return position / MILESTONE_SPACING;
}

static Cursor advanced(Memo *memo, Cursor cursor) {
    const Text *text = &memo->findings.text;
    const Letter letter = text_letter(text, cursor.position);
    return (Cursor){text_next(text, cursor.position),
                    past_after(memo->conditions, cursor.past, letter, memo->needs)};
}

static void add_milestone(Findings *findings, Cursor cursor) {
    Region *outer = enter_findings(findings);
    PUSH(findings->milestones, cursor);
    region_enter(outer);
}

static Past past_at(Memo *memo, Pos position) {
    Findings *findings = &memo->findings;
    const Pos begin = findings->text.begin;
    if (position == begin)
        return past_at_start(memo->conditions, memo->needs);
    if (memo->needs.look_behinds == 0)
        return past_after(memo->conditions, NOTHING_REMEMBERED,
                          text_letter_before(&findings->text, position), memo->needs);
    if (findings->milestones.count == 0)
        add_milestone(findings, (Cursor){begin, past_at_start(memo->conditions, memo->needs)});
    const uint64_t wanted = stretch_of(position) - stretch_of(begin);
    Cursor cursor = findings->milestones.at[MIN(wanted, findings->milestones.count - 1)];
    while (cursor.position < position) {
        task_poll();
        cursor = advanced(memo, cursor);
        if (stretch_of(cursor.position) > stretch_of(LAST(findings->milestones).position))
            add_milestone(findings, cursor);
    }
    return cursor.past;
}

/* The value of a condition at a milestone if it is known. If not, the passage is noted, and the
 * result is the condition itself. */
static Condition pass_milestone(Findings *findings, Condition condition, Pos position) {
    task_poll();
    Region *outer = enter_findings(findings);
    const Passage passage = {stretch_of(position), condition};
    const uint32_t place = intern(&findings->passages, &passage, sizeof passage);
    RESERVE(findings->verdicts, interner_count(&findings->passages));
    region_enter(outer);
    return place < findings->verdicts.count ? (Condition)findings->verdicts.at[place] : condition;
}

static bool decide(Memo *memo, Condition condition, Pos position) {
    Findings *findings = &memo->findings;
    Cursor cursor = {position, past_at(memo, position)};
    while (!bdd_is_constant(condition)) {
        const Letter letter = text_letter(&findings->text, cursor.position);
        condition = condition_after(memo->conditions, condition, cursor.past, letter);
        if (bdd_is_constant(condition))
            break;
        const uint64_t stretch = stretch_of(cursor.position);
        cursor = advanced(memo, cursor);
        if (stretch_of(cursor.position) != stretch)
            condition = pass_milestone(findings, condition, cursor.position);
    }
    /* All the new passages lay on the way here. There is room for their verdicts already. */
    while (findings->verdicts.count < interner_count(&findings->passages))
        PUSH(findings->verdicts, condition);
    return condition == BDD_TRUE;
}

static bool is_same_place(const Text *left, const Text *right) {
    return left->bytes == right->bytes && left->begin == right->begin && left->end == right->end;
}

static Condition condition_of(Memo *memo, const Guard *guard) {
    const uint32_t id = interner_find(&memo->guards, (const void *)&guard, sizeof guard);
    if (id == NO_ID)
        return guard_condition(memo->conditions, guard);
    return (Condition)memo->of_guards.at[id];
}

bool guard_holds(Verdicts *verdicts, const Guard *guard, const Text *document, Pos position) {
    Region *outer = region_enter(verdicts->region);
    /* A failure leaves the memo half changed, so it is taken away until the answer is there. */
    Memo *memo = verdicts->memo != NULL ? verdicts->memo : memo_new(verdicts->automaton);
    verdicts->memo = NULL;
    if (!is_same_place(&memo->findings.text, document))
        forget(&memo->findings);
    memo->findings.text = *document;
    const bool holds = decide(memo, condition_of(memo, guard), position);
    verdicts->memo = memo;
    region_enter(outer);
    return holds;
}
