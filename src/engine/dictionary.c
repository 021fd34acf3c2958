/* Aho and Corasick, "Efficient string matching" (1975), with the failure function compiled into the
 * table. The words go into a trie a letter at a time, all side by side, so that prefixes are
 * numbered by length. Then each prefix takes the moves that it lacks from its longest proper suffix
 * among the prefixes, which is shorter and so complete already.
 *
 * For "he" | "she" | "hers", that suffix of `she` is `he`. So `she` ends two words, and an `r`
 * takes it to `her`. */
#include "engine/dictionary.h"

#include "automaton/thompson.h"

#include <string.h>

/* The table may take a quarter of the memory that is left, and no more than this. */
enum { MOST_TABLE_BYTES = 1 << 30 };

/* ---- Reading the formula ---- */

typedef struct {
    Dictionary *dictionary;
    const Node *words; /* their union; NULL until it has been seen */
    bool in_capture, has_capture;
} Surroundings;

/* For what stands between the two `.*`. */
static bool has_shape(Surroundings *seen, const Node *node) {
    switch (node->kind) {
    case NODE_ASSERT:
        *(seen->words == NULL ? &seen->dictionary->before : &seen->dictionary->after) |=
            1U << node->assertion;
        return true;
    case NODE_CONCAT:
        for (uint32_t i = 0; i < node->count; i++)
            if (!has_shape(seen, node->children[i]))
                return false;
        return true;
    case NODE_CAPTURE:
        if (seen->has_capture)
            return false;
        seen->has_capture = true;
        seen->in_capture = true;
        const bool fits = has_shape(seen, node_body(node));
        seen->in_capture = false;
        return fits;
    case NODE_UNION:
        if (!seen->in_capture || seen->words != NULL)
            return false;
        seen->words = node;
        return true;
    default:
        return false;
    }
}

/* The union of the words, or NULL. */
static const Node *find_words(Dictionary *dictionary, const Node *formula) {
    Nodes factors = {0};
    node_factors(formula, &factors);
    if (factors.count < 3 || !node_is_anything(factors.at[0]) || !node_is_anything(LAST(factors)))
        return NULL;
    Surroundings seen = {.dictionary = dictionary};
    for (size_t i = 1; i + 1 < factors.count; i++)
        if (!has_shape(&seen, factors.at[i]))
            return NULL;
    return seen.words;
}

/* The words, with their sets of letters numbered. */
typedef struct {
    Ids letters; /* of one word after the other, with NO_ID after each */
    Ids starts;  /* where each begins among those */
    Interner known_sets;
    VEC(const CharSet *) sets;
    uint32_t of_ascii[ASCII_LETTERS]; /* one more than the number of that single letter, or 0 */
} WordList;

static uint32_t number_of_set(WordList *list, const CharSet *set) {
    const Letter single = charset_single(set);
    if (single < ASCII_LETTERS && list->of_ascii[single] > 0)
        return list->of_ascii[single] - 1;
    const uint32_t id = intern(&list->known_sets, set->ranges, set->count * sizeof(LetterRange));
    if (id == list->sets.count)
        PUSH(list->sets, set);
    if (single < ASCII_LETTERS)
        list->of_ascii[single] = id + 1;
    return id;
}

static bool add_letters(WordList *list, const Node *node) {
    if (node->kind == NODE_LETTERS) {
        PUSH(list->letters, number_of_set(list, node->letters));
        return true;
    }
    for (uint32_t i = 0; i < node->count; i++)
        if (node->kind != NODE_CONCAT || !add_letters(list, node->children[i]))
            return false;
    return node->kind == NODE_CONCAT;
}

/* False if there is anything but words, or an empty one. */
static bool add_words(WordList *list, const Node *node) {
    if (node->kind != NODE_UNION) {
        PUSH(list->starts, (uint32_t)list->letters.count);
        const bool is_word = add_letters(list, node);
        PUSH(list->letters, NO_ID);
        return is_word;
    }
    for (uint32_t i = 0; i < node->count; i++)
        if (!add_words(list, node->children[i]))
            return false;
    return true;
}

/* That of an automaton with an edge for each set. NULL unless each is a single class. A set of many
 * ranges is not shared by the fast engine's trie (compact.c), whose order of rows this must have.
 */
static const Alphabet *alphabet_of_sets(const WordList *list, bool lines) {
    Builder builder = {.variables = NEW(Variables)};
    const State state = add_state(&builder);
    EACH (set, list->sets) {
        if ((*set)->count == 0 || (*set)->count > MOST_SHARED_RANGES ||
            (lines && charset_has(*set, '\n')))
            return NULL;
        add_edge(&builder, state, state, label_letters(*set));
    }
    const Alphabet *alphabet = alphabet_of(builder_finish(&builder, state));
    for (size_t i = 0; i < list->sets.count; i++)
        if (alphabet->edge_classes[i].count != 1)
            return NULL;
    return alphabet;
}

