/* A step follows the best path up to its next letter and reads that. At each SPLIT the prospects
 * tell the way, so it never has to come back.
 *
 * A path that is known to succeed needs no checks either. So where the program has no SPLIT, a step
 * runs on over letters without looking at them, as long as it knows how many bytes they have. For
 * `(?<key>\w+), ID(?<id>\d+)`, the step at the comma closes `key`, opens `id` four bytes on, and
 * takes the first digit too. Then the walk skips to where the loop ends. So a field costs a step or
 * two, however long it is. */
#include "winner/steps.h"

#include "base/task.h"

enum {
    HASH_BITS = 32,
    LEAST_ROW_BITS = 3,
    QUICK_MARKS = 2048, /* the numbers that a row's `gives_usual` covers, at most */
    LONGEST_STEP = 256, /* in bytes; it bounds the work of computing one */
};

static void begin_cache(Steps *steps) {
    region_release(steps->cache);
    steps->cache = region_child();
    steps->stands = (Interner){0};
    memset(&steps->rows, 0, sizeof steps->rows);
    Region *outer = region_enter(steps->cache);
    steps->start_rows = NEW_ARRAY(const StepRow *, (size_t)steps->chart->survey->classes.count * 2);
    region_enter(outer);
}

Steps steps_new(Chart *chart, size_t most_bytes) {
    return (Steps){.chart = chart,
                   .view = NO_VIEW,
                   .most_bytes = most_bytes,
                   .visited = visited_new(chart->survey->program->instruction_count)};
}

void steps_look_at(Steps *steps, Pos position) {
    steps->view = chart_view(steps->chart, position);
    const Backward *backward = &steps->chart->marking.backward;
    if (steps->cache != NULL && steps->generation == backward->generation)
        return;
    steps->generation = backward->generation;
    begin_cache(steps);
}

/* ---- Rows ---- */

/* Collects the instructions that may look at the letter before, on the way from an address to the
 * next letter. */
static void find_tests(Steps *steps, Address from) {
    const Survey *survey = steps->chart->survey;
    visited_clear(&steps->visited);
    steps->tests.count = 0;
    PUSH(steps->pending, from);
    while (steps->pending.count > 0) {
        const Address address = POP(steps->pending);
        if (!survey->looks_back[address] || !visit(&steps->visited, address))
            continue;
        const Instruction *instruction = program_at(survey->program, address);
        if (instruction->kind == DO_ASSERT ||
            (instruction->kind == DO_PEEK && instruction->look.behind))
            PUSH(steps->tests, address);
        const Links links = links_without_letter(instruction);
        for (size_t i = 0; i < links.count; i++)
            PUSH(steps->pending, links.at[i]);
    }
}

static bool tests_agree(const Steps *steps, LetterClass one, LetterClass other) {
    const Survey *survey = steps->chart->survey;
    const LetterClasses *classes = &survey->classes;
    EACH (test, steps->tests) {
        if (program_at(survey->program, *test)->kind == DO_ASSERT) {
            if (classes->sides[one] != classes->sides[other])
                return false;
        } else if (class_is_in(classes, one, *test) != class_is_in(classes, other, *test)) {
            return false;
        }
    }
    return true;
}

/* The first class that makes no difference to what happens at a stand. In the loop of `\w+\b`, all
 * letters thus lead to one row. */
static LetterClass first_class_like(Steps *steps, Stand stand) {
    find_tests(steps, stand.address);
    for (LetterClass class = CLASS_EDGE; class < stand.before; class ++)
        if (class != CLASS_UNREAD && tests_agree(steps, class, stand.before))
            return class;
    return stand.before;
}

static size_t row_size(const StepRow *row) {
    return (size_t)1 << (HASH_BITS - row->shift);
}

static const StepRow *new_row(Stand stand) {
    StepRow *row = NEW(StepRow);
    *row = (StepRow){.shift = HASH_BITS - LEAST_ROW_BITS, .stand = stand};
    row->known = NEW_ARRAY(KnownStep, row_size(row));
    return row;
}

static void add_step(const Steps *steps, StepRow *row, KnownStep step) {
    if (++row->count > row_size(row) / 4) {
        const StepRow old = *row;
        Region *outer = region_enter(steps->cache);
        row->known = NEW_ARRAY(KnownStep, 2 * row_size(&old));
        region_enter(outer);
        row->shift--;
        for (size_t i = 0; i < row_size(&old); i++)
            if (old.known[i].step != NULL)
                *row_place(row, old.known[i].mark) = old.known[i];
    }
    *row_place(row, step.mark) = step;
}

