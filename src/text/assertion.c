#include "text/assertion.h"

#include "text/properties.h"

Side side_of(Letter letter) {
    if (letter == NO_LETTER)
        return SIDE_EDGE;
    if (letter == '\n')
        return SIDE_NEWLINE;
    if (!letter_is_word(letter))
        return SIDE_OTHER;
    return letter_is_ascii(letter) ? SIDE_WORD : SIDE_UNICODE_WORD;
}

static bool is_unicode_word(Side side) {
    return side == SIDE_WORD || side == SIDE_UNICODE_WORD;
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
        return (before == SIDE_WORD) != (after == SIDE_WORD);
    case ASSERT_NO_BOUNDARY:
        return (before == SIDE_WORD) == (after == SIDE_WORD);
    case ASSERT_UNICODE_BOUNDARY:
        return is_unicode_word(before) != is_unicode_word(after);
    default:
        return is_unicode_word(before) == is_unicode_word(after);
    }
}

static const struct {
    const char *literal, *symbol;
} spellings[] = {[ASSERT_START] = {"/^/", "\\A"},
                 [ASSERT_END] = {"/$/", "\\z"},
                 [ASSERT_LINE_START] = {"/^/m", "(?m)^"},
                 [ASSERT_LINE_END] = {"/$/m", "(?m)$"},
                 [ASSERT_BOUNDARY] = {"/\\b/", "\\b"},
                 [ASSERT_NO_BOUNDARY] = {"/\\B/", "\\B"},
                 [ASSERT_UNICODE_BOUNDARY] = {"/\\b/u", "(?u)\\b"},
                 [ASSERT_NO_UNICODE_BOUNDARY] = {"/\\B/u", "(?u)\\B"}};

const char *assertion_text(Assertion assertion) {
    return spellings[assertion].literal;
}

const char *assertion_symbol(Assertion assertion) {
    return spellings[assertion].symbol;
}

Side side_as_seen_by(unsigned assertions, Side side) {
    const unsigned document = 1U << ASSERT_START | 1U << ASSERT_END;
    const unsigned lines = 1U << ASSERT_LINE_START | 1U << ASSERT_LINE_END;
    const unsigned ascii = 1U << ASSERT_BOUNDARY | 1U << ASSERT_NO_BOUNDARY;
    const unsigned unicode = 1U << ASSERT_UNICODE_BOUNDARY | 1U << ASSERT_NO_UNICODE_BOUNDARY;
    /* For each side, the assertions to which it differs from SIDE_OTHER. */
    const unsigned seen_by[SIDE_COUNT] = {[SIDE_EDGE] = document | lines,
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
