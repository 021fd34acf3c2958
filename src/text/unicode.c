#include "text/unicode.h"

#include <ctype.h>
#include <string.h>
#include <unicase.h>
#include <unictype.h>

enum { LAST_CASED = 0x1EFFF, FIRST_EMPTY_PLANE = 0x40000, FIRST_SPECIAL_PLANE = 0xE0000 };

static const CharSet *letters_where(bool (*test)(Letter, const void *), const void *context) {
    LetterRanges ranges = {0};
    for (Letter first = 0, last; first <= LAST_LETTER; first = last + 1) {
        /* Planes 4 to 13 are unassigned throughout, so their first letter speaks for all. */
        last = first == FIRST_EMPTY_PLANE ? FIRST_SPECIAL_PLANE - 1 : first;
        if (!test(first, context))
            continue;
        if (ranges.count > 0 && LAST(ranges).last + 1 == first)
            LAST(ranges).last = last;
        else
            PUSH(ranges, {first, last});
    }
    return charset_of_ranges(&ranges);
}

static bool in_category(Letter letter, const void *mask) {
    return uc_is_general_category_withtable(letter, *(const uint32_t *)mask);
}

static bool has_property(Letter letter, const void *property) {
    return uc_is_property(letter, *(const uc_property_t *)property);
}

static bool in_script(Letter letter, const void *script) {
    return uc_is_script(letter, script);
}

static const CharSet *charset_category(uint32_t mask) {
    return letters_where(in_category, &mask);
}

static const CharSet *charset_script(const char *name) {
    char *capitalised = textf("%s", name);
    for (char *c = capitalised; *c != '\0'; c++)
        if (c == capitalised || c[-1] == '_')
            *c = (char)toupper((unsigned char)*c);
    const uc_script_t *script = uc_script_byname(capitalised);
    return script == NULL ? NULL : letters_where(in_script, script);
}

static const CharSet *list_property(const char *name) {
    static const char *const prefixes[] = {
        "Script=", "script=", "sc=", "General_Category=", "gc=", "Is"};
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (text_starts_with(name, prefixes[i]))
            name += strlen(prefixes[i]);
    if (text_equal(name, "Any"))
        return charset_all();
    if (text_equal(name, "ASCII"))
        return charset_range(0, 0x7F);
    const uc_general_category_t category =
        uc_general_category_byname(text_equal(name, "L&") ? "LC" : name);
    if (category.bitmask != 0)
        return charset_category(category.bitmask);
    const CharSet *script = charset_script(name);
    if (script != NULL)
        return script;
    const uc_property_t property = uc_property_byname(name);
    return uc_property_is_valid(property) ? letters_where(has_property, &property) : NULL;
}

/* Listing a property takes milliseconds, and a formula or a table may name one thousands of times.
 */
static const CharSet *remembered(const char *name, const CharSet *(*list)(const char *)) {
    static _Thread_local struct {
        LetterRange ranges[10240];
        struct {
            char name[40];
            CharSet set;
        } known[32];
        size_t range_count, count;
    } cache;
    task_poll();
    for (size_t i = 0; i < cache.count; i++)
        if (text_equal(cache.known[i].name, name))
            return charset_copy(&cache.known[i].set);
    const CharSet *set = list(name);
    if (set == NULL || set->count == 0 || set->count > COUNT_OF(cache.ranges) ||
        strlen(name) >= sizeof cache.known[0].name)
        return set;
    if (cache.count == COUNT_OF(cache.known) ||
        set->count > COUNT_OF(cache.ranges) - cache.range_count)
        cache.count = cache.range_count = 0;
    memcpy(cache.known[cache.count].name, name, strlen(name) + 1);
    cache.known[cache.count++].set = (CharSet){
        memcpy(cache.ranges + cache.range_count, set->ranges, set->count * sizeof(LetterRange)),
        set->count};
    cache.range_count += set->count;
    return set;
}

const CharSet *charset_property(const char *name) {
    return remembered(name, list_property);
}

const CharSet *charset_posix(const char *name) {
    static const struct {
        const char *name, *bounds;
    } classes[] = {{"alpha", "AZaz"},   {"digit", "09"},       {"alnum", "09AZaz"},
                   {"upper", "AZ"},     {"lower", "az"},       {"space", "\t\r  "},
                   {"blank", "\t\t  "}, {"punct", "!/:@[`{~"}, {"print", " ~"},
                   {"graph", "!~"},     {"xdigit", "09AFaf"},  {"word", "09AZ__az"}};
    if (text_equal(name, "ascii"))
        return charset_range(0, 0x7F);
    if (text_equal(name, "cntrl"))
        return charset_union(charset_range(0, 0x1F), charset_letter(0x7F));
    for (size_t i = 0; i < COUNT_OF(classes); i++)
        if (text_equal(name, classes[i].name)) {
            LetterRanges ranges = {0};
            for (const char *bound = classes[i].bounds; *bound != '\0'; bound += 2)
                PUSH(ranges, {(Letter)bound[0], (Letter)bound[1]});
            return charset_of_ranges(&ranges);
        }
    return NULL;
}

static const uint32_t word_categories =
    UC_CATEGORY_MASK_L | UC_CATEGORY_MASK_M | UC_CATEGORY_MASK_N | UC_CATEGORY_MASK_Pc;

static const CharSet *list_word_letters(const char *name) {
    (void)name;
    return charset_category(word_categories);
}

