/* To find what a look-ahead captures, its body is walked like the main program. But it may run far
 * ahead, again and again: in each((?=.*(b))a), every `a` of a line sends a walk to the line's end.
 *
 * Two walks that come to the same instruction at the same position do the same from there on. So at
 * every milestone a walk leaves a memo, and one that finds a memo takes the rest of its captures
 * from there. An instruction and a milestone get one memo, so beyond its first few letters, no walk
 * goes over ground that another has covered. */
#include "winner/looks.h"

enum { MILESTONE_BYTES = 32, FEW_MEMOS = 1024 };

/* The last time that a walk has set a slot. */
typedef struct {
    uint32_t slot;
    Pos position;
    uint64_t time;
} Capture;

/* It is hashed, and so has no padding. */
typedef struct {
    Pos position;
    Stand stand;
} MemoKey;

/* Of all the captures of the walk that left it, those from `time` on were made after it. */
typedef struct {
    const Capture *captures;
    size_t count;
    uint64_t time;
} Memo;

struct Looks {
    Steps *steps;
    uint64_t time;
    uint32_t depth; /* the number of walks under way */
    /* Stacks, on which each walk under way has its part above that of the walk which started it. */
    VEC(Capture) captures;
    VEC(Action) actions;
    Ids open_memos;
    Region *region; /* holds the next two, and the memos' captures */
    Interner keys;
    VEC(Memo) memos;
    Pos furthest;    /* that any walk has come to */
    Pos clear_after; /* the memos are kept until the search has passed this */
};

static void drop_memos(Looks *looks) {
    region_release(looks->region);
    looks->region = region_child();
    looks->keys = (Interner){0};
    memset(&looks->memos, 0, sizeof looks->memos);
}

Looks *looks_new(Steps *steps) {
    Looks *looks = NEW(Looks);
    looks->steps = steps;
    drop_memos(looks);
    return looks;
}

void looks_clear(Looks *looks) {
    if (looks->memos.count > 0)
        drop_memos(looks);
    looks->furthest = 0;
    looks->clear_after = 0;
}

/* ---- Captures ---- */

/* Notes a capture for the walk whose part of the stack begins at `base`. */
static void capture(Looks *looks, size_t base, uint32_t slot, Pos position) {
    size_t place = base;
    while (place < looks->captures.count && looks->captures.at[place].slot != slot)
        place++;
    if (place == looks->captures.count)
        PUSH(looks->captures, {0});
    looks->captures.at[place] = (Capture){slot, position, looks->time++};
}

/* Passes the captures of a walk that has ended, from `inner` on, to the one that started it. */
static void hand_over(Looks *looks, size_t base, size_t inner) {
    const size_t end = looks->captures.count;
    looks->captures.count = inner;
    for (size_t i = inner; i < end; i++) {
        const Capture made = looks->captures.at[i];
        capture(looks, base, made.slot, made.position);
    }
}

/* ---- Memos ---- */

/* If there is a memo, takes the rest of the captures from it and says so. Otherwise leaves one. */
static bool meet_milestone(Looks *looks, size_t base, MemoKey key) {
    Region *outer = region_enter(looks->region);
    const uint32_t id = intern(&looks->keys, &key, sizeof key);
    const bool found = id < looks->memos.count;
    if (!found)
        PUSH(looks->memos, {.time = looks->time});
    region_enter(outer);
    if (!found) {
        PUSH(looks->open_memos, id);
        return false;
    }
    const Memo memo = looks->memos.at[id];
    for (size_t i = 0; i < memo.count; i++)
        if (memo.captures[i].time >= memo.time)
            capture(looks, base, memo.captures[i].slot, memo.captures[i].position);
    return true;
}

/* Gives the memos that a walk has left its captures, now that it has ended. */
static void complete_memos(Looks *looks, size_t base, size_t first_memo) {
    const size_t count = looks->captures.count - base;
    const Capture *captures = NULL;
    if (looks->open_memos.count > first_memo && count > 0) {
        Region *outer = region_enter(looks->region);
        captures = duplicate(looks->captures.at + base, count, sizeof(Capture));
        region_enter(outer);
    }
    while (looks->open_memos.count > first_memo) {
        Memo *memo = &looks->memos.at[POP(looks->open_memos)];
        memo->captures = captures;
        memo->count = count;
    }
}

/* ---- Walking ---- */

static void walk_body(Looks *looks, Address body, Pos position);

/* The actions are copied first, since walking a body may empty the cache that the step is in. */
static void act(Looks *looks, size_t base, const Step *step, Pos position) {
    const size_t first = looks->actions.count;
    for (uint32_t i = 0; i < step->action_count; i++)
        PUSH(looks->actions, step->actions[i]);
    for (size_t i = first; i < looks->actions.count; i++) {
        const Action action = looks->actions.at[i];
        if (action.look == NO_ADDRESS) {
            capture(looks, base, action.slot, position + action.offset);
            continue;
        }
        const size_t inner = looks->captures.count;
        walk_body(looks, action.look, position + action.offset);
        hand_over(looks, base, inner);
    }
    looks->actions.count = first;
}

static const Step *step_at(Steps *steps, Stand stand, Pos position) {
    if (!view_has(&steps->view, position))
        steps_look_at(steps, position);
    const MarkRow mark = steps->view.rows[position - steps->view.begin];
    const Step *step = row_step(steps_row(steps, stand), mark);
    return step != NULL ? step : steps_compute(steps, stand, mark);
}

/* Leaves the body's captures on top of the stack. Bringing other marks into view is costly, so the
 * place where that would be needed counts as a milestone too. */
static void walk_body(Looks *looks, Address body, Pos position) {
    Steps *steps = looks->steps;
    const size_t base = looks->captures.count;
    const size_t first_memo = looks->open_memos.count;
    const Chart *chart = steps->chart;
    Stand stand = {body, class_before(&chart->survey->classes, chart->text, position)};
    /* An outer walk repeats its first few letters, and would repeat the walks that it starts there.
     * So for those the start is a milestone, or each level of nesting would multiply the work. */
    if (looks->depth > 0 && meet_milestone(looks, base, (MemoKey){position, stand}))
        return;
    looks->depth++;
    for (;;) {
        const Step *step = step_at(steps, stand, position);
        INVARIANT(step->outcome == STEP_GOES_ON || step->outcome == STEP_MATCHES);
        const bool ends = step->outcome == STEP_MATCHES;
        const Pos next = position + step->advance;
        if (step->next != NULL)
            stand = step->next->stand;
        act(looks, base, step, position);
        if (ends)
            break;
        const bool at_milestone =
            next / MILESTONE_BYTES != position / MILESTONE_BYTES || !view_has(&steps->view, next);
        steps->chart->marking.backward.statistics->followed += next - position;
        position = next;
        if (at_milestone && meet_milestone(looks, base, (MemoKey){position, stand}))
            break;
    }
    looks->depth--;
    looks->furthest = MAX(looks->furthest, position);
    complete_memos(looks, base, first_memo);
}

void looks_act(Looks *looks, const Step *step, Pos position, Span *spans) {
    /* Some memos may still be of use when they are dropped. But the next time is only after the
     * search has passed them all, so no stretch of text loses its memos more than once. */
    if (position > looks->clear_after && looks->memos.count > FEW_MEMOS) {
        drop_memos(looks);
        looks->clear_after = looks->furthest;
    }
    act(looks, 0, step, position);
    while (looks->captures.count > 0) {
        const Capture made = POP(looks->captures);
        set_slot(spans, made.slot, made.position);
    }
}