/* ---- The table ---- */

/* Returns the place of its row. */
static uint32_t add_prefix(Dictionary *dictionary) {
    const size_t row = dictionary->moves.count;
    const size_t width = dictionary->alphabet->class_count;
    RESERVE(dictionary->moves, row + width);
    memset(dictionary->moves.at + row, 0, width * sizeof(uint32_t));
    dictionary->moves.count += width;
    PUSH(dictionary->prefixes, {0});
    return (uint32_t)row;
}

/* A word that has not ended yet, with the row of what has been read of it. */
typedef struct {
    const uint32_t *rest;
    uint32_t row;
} OpenWord;

/* No edge of a trie leads to its root, so 0 stands for none. False if the table gets too large. */
static bool build_trie(Dictionary *dictionary, const WordList *list, OpenWord *open) {
    const size_t most_moves = MIN(memory_left() / 4, MOST_TABLE_BYTES) / sizeof(uint32_t);
    const uint32_t width = dictionary->alphabet->class_count;
    size_t open_count = list->starts.count;
    for (size_t i = 0; i < open_count; i++)
        open[i] = (OpenWord){list->letters.at + list->starts.at[i], 0};
    add_prefix(dictionary);
    while (open_count > 0) {
        task_poll();
        dictionary->longest_word++;
        size_t kept = 0;
        for (size_t i = 0; i < open_count; i++) {
            OpenWord word = open[i];
            const size_t move = word.row + dictionary->alphabet->edge_classes[*word.rest++].at[0];
            if (dictionary->moves.at[move] == 0) {
                if (dictionary->moves.count > most_moves)
                    return false;
                const uint32_t row = add_prefix(dictionary);
                dictionary->moves.at[move] = row;
                dictionary->prefixes.at[word.row / width].goes_on = true;
            }
            word.row = dictionary->moves.at[move];
            if (*word.rest == NO_ID)
                dictionary->prefixes.at[word.row / width].word_length = dictionary->longest_word;
            else
                open[kept++] = word;
        }
        open_count = kept;
    }
    return true;
}

static void complete_moves(Dictionary *dictionary) {
    const uint32_t width = dictionary->alphabet->class_count;
    PrefixInfo *prefixes = dictionary->prefixes.at;
    uint32_t *suffix_rows = NEW_ARRAY(uint32_t, dictionary->prefixes.count);
    for (size_t prefix = 0; prefix < dictionary->prefixes.count; prefix++) {
        task_poll();
        uint32_t *moves = dictionary->moves.at + prefix * width;
        const uint32_t *of_suffix = dictionary->moves.at + suffix_rows[prefix];
        for (uint32_t class = 0; class < width; class ++) {
            const uint32_t fallback = prefix == EMPTY_PREFIX ? 0 : of_suffix[class];
            if (moves[class] == 0) {
                moves[class] = fallback;
                continue;
            }
            const uint32_t child = moves[class] / width;
            suffix_rows[child] = fallback & ~ENDS_WORD;
            const Prefix suffix = (Prefix)(suffix_rows[child] / width);
            prefixes[child].shorter_word =
                prefixes[suffix].word_length > 0 ? suffix : prefixes[suffix].shorter_word;
            if (prefixes[child].word_length > 0 || prefixes[child].shorter_word != EMPTY_PREFIX)
                moves[class] |= ENDS_WORD;
        }
    }
}

static const Dictionary *build_dictionary(const Node *formula, bool lines) {
    Dictionary *dictionary = NEW(Dictionary);
    const Node *words = find_words(dictionary, formula);
    WordList list = {0};
    if (words == NULL || !add_words(&list, words) ||
        list.letters.count - list.starts.count < current_tuning()->dictionary_letters)
        return NULL;
    dictionary->alphabet = alphabet_of_sets(&list, lines);
    if (dictionary->alphabet == NULL ||
        !build_trie(dictionary, &list, NEW_ARRAY(OpenWord, list.starts.count)))
        return NULL;
    complete_moves(dictionary);
    return dictionary;
}

const Dictionary *dictionary_of(const Node *formula, bool lines) {
    if (formula->size < current_tuning()->dictionary_letters)
        return NULL;
    const Scratch scratch = scratch_begin();
    const Dictionary *dictionary = build_dictionary(formula, lines);
    if (dictionary == NULL)
        scratch_end(scratch);
    else
        region_enter(scratch.outer); /* the inner region stays, and goes with the outer one */
    return dictionary;
}