const StepRow *steps_row(Steps *steps, Stand stand) {
    const uint32_t known = interner_find(&steps->stands, &stand, sizeof stand);
    if (known != NO_ID)
        return steps->rows.at[known];
    const Stand first = {stand.address, first_class_like(steps, stand)};
    const StepRow *row = first.before == stand.before ? NULL : steps_row(steps, first);
    Region *outer = region_enter(steps->cache);
    if (row == NULL)
        row = new_row(stand);
    intern(&steps->stands, &stand, sizeof stand);
    PUSH(steps->rows, row);
    region_enter(outer);
    return row;
}

/* ---- Steps ---- */

/* A step as far as it has been followed. */
typedef struct {
    Stand stand;
    uint32_t advance;
    size_t action_count;
    Address last_letter; /* or NO_ADDRESS */
} Stride;

static void note_action(Steps *steps, const Instruction *instruction, uint32_t offset) {
    const Survey *survey = steps->chart->survey;
    if (instruction->kind == DO_OPEN || instruction->kind == DO_CLOSE) {
        const uint32_t start = survey->span_of_group[instruction->group] * 2;
        PUSH(steps->actions,
             {offset, instruction->kind == DO_OPEN ? start : start + 1, NO_ADDRESS});
    }
    if (instruction->kind == DO_LOOK && survey->captures_ahead[instruction->body])
        PUSH(steps->actions, {.offset = offset, .look = instruction->body});
}

/* Follows the best path without reading. Returns the LETTERS instruction that it comes to, or the
 * first after which nothing more is captured. */
static Address follow_to_letter(Steps *steps, Address address) {
    const Survey *survey = steps->chart->survey;
    while (survey->captures_ahead[address]) {
        const Instruction *instruction = program_at(survey->program, address);
        if (instruction->kind == DO_LETTERS)
            break;
        note_action(steps, instruction, 0);
        if (instruction->kind == DO_SPLIT)
            address = split_way(&steps->chart->prospects, instruction);
        else
            address = instruction->next;
    }
    return address;
}

static bool reads_one_byte(const Instruction *instruction) {
    const CharSet *letters = instruction->letters;
    return letters->count > 0 && letters->ranges[letters->count - 1].last < ASCII_LETTERS;
}

/* Runs on from a stand for as long as there is only one way. It stops where the letter before does
 * not matter, since it has not looked at that. */
static Stride run_on(Steps *steps, Stride stride) {
    const Survey *survey = steps->chart->survey;
    Address address = stride.stand.address;
    uint32_t advance = stride.advance;
    Address last_letter = stride.last_letter;
    while (survey->captures_ahead[address] && advance < LONGEST_STEP) {
        const Instruction *instruction = program_at(survey->program, address);
        if (instruction->kind == DO_SPLIT || instruction->next == NO_ADDRESS)
            break;
        if (instruction->kind == DO_LETTERS) {
            /* The walk skips to the end of a loop, so the bytes of its letters do not matter. */
            if (survey->loop_family[address] != NO_LOOP && !survey->looks_back[instruction->next])
                return (Stride){
                    {instruction->next, CLASS_EDGE}, advance + 1, steps->actions.count, address};
            if (!reads_one_byte(instruction))
                break;
            advance++;
            last_letter = address;
        }
        note_action(steps, instruction, advance);
        address = instruction->next;
        if (!survey->looks_back[address] || !survey->captures_ahead[address])
            stride = (Stride){{address, CLASS_EDGE}, advance, steps->actions.count, last_letter};
    }
    return stride;
}

static Stride best_stride(Steps *steps, Stand stand, Mark mark) {
    const Survey *survey = steps->chart->survey;
    const Address address = follow_to_letter(steps, stand.address);
    if (!survey->captures_ahead[address])
        return (Stride){{address, stand.before}, 0, steps->actions.count, NO_ADDRESS};
    const Stand after = {program_at(survey->program, address)->next, mark.letter};
    const Stride stride = {after, 1, steps->actions.count, address};
    return survey->classes.is_ascii[mark.letter] ? run_on(steps, stride) : stride;
}

