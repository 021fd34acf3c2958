/* libunistring answers for one letter at a time, so a set is found by asking about every letter.
 * The readings of PCRE2 and Oniguruma are those of versions 10.42 and 6.9.8, and the tests compare
 * them with the libraries. */
#include "text/properties.h"

#include "text/script_table.h"

#include <ctype.h>
#include <string.h>
#include <unictype.h>
#include <unigbrk.h>

enum { FIRST_EMPTY_PLANE = 0x40000, FIRST_SPECIAL_PLANE = 0xE0000 };

static const uint32_t word_categories =
    UC_CATEGORY_MASK_L | UC_CATEGORY_MASK_M | UC_CATEGORY_MASK_N | UC_CATEGORY_MASK_Pc;

/* ---- Listing the letters that pass a test ---- */

static const CharSet *letters_where(bool (*test)(Letter, const void *), const void *data) {
    LetterRanges ranges = {0};
    for (Letter first = 0, last; first <= LAST_LETTER; first = last + 1) {
        /* Planes 4 to 13 are unassigned throughout, so their first letter speaks for all. */
        last = first == FIRST_EMPTY_PLANE ? FIRST_SPECIAL_PLANE - 1 : first;
        if (!test(first, data))
            continue;
        if (ranges.count > 0 && LAST(ranges).last + 1 == first)
            LAST(ranges).last = last;
        else
            PUSH(ranges, {first, last});
    }
    return charset_of_ranges(&ranges);
}

static bool in_categories(Letter letter, const void *mask) {
    return uc_is_general_category_withtable(letter, *(const uint32_t *)mask);
}

static bool has_property(Letter letter, const void *property) {
    return uc_is_property(letter, *(const uc_property_t *)property);
}

static bool in_script(Letter letter, const void *script) {
    return uc_is_script(letter, script);
}

static bool in_bidi_class(Letter letter, const void *bidi_class) {
    return uc_is_bidi_class(letter, *(const int *)bidi_class);
}

/* A sign such as U+0600, which spans the digits after it. */
static bool is_prepended_concatenation_mark(Letter letter) {
    return uc_graphemeclusterbreak_property(letter) == GBP_PREPEND &&
           uc_is_general_category_withtable(letter, UC_CATEGORY_MASK_Cf);
}

static const CharSet *categories(uint32_t mask) {
    return letters_where(in_categories, &mask);
}

static const CharSet *letters_with(uc_property_t property) {
    return letters_where(has_property, &property);
}

/* ---- Names. Each of these takes a loose name, and gives NULL if it is not of its kind. ---- */

/* Unicode's loose matching: "White Space" and "white_space" are both "whitespace". */
static const char *loose(const char *name) {
    Buffer out = {0};
    for (; *name != '\0'; name++)
        if (*name != '_' && *name != '-' && !isspace((unsigned char)*name))
            put_char(&out, (char)tolower((unsigned char)*name));
    return buffer_text(&out);
}

/* What follows `key=` or `key:`, for the key's long or short form; otherwise NULL. */
static const char *value_of(const char *name, const char *long_key, const char *short_key) {
    const size_t length = strcspn(name, "=:");
    if (name[length] == '\0')
        return NULL;
    const char *key = text_copy(name, length);
    return text_equal(key, long_key) || text_equal(key, short_key) ? name + length + 1 : NULL;
}

static const CharSet *category_named(const char *name) {
    if (text_equal(name, "l&"))
        name = "lc";
    if (text_equal(name, "combiningmark"))
        name = "m";
    const uc_general_category_t category = uc_general_category_byname(name);
    return category.bitmask == 0 ? NULL : categories(category.bitmask);
}

static const CharSet *letters_used_with(const char *code) {
    LetterRanges ranges = {0};
    for (size_t i = 0; i < script_extension_count; i++)
        if (strstr(script_extensions[i].codes, code) != NULL)
            PUSH(ranges, script_extensions[i].letters);
    return charset_of_ranges(&ranges);
}

