#include "text/cases.h"

#include <string.h>
#include <unicase.h>

enum {
    LAST_CASED = 0x1EFFF,
    CAPITAL_I_WITH_DOT = 0x130,
    SMALL_DOTLESS_I = 0x131,
    LONG_S = 0x17F,
    KELVIN_SIGN = 0x212A,
    MOST_FOLDINGS = 2048, /* Unicode 14 has about 1,450 */
};

Letter letter_fold(Letter letter) {
    /* These pair with i and I in Turkish only. */
    if (letter == CAPITAL_I_WITH_DOT || letter == SMALL_DOTLESS_I)
        return letter;
    return uc_tolower(uc_toupper(letter));
}

/* A letter that differs from its folded form. */
typedef struct {
    Letter letter, folded;
} Folding;

typedef struct {
    Folding at[MOST_FOLDINGS];
    size_t count;
} Foldings;

/* They are constants of Unicode, so they belong to no session, and are listed once for all. */
static Foldings listed_foldings;

static void list_foldings(void) {
    Foldings *foldings = &listed_foldings;
    for (Letter letter = 0; letter <= LAST_CASED && foldings->count < MOST_FOLDINGS; letter++)
        if (letter_fold(letter) != letter)
            foldings->at[foldings->count++] = (Folding){letter, letter_fold(letter)};
}

static const Foldings *all_foldings(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, list_foldings);
    return &listed_foldings;
}

/* Most sets in a regex are ASCII, and for those the table is not needed. */
static const CharSet *ascii_caseless(const CharSet *set, bool unicode) {
    LetterRanges ranges = {0};
    ranges_add_set(&ranges, set);
    for (Letter small = 'a'; small <= 'z'; small++) {
        const Letter capital = small - 'a' + 'A';
        if (!charset_has(set, small) && !charset_has(set, capital))
            continue;
        PUSH(ranges, {small, small});
        PUSH(ranges, {capital, capital});
        if (unicode && small == 'k')
            PUSH(ranges, {KELVIN_SIGN, KELVIN_SIGN});
        if (unicode && small == 's')
            PUSH(ranges, {LONG_S, LONG_S});
    }
    return charset_of_ranges(&ranges);
}

typedef enum { ADD_FOLDED_FORMS, ADD_UNFOLDED_FORMS } Direction;

static const CharSet *with_forms(const CharSet *set, Direction direction, bool unicode) {
    const Foldings *foldings = all_foldings();
    LetterRanges ranges = {0};
    ranges_add_set(&ranges, set);
    for (const Folding *pair = foldings->at; pair < foldings->at + foldings->count; pair++) {
        const Letter from = direction == ADD_FOLDED_FORMS ? pair->letter : pair->folded;
        const Letter to = direction == ADD_FOLDED_FORMS ? pair->folded : pair->letter;
        const bool leaves_or_enters_ascii = letter_is_ascii(from) != letter_is_ascii(to);
        if ((unicode || !leaves_or_enters_ascii) && charset_has(set, from))
            PUSH(ranges, {to, to});
    }
    return charset_of_ranges(&ranges);
}

const CharSet *charset_caseless(const CharSet *set, bool unicode) {
    if (set->count == 0 || letter_is_ascii(set->ranges[set->count - 1].last))
        return ascii_caseless(set, unicode);
    /* From ς to the folded σ, and from there to Σ. */
    return with_forms(with_forms(set, ADD_FOLDED_FORMS, unicode), ADD_UNFOLDED_FORMS, unicode);
}

LongFoldings long_foldings(void) {
    /* Latin to Armenian, their extensions, and the ligatures. */
    static const LetterRange blocks[] = {{0xDF, 0x587}, {0x1E96, 0x1FFC}, {0xFB00, 0xFB17}};
    LongFoldings foldings = {0};
    for (const LetterRange *block = blocks; block < blocks + COUNT_OF(blocks); block++)
        for (Letter letter = block->first; letter <= block->last; letter++) {
            uint32_t room[16]; /* so much that libunistring does not allocate */
            size_t length = COUNT_OF(room);
            const uint32_t *folded = u32_casefold(&letter, 1, NULL, NULL, room, &length);
            INVARIANT(folded == room && length <= LONGEST_FOLDING);
            if (length == 1)
                continue;
            LongFolding folding = {.letter = letter, .length = length};
            memcpy(folding.folded, folded, length * sizeof(Letter));
            PUSH(foldings, folding);
        }
    return foldings;
}