static Step *new_step(Steps *steps, StepOutcome outcome, size_t action_count) {
    Region *outer = region_enter(steps->cache);
    Step *step = allocate(1, sizeof(Step) + action_count * sizeof(Action));
    region_enter(outer);
    step->outcome = outcome;
    step->action_count = (uint32_t)action_count;
    for (size_t i = 0; i < action_count; i++) {
        step->actions[i] = steps->actions.at[i];
        if (step->actions[i].look != NO_ADDRESS)
            step->looks = true;
    }
    step->simple = !step->looks && (outcome == STEP_GOES_ON || outcome == STEP_MATCHES);
    return step;
}

/* Whether it matters after a loop which of its letters it has read last, as in `.*?\b`. */
static bool loop_letters_differ(Steps *steps, Address loop, Stand after) {
    const LetterClasses *classes = &steps->chart->survey->classes;
    find_tests(steps, after.address);
    for (LetterClass class = FIRST_REAL_CLASS; class < classes->count; class ++)
        if (class_is_in(classes, class, loop) && !tests_agree(steps, class, after.before))
            return true;
    return false;
}

static const Step *step_from(Steps *steps, const StepRow *row, Mark mark) {
    Prospects *prospects = &steps->chart->prospects;
    prospects_compute(prospects, mark, row->stand.before);
    if (prospects->of[row->stand.address] == PROSPECT_FAILS)
        return new_step(steps, STEP_FAILS, 0);
    if (prospects->of[row->stand.address] == PROSPECT_UNKNOWN)
        return new_step(steps, STEP_UNDECIDED, 0);
    steps->actions.count = 0;
    const Stride stride = best_stride(steps, row->stand, mark);
    if (!steps->chart->survey->captures_ahead[stride.stand.address])
        return new_step(steps, STEP_MATCHES, stride.action_count);
    const StepRow *next = steps_row(steps, stride.stand);
    const uint8_t loop = steps->chart->survey->loop_family[stride.last_letter];
    const bool next_varies =
        loop != NO_LOOP && loop_letters_differ(steps, stride.last_letter, stride.stand);
    Step *step = new_step(steps, STEP_GOES_ON, stride.action_count);
    step->advance = stride.advance;
    step->next = next;
    step->loop = loop;
    step->next_varies = next_varies;
    step->simple = step->simple && !next_varies;
    return step;
}

static const Step *step_inside_letter(Steps *steps, const StepRow *row) {
    Step *step = new_step(steps, STEP_GOES_ON, 0);
    step->advance = 1;
    step->next = row;
    return step;
}

static bool do_the_same(const Step *one, const Step *other) {
    return one->outcome == other->outcome && one->next == other->next &&
           one->advance == other->advance && one->loop == other->loop &&
           one->next_varies == other->next_varies && one->action_count == other->action_count &&
           memcmp(one->actions, other->actions, one->action_count * sizeof(Action)) == 0;
}

/* A walk goes round a loop again only where some other loop ends, so that is not the usual step. */
static void note_if_usual(const Steps *steps, StepRow *row, const Step *step, size_t mark_number) {
    const bool goes_round = step->next == row && step->loop != NO_LOOP && step->action_count == 0;
    if (row->usual == NULL && step->simple && !goes_round)
        row->usual = step;
    if (row->usual == NULL || mark_number >= QUICK_MARKS || !do_the_same(step, row->usual))
        return;
    Region *outer = region_enter(steps->cache);
    while (row->gives_usual.count <= mark_number)
        PUSH(row->gives_usual, false);
    region_enter(outer);
    row->gives_usual.at[mark_number] = true;
}

const Step *steps_compute(Steps *steps, Stand stand, MarkRow mark) {
    task_poll();
    if (region_size(steps->cache) > steps->most_bytes)
        begin_cache(steps);
    const Backward *backward = &steps->chart->marking.backward;
    StepRow *row = (StepRow *)steps_row(steps, stand);
    const size_t number = mark >> backward->shift;
    const Step *step = number == INSIDE_LETTER
                           ? step_inside_letter(steps, row)
                           : step_from(steps, row, backward_mark(backward, mark));
    if (number != INSIDE_LETTER)
        note_if_usual(steps, row, step, number);
    add_step(steps, row, (KnownStep){mark, step});
    return step;
}
