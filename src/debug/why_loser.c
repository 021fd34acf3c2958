/* Why first() or each() lacks a mapping that its formula can match: another match wins.
 *
 * Many ways may answer the question, and we speak of the one that comes nearest to winning. That is
 * one which starts where a match does, and so loses by a choice (contest.h): of those, the one that
 * stays with the last such match for longest. If there is none, the search never tries the places
 * at which they start, since it has found a match further left. */
#include "debug/why_loser.h"

#include "automaton/thompson.h"
#include "debug/contest.h"
#include "winner/lister.h"
#include "winner/path.h"

typedef struct {
    const Subject *subject;
    Picking picking; /* with all variables of the formula */
    const Program *program;
    const Question *question;
    Backtracking *backtracking;
    /* From the program's start, and from that for a match which must not be empty; or NULL. */
    Contest *contests[2];
} Inquest;

/* A match of the pick. */
typedef struct {
    const Span *mapping; /* NULL for none */
    Pos start;
    bool must_read; /* it follows an empty match at the same position */
} Winner;

static Address entry_of(const Inquest *inquest, bool must_read) {
    return must_read ? inquest->program->start_nonempty : inquest->program->start;
}

static Contest *contest_of(Inquest *inquest, bool must_read) {
    Contest **contest = &inquest->contests[must_read ? 1 : 0];
    if (*contest == NULL)
        *contest = contest_new(inquest->program, entry_of(inquest, must_read), inquest->question);
    return *contest;
}

/* ---- Which match wins ---- */

/* The last match that starts at `limit` at the latest. With `contested`, only those count from
 * whose start a way answers the question. */
static Winner last_winner(Inquest *inquest, Pos limit, bool contested) {
    const Picking picking = inquest->picking;
    Lister *lister = pick_lister(picking, (EngineOptions){0});
    Cursor *cursor = lister->open(lister, (Input){.text = inquest->subject->text});
    Span *mapping = mapping_new(picking.variables);
    Winner winner = {0};
    Pos previous = NO_POS;
    for (const Row *row; (row = cursor->next(cursor)) != NULL; task_poll()) {
        /* The first variable of each() is the whole match. */
        const Pos start = picking.pick == PICK_EACH
                              ? row->mapping.spans[0].start
                              : backtracking_next_start(inquest->backtracking, 0);
        if (start > limit)
            break;
        const bool must_read = start == previous;
        previous = start;
        if (contested && !contest_has_answer(contest_of(inquest, must_read), start))
            continue;
        for (Var var = 0; var < variables_count(picking.variables); var++)
            mapping[var] = row->mapping.spans[var];
        winner = (Winner){mapping, start, must_read};
    }
    return winner;
}

/* The last start of a way that answers the question. */
static Pos last_loser_start(Inquest *inquest) {
    Contest *contest = contest_of(inquest, false);
    Pos start = contest_last_start(contest);
    while (!contest_has_answer(contest, start)) {
        INVARIANT(start > 0);
        start = text_previous(inquest->subject->text, start);
        task_poll();
    }
    return start;
}

/* ---- Which alternative the winner takes ---- */

/* A union of many branches is a tree of choices, each of which narrows them down. */
typedef struct {
    const Program *program;
    Parting parting;
    uint32_t first, end; /* the branches that are left */
    bool has_parted;
} Narrowing;

static bool narrow_branches(void *data, const PathStep *step) {
    Narrowing *narrowing = data;
    const Guard *guard = narrowing->parting.guard;
    const Instruction *instruction = program_at(narrowing->program, step->address);
    const bool is_choice = instruction->kind == DO_SPLIT && instruction->origin == guard->origin;
    if (!is_choice || narrowing->end - narrowing->first == 1) {
        if (narrowing->has_parted)
            return false;
        narrowing->first = 0;
        narrowing->end = guard->origin->count;
    }
    if (is_choice) {
        *(step->to == instruction->next ? &narrowing->end : &narrowing->first) =
            instruction->branch;
        narrowing->has_parted |=
            step->position == narrowing->parting.position && instruction->next == guard->address;
    }
    return true;
}

static const Node *winning_branch(const Inquest *inquest, Winner winner, Parting parting) {
    const Node *choice = parting.guard->origin;
    Narrowing narrowing = {inquest->program, parting, 0, choice->count, false};
    backtracking_follow(inquest->backtracking, entry_of(inquest, winner.must_read), winner.start,
                        narrow_branches, &narrowing);
    INVARIANT(narrowing.has_parted && narrowing.end - narrowing.first == 1);
    return choice->children[narrowing.first];
}

/* ---- The report ---- */

static void report_winner(const Inquest *inquest, Winner winner, Report *report) {
    const Subject *subject = inquest->subject;
    INVARIANT(winner.mapping != NULL);
    SAY(report, "the formula can match so, but that way loses to another");
    SAY(report, "the winner is %s",
        mapping_text(subject->text, inquest->picking.variables, winner.mapping, subject->offsets));
}

static const char *choice_text(const Node *choice) {
    if (choice->kind != NODE_REPEAT)
        return "this earlier alternative comes first";
    return choice->lazy ? "this lazy repetition takes less" : "this greedy repetition takes more";
}

static void report_choice(Inquest *inquest, Winner winner, Report *report) {
    const Subject *subject = inquest->subject;
    const Parting parting = contest_parting(contest_of(inquest, winner.must_read), winner.start);
    const Node *choice = parting.guard->origin;
    const Node *part =
        choice->kind == NODE_UNION ? winning_branch(inquest, winner, parting) : choice;
    report_winner(inquest, winner, report);
    SAY(report, "they part at position %s, where %s",
        position_text(subject->text, parting.position, subject->offsets), choice_text(choice));
    SAY(report, "a backtracker does not %s", passed_over_text(parting.guard));
    report_cursor(report, subject->text, parting.position);
    Ranges marks = {0};
    Nodes parts = {0};
    if (part->range.source != NULL)
        PUSH(marks, part->range);
    PUSH(parts, part);
    report_formula(report, subject, marks);
    report_macros(report, &parts);
    report_macro_definition(report, &parts);
}

static void report_earlier_match(Inquest *inquest, Report *report) {
    const Subject *subject = inquest->subject;
    const Pos start = last_loser_start(inquest);
    const Winner winner = last_winner(inquest, start, false);
    report_winner(inquest, winner, report);
    INVARIANT(winner.start < start);
    const char *theirs = position_text(subject->text, winner.start, subject->offsets);
    const char *ours = position_text(subject->text, start, subject->offsets);
    if (inquest->picking.pick == PICK_FIRST)
        SAY(report,
            "that way would begin at %s; the search takes a match that starts at %s, which is "
            "further left",
            ours, theirs);
    else
        SAY(report,
            "that way would begin at %s; an earlier match starts at %s and covers the place", ours,
            theirs);
    report_cursor(report, subject->text, winner.start);
}

void report_loser(const Subject *subject, Picking picking, const Question *question,
                  Report *report) {
    const Program *program = program_of(subject->formula);
    picking.variables = formula_variables(picking.formula);
    Inquest inquest = {.subject = subject,
                       .picking = picking,
                       .program = program,
                       .question = question,
                       .backtracking = backtracking_new(program, subject->text)};
    const Winner rival =
        last_winner(&inquest, contest_last_start(contest_of(&inquest, false)), true);
    if (rival.mapping != NULL)
        report_choice(&inquest, rival, report);
    else
        report_earlier_match(&inquest, report);
}
