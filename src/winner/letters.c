#include "winner/letters.h"

/* The distinct sets of letters in a program. */
typedef struct {
    VEC(const CharSet *) sets;
    Interner by_ranges;
    /* Copies of a repetition's body share their sets, and \w has hundreds of ranges. So a set is
     * first looked up by its place in memory. */
    Interner by_place;
    Ids set_at_place;
    Ids peeked;          /* the sets of PEEK instructions */
    unsigned assertions; /* a bit for each that is used */
} Census;

static uint32_t number_of_set(Census *census, const CharSet *set) {
    const uintptr_t key = (uintptr_t)set;
    const uint32_t place = intern(&census->by_place, &key, sizeof key);
    if (place == census->set_at_place.count) {
        const uint32_t id =
            intern(&census->by_ranges, set->ranges, set->count * sizeof(LetterRange));
        if (id == census->sets.count)
            PUSH(census->sets, set);
        PUSH(census->set_at_place, id);
    }
    return census->set_at_place.at[place];
}

static const uint32_t *take_census(Census *census, const Program *program) {
    uint32_t *set_of = NEW_ARRAY(uint32_t, program->instruction_count);
    for (Address address = 0; address < program->instruction_count; address++) {
        const Instruction *instruction = program_at(program, address);
        if (instruction->kind == DO_ASSERT)
            census->assertions |= 1U << instruction->assertion;
        if (instruction->kind == DO_LETTERS || instruction->kind == DO_PEEK)
            set_of[address] = number_of_set(census, instruction->letters);
        if (instruction->kind == DO_PEEK)
            PUSH(census->peeked, set_of[address]);
    }
    ids_sort_unique(&census->peeked);
    return set_of;
}

/* The alphabet of an automaton with one state, and a loop for each set that is not empty, in order,
 * and then for each assertion. */
static const Alphabet *alphabet_for(const Census *census, const Variables *variables) {
    Builder builder = {.variables = variables};
    const State state = add_state(&builder);
    for (size_t i = 0; i < census->sets.count; i++)
        add_edge(&builder, state, state, label_letters(census->sets.at[i]));
    for (unsigned assertion = 0; census->assertions >> assertion != 0; assertion++)
        if ((census->assertions & 1U << assertion) != 0)
            add_edge(&builder, state, state,
                     (Label){.kind = LABEL_ASSERT, .assertion = (Assertion)assertion});
    return alphabet_of(builder_finish(&builder, state));
}

static const Bits *members_of_sets(const Census *census, const LetterClasses *classes) {
    Bits *members = NEW_ARRAY(Bits, census->sets.count * classes->words);
    size_t edge = 0;
    for (size_t set = 0; set < census->sets.count; set++) {
        if (census->sets.at[set]->count == 0)
            continue;
        const IdSlice read = classes->alphabet->edge_classes[edge++];
        for (size_t i = 0; i < read.count; i++)
            bits_add(members + set * classes->words, FIRST_REAL_CLASS + read.at[i]);
    }
    return members;
}

static void describe_classes(LetterClasses *classes, const Census *census) {
    Side *sides = NEW_ARRAY(Side, classes->count);
    bool *is_ascii = NEW_ARRAY(bool, classes->count);
    LetterClass *likeness = NEW_ARRAY(LetterClass, classes->count);
    sides[CLASS_EDGE] = SIDE_EDGE;
    likeness[CLASS_EDGE] = CLASS_EDGE;
    likeness[CLASS_UNREAD] = CLASS_UNREAD;
    Interner seen = {0};
    VEC(LetterClass) firsts = {0};
    Ids traits = {0};
    for (LetterClass class = FIRST_REAL_CLASS; class < classes->count; class ++) {
        const Letter letter = classes->alphabet->letters[class - FIRST_REAL_CLASS]->ranges[0].first;
        sides[class] = side_as_seen_by(census->assertions, side_of(letter));
        is_ascii[class] = letter < ASCII_LETTERS;
        traits.count = 0;
        PUSH(traits, sides[class]);
        PUSH(traits, is_ascii[class]);
        EACH (set, census->peeked)
            if (bits_has(classes->members + *set * classes->words, class))
                PUSH(traits, *set);
        const uint32_t id = intern_ids(&seen, &traits);
        if (id == firsts.count)
            PUSH(firsts, class);
        likeness[class] = firsts.at[id];
    }
    classes->sides = sides;
    classes->is_ascii = is_ascii;
    classes->likeness = likeness;
}

LetterClasses letter_classes_of(const Program *program, bool lines) {
    Census census = {0};
    LetterClasses classes = {.set_of = take_census(&census, program)};
    number_of_set(&census,
                  charset_range(0, ASCII_LETTERS - 1)); /* no class is ASCII only in part */
    classes.alphabet = alphabet_for(&census, program->variables);
    classes.count = FIRST_REAL_CLASS + classes.alphabet->class_count;
    classes.words = bits_words(classes.count);
    classes.members = members_of_sets(&census, &classes);
    for (Letter letter = 0; letter < ASCII_LETTERS; letter++)
        classes.ascii[letter] = (LetterClass)(FIRST_REAL_CLASS + classes.alphabet->ascii[letter]);
    if (lines)
        classes.ascii['\n'] = CLASS_EDGE;
    describe_classes(&classes, &census);
    return classes;
}