static const CharSet *letters_of_script(const char *name) {
    if (text_equal(name, "Unknown"))
        return categories(UC_CATEGORY_MASK_Cn | UC_CATEGORY_MASK_Co);
    const uc_script_t *script = uc_script_byname(name);
    return script == NULL ? NULL : letters_where(in_script, script);
}

static const CharSet *script_named(const char *name, bool with_extensions) {
    for (const ScriptCode *row = script_codes; row < script_codes + script_code_count; row++) {
        if (!text_equal(name, loose(row->code)) && !text_equal(name, loose(row->name)))
            continue;
        while (row > script_codes && text_equal(row[-1].name, row->name))
            row--;
        const CharSet *own = letters_of_script(row->name);
        if (own == NULL || !with_extensions)
            return own;
        return charset_union(own, letters_used_with(row->code));
    }
    /* A later libunistring knows scripts that the table does not. */
    const uc_script_t *scripts;
    size_t count;
    uc_all_scripts(&scripts, &count);
    for (size_t i = 0; i < count; i++)
        if (text_equal(name, loose(scripts[i].name)))
            return letters_where(in_script, &scripts[i]);
    return NULL;
}

static const CharSet *binary_property_named(const char *name) {
    /* uc_property_byname() lacks these, and reads "space" as the category Zs. */
    const struct {
        const char *long_name, *short_name;
        uc_property_t property;
    } properties[] = {{"space", "wspace", UC_PROPERTY_WHITE_SPACE},
                      {"emoji", "emoji", UC_PROPERTY_EMOJI},
                      {"emojipresentation", "epres", UC_PROPERTY_EMOJI_PRESENTATION},
                      {"emojimodifier", "emod", UC_PROPERTY_EMOJI_MODIFIER},
                      {"emojimodifierbase", "ebase", UC_PROPERTY_EMOJI_MODIFIER_BASE},
                      {"emojicomponent", "ecomp", UC_PROPERTY_EMOJI_COMPONENT},
                      {"extendedpictographic", "extpict", UC_PROPERTY_EXTENDED_PICTOGRAPHIC},
                      {"regionalindicator", "ri", UC_PROPERTY_REGIONAL_INDICATOR},
                      {"noncharactercodepoint", "nchar", UC_PROPERTY_NOT_A_CHARACTER},
                      {"sentenceterminal", "sterm", UC_PROPERTY_SENTENCE_TERMINAL},
                      {"prependedconcatenationmark", "pcm", {is_prepended_concatenation_mark}}};
    for (size_t i = 0; i < COUNT_OF(properties); i++)
        if (text_equal(name, properties[i].long_name) || text_equal(name, properties[i].short_name))
            return letters_with(properties[i].property);
    const uc_property_t property = uc_property_byname(name);
    return uc_property_is_valid(property) ? letters_with(property) : NULL;
}

static const CharSet *bidi_class_named(const char *name) {
    const int bidi_class = uc_bidi_class_byname(name);
    return bidi_class < 0 ? NULL : letters_where(in_bidi_class, &bidi_class);
}

static const CharSet *block_named(const char *name) {
    const uc_block_t *blocks;
    size_t count;
    uc_all_blocks(&blocks, &count);
    for (size_t i = 0; i < count; i++)
        if (text_equal(name, loose(blocks[i].name)))
            return charset_range(blocks[i].start, blocks[i].end);
    return NULL;
}

static const CharSet *keyed_property_named(const char *name) {
    const char *value = value_of(name, "script", "sc");
    if (value != NULL)
        return script_named(value, false);
    value = value_of(name, "scriptextensions", "scx");
    if (value != NULL)
        return script_named(value, true);
    value = value_of(name, "generalcategory", "gc");
    if (value != NULL)
        return category_named(value);
    value = value_of(name, "bidiclass", "bc");
    return value != NULL ? bidi_class_named(value) : NULL;
}

static const CharSet *property_named(const char *name, bool scripts_have_extensions) {
    if (text_equal(name, "any"))
        return charset_all();
    if (text_equal(name, "ascii"))
        return charset_range(0, 0x7F);
    if (text_equal(name, "assigned"))
        return charset_complement(categories(UC_CATEGORY_MASK_Cn));
    const CharSet *set = keyed_property_named(name);
    if (set == NULL)
        set = category_named(name);
    if (set == NULL)
        set = script_named(name, scripts_have_extensions);
    return set != NULL ? set : binary_property_named(name);
}

