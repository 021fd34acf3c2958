/* Finding the classes. We cut the line of all letters wherever one of the automaton's sets begins
 * or ends, so that no set divides an interval. At first all intervals are in one class; then each
 * set in turn splits the classes that it meets.
 *
 * Example: [a-z] and [aeiou] cut the line into a dozen intervals, which fall into 3 classes: the
 * vowels, the other small letters, and the rest. */
#include "automaton/alphabet.h"

size_t alphabet_interval(const Alphabet *alphabet, Letter letter) {
    /* A binary search: the answer is among `count` intervals from `low` on. */
    size_t low = 0;
    for (size_t count = alphabet->starts.count; count > 1; count -= count / 2) {
        const size_t middle = low + count / 2;
        if (alphabet->starts.at[middle] <= letter)
            low = middle;
    }
    return low;
}

/* In UTF-8, the bytes that begin a letter of two, three and four bytes start at these values. */
enum { FIRST_LEAD_OF_2 = 0xC2, FIRST_LEAD_OF_3 = 0xE0, FIRST_LEAD_OF_4 = 0xF0, LAST_LEAD = 0xF4 };

/* The letters whose encoding starts with this byte. Overlong forms and surrogates are no letters.
 */
static LetterRange letters_led_by(unsigned lead) {
    if (lead < FIRST_LEAD_OF_3) {
        const Letter first = (lead & 0x1F) << 6;
        return (LetterRange){first, first | 0x3F};
    }
    if (lead < FIRST_LEAD_OF_4) {
        const Letter first = (lead & 0xF) << 12;
        const Letter last = lead == 0xED ? 0xD7FF : first | 0xFFF;
        return (LetterRange){MAX(first, 0x800), last};
    }
    const Letter first = (lead & 7) << 18;
    return (LetterRange){MAX(first, 0x10000), MIN(first | 0x3FFFF, LAST_LETTER)};
}

uint32_t alphabet_class_by_first_byte(const Alphabet *alphabet, uint8_t byte) {
    if (byte < ASCII_LETTERS)
        return alphabet->ascii[byte];
    if (byte < FIRST_LEAD_OF_2 || byte > LAST_LEAD) /* it begins no letter, so any class will do */
        return 0;
    const LetterRange letters = letters_led_by(byte);
    const size_t interval = alphabet_interval(alphabet, letters.first);
    return interval == alphabet_interval(alphabet, letters.last) ? alphabet->classes[interval]
                                                                 : NO_ID;
}

/* The distinct sets of letters are numbered, so that each is dealt with once. */
static uint32_t intern_set(Interner *sets, const CharSet *set) {
    return intern(sets, set->ranges, set->count * sizeof(LetterRange));
}

static CharSet interned_set(const Interner *sets, uint32_t id) {
    return (CharSet){interner_key(sets, id), sets->keys.at[id].size / sizeof(LetterRange)};
}

/* Makes `intervals` those that a set consists of. */
static void intervals_of(const Alphabet *alphabet, CharSet set, Ids *intervals) {
    task_poll();
    intervals->count = 0;
    for (size_t i = 0; i < set.count; i++) {
        const size_t last = alphabet_interval(alphabet, set.ranges[i].last);
        for (size_t k = alphabet_interval(alphabet, set.ranges[i].first); k <= last; k++)
            PUSH(*intervals, (uint32_t)k);
    }
}

/* The set of all letters is among `sets`, so the cuts include both ends of the line. */
static void cut_into_intervals(Alphabet *alphabet, const Interner *sets) {
    for (uint32_t id = 0; id < interner_count(sets); id++) {
        const CharSet set = interned_set(sets, id);
        for (size_t i = 0; i < set.count; i++) {
            PUSH(alphabet->starts, set.ranges[i].first);
            PUSH(alphabet->starts, set.ranges[i].last + 1);
        }
    }
    ids_sort_unique(&alphabet->starts);
    const Letter last_cut = POP(alphabet->starts); /* no interval starts there */
    INVARIANT(last_cut == LAST_LETTER + 1);
    alphabet->classes = NEW_ARRAY(uint32_t, alphabet->starts.count);
}

/* Each set moves its intervals out of their classes, into one new class for each old one. Classes
 * may become empty by that. Returns how many numbers have been used. */
static uint32_t split_classes(Alphabet *alphabet, const Interner *sets) {
    Ids moved_to = {0}; /* for each class, where the last set that met it put its intervals */
    Ids intervals = {0};
    PUSH(moved_to, 0);
    for (uint32_t id = 0; id < interner_count(sets); id++) {
        const size_t first_new = moved_to.count;
        intervals_of(alphabet, interned_set(sets, id), &intervals);
        for (size_t i = 0; i < intervals.count; i++) {
            const uint32_t old = alphabet->classes[intervals.at[i]];
            const bool met_by_this_set = moved_to.at[old] >= first_new;
            if (!met_by_this_set) {
                moved_to.at[old] = (uint32_t)moved_to.count;
                PUSH(moved_to, 0);
            }
            alphabet->classes[intervals.at[i]] = moved_to.at[old];
        }
    }
    return (uint32_t)moved_to.count;
}

