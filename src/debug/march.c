#include "debug/march.h"

#include "automaton/walk.h"

#include <string.h>

enum { LETTERS_BETWEEN_PAUSES = 4096 };

Columns columns_of(const Automaton *automaton) {
    const Alphabet *alphabet = alphabet_of(automaton);
    const size_t sides = automaton_assertions(automaton) == 0 ? 1 : SIDE_COUNT;
    return (Columns){alphabet, sides, alphabet->class_count * sides};
}

March *march_new(const Automaton *valid) {
    March *march = NEW(March);
    *march = (March){.reduction = reduction_new(valid, components(valid)),
                     .columns = columns_of(valid),
                     .home = region_current(),
                     .memo_region = region_child()};
    march->generation = reduction_generation(march->reduction);
    return march;
}

/* Once the reduction has emptied its cache, its numbers stand for other subsets. */
static void drop_stale_memos(March *march) {
    if (march->generation == reduction_generation(march->reduction))
        return;
    Region *outer = region_enter(march->home);
    Region *old = march->memo_region;
    march->memo_region = region_child();
    region_release(old);
    region_enter(outer);
    memset(&march->memos, 0, sizeof march->memos);
    march->generation = reduction_generation(march->reduction);
}

void march_demand(March *march, const Demand *demands) {
    reduction_demand(march->reduction, demands);
}

static void arrive(March *march, const Text *text, Reached reached, Pos position) {
    march->text = text;
    march->position = position;
    march->reached = reached;
    drop_stale_memos(march);
}

void march_start(March *march, const Text *text, IdSlice states, Pos position) {
    arrive(march, text, reduction_start(march->reduction, text, states, position), position);
}

void march_resume(March *march, const Text *text, CountedStates states, Pos position) {
    arrive(march, text, reduction_resume(march->reduction, states), position);
}

/* Lets the user interrupt, and keeps the cache within its bound. */
static void pause_march(March *march) {
    march->letters = 0;
    task_reached(march->position, "bytes");
    task_poll();
    march->reached = reduction_tidy(march->reduction, march->reached);
    drop_stale_memos(march);
}

bool march_on(March *march) {
    if (march->position == march->text->end)
        return false;
    if (++march->letters == LETTERS_BETWEEN_PAUSES)
        pause_march(march);
    const Pos next = march->position + utf8_length(*text_at(march->text, march->position));
    const Reached reached =
        reduction_step(march->reduction, march->text, march->reached, march->position, next);
    if (reached == NOTHING_REACHED)
        return false;
    march->reached = reached;
    march->position = next;
    return true;
}

bool march_accepts(const March *march) {
    return march->position == march->text->end &&
           reduction_is_final(march->reduction, march_states(march), march->position);
}

static void make_memos(March *march) {
    Region *outer = region_enter(march->memo_region);
    while (march->memos.count <= march->reached)
        PUSH(march->memos, NULL);
    march->memos.at[march->reached] = NEW_ARRAY(Memo, march->columns.count);
    region_enter(outer);
}

Memo *march_memo(March *march) {
    COSTLY_INVARIANT(march->position < march->text->end);
    if (march->reached >= march->memos.count || march->memos.at[march->reached] == NULL)
        make_memos(march);
    const size_t column = column_at(&march->columns, march->text, march->position);
    return &march->memos.at[march->reached][column];
}