/* ---- The POSIX classes in each reading ---- */

static const CharSet *ascii_class(const char *name) {
    static const struct {
        const char *name;
        const char *bounds; /* the first and last letter of each range */
    } classes[] = {{"alpha", "AZaz"},   {"digit", "09"},       {"alnum", "09AZaz"},
                   {"upper", "AZ"},     {"lower", "az"},       {"space", "\t\r  "},
                   {"blank", "\t\t  "}, {"punct", "!/:@[`{~"}, {"print", " ~"},
                   {"graph", "!~"},     {"xdigit", "09AFaf"},  {"word", "09AZ__az"}};
    if (text_equal(name, "ascii"))
        return charset_range(0, 0x7F);
    if (text_equal(name, "cntrl"))
        return charset_union(charset_range(0, 0x1F), charset_letter(0x7F));
    for (size_t i = 0; i < COUNT_OF(classes); i++) {
        if (!text_equal(name, classes[i].name))
            continue;
        LetterRanges ranges = {0};
        for (const char *bound = classes[i].bounds; *bound != '\0'; bound += 2)
            PUSH(ranges, {(Letter)bound[0], (Letter)bound[1]});
        return charset_of_ranges(&ranges);
    }
    return NULL;
}

/* Flag u widens only the classes behind \d, \s and \w. */
static const CharSet *unicode_class(const char *name) {
    if (text_equal(name, "digit"))
        return categories(UC_CATEGORY_MASK_Nd);
    if (text_equal(name, "space"))
        return letters_with(UC_PROPERTY_WHITE_SPACE);
    if (text_equal(name, "word"))
        return categories(word_categories);
    return ascii_class(name);
}

/* What marks the page, as pcre2pattern(3) defines [:graph:] and [:print:]. */
static const CharSet *pcre_visible(bool with_spaces) {
    const uint32_t marking = UC_CATEGORY_MASK_L | UC_CATEGORY_MASK_M | UC_CATEGORY_MASK_N |
                             UC_CATEGORY_MASK_P | UC_CATEGORY_MASK_S | UC_CATEGORY_MASK_Cf;
    const CharSet *direction_marks =
        charset_union(charset_letter(0x061C), charset_range(0x2066, 0x2069));
    if (with_spaces)
        return charset_difference(categories(marking | UC_CATEGORY_MASK_Zs), direction_marks);
    const Letter mongolian_vowel_separator = 0x180E;
    return charset_difference(
        categories(marking),
        charset_union(direction_marks, charset_letter(mongolian_vowel_separator)));
}

static const CharSet *pcre_ucp_class(const char *name) {
    static const struct {
        const char *name;
        uint32_t mask;
    } by_category[] = {
        {"alpha", UC_CATEGORY_MASK_L},  {"lower", UC_CATEGORY_MASK_Ll},
        {"upper", UC_CATEGORY_MASK_Lu}, {"alnum", UC_CATEGORY_MASK_L | UC_CATEGORY_MASK_N},
        {"cntrl", UC_CATEGORY_MASK_Cc}, {"digit", UC_CATEGORY_MASK_Nd}};
    for (size_t i = 0; i < COUNT_OF(by_category); i++)
        if (text_equal(name, by_category[i].name))
            return categories(by_category[i].mask);
    if (text_equal(name, "word"))
        return charset_union(pcre_ucp_class("alnum"), charset_letter('_'));
    if (text_equal(name, "blank"))
        return charset_horizontal_space();
    if (text_equal(name, "space"))
        return charset_union(charset_horizontal_space(), charset_vertical_space());
    if (text_equal(name, "punct"))
        return charset_union(categories(UC_CATEGORY_MASK_P), ascii_class("punct"));
    if (text_equal(name, "graph") || text_equal(name, "print"))
        return pcre_visible(text_equal(name, "print"));
    return ascii_class(name);
}