const CharSet *charset_shorthand(char letter, bool unicode) {
    if (!unicode)
        return charset_posix(letter == 'd' ? "digit" : letter == 'w' ? "word" : "space");
    return letter == 'w' ? remembered("{w}", list_word_letters) /* no property can have this name */
                         : charset_property(letter == 'd' ? "Nd" : "White_Space");
}

Letter letter_fold(Letter letter) {
    const bool turkish_i = letter == 0x130 || letter == 0x131;
    return turkish_i ? letter : uc_tolower(uc_toupper(letter));
}

/* The letters that differ from their folded form; there are about 1,450. */
static size_t unfolded_letters(const LetterRange **pairs) {
    static _Thread_local LetterRange table[2048];
    static _Thread_local size_t count;
    if (count == 0)
        for (Letter letter = 0; letter <= LAST_CASED && count < COUNT_OF(table); letter++)
            if (letter_fold(letter) != letter)
                table[count++] = (LetterRange){letter, letter_fold(letter)};
    *pairs = table;
    return count;
}

static const CharSet *ascii_caseless(const CharSet *set) {
    LetterRanges ranges = {0};
    ranges_add_set(&ranges, set);
    for (Letter letter = 'A'; letter <= 'z'; letter++)
        if (isalpha((int)letter) && charset_has(set, letter))
            PUSH(ranges, {letter ^ 0x20, letter ^ 0x20});
    return charset_of_ranges(&ranges);
}

const CharSet *charset_caseless(const CharSet *set, bool unicode) {
    if (set->count == 0 || (!unicode && set->ranges[set->count - 1].last < 0x80))
        return ascii_caseless(set);
    const LetterRange *pairs;
    const size_t count = unfolded_letters(&pairs);
    /* The first round adds folded forms, and the second all that folds to one of the set. */
    for (int round = 0; round < 2; round++) {
        LetterRanges ranges = {0};
        ranges_add_set(&ranges, set);
        for (size_t i = 0; i < count; i++) {
            const Letter from = round == 0 ? pairs[i].first : pairs[i].last;
            const Letter to = round == 0 ? pairs[i].last : pairs[i].first;
            if ((unicode || (from < 0x80) == (to < 0x80)) && charset_has(set, from))
                PUSH(ranges, {to, to});
        }
        set = charset_of_ranges(&ranges);
    }
    return set;
}

Side side_of(Letter letter) {
    if (letter == NO_LETTER)
        return SIDE_EDGE;
    if (letter == '\n')
        return SIDE_NEWLINE;
    if (!in_category(letter, &word_categories))
        return SIDE_OTHER;
    return letter < 0x80 ? SIDE_WORD : SIDE_UNICODE_WORD;
}

bool assertion_holds(Assertion assertion, Side before, Side after) {
    switch (assertion) {
    case ASSERT_START:
        return before == SIDE_EDGE;
    case ASSERT_END:
        return after == SIDE_EDGE;
    case ASSERT_LINE_START:
        return before == SIDE_EDGE || before == SIDE_NEWLINE;
    case ASSERT_LINE_END:
        return after == SIDE_EDGE || after == SIDE_NEWLINE;
    case ASSERT_BOUNDARY:
    case ASSERT_NO_BOUNDARY:
        return ((before == SIDE_WORD) != (after == SIDE_WORD)) == (assertion == ASSERT_BOUNDARY);
    default:
        return ((before >= SIDE_WORD) != (after >= SIDE_WORD)) ==
               (assertion == ASSERT_UNICODE_BOUNDARY);
    }
}

const char *assertion_text(Assertion assertion) {
    static const char *const texts[] = {"/^/",   "/$/",   "/^/m",   "/$/m",
                                        "/\\b/", "/\\B/", "/\\b/u", "/\\B/u"};
    return texts[assertion];
}

const char *assertion_symbol(Assertion assertion) {
    static const char *const symbols[] = {"\\A", "\\z", "(?m)^",   "(?m)$",
                                          "\\b", "\\B", "(?u)\\b", "(?u)\\B"};
    return symbols[assertion];
}

Side side_as_seen_by(unsigned assertions, Side side) {
    const unsigned lines = 1U << ASSERT_LINE_START | 1U << ASSERT_LINE_END;
    const unsigned ascii = 1U << ASSERT_BOUNDARY | 1U << ASSERT_NO_BOUNDARY;
    const unsigned unicode = 1U << ASSERT_UNICODE_BOUNDARY | 1U << ASSERT_NO_UNICODE_BOUNDARY;
    const unsigned seen_by[SIDE_COUNT] = {[SIDE_EDGE] = ~(ascii | unicode),
                                          [SIDE_NEWLINE] = lines,
                                          [SIDE_WORD] = ascii | unicode,
                                          [SIDE_UNICODE_WORD] = unicode};
    return (assertions & seen_by[side]) != 0 ? side : SIDE_OTHER;
}

const CharSet *side_letters(unsigned assertions, Side side) {
    if (side == SIDE_EDGE || side_as_seen_by(assertions, side) != side)
        return charset_none();
    if (side == SIDE_NEWLINE)
        return charset_letter('\n');
    if (side == SIDE_WORD)
        return charset_shorthand('w', false);
    if (side == SIDE_UNICODE_WORD)
        return charset_difference(charset_shorthand('w', true), charset_range(0, 0x7F));
    const CharSet *rest = charset_all();
    for (Side other = SIDE_NEWLINE; other < SIDE_COUNT; other++)
        rest = charset_difference(rest, side_letters(assertions, other));
    return rest;
}
