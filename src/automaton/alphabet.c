#include "automaton/alphabet.h"

enum { ASSERTION_COUNT = ASSERT_NO_UNICODE_BOUNDARY + 1 };

size_t alphabet_interval(const Alphabet *alphabet, Letter letter) {
    size_t low = 0;
    for (size_t count = alphabet->starts.count; count > 1; count -= count / 2)
        low += alphabet->starts.at[low + count / 2] <= letter ? count / 2 : 0;
    return low;
}

static uint32_t intern_set(Interner *sets, const CharSet *set) {
    return intern(sets, set->ranges, set->count * sizeof(LetterRange));
}

static CharSet interned_set(const Interner *sets, uint32_t id) {
    return (CharSet){interner_key(sets, id), sets->keys.at[id].size / sizeof(LetterRange)};
}

static void intervals_of(const Alphabet *alphabet, CharSet set, Ids *intervals) {
    task_poll();
    intervals->count = 0;
    for (size_t i = 0; i < set.count; i++) {
        const size_t last = alphabet_interval(alphabet, set.ranges[i].last);
        for (size_t k = alphabet_interval(alphabet, set.ranges[i].first); k <= last; k++)
            PUSH(*intervals, (uint32_t)k);
    }
}

static void cut_into_intervals(Alphabet *alphabet, const Interner *sets) {
    for (uint32_t id = 0; id < interner_count(sets); id++) {
        const CharSet set = interned_set(sets, id);
        for (size_t i = 0; i < set.count; i++) {
            PUSH(alphabet->starts, set.ranges[i].first);
            PUSH(alphabet->starts, set.ranges[i].last + 1);
        }
    }
    ids_sort_unique(&alphabet->starts);
    alphabet->starts.count--; /* the set of all letters is among them, and nothing follows it */
    alphabet->classes = NEW_ARRAY(uint32_t, alphabet->starts.count);
}

/* Each set splits the classes that it meets. Returns a bound on the class numbers. */
static uint32_t refine(Alphabet *alphabet, const Interner *sets) {
    Ids successor = {0};
    Ids intervals = {0};
    PUSH(successor, 0);
    for (uint32_t id = 0; id < interner_count(sets); id++) {
        const size_t first_new = successor.count;
        intervals_of(alphabet, interned_set(sets, id), &intervals);
        for (size_t i = 0; i < intervals.count; i++) {
            uint32_t *class = &alphabet->classes[intervals.at[i]];
            if (successor.at[*class] < first_new) {
                successor.at[*class] = (uint32_t)successor.count;
                PUSH(successor, 0);
            }
            *class = successor.at[*class];
        }
    }
    return (uint32_t)successor.count;
}

static int compare_examples(const void *left, const void *right, const void *context) {
    (void)context;
    return COMPARE(letter_awkwardness(charset_example(*(const CharSet *const *)left)),
                   letter_awkwardness(charset_example(*(const CharSet *const *)right)));
}

static void number_classes(Alphabet *alphabet, uint32_t bound) {
    LetterRanges *ranges = NEW_ARRAY(LetterRanges, bound);
    const Ids *starts = &alphabet->starts;
    for (size_t k = 0; k < starts->count; k++)
        PUSH(ranges[alphabet->classes[k]],
             {starts->at[k], k + 1 < starts->count ? starts->at[k + 1] - 1 : LAST_LETTER});
    VEC(const CharSet *) letters = {0};
    for (uint32_t class = 1; class < bound; class ++) /* 0 is left with the surrogates */
        if (ranges[class].count > 0)
            PUSH(letters, charset_of_ranges(&ranges[class]));
    sort(letters.at, letters.count, sizeof *letters.at, compare_examples, NULL);
    alphabet->letters = letters.at;
    alphabet->class_count = (uint32_t)letters.count;
    Ids intervals = {0};
    for (uint32_t class = 0; class < letters.count; class ++) {
        intervals_of(alphabet, *letters.at[class], &intervals);
        for (size_t i = 0; i < intervals.count; i++)
            alphabet->classes[intervals.at[i]] = class;
    }
    for (Letter letter = 0; letter < COUNT_OF(alphabet->ascii); letter++)
        alphabet->ascii[letter] = alphabet->classes[alphabet_interval(alphabet, letter)];
}

const Alphabet *alphabet_of(const Automaton *automaton) {
    Interner sets = {0};
    intern_set(&sets, charset_all());
    const unsigned assertions = automaton_assertions(automaton);
    for (Side side = SIDE_NEWLINE; side < SIDE_COUNT; side++)
        intern_set(&sets, side_letters(assertions, side));
    uint32_t *set_of_edge = NEW_ARRAY(uint32_t, automaton->edge_count);
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        const Label *label = &automaton->edges[i].label;
        set_of_edge[i] =
            intern_set(&sets, label->kind == LABEL_LETTERS ? label->letters : charset_none());
    }
    Alphabet *alphabet = NEW(Alphabet);
    cut_into_intervals(alphabet, &sets);
    number_classes(alphabet, refine(alphabet, &sets));
    Ids *classes = NEW_ARRAY(Ids, interner_count(&sets));
    for (uint32_t id = 0; id < interner_count(&sets); id++) {
        intervals_of(alphabet, interned_set(&sets, id), &classes[id]);
        for (size_t i = 0; i < classes[id].count; i++)
            classes[id].at[i] = alphabet->classes[classes[id].at[i]];
        ids_sort_unique(&classes[id]);
    }
    IdSlice *edge_classes = NEW_ARRAY(IdSlice, automaton->edge_count);
    for (uint32_t i = 0; i < automaton->edge_count; i++)
        edge_classes[i] = (IdSlice){classes[set_of_edge[i]].at, classes[set_of_edge[i]].count};
    alphabet->edge_classes = edge_classes;
    return alphabet;
}

Symbol symbol_of(const Alphabet *alphabet, const Label *label) {
    const uint32_t offset = label->kind == LABEL_OP ? 1 + ASSERTION_COUNT + (uint32_t)label->op
                            : label->kind == LABEL_ASSERT ? 1 + (uint32_t)label->assertion
                                                          : 0;
    return (Symbol)(alphabet->class_count + offset);
}

Label symbol_label(const Alphabet *alphabet, Symbol symbol) {
    if (symbol < alphabet->class_count)
        return label_letters(alphabet->letters[symbol]);
    const uint32_t offset = symbol - alphabet->class_count;
    if (offset > ASSERTION_COUNT)
        return label_op((Op)(offset - ASSERTION_COUNT - 1));
    return offset == 0 ? EPSILON
                       : (Label){.kind = LABEL_ASSERT, .assertion = (Assertion)(offset - 1)};
}

void edge_symbols(const Alphabet *alphabet, const Automaton *automaton, const Edge *edge,
                  Ids *out) {
    const IdSlice classes = alphabet->edge_classes[edge_index(automaton, edge)];
    if (edge->label.kind == LABEL_LETTERS)
        ids_append(out, classes.at, classes.count);
    else
        PUSH(*out, symbol_of(alphabet, &edge->label));
}