static const CharSet *alphabetic_or(uint32_t mask) {
    return charset_union(letters_with(UC_PROPERTY_ALPHABETIC), categories(mask));
}

static const CharSet *oniguruma_class(const char *name) {
    const uint32_t unprintable =
        UC_CATEGORY_MASK_Cc | UC_CATEGORY_MASK_Cn | UC_CATEGORY_MASK_Zl | UC_CATEGORY_MASK_Zp;
    if (text_equal(name, "alpha"))
        return letters_with(UC_PROPERTY_ALPHABETIC);
    if (text_equal(name, "lower"))
        return letters_with(UC_PROPERTY_LOWERCASE);
    if (text_equal(name, "upper"))
        return letters_with(UC_PROPERTY_UPPERCASE);
    if (text_equal(name, "alnum"))
        return alphabetic_or(UC_CATEGORY_MASK_Nd);
    if (text_equal(name, "word"))
        return alphabetic_or(UC_CATEGORY_MASK_Nd | UC_CATEGORY_MASK_M | UC_CATEGORY_MASK_Pc);
    if (text_equal(name, "blank"))
        return charset_union(categories(UC_CATEGORY_MASK_Zs), charset_letter('\t'));
    if (text_equal(name, "cntrl"))
        return categories(UC_CATEGORY_MASK_Cc);
    if (text_equal(name, "punct"))
        return categories(UC_CATEGORY_MASK_P);
    if (text_equal(name, "print"))
        return charset_complement(categories(unprintable));
    if (text_equal(name, "graph"))
        return charset_complement(categories(unprintable | UC_CATEGORY_MASK_Zs));
    return unicode_class(name);
}

/* Below U+0100 Oniguruma asks its table for Latin-1, which also has ², ³, ¹, ¼, ½ and ¾. */
static const CharSet *oniguruma_class_and_numerals(const char *name) {
    static const LetterRange numerals[] = {{0xB2, 0xB3}, {0xB9, 0xB9}, {0xBC, 0xBE}};
    return charset_union(charset_posix(name, READING_ONIGURUMA),
                         &(CharSet){numerals, COUNT_OF(numerals)});
}

/* ---- \p{…} in each reading ---- */

static const CharSet *own_property(const char *written) {
    const char *name = loose(written);
    if (text_equal(name, "word")) /* so that a class from ruby() can be written briefly */
        return oniguruma_class(name);
    const CharSet *set = property_named(name, false);
    if (set == NULL && text_starts_with(name, "is")) /* Java's \p{IsGreek} */
        return property_named(name + strlen("is"), false);
    return set;
}

static const CharSet *pcre_property(const char *written) {
    const char *name = loose(written);
    if (text_equal(name, "xan"))
        return pcre_ucp_class("alnum");
    if (text_equal(name, "xsp") || text_equal(name, "xps"))
        return pcre_ucp_class("space");
    if (text_equal(name, "xwd"))
        return pcre_ucp_class("word");
    if (text_equal(name, "xuc")) { /* what a universal character name of C may stand for */
        LetterRange ranges[] = {{'$', '$'}, {'@', '@'}, {'`', '`'}, {0xA0, LAST_LETTER}};
        return charset_of_ranges(&(LetterRanges){ranges, COUNT_OF(ranges), 0});
    }
    return property_named(name, true);
}

static const CharSet *oniguruma_property(const char *written) {
    const char *name = loose(written);
    const CharSet *set = oniguruma_class(name);
    if (set == NULL)
        set = property_named(name, false);
    if (set == NULL && text_starts_with(name, "in"))
        return block_named(name + strlen("in"));
    return set;
}

/* ---- Remembering ---- */

typedef const CharSet *Lookup(const char *name);

enum { KEPT_SETS = 512, KEPT_RANGES = 65536, LONGEST_KEPT_NAME = 39 };

typedef struct {
    Lookup *lookup;
    char name[LONGEST_KEPT_NAME + 1];
    CharSet set;
} KeptSet;

typedef struct {
    KeptSet sets[KEPT_SETS];
    LetterRange ranges[KEPT_RANGES];
    size_t set_count, range_count;
} Memo;

