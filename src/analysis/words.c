/* Listing a regular language in order, one length at a time.
 *
 * For each k, a backward search finds the states from which some word of exactly k letters is
 * accepted. A word of length n is then chosen from left to right: each letter is the least that
 * leads to a state with a word for the letters that remain. So no choice is a dead end. For the
 * next word, the last letter that can be raised is raised, and the rest is chosen anew, as an
 * odometer counts.
 *
 * For p --a,b--> p --b--> q, where q is final, the sets are {q}, {p}, {p}, … Length 2 starts with
 * a, which must go to p, and then only b goes to q: "ab". The b cannot be raised, but the a can:
 * "bb". Then neither can, and length 3 begins. When the set for some k is empty, so are all later
 * ones, and the language has ended. */
#include "analysis/words.h"

#include "automaton/algebra.h"
#include "automaton/assertions.h"
#include "automaton/quotient.h"
#include "automaton/walk.h"

struct Words {
    Region *region;
    const Automaton *automaton; /* trim, and with nothing but letters on its transitions */
    const Automaton *reversed;
    Interner sets;   /* of states; equal ones recur in an infinite language, and are kept once */
    Ids finishing;   /* for each k so far, the set of states that accept some word of k letters */
    Ids word;        /* the letters chosen so far */
    VEC(Ids) before; /* for each place in the word, the states that the letters before it reach */
    Ids room;
    bool begun;
};

Words *words_new(const Automaton *automaton) {
    Words *words = NEW(Words);
    words->region = region_current();
    words->automaton = tidy(resolve_assertions(automaton_project(automaton, NEW(Variables))));
    words->reversed = automaton_reversed(words->automaton, NULL);
    for (State state = 0; state < words->automaton->state_count; state++)
        if (words->automaton->final[state])
            PUSH(words->room, state);
    PUSH(words->finishing, intern_ids(&words->sets, &words->room));
    PUSH(words->before, {0});
    PUSH(words->before.at[0], words->automaton->start);
    return words;
}

/* The length of the words that are being listed. */
static size_t present_length(const Words *words) {
    return words->finishing.count - 1;
}

static bool can_finish(const Words *words, State state, size_t letters) {
    const IdSlice states = interner_ids(&words->sets, words->finishing.at[letters]);
    return ids_find(states.at, states.count, state) != SIZE_MAX;
}

/* False if there is no longer word. */
static bool lengthen(Words *words) {
    const IdSlice last = interner_ids(&words->sets, LAST(words->finishing));
    words->room.count = 0;
    for (size_t i = 0; i < last.count; i++)
        EACH_EDGE (edge, words->reversed, last.at[i])
            PUSH(words->room, edge->to);
    if (words->room.count == 0)
        return false;
    ids_sort_unique(&words->room);
    PUSH(words->finishing, intern_ids(&words->sets, &words->room));
    PUSH(words->before, {0});
    return true;
}

/* The least member from `lowest` on, or NO_LETTER. */
static Letter least_from(const CharSet *set, Letter lowest) {
    for (size_t i = 0; i < set->count; i++)
        if (set->ranges[i].last >= lowest)
            return MAX(set->ranges[i].first, lowest);
    return NO_LETTER;
}

/* Appends the least letter from `lowest` on with which the word can be finished, if there is one.
 */
static bool append_letter(Words *words, Letter lowest) {
    task_poll();
    const size_t place = words->word.count;
    const size_t remaining = present_length(words) - place - 1;
    Letter best = NO_LETTER;
    Ids *after = &words->before.at[place + 1];
    EACH (state, words->before.at[place])
        EACH_EDGE (edge, words->automaton, *state) {
            const Letter letter = least_from(edge->label.letters, lowest);
            if (letter == NO_LETTER || !can_finish(words, edge->to, remaining))
                continue;
            if (best == NO_LETTER || letter < best) {
                best = letter;
                after->count = 0;
            }
            if (letter == best)
                PUSH(*after, edge->to);
        }
    if (best == NO_LETTER)
        return false;
    ids_sort_unique(after);
    PUSH(words->word, best);
    return true;
}

/* Cuts the word back to the last letter that can be raised, and raises it. False if none can. */
static bool raise_a_letter(Words *words) {
    while (words->word.count > 0) {
        const Letter last = POP(words->word);
        if (append_letter(words, last + 1))
            return true;
    }
    return false;
}

/* Goes to the next length, or at first to the least one, that has a word. */
static bool next_length(Words *words) {
    if (words->begun && !lengthen(words))
        return false;
    words->begun = true;
    while (!can_finish(words, words->automaton->start, present_length(words)))
        if (!lengthen(words))
            return false;
    return true;
}

static bool advance(Words *words) {
    if (!raise_a_letter(words) && !next_length(words))
        return false;
    while (words->word.count < present_length(words)) {
        const bool appended = append_letter(words, 0);
        INVARIANT(appended);
    }
    return true;
}

const Text *words_next(Words *words) {
    Region *outer = region_enter(words->region);
    const bool found = advance(words);
    region_enter(outer);
    if (!found)
        return NULL;
    Buffer text = {0};
    EACH (letter, words->word)
        put_letter(&text, *letter);
    return text_new(buffer_text(&text), text.count);
}
