/* Guessing which known word a misspelt one was meant to be. */
#include "base/buffer.h"

#include <ctype.h>
#include <string.h>

enum {
    LONGEST_WORD = 40,   /* longer ones are not compared letter by letter */
    SHORTEST_PREFIX = 3, /* a shorter start says too little about a word */
    LONG_WORD = 6,       /* from this length on, two slips are forgiven */
};

static bool is_same_letter(char left, char right) {
    return tolower((unsigned char)left) == tolower((unsigned char)right);
}

/* The fewest insertions, deletions, substitutions and swaps of neighbours that turn one word into
 * the other; a change of case is free. So `lsit` is 1 from `list`, and `LIST` is 0.
 *
 * cost[i][j] is that distance between the first i letters of one and the first j of the other. */
static size_t edit_distance(const char *from, const char *to) {
    const size_t rows = strlen(from);
    const size_t columns = strlen(to);
    if (rows > LONGEST_WORD || columns > LONGEST_WORD)
        return SIZE_MAX;
    size_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++)
        cost[i][0] = i;
    for (size_t j = 0; j <= columns; j++)
        cost[0][j] = j;
    for (size_t i = 1; i <= rows; i++) {
        for (size_t j = 1; j <= columns; j++) {
            const size_t deletion = cost[i - 1][j] + 1;
            const size_t insertion = cost[i][j - 1] + 1;
            size_t substitution = cost[i - 1][j - 1];
            if (!is_same_letter(from[i - 1], to[j - 1]))
                substitution++;
            cost[i][j] = MIN(MIN(deletion, insertion), substitution);
            const bool swapped =
                i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1];
            if (swapped)
                cost[i][j] = MIN(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[rows][columns];
}

/* Any single letter is one slip from any other, so there only its case may differ. */
static size_t slips_forgiven(const char *word) {
    if (strlen(word) < 2)
        return 0;
    return strlen(word) < LONG_WORD ? 1 : 2;
}

/* As in `equivalent` for `equiv`, or `cont` for `contained`. */
static bool one_starts_the_other(const char *word, const char *other) {
    if (strlen(word) < SHORTEST_PREFIX || strlen(other) < SHORTEST_PREFIX)
        return false;
    return text_starts_with(word, other) || text_starts_with(other, word);
}

const char *did_you_mean(const char *word, const Names *candidates) {
    const size_t forgiven = slips_forgiven(word);
    const char *nearest = NULL;
    size_t least = forgiven + 1;
    for (size_t i = 0; i < candidates->count; i++) {
        const char *candidate = candidates->at[i];
        size_t distance = edit_distance(word, candidate);
        if (one_starts_the_other(word, candidate))
            distance = MIN(distance, forgiven);
        if (distance < least && !text_equal(word, candidate)) {
            least = distance;
            nearest = candidate;
        }
    }
    return nearest == NULL ? "" : textf("\ndid you mean `%s`?", nearest);
}