static const CharSet *memo_find(const Memo *memo, Lookup *lookup, const char *name) {
    for (const KeptSet *kept = memo->sets; kept < memo->sets + memo->set_count; kept++)
        if (kept->lookup == lookup && text_equal(kept->name, name))
            return &kept->set;
    return NULL;
}

/* A full memo takes no more, so a set that it holds never changes. */
static void memo_keep(Memo *memo, Lookup *lookup, const char *name, const CharSet *set) {
    const bool fits = memo->set_count < KEPT_SETS && strlen(name) <= LONGEST_KEPT_NAME &&
                      set->count <= KEPT_RANGES - memo->range_count;
    if (set->count == 0 || !fits)
        return;
    LetterRange *ranges = memo->ranges + memo->range_count;
    memcpy(ranges, set->ranges, set->count * sizeof(LetterRange));
    memo->range_count += set->count;
    KeptSet *kept = &memo->sets[memo->set_count++];
    *kept = (KeptSet){.lookup = lookup, .set = {ranges, set->count}};
    memcpy(kept->name, name, strlen(name) + 1);
}

/* Listing a set takes milliseconds, and a formula or a table may name one thousands of times. The
 * memo holds only constants of Unicode, so it belongs to no session. Nor can it belong to a thread:
 * every thread of a program that embeds the library would pay for it out of its stack. */
static const CharSet *remembered(Lookup *lookup, const char *name) {
    static Memo memo;
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    task_poll();
    pthread_mutex_lock(&lock);
    const CharSet *kept = memo_find(&memo, lookup, name);
    pthread_mutex_unlock(&lock);
    if (kept != NULL)
        return charset_copy(kept);
    const CharSet *set = lookup(name);
    pthread_mutex_lock(&lock);
    if (set != NULL && memo_find(&memo, lookup, name) == NULL)
        memo_keep(&memo, lookup, name, set);
    pthread_mutex_unlock(&lock);
    return set;
}

const CharSet *charset_property(const char *name) {
    return remembered(own_property, name);
}

const CharSet *charset_pcre_property(const char *name) {
    return remembered(pcre_property, name);
}

const CharSet *charset_oniguruma_property(const char *name) {
    return remembered(oniguruma_property, name);
}

const CharSet *charset_posix(const char *name, ClassReading reading) {
    switch (reading) {
    case READING_UNICODE:
        return remembered(unicode_class, name);
    case READING_PCRE_UCP:
        return remembered(pcre_ucp_class, name);
    case READING_ONIGURUMA:
        return remembered(oniguruma_class, name);
    default:
        return ascii_class(name);
    }
}

const CharSet *charset_shorthand(char letter, bool unicode) {
    return charset_shorthand_in(letter, unicode ? READING_UNICODE : READING_ASCII);
}

const CharSet *charset_shorthand_in(char letter, ClassReading reading) {
    if (letter == 'd')
        return charset_posix("digit", reading);
    if (letter == 's')
        return charset_posix("space", reading);
    INVARIANT(letter == 'w');
    return charset_posix("word", reading);
}

const CharSet *charset_oniguruma_word(void) {
    return remembered(oniguruma_class_and_numerals, "word");
}

bool letter_is_word(Letter letter) {
    return in_categories(letter, &word_categories);
}

const CharSet *charset_horizontal_space(void) {
    static const LetterRange ranges[] = {{'\t', '\t'},     {' ', ' '},       {0xA0, 0xA0},
                                         {0x1680, 0x1680}, {0x180E, 0x180E}, {0x2000, 0x200A},
                                         {0x202F, 0x202F}, {0x205F, 0x205F}, {0x3000, 0x3000}};
    static const CharSet set = {ranges, COUNT_OF(ranges)};
    return &set;
}

const CharSet *charset_vertical_space(void) {
    static const LetterRange ranges[] = {{'\n', '\r'}, {0x85, 0x85}, {0x2028, 0x2029}};
    static const CharSet set = {ranges, COUNT_OF(ranges)};
    return &set;
}
