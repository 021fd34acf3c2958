/* Letters that look the same, or nearly so. "expected "é", found "e"" or "expected " ", found " ""
 * would leave the user staring at the screen, so these cases get a sentence of their own. */
#include "debug/reasons.h"

#include <unictype.h>
#include <uninorm.h>

enum { NO_BREAK_SPACE = 0xA0, NARROW_NO_BREAK_SPACE = 0x202F };

static bool is_special_space(Letter letter) {
    return letter != ' ' && uc_is_general_category_withtable(letter, UC_CATEGORY_MASK_Zs);
}

/* Either the letter and the mark after it make one that is expected, or the run has read the letter
 * and now stands before its mark. */
static bool has_decomposed_accent(const Text *text, Pos position, const CharSet *expected) {
    const Letter found = text_letter(text, position);
    if (position > 0 && uc_combining_class(found) != 0)
        return true;
    const Letter following = text_letter(text, text_next(text, position));
    if (following == NO_LETTER)
        return false;
    const Letter composed = uc_composition(found, following);
    return composed != 0 && charset_has(expected, composed);
}

static bool has_composed_accent(Letter found, const CharSet *expected) {
    Letter parts[UC_DECOMPOSITION_MAX_LENGTH];
    return uc_canonical_decomposition(found, parts) == 2 && charset_has(expected, parts[0]);
}

const char *near_miss(const Text *text, Pos position, const CharSet *expected) {
    const Letter found = text_letter(text, position);
    if (found == NO_LETTER)
        return NULL;
    if (found == '\r')
        return "the document has kept a carriage return; load it without `raw`, or allow \"\\r\"?";
    /* Only a negated class has the last letter of all, and it excludes this one on purpose. */
    if (charset_has(expected, LAST_LETTER))
        return NULL;
    if (charset_overlaps(charset_caseless(charset_letter(found), true), expected))
        return "only the letter case differs; flag i ignores it, as in /…/i";
    if (is_special_space(found) && charset_has(expected, ' '))
        return "the document has a non-breaking or other special space here; [\\p{Zs}] matches any";
    if (found == ' ' &&
        (charset_has(expected, NO_BREAK_SPACE) || charset_has(expected, NARROW_NO_BREAK_SPACE)))
        return "the formula has a non-breaking space where the document has a plain one";
    if (has_decomposed_accent(text, position, expected))
        return "the document has a decomposed accent here, a letter and then a combining mark; "
               "allow [\\p{M}]*, or convert it to NFC";
    if (has_composed_accent(found, expected))
        return "only the accent differs: the document has it composed with its letter, and the "
               "formula has none or a decomposed accent";
    return NULL;
}