static int compare_examples(const void *left, const void *right, const void *data) {
    (void)data;
    return COMPARE(letter_awkwardness(charset_example(*(const CharSet *const *)left)),
                   letter_awkwardness(charset_example(*(const CharSet *const *)right)));
}

/* Finds the letters of the classes that are not empty, and sorts those by readability. */
static void collect_classes(Alphabet *alphabet, uint32_t numbers_used) {
    LetterRanges *ranges = NEW_ARRAY(LetterRanges, numbers_used);
    const Ids *starts = &alphabet->starts;
    for (size_t k = 0; k < starts->count; k++) {
        const Letter last = k + 1 < starts->count ? starts->at[k + 1] - 1 : LAST_LETTER;
        PUSH(ranges[alphabet->classes[k]], {starts->at[k], last});
    }
    VEC(const CharSet *) letters = {0};
    /* Number 0 is left with what no set has: the surrogates, which are no letters. */
    for (uint32_t number = 1; number < numbers_used; number++)
        if (ranges[number].count > 0)
            PUSH(letters, charset_of_ranges(&ranges[number]));
    sort(letters.at, letters.count, sizeof *letters.at, compare_examples, NULL);
    alphabet->letters = letters.at;
    alphabet->class_count = (uint32_t)letters.count;
}

/* Gives the intervals and the ASCII letters the final numbers of their classes. */
static void renumber_intervals(Alphabet *alphabet) {
    Ids intervals = {0};
    for (uint32_t number = 0; number < alphabet->class_count; number++) {
        intervals_of(alphabet, *alphabet->letters[number], &intervals);
        for (size_t i = 0; i < intervals.count; i++)
            alphabet->classes[intervals.at[i]] = number;
    }
    for (Letter letter = 0; letter < ASCII_LETTERS; letter++)
        alphabet->ascii[letter] = alphabet->classes[alphabet_interval(alphabet, letter)];
}

static IdSlice classes_of(const Alphabet *alphabet, CharSet set) {
    Ids classes = {0};
    intervals_of(alphabet, set, &classes);
    for (size_t i = 0; i < classes.count; i++)
        classes.at[i] = alphabet->classes[classes.at[i]];
    ids_sort_unique(&classes);
    return (IdSlice){classes.at, classes.count};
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
    collect_classes(alphabet, split_classes(alphabet, &sets));
    renumber_intervals(alphabet);

    IdSlice *classes_of_set = NEW_ARRAY(IdSlice, interner_count(&sets));
    for (uint32_t id = 0; id < interner_count(&sets); id++)
        classes_of_set[id] = classes_of(alphabet, interned_set(&sets, id));
    IdSlice *edge_classes = NEW_ARRAY(IdSlice, automaton->edge_count);
    for (uint32_t i = 0; i < automaton->edge_count; i++)
        edge_classes[i] = classes_of_set[set_of_edge[i]];
    alphabet->edge_classes = edge_classes;
    return alphabet;
}

/* ---- Symbols ---- */

enum { ASSERTION_COUNT = ASSERT_NO_UNICODE_BOUNDARY + 1 };

/* Where each kind of symbol begins, counted from the end of the classes. */
enum { EPSILON_PLACE = 0, FIRST_ASSERTION = 1, FIRST_OP = FIRST_ASSERTION + ASSERTION_COUNT };

uint32_t symbol_count(const Alphabet *alphabet, const Variables *variables) {
    return alphabet->class_count + FIRST_OP + 2 * variables_count(variables);
}

Symbol symbol_of(const Alphabet *alphabet, const Label *label) {
    INVARIANT(label->kind != LABEL_GUARD);
    if (label->kind == LABEL_OP)
        return (Symbol)(alphabet->class_count + FIRST_OP + (uint32_t)label->op);
    if (label->kind == LABEL_ASSERT)
        return (Symbol)(alphabet->class_count + FIRST_ASSERTION + (uint32_t)label->assertion);
    return (Symbol)(alphabet->class_count + EPSILON_PLACE);
}

Label symbol_label(const Alphabet *alphabet, Symbol symbol) {
    if (symbol < alphabet->class_count)
        return label_letters(alphabet->letters[symbol]);
    const uint32_t place = symbol - alphabet->class_count;
    if (place >= FIRST_OP)
        return label_op((Op)(place - FIRST_OP));
    if (place >= FIRST_ASSERTION)
        return label_assertion((Assertion)(place - FIRST_ASSERTION));
    return EPSILON;
}

void edge_symbols(const Alphabet *alphabet, const Automaton *automaton, const Edge *edge,
                  Ids *out) {
    if (edge->label.kind == LABEL_LETTERS) {
        const IdSlice classes = alphabet->edge_classes[edge_index(automaton, edge)];
        ids_append(out, classes.at, classes.count);
    } else {
        PUSH(*out, symbol_of(alphabet, &edge->label));
    }
}
